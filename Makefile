# libtaho. `make help` lists the targets, and docs/install.md explains the variables.

BUILD ?= build
CFLAGS ?= -O2
PREFIX ?= /usr/local
LIBDIR ?= lib
INCLUDEDIR ?= include
DESTDIR ?=

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

# `deps` and `clean` change what the other goals see, down to whether there is a compiler. Given
# with others, even under -j, each goal gets a make of its own, in turn.
ifneq ($(and $(filter deps clean,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)

.PHONY: $(MAKECMDGOALS) in-turn
$(sort $(MAKECMDGOALS)): in-turn ; @:
in-turn:
	@for goal in $(filter deps,$(MAKECMDGOALS)) $(filter-out deps,$(MAKECMDGOALS)); do \
	    $(MAKE) $$goal GOALS='$(MAKECMDGOALS)' || exit; \
	done

else

version_part = $(shell sed -n 's/^.define TAHO_VERSION_$(1) *\([0-9]*\).*/\1/p' include/taho/version.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

# Installed files hold these paths, so a relative PREFIX is taken from here, and the others from it.
absolute = $(if $(filter-out /%,$(firstword $(1))),$(2)/)$(1)
override PREFIX := $(call absolute,$(PREFIX),$(CURDIR))
override LIBDIR := $(call absolute,$(LIBDIR),$(PREFIX))
override INCLUDEDIR := $(call absolute,$(INCLUDEDIR),$(PREFIX))

# $(call quote,TEXT) is one word to the shell.
quote = '$(subst ','\'',$(1))'

# ---- Flags

# EXACT follows the user's flags, so that results do not depend on them. That is not enough for the
# flags below: some make the linker add start-up code that changes the floating-point mode of every
# process that loads the library. So they are dropped, and -Ofast becomes -O3.
EXACT := -fno-fast-math -ffp-contract=off
INEXACT := -Ofast -ffast-math -funsafe-math-optimizations -ffp-model=fast -ffp-model=aggressive \
           -fsingle-precision-constant -mdaz-ftz -mpc32 -mpc64 -mpc80
define drop_inexact
$$(warning ignoring $$(filter $$(INEXACT),$$($(1))) in $(1): libtaho needs IEEE arithmetic)
override $(1) := $$(filter-out $$(INEXACT),$$(patsubst -Ofast,-O3,$$($(1))))
endef
$(foreach name,CC CPPFLAGS CFLAGS LDFLAGS, \
    $(if $(filter $(INEXACT),$($(name))),$(eval $(call drop_inexact,$(name)))))

COMPILE = $(CC) -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Iinclude $(CPPFLAGS) $(CFLAGS) \
          -MMD -MP -pthread
COMPILE_LIB = $(COMPILE) -Ilib $(EXACT) -fPIC -fvisibility=hidden
LINK = $(CC) $(CFLAGS) $(LDFLAGS) $(EXACT)
LIBS := -lm -pthread

# Every object depends on this file, which is rewritten when the compiler or the flags change.
SETTINGS := $(BUILD)/settings
SETTINGS_NOW := $(strip $(COMPILE_LIB) $(LDFLAGS))
ifneq ($(SETTINGS_NOW),$(shell cat $(SETTINGS) 2>/dev/null))
.PHONY: $(SETTINGS)
endif
$(SETTINGS):
	@mkdir -p $(@D)
	@printf '%s\n' $(call quote,$(SETTINGS_NOW)) > $@

# ---- The libraries

# Each vector*.c is compiled once for each instruction set; "wide" is the 8-lane code, for tests.
TARGET_MACROS := $(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null 2>/dev/null)
ISAS := baseline $(if $(filter __x86_64__,$(TARGET_MACROS)),avx2 avx512) \
                 $(if $(filter __aarch64__,$(TARGET_MACROS)),neon)
# With 16 vector registers, GCC spills far less if it orders instructions before it assigns them.
FEW_REGISTERS := $(if $(filter __clang__,$(TARGET_MACROS)),,-fschedule-insns -fsched-pressure)
FLAGS_baseline := $(if $(filter __x86_64__,$(TARGET_MACROS)),$(FEW_REGISTERS))
FLAGS_avx2 := -mavx2 -mfma $(FEW_REGISTERS)
FLAGS_avx512 := -mavx512f
FLAGS_wide := -Wno-psabi
# Instrumented or unoptimised, a loop for each of the kernel's variants takes minutes to compile.
LEVEL := $(lastword -O0 $(filter -O%,$(CC) $(CPPFLAGS) $(CFLAGS)))
GENERAL := $(if $(filter -fsanitize=% --coverage,$(CFLAGS))$(filter -O0,$(LEVEL)),-DTH_GENERAL)

VECTOR_SOURCES := $(wildcard lib/*/vector*.c lib/*/*/vector*.c)
SOURCES := $(filter-out $(VECTOR_SOURCES) lib/mpi/%,$(wildcard lib/*/*.c lib/*/*/*.c))
# $(call vector_objects,FOLDER,ISAS)
vector_objects = $(foreach isa,$(2),$(VECTOR_SOURCES:%.c=$(1)/%-$(isa).o))
OBJECTS := $(call vector_objects,$(BUILD),$(ISAS)) $(SOURCES:%.c=$(BUILD)/%.o)

.PHONY: all
all: $(BUILD)/libtaho.a $(BUILD)/libtaho.so ## Build the static and shared libraries

$(BUILD)/lib/%.o: lib/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(COMPILE_LIB) -c $< -o $@

# The second rule makes the ordinary kernel that the long tests of an instrumented build link.
define vector_rules
$$(BUILD)/lib/%-$(1).o: lib/%.c $$(SETTINGS)
	@mkdir -p $$(@D)
	$$(COMPILE_LIB) -DTH_ISA_$(1) $$(FLAGS_$(1)) $$(GENERAL) -c $$< -o $$@
$$(BUILD)/fast/lib/%-$(1).o: lib/%.c $$(SETTINGS)
	@mkdir -p $$(@D)
	$$(filter-out -fsanitize=% --coverage -O%,$$(COMPILE_LIB)) -O2 -DTH_ISA_$(1) $$(FLAGS_$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS) wide,$(eval $(call vector_rules,$(isa))))

$(BUILD)/libtaho.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/libtaho.so: $(OBJECTS) lib/taho.map
	$(LINK) -shared -Wl,-soname,$(@F).$(MAJOR) -Wl,--version-script=lib/taho.map \
	    $(OBJECTS) $(LIBS) -o $@.$(VERSION)
	ln -sf $(@F).$(VERSION) $@.$(MAJOR)
	ln -sf $(@F).$(MAJOR) $@

# ---- The tests

# Each tests/test_NAME.c is a CMocka program. RUN goes before each, for an emulator or valgrind.
TESTS ?= $(patsubst tests/test_%.c,%,$(wildcard tests/test_*.c))
RUN ?=
CMOCKA_LIBS ?= -lcmocka
SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c)) $(call vector_objects,$(BUILD),wide)

$(BUILD)/tests/%.o: tests/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(COMPILE) -Ilib -Itests $(EXACT) -c $< -o $@

$(BUILD)/tests/test_%: $(BUILD)/tests/test_%.o $(SUPPORT) $(BUILD)/libtaho.a
	$(LINK) -Wl,--wrap=calloc $(filter %.o,$^) $(filter %.a,$^) $(CMOCKA_LIBS) $(LIBS) -o $@

# The general loop is too slow for the long runs of these tests. Where it is in use they link
# an ordinary kernel ahead of the archive's.
LONG_TESTS := kinetic2 reference resources truncation $(filter solve%,$(TESTS))
FAST_KERNEL ?= $(BUILD)/fast
ifneq ($(GENERAL),)
$(LONG_TESTS:%=$(BUILD)/tests/test_%): $(call vector_objects,$(FAST_KERNEL),$(ISAS))
endif

# A program's output is held until it ends, so that parallel runs do not mix theirs.
.PHONY: check $(TESTS:%=run-test-%)
$(TESTS:%=run-test-%): run-test-%: $(BUILD)/tests/test_%
	@$(RUN) $< > $<.log 2>&1; status=$$?; cat $<.log; exit $$status

check: $(TESTS:%=run-test-%) ## Run the tests, or some of them with TESTS="kernel reference"
	@awk '/^\[  PASSED  \]/ { n += $$4 } END { print "All " n " tests passed."; exit !n }' \
	    $(TESTS:%=$(BUILD)/tests/test_%.log) < /dev/null

# ---- The rest: each folder keeps its own targets

FRAGMENTS := $(sort $(foreach top,lib examples tests docs,$(wildcard $(top)/*.mk $(top)/*/*.mk)))
include $(FRAGMENTS)

.PHONY: clean help
clean: ## Remove everything that was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z][a-z0-9-]*\):.*## *\(.*\)/\1 \2/p' Makefile $(FRAGMENTS) | sort | \
	    while read -r target text; do printf '  %-14s %s\n' "$$target" "$$text"; done
	@echo 'Variables: CC CPPFLAGS CFLAGS LDFLAGS BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR'

-include $(wildcard $(addprefix $(BUILD)/,*/*.d */*/*.d lib/*/*/*.d fast/lib/*/*.d fast/lib/*/*/*.d))

endif
