# libtaho_mpi's tests and benchmark.

$(BUILD)/tests/mpi/%.o: tests/mpi/%.c $(SETTINGS) $(MPI_SETTINGS)
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE) -Itests $(MPI_CFLAGS) $(EXACT) -c $< -o $@

$(BUILD)/tests/mpi/tests: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/mpi/*.c)) $(SUPPORT) \
                          $(BUILD)/libtaho_mpi.a $(BENCHMARKS) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(WRAP_CALLOC) -Wl,--wrap=taho_version_number $^ $(CMOCKA_LIBS) $(MPI_LIBS) $(LIBS) -o $@

$(BUILD)/tests/bench/mpi: tests/bench/mpi.c $(BUILD)/libtaho_mpi.a $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE) $(MPI_CFLAGS) $(LDFLAGS) $(filter %.c %.a,$^) $(MPI_LIBS) $(LIBS) -o $@

PACKAGES_bench-mpi = $(PACKAGES_mpi)
MPI_STAGE = $(abspath $(BUILD))/tests/mpi/stage
MAKE_STAGE = DESTDIR= PREFIX=$(MPI_STAGE) LIBDIR=lib INCLUDEDIR=include LDCONFIG=true

# Debian names each MPI's launcher after it, and `mpirun` is only the default one's.
MPIRUN ?= $(or $(shell command -v mpirun.$(if $(findstring mpich,$(MPI_LIBS)),mpich,openmpi)),mpirun)
WITH_MPIRUN = MPIRUN=$(call quote,$(MPIRUN))

.PHONY: check-mpi bench-mpi
check-mpi: $(BUILD)/tests/mpi/tests all mpi ## Test libtaho_mpi on 1 to 4 ranks of this machine
	$(WITH_MPIRUN) sh tests/mpi/launch.sh 4 $<
	rm -rf $(MPI_STAGE)
	$(MAKE) -s install-mpi $(MAKE_STAGE)
	$(WITH_MPIRUN) CC='$(LINK)' sh tests/mpi/installed.sh $(MPI_STAGE)
	$(MAKE) -s uninstall uninstall-mpi $(MAKE_STAGE)
	! find $(MPI_STAGE)/lib $(MPI_STAGE)/include ! -type d | grep .

bench-mpi: $(BUILD)/tests/bench/mpi ## Time two ranks against one, on a million cells
	$(WITH_MPIRUN) sh tests/mpi/launch.sh 2 $<
