# libtaho_mpi. Nothing here is built, or needs MPI, unless one of these targets is asked for.

MPI_PACKAGE ?= mpi-c
mpi_flags = $(or $(shell pkg-config $(1) $(MPI_PACKAGE)), \
                 $(error pkg-config does not find $(MPI_PACKAGE): run `make deps mpi`, or set MPI_PACKAGE))
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(call mpi_flags,--cflags))
MPI_LIBS ?= $(call mpi_flags,--libs)

# The installed files name this very MPI, whatever the system's default becomes. Its C++ bindings,
# which MPI 3 removed, are left out: they need a library that no flags for C name.
MPI_PUBLIC_CFLAGS = $(subst -isystem ,-I,$(strip $(MPI_CFLAGS))) -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX
MPI_SONAME = $(call soname,libtaho_mpi)
MPI_FILL = $(call substitutions,MPI_PUBLIC_CFLAGS MPI_LIBS MPI_SONAME)

MPI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/mpi/*.c))
MPI_INPUTS = $(MPI_OBJECTS) $$(NM=$(call tool,nm) sh lib/mpi/copies.sh $(MPI_OBJECTS) $(OBJECTS))

MADE += mpi-settings libtaho_mpi.a $(call shared_names,libtaho_mpi)

# What is built with MPI depends on this file, which is rewritten when its flags change.
MPI_SETTINGS := $(BUILD)/mpi-settings
$(MPI_SETTINGS): find-mpi
	mkdir -p $(@D)
	now=$(call quote,$(MPI_CFLAGS) $(MPI_LIBS)); \
	    [ "$$now" = "$$(cat $@ 2> /dev/null)" ] || printf '%s\n' "$$now" > $@

$(MPI_OBJECTS): $(BUILD)/%.o: %.c $(SETTINGS) $(MPI_SETTINGS)
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE_LIB) $(MPI_CFLAGS) -c $< -o $@

$(BUILD)/libtaho_mpi.$(SO): $(MPI_OBJECTS) $(BUILD)/libtaho.$(SO) lib/mpi/taho-mpi.map
	$(call link_shared,libtaho_mpi,lib/mpi/taho-mpi.map,$(MPI_INPUTS) $(BUILD)/libtaho.$(SO) $(MPI_LIBS) $(LIBS))

$(BUILD)/libtaho_mpi.a: $(MPI_OBJECTS) $(OBJECTS)
	$(call sealed_archive,taho_mpi_,$(MPI_INPUTS))

.PHONY: find-mpi mpi install-mpi uninstall-mpi
mpi: $(BUILD)/libtaho_mpi.a $(BUILD)/libtaho_mpi.$(SO) ## Build libtaho_mpi, static and shared

install-mpi: install mpi ## Install libtaho and libtaho_mpi
	$(INSTALL) -m 644 include/taho/mpi.h $(TO_INCLUDE)/taho
	$(call install_library,libtaho_mpi,$(BUILD)/libtaho_mpi.a)
	$(FILL_PC) $(MPI_FILL) lib/mpi/taho-mpi.pc.in > $(TO_LIB)/pkgconfig/taho-mpi.pc
	$(FILL) $(MPI_FILL) lib/mpi/tahoMpi.cmake.in > $(TO_LIB)/cmake/taho/tahoMpi.cmake
	chmod 644 $(TO_LIB)/pkgconfig/taho-mpi.pc $(TO_LIB)/cmake/taho/tahoMpi.cmake
	$(REFRESH_LOADER)

uninstall-mpi: ## Remove libtaho_mpi and leave libtaho
	rm -f $(TO_INCLUDE)/taho/mpi.h $(TO_LIB)/pkgconfig/taho-mpi.pc $(TO_LIB)/cmake/taho/tahoMpi.cmake
	$(call remove_library,libtaho_mpi)
	rmdir $(TO_INCLUDE)/taho $(TO_LIB)/cmake/taho 2> /dev/null || true
	$(REFRESH_LOADER)
