# The compiler, the system that it builds for, and how libraries are named and linked there.

TARGET_MACROS := $(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null 2>/dev/null)
defined = $(filter $(1),$(TARGET_MACROS))
COMPILER := $(if $(call defined,__clang__),clang,gcc)
PROCESSOR := $(patsubst __%__,%,$(firstword $(call defined,__x86_64__ __aarch64__)))
SYSTEM := $(if $(call defined,_WIN32),windows,$(if $(call defined,__APPLE__),macos,elf))

# A cross-compiler knows its own tools.
tool = $(shell $(CC) -print-prog-name=$(1))
ifeq ($(origin AR),default)
AR = $(call tool,ar)
endif
OBJCOPY ?= $(call tool,objcopy)
STRIP ?= $(call tool,strip)

# The shared library NAME is the file $(call shared_file,NAME). Programs link NAME.$(SO), and load
# $(call soname,NAME). $(call shared_flags,NAME,MAP) export what the version script MAP does.
ifeq ($(SYSTEM),windows)

EXE := .exe
SO := dll.a
soname = $(1)-$(MAJOR).dll
shared_file = $(soname)
shared_flags = -shared $(SHARED_FLAGS_windows) -Wl,--out-implib,$(BUILD)/$(1).$(SO) \
               -Wl,--version-script=$(2)
name_shared = :

else

ifeq ($(SYSTEM),macos)
SO := dylib
soname = $(1).$(MAJOR).dylib
shared_file = $(1).$(VERSION).dylib
shared_flags = -dynamiclib -Wl,-install_name,@rpath/$(soname) -Wl,-current_version,$(VERSION) \
               -Wl,-compatibility_version,$(basename $(VERSION)) '-Wl,-exported_symbol,_$(1:lib%=%)_*'
else
SO := so
soname = $(1).so.$(MAJOR)
shared_file = $(1).so.$(VERSION)
shared_flags = -shared -Wl,-soname,$(soname) -Wl,--version-script=$(2)
endif

# $(call name_shared,NAME,FOLDER) gives the file its other two names.
name_shared = ln -sf $(shared_file) $(2)/$(soname) && ln -sf $(soname) $(2)/$(1).$(SO)

endif

shared_names = $(sort $(shared_file) $(soname) $(1).$(SO))

# $(call link_shared,NAME,MAP,INPUTS)
define link_shared
$(SAY) LD $(BUILD)/$(shared_file)
$(LINK) $(shared_flags) $(3) -o $(BUILD)/$(shared_file)
$(call name_shared,$(1),$(BUILD))
endef

# $(call sealed_archive,PREFIX,OBJECTS) makes $@ of one object, in which only the names that start with
# PREFIX are global, so that no other can clash with a program's. It is machine code even under
# -flto, which gcc must be told. macOS's linker makes the hidden names local by itself.
define sealed_archive
@mkdir -p $(@D)
$(SAY) AR $@
$(CC) $(filter-out -fsanitize% -fprofile% --coverage,$(CFLAGS)) $(EXACT) \
    $(if $(filter gcc,$(COMPILER)),-flinker-output=nolto-rel) -r -nostdlib $(2) -o $(@:.a=.o)
$(if $(filter macos,$(SYSTEM)),,$(OBJCOPY) --wildcard --localize-symbol='th_*' \
    --localize-symbol='!$(1)*' --localize-symbol='taho_*' $(@:.a=.o))
rm -f $@
$(AR) rcs $@ $(@:.a=.o)
rm $(@:.a=.o)
endef
