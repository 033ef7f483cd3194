# The benchmark. Its baselines are the files plain_*.c, which get the compiler's best.

BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out tests/bench/mpi.c,$(wildcard tests/bench/*.c)) \
                 tests/support/cases.c)
NATIVE ?= -O3 -march=native -ffp-contract=fast
VECTOR_REPORT = $(if $(filter clang,$(COMPILER)),-Rpass=loop-vectorize,-fopt-info-vec-optimized)

# Without SUNDIALS, the benchmark says so in ARKODE's rows.
HAS_SUNDIALS = $(shell $(CC) $(CPPFLAGS) -E -include arkode/arkode_erkstep.h -x c /dev/null \
                       > /dev/null 2>&1 && echo yes)
BENCH_LIBS = $(if $(HAS_SUNDIALS),-lsundials_arkode -lsundials_nvecserial)

.PHONY: $(BUILD)/tests/bench/arkode.o
$(BUILD)/tests/bench/arkode.o: tests/bench/arkode.c
	@mkdir -p $(@D)
	$(if $(HAS_SUNDIALS),$(COMPILE) -Itests -c $< -o $@,$(CC) -c -x c /dev/null -o $@)

# $(call compile_plain,FLAGS). A baseline left scalar would flatter us, so that is an error.
define compile_plain
@mkdir -p $(@D)
$(SAY) CC $<
$(COMPILE) -Itests $(1) $(VECTOR_REPORT) -c $< -o $@ 2> $@.log || { cat $@.log; exit 1; }
@for line in $$(grep -n '/\* vectorised \*/' $< | cut -d: -f1); do \
    grep -Eq "^$<:$$line:.*(loop vectorized|vectorized loop)" $@.log || \
        { echo "$<:$$line: this plain loop did not vectorise"; exit 1; }; \
done
endef

$(BUILD)/tests/bench/plain_%.o: tests/bench/plain_%.c $(SETTINGS)
	$(call compile_plain,$(NATIVE))

$(BUILD)/tests/bench/avx2_%.o: tests/bench/plain_%.c $(SETTINGS)
	$(call compile_plain,-O3 -march=haswell -ffp-contract=fast)

$(BUILD)/tests/bench/bench: $(BENCH_OBJECTS) $(BENCHMARKS) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(WRAP_CALLOC) $^ $(BENCH_LIBS) $(LIBS) -o $@

$(BUILD)/tests/bench/bench-avx2: $(subst /bench/plain_,/bench/avx2_,$(BENCH_OBJECTS)) $(BENCHMARKS) \
                                 $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(WRAP_CALLOC) $^ $(BENCH_LIBS) $(LIBS) -o $@

.PHONY: bench-avx2
bench-avx2: $(BUILD)/tests/bench/bench-avx2 ## Measure the kernel with it and the plain loops held to AVX2
	@$< $(or $(SECTIONS),cache small models calls)

.PHONY: bench bench-build
bench-build: $(BUILD)/tests/bench/bench ## Build the benchmark without running it

bench: bench-build ## Measure speed, or a part of it with SECTIONS="cache peers"
	@sed -n 's/^model name[^:]*: /Processor: /p' /proc/cpuinfo 2> /dev/null | sort -u
	@$(CC) --version | sed -n '1s/^/Compiler: /p'
	@$(BUILD)/tests/bench/bench $(SECTIONS)
	@if test -n "$(SECTIONS)"; then :; elif command -v mpirun > /dev/null; then \
	    echo; $(MAKE) -s bench-mpi; \
	else \
	    echo; echo "MPI is not installed, so no ranks are timed: \`make deps bench-mpi\` does that."; \
	fi
