# Each tests/test_NAME.c is a CMocka program. RUN goes before each, for an emulator or valgrind.

NOT_ON_windows := checkpoint_access guest
NOT_ON_macos := checkpoint_access
TESTS ?= $(filter-out $(NOT_ON_$(SYSTEM)),$(patsubst tests/test_%.c,%,$(wildcard tests/test_*.c)))
RUN ?=
MADE += tests examples

SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c)) $(call vector_objects,$(BUILD),wide)

# Where there is no CMocka, as for MinGW in Debian, CMOCKA=no takes the little of it in tests/harness.
CMOCKA ?= $(if $(filter windows,$(SYSTEM)),no,yes)
ifeq ($(CMOCKA),no)
CMOCKA_CFLAGS := -Itests/harness
SUPPORT += $(BUILD)/tests/harness/cmocka.o
else
CMOCKA_LIBS ?= -lcmocka
endif

# The tests count allocations, and make them fail. For macOS, see tests/support/check.c.
WRAP_CALLOC := $(if $(filter macos,$(SYSTEM)),,-Xlinker --wrap=calloc)

# The field's benchmark problems. A program takes from the archive only those that it calls.
BENCHMARK_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard examples/benchmarks/*.c))
BENCHMARKS := $(if $(BENCHMARK_OBJECTS),$(BUILD)/examples/benchmarks/problems.a)
$(BUILD)/examples/benchmarks/problems.a: $(BENCHMARK_OBJECTS)
	$(archive)

$(BUILD)/tests/%.o: tests/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE) -Ilib -Itests -Iexamples $(CMOCKA_CFLAGS) $(EXACT) -c $< -o $@

$(BUILD)/tests/test_%$(EXE): $(BUILD)/tests/test_%.o $(SUPPORT) $(BENCHMARKS) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(WRAP_CALLOC) $(SHARED_FLAGS_$(SYSTEM)) $(filter %.o,$^) $(filter %.a,$^) \
	    $(CMOCKA_LIBS) $(LIBS) -o $@

# The general loop is too slow for the long runs of these tests. Where it is in use they link
# ordinary vector code ahead of the archive's. A route's tests keep the route's own instrumented.
LONG_TESTS := benchmarks binding kinetic2 manufactured muscl reference resources splitting \
              truncation $(filter solve%,$(TESTS))
ROUTE_TESTS := solve_characteristics solve_fourier
FAST_KERNEL ?= $(BUILD)/fast
FAST_OBJECTS := $(call vector_objects,$(FAST_KERNEL),$(ISAS))
programs_of = $(1:%=$(BUILD)/tests/test_%$(EXE))
ifneq ($(GENERAL),)
$(call programs_of,$(filter-out $(ROUTE_TESTS),$(LONG_TESTS))): $(FAST_OBJECTS)
$(call programs_of,$(ROUTE_TESTS)): $(filter $(FAST_KERNEL)/lib/kernel/%,$(FAST_OBJECTS))
endif

# Counters that are safe for threads would make those tests many times slower.
ifneq ($(filter --coverage,$(CFLAGS)),)
$(filter $(BUILD)/lib/solve/%,$(call vector_objects,$(BUILD),$(ISAS))): EXACT += -fprofile-update=single
endif

# A locale with decimal commas and translated errors, from Debian's `locales`. Without it, the test
# of the messages is skipped.
$(BUILD)/tests/locales:
	mkdir -p $@
	localedef -i ru_RU -f KOI8-R $@/ru_RU.KOI8-R > /dev/null 2>&1 || true
run-test-guest: $(BUILD)/tests/locales
run-test-guest: export LOCPATH = $(BUILD)/tests/locales

# A program's output is held until it ends, so that parallel runs do not mix theirs.
.PHONY: check $(TESTS:%=run-test-%)
$(TESTS:%=run-test-%): run-test-%: $(BUILD)/tests/test_%$(EXE)
	@log=$(BUILD)/tests/test_$*.log; $(RUN) $< > $$log 2>&1; status=$$?; cat $$log; exit $$status

check: $(TESTS:%=run-test-%) ## Run the tests, or some of them with TESTS="kernel reference"
	@awk '/^\[  PASSED  \]/ { n += $$4 } END { print "All " n " tests passed."; exit !n }' \
	    $(TESTS:%=$(BUILD)/tests/test_%.log) < /dev/null
