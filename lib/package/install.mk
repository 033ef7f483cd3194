# Installing: the headers, both libraries, and the files by which pkg-config and CMake find them.

INSTALL ?= install
LDCONFIG ?= ldconfig
TO_LIB = $(call quote,$(DESTDIR)$(LIBDIR))
TO_INCLUDE = $(call quote,$(DESTDIR)$(INCLUDEDIR))
TO_SHARED = $(call quote,$(DESTDIR)$(SHARED_DIR))
SHARED_DIR = $(if $(filter windows,$(SYSTEM)),$(BINDIR),$(LIBDIR))
HEADERS := $(filter-out include/taho/mpi.h,$(wildcard include/taho/*))
CMAKE_FILES := tahoConfig.cmake tahoConfigVersion.cmake

# $(FILL) copies a template, putting each variable's value for its @NAME@. $(FILL_PC) also writes
# paths as pkg-config wants them: from ${prefix} where they lie under it, and with spaces escaped.
SONAME = $(call soname,libtaho)
sed_text = $(subst |,\|,$(subst &,\&,$(subst \,\\,$(1))))
substitutions = $(foreach name,$(1),-e $(call quote,s|@$(name)@|$(call sed_text,$($(name)))|g))
FILL = sed $(call substitutions,PREFIX LIBDIR INCLUDEDIR SHARED_DIR VERSION MAJOR SONAME SO)
FILL_PC = $(FILL) -e '/^prefix=/h' -e '/^[a-z]*dir=/G' \
          -e 's|^\([a-z]*dir=\)\(.*\)\(/.*\)\nprefix=\2$$|\1$${prefix}\3|' -e 's|\n.*||' \
          -e '/^[a-z]*=/s| |\\ |g'

# The loader finds libraries in the system's folders through a cache.
REFRESH_LOADER = $(if $(DESTDIR)$(filter-out elf,$(SYSTEM)),,$(if $(filter /usr/% /lib%,$(LIBDIR)), \
    $(LDCONFIG) 2> /dev/null || echo 'Run ldconfig as root to bring the loader up to date.'))

MADE += install
all: $(BUILD)/install/libtaho.a
$(BUILD)/install/libtaho.a: $(OBJECTS)
	$(call sealed_archive,taho_,$^)

# $(call install_library,NAME,ARCHIVE). On macOS a program records the name that the library gives
# itself, which from now on is its place.
define install_library
$(SAY) INSTALL $(TO_SHARED)/$(shared_file) INSTALL $(TO_LIB)/$(1).a
$(INSTALL) -m 644 $(2) $(TO_LIB)
$(INSTALL) -m 755 $(BUILD)/$(shared_file) $(TO_SHARED)
$(if $(filter windows,$(SYSTEM)),$(INSTALL) -m 644 $(BUILD)/$(1).$(SO) $(TO_LIB))
$(if $(filter macos,$(SYSTEM)),install_name_tool -id $(call quote,$(LIBDIR)/$(soname)) $(TO_LIB)/$(shared_file))
$(if $(STRIPPED),$(STRIP) -x $(TO_SHARED)/$(shared_file) && $(STRIP) -S $(TO_LIB)/$(1).a)
$(call name_shared,$(1),$(TO_LIB))
endef

remove_library = rm -f $(TO_SHARED)/$(shared_file) $(foreach file,$(1).a $(shared_names),$(TO_LIB)/$(file))

.PHONY: install install-strip uninstall
install: all ## Install under PREFIX (/usr/local), or LIBDIR and INCLUDEDIR, below DESTDIR
	umask 022 && mkdir -p $(TO_INCLUDE)/taho $(TO_SHARED) $(TO_LIB)/pkgconfig $(TO_LIB)/cmake/taho
	$(SAY) INSTALL $(TO_INCLUDE)/taho
	$(INSTALL) -m 644 $(HEADERS) $(TO_INCLUDE)/taho
	$(call install_library,libtaho,$(BUILD)/install/libtaho.a)
	$(SAY) INSTALL $(TO_LIB)/pkgconfig/taho.pc INSTALL $(TO_LIB)/cmake/taho
	$(FILL_PC) taho.pc.in > $(TO_LIB)/pkgconfig/taho.pc
	for file in $(CMAKE_FILES); do \
	    $(FILL) lib/package/$$file.in > $(TO_LIB)/cmake/taho/$$file || exit; \
	done
	chmod 644 $(TO_LIB)/pkgconfig/taho.pc $(foreach file,$(CMAKE_FILES),$(TO_LIB)/cmake/taho/$(file))
	$(REFRESH_LOADER)

install-strip: ## Install without debugging information or internal names
	$(MAKE) install STRIPPED=yes

uninstall: ## Remove what install put in place, given the same variables
	rm -f $(foreach file,$(notdir $(HEADERS)),$(TO_INCLUDE)/taho/$(file))
	$(call remove_library,libtaho)
	rm -f $(foreach file,pkgconfig/taho.pc $(CMAKE_FILES:%=cmake/taho/%),$(TO_LIB)/$(file))
	rmdir $(TO_INCLUDE)/taho $(TO_LIB)/cmake/taho 2> /dev/null || true
	$(REFRESH_LOADER)
