# libtaho_mpi. Nothing here is built, or needs MPI, unless one of these targets is asked for.

MPI_PACKAGE ?= mpi-c
mpi_flags = $(or $(shell pkg-config $(1) $(MPI_PACKAGE)), \
                 $(error pkg-config does not find $(MPI_PACKAGE): run `make deps mpi`, or set MPI_PACKAGE))
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(call mpi_flags,--cflags))
MPI_LIBS ?= $(call mpi_flags,--libs)

# The core hides its internal names, so the library has its own copy of the files that it calls.
MPI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/mpi/*.c))
MPI_COPIES := $(patsubst %,$(BUILD)/lib/%.o, \
    $(addprefix base/,checksum error file file_access file_posix matrix memory stream text) \
    $(addprefix state/,checkpoint_ends checkpoint_head checkpoint_read checkpoint_write \
                       fingerprint moments record))

$(MPI_OBJECTS): $(BUILD)/%.o: %.c $(SETTINGS)
	@mkdir -p $(@D)
	$(COMPILE_LIB) $(MPI_CFLAGS) -c $< -o $@

$(BUILD)/libtaho_mpi.so: $(MPI_OBJECTS) $(MPI_COPIES) $(BUILD)/libtaho.so lib/mpi/taho-mpi.map
	$(LINK) -shared -Wl,-soname,$(@F).$(MAJOR) -Wl,--version-script=lib/mpi/taho-mpi.map \
	    $(filter-out %.map,$^) $(MPI_LIBS) -lm -o $@.$(VERSION)
	ln -sf $(@F).$(VERSION) $@.$(MAJOR)
	ln -sf $(@F).$(MAJOR) $@

# One object in which only the interface is global, as in the core's installed archive.
$(BUILD)/libtaho_mpi.a: $(MPI_OBJECTS) $(MPI_COPIES)
	$(CC) $(filter-out -fsanitize% -fprofile% --coverage,$(CFLAGS)) $(EXACT) $(NATIVE_OUTPUT) \
	    -r -nostdlib $^ -o $(BUILD)/taho_mpi.o
	$(OBJCOPY) --wildcard --localize-symbol='th_*' --localize-symbol='!taho_mpi_*' \
	    --localize-symbol='taho_*' $(BUILD)/taho_mpi.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/taho_mpi.o

.PHONY: mpi install-mpi uninstall-mpi
mpi: $(BUILD)/libtaho_mpi.a $(BUILD)/libtaho_mpi.so ## Build libtaho_mpi, static and shared

install-mpi: install mpi ## Install libtaho and libtaho_mpi
	$(INSTALL) -m 644 include/taho/mpi.h $(TO_INCLUDE)/taho
	$(INSTALL) -m 644 $(BUILD)/libtaho_mpi.a $(TO_LIB)
	$(INSTALL) -m 755 $(BUILD)/libtaho_mpi.so.$(VERSION) $(TO_LIB)
	ln -sf libtaho_mpi.so.$(VERSION) $(TO_LIB)/libtaho_mpi.so.$(MAJOR)
	ln -sf libtaho_mpi.so.$(MAJOR) $(TO_LIB)/libtaho_mpi.so
	@$(FILL_PC) -e 's|@MPI_PACKAGE@|$(MPI_PACKAGE)|' lib/mpi/taho-mpi.pc.in \
	    > $(TO_LIB)/pkgconfig/taho-mpi.pc
	chmod 644 $(TO_LIB)/pkgconfig/taho-mpi.pc
	@$(REFRESH_LOADER)

uninstall-mpi: ## Remove libtaho_mpi and leave libtaho
	rm -f $(TO_INCLUDE)/taho/mpi.h
	rm -f $(foreach file,libtaho_mpi.a libtaho_mpi.so libtaho_mpi.so.$(MAJOR) \
	                     libtaho_mpi.so.$(VERSION) pkgconfig/taho-mpi.pc,$(TO_LIB)/$(file))
	@rmdir $(TO_INCLUDE)/taho 2> /dev/null || true
	@$(REFRESH_LOADER)

# ---- Tests and the benchmark

$(BUILD)/tests/mpi/%.o: tests/mpi/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(COMPILE) -Itests $(MPI_CFLAGS) $(EXACT) -c $< -o $@

$(BUILD)/tests/mpi/tests: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/mpi/*.c)) $(SUPPORT) \
                          $(BUILD)/libtaho_mpi.a $(BUILD)/libtaho.a
	$(LINK) -Wl,--wrap=calloc -Wl,--wrap=taho_version_number $^ $(CMOCKA_LIBS) $(MPI_LIBS) $(LIBS) -o $@

$(BUILD)/tests/bench/mpi: tests/bench/mpi.c $(BUILD)/libtaho_mpi.a $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(COMPILE) $(MPI_CFLAGS) $(LDFLAGS) $(filter %.c %.a,$^) $(MPI_LIBS) $(LIBS) -o $@

PACKAGES_bench-mpi = $(PACKAGES_mpi)
MPI_STAGE = $(abspath $(BUILD))/tests/mpi/stage

.PHONY: check-mpi bench-mpi
check-mpi: $(BUILD)/tests/mpi/tests all mpi ## Test libtaho_mpi on 1 to 4 ranks of this machine
	@sh tests/mpi/launch.sh 4 $<
	@rm -rf $(MPI_STAGE)
	@$(MAKE) -s install-mpi DESTDIR= PREFIX=$(MPI_STAGE) LIBDIR=lib INCLUDEDIR=include LDCONFIG=true
	@CC='$(LINK)' sh tests/mpi/installed.sh $(MPI_STAGE)
	@$(MAKE) -s uninstall uninstall-mpi DESTDIR= PREFIX=$(MPI_STAGE) LIBDIR=lib INCLUDEDIR=include LDCONFIG=true
	@! find $(MPI_STAGE)/lib $(MPI_STAGE)/include ! -type d | grep .

bench-mpi: $(BUILD)/tests/bench/mpi ## Time two ranks against one, on a million cells
	@sh tests/mpi/launch.sh 2 $<
