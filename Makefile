# libtaho. `make help` lists the targets.

BUILD ?= build
CFLAGS ?= -O2

version_part = $(shell sed -n 's/^\#define TAHO_VERSION_$(1) *\([0-9]*\).*/\1/p' include/taho/version.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

# These follow the user's flags, so that results do not depend on them.
EXACT := -fno-fast-math -ffp-contract=off
COMPILE = $(CC) -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Iinclude $(CPPFLAGS) $(CFLAGS) \
          -MMD -MP -pthread
COMPILE_LIB = $(COMPILE) -Ilib $(EXACT) -fPIC -fvisibility=hidden
LIBS := -lm -pthread

MACHINE := $(shell $(CC) -dumpmachine)
ISAS := baseline $(if $(filter x86_64%,$(MACHINE)),avx2 avx512) $(if $(filter aarch64%,$(MACHINE)),neon)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := -mavx512f
FLAGS_wide := -Wno-psabi

SOURCES := $(filter-out lib/kernel/vector.c lib/mpi/%,$(wildcard lib/*/*.c))
OBJECTS := $(ISAS:%=$(BUILD)/lib/kernel/vector-%.o) $(SOURCES:%.c=$(BUILD)/%.o)

.PHONY: all check clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/libtaho.a $(BUILD)/libtaho.so

$(BUILD)/lib/%.o: lib/%.c
	@mkdir -p $(@D)
	$(COMPILE_LIB) -c $< -o $@

$(patsubst %,$(BUILD)/lib/kernel/vector-%.o,$(ISAS) wide): $(BUILD)/lib/kernel/vector-%.o: lib/kernel/vector.c
	@mkdir -p $(@D)
	$(COMPILE_LIB) -DTH_ISA_$* $(FLAGS_$*) -c $< -o $@

$(BUILD)/libtaho.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/libtaho.so: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,libtaho.so.$(MAJOR) $^ $(LIBS) -o $@.$(VERSION)
	ln -sf libtaho.so.$(VERSION) $@.$(MAJOR)
	ln -sf libtaho.so.$(MAJOR) $@

# Each examples/NAME.c is a program.
$(BUILD)/examples/%: examples/%.c $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(BUILD)/libtaho.a $(LIBS) -o $@

# Each tests/test_NAME.c is a CMocka program; `make check TESTS="a b"` runs some of them.
TESTS ?= $(patsubst tests/test_%.c,%,$(wildcard tests/test_*.c))
SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c)) $(BUILD)/lib/kernel/vector-wide.o

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(COMPILE) -Ilib -Itests $(EXACT) -c $< -o $@

$(BUILD)/tests/test_%: $(BUILD)/tests/test_%.o $(SUPPORT) $(BUILD)/libtaho.a
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=calloc $^ -lcmocka $(LIBS) -o $@

check: $(TESTS:%=$(BUILD)/tests/test_%)
	@for test in $^; do $$test || exit 1; done

# Each folder keeps its own targets.
include $(wildcard */*.mk */*/*.mk)

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
