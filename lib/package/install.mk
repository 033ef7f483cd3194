# Installing: the headers, both libraries, and the files by which pkg-config and CMake find them.

INSTALL ?= install
LDCONFIG ?= ldconfig
TO_LIB = $(call quote,$(DESTDIR)$(LIBDIR))
TO_INCLUDE = $(call quote,$(DESTDIR)$(INCLUDEDIR))
HEADERS := $(filter-out include/taho/mpi.h,$(wildcard include/taho/*))
CMAKE_FILES := tahoConfig.cmake tahoConfigVersion.cmake

# $(FILL) copies a template, putting each variable's value for its @NAME@. $(FILL_PC) also writes
# paths as pkg-config wants them: from ${prefix} where they lie under it, and with spaces escaped.
sed_text = $(subst |,\|,$(subst &,\&,$(subst \,\\,$(1))))
FILL = sed $(foreach name,PREFIX LIBDIR INCLUDEDIR VERSION MAJOR, \
                     -e $(call quote,s|@$(name)@|$(call sed_text,$($(name)))|g))
FILL_PC = $(FILL) -e '/^prefix=/h' -e '/^[a-z]*dir=/G' \
          -e 's|^\([a-z]*dir=\)\(.*\)\(/.*\)\nprefix=\2$$|\1$${prefix}\3|' -e 's|\n.*||' \
          -e '/^[a-z]*=/s| |\\ |g'

# The loader finds libraries in the system's folders through a cache.
REFRESH_LOADER = $(if $(DESTDIR),,$(if $(filter /usr/% /lib%,$(LIBDIR)), \
    $(LDCONFIG) 2> /dev/null || echo 'Run ldconfig as root to bring the loader up to date.'))

# The installed archive holds one object in which the internal names are local, so that they cannot
# clash with a program's. It is machine code even under -flto, which gcc must be told.
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
NATIVE_OUTPUT = $(if $(filter __clang__,$(TARGET_MACROS)),,-flinker-output=nolto-rel)
$(BUILD)/install/libtaho.a: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(filter-out -fsanitize% -fprofile% --coverage,$(CFLAGS)) $(EXACT) $(NATIVE_OUTPUT) \
	    -r -nostdlib $^ -o $(@D)/taho.o
	$(OBJCOPY) --wildcard --localize-symbol='th_*' $(@D)/taho.o
	rm -f $@
	$(AR) rcs $@ $(@D)/taho.o

all: $(BUILD)/install/libtaho.a

.PHONY: install uninstall
install: all ## Install under PREFIX (/usr/local), or LIBDIR and INCLUDEDIR, below DESTDIR
	umask 022 && mkdir -p $(TO_INCLUDE)/taho $(TO_LIB)/pkgconfig $(TO_LIB)/cmake/taho
	$(INSTALL) -m 644 $(HEADERS) $(TO_INCLUDE)/taho
	$(INSTALL) -m 644 $(BUILD)/install/libtaho.a $(TO_LIB)
	$(INSTALL) -m 755 $(BUILD)/libtaho.so.$(VERSION) $(TO_LIB)
	ln -sf libtaho.so.$(VERSION) $(TO_LIB)/libtaho.so.$(MAJOR)
	ln -sf libtaho.so.$(MAJOR) $(TO_LIB)/libtaho.so
	@$(FILL_PC) taho.pc.in > $(TO_LIB)/pkgconfig/taho.pc
	@for file in $(CMAKE_FILES); do \
	    $(FILL) lib/package/$$file.in > $(TO_LIB)/cmake/taho/$$file || exit; \
	done
	chmod 644 $(TO_LIB)/pkgconfig/taho.pc $(foreach file,$(CMAKE_FILES),$(TO_LIB)/cmake/taho/$(file))
	@$(REFRESH_LOADER)

uninstall: ## Remove what install put in place, given the same variables
	rm -f $(foreach file,$(notdir $(HEADERS)),$(TO_INCLUDE)/taho/$(file))
	rm -f $(foreach file,libtaho.a libtaho.so libtaho.so.$(MAJOR) libtaho.so.$(VERSION) \
	                     pkgconfig/taho.pc $(CMAKE_FILES:%=cmake/taho/%),$(TO_LIB)/$(file))
	@rmdir $(TO_INCLUDE)/taho $(TO_LIB)/cmake/taho 2> /dev/null || true
	@$(REFRESH_LOADER)
