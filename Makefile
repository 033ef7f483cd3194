# libtaho. `make help` lists the targets, and docs/install.md explains the variables.

CFLAGS ?= -O2

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

# `deps` and `clean` change what the other goals see, down to whether there is a compiler. Given
# with others, even under -j, each goal gets a make of its own, in turn.
ifneq ($(and $(filter deps clean distclean,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)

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

# `$(SAY) CC FILE` prints one short line. V=1 prints the commands instead, and -s neither.
option = $(findstring $(1),$(firstword -$(MAKEFLAGS)))
SAY := @$(if $(filter 1,$(V))$(call option,s),:,printf '  %-8s%s\n')
ifneq ($(V),1)
.SILENT:
endif

# ---- Flags

EARLY := $(addprefix lib/package/,paths.mk flags.mk system.mk)
include $(EARLY)

define drop_inexact
$$(warning ignoring $$(filter $$(INEXACT),$$($(1))) in $(1): libtaho needs IEEE arithmetic)
override $(1) := $$(filter-out $$(INEXACT),$$(patsubst -Ofast,-O3,$$($(1))))
endef
$(foreach name,CC CPPFLAGS CFLAGS LDFLAGS, \
    $(if $(filter $(INEXACT),$($(name))),$(eval $(call drop_inexact,$(name)))))

COMPILE = $(CC) $(STANDARD) $(STANDARD_$(SYSTEM)) -Wall -Wextra -Iinclude $(CPPFLAGS) $(CFLAGS) \
          $(FLAGS_$(COMPILER)_$(SYSTEM)) -MMD -MP -pthread
COMPILE_LIB = $(COMPILE) -Ilib $(EXACT) -fPIC -fvisibility=hidden
LINK = $(CC) $(CFLAGS) $(FLAGS_$(COMPILER)_$(SYSTEM)) $(LDFLAGS) $(EXACT)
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
ISAS := baseline $(ISAS_$(PROCESSOR))
isa_flags = -DTH_ISA_$(1) $(FLAGS_$(1)) $(FLAGS_$(COMPILER)_$(PROCESSOR)_$(1))
FLAGS_wide := -Wno-psabi
# Instrumented or unoptimised, a loop for each of the kernel's variants takes minutes to compile.
LEVEL := $(lastword -O0 $(filter -O%,$(CC) $(CPPFLAGS) $(CFLAGS)))
GENERAL := $(if $(filter -fsanitize=% --coverage,$(CFLAGS))$(filter -O0,$(LEVEL)),-DTH_GENERAL)

VECTOR_SOURCES := $(wildcard lib/*/vector*.c lib/*/*/vector*.c)
SOURCES := $(filter-out $(VECTOR_SOURCES) lib/mpi/%,$(wildcard lib/*/*.c lib/*/*/*.c))
# $(call vector_objects,FOLDER,ISAS)
vector_objects = $(foreach isa,$(2),$(VECTOR_SOURCES:%.c=$(1)/%-$(isa).o))
OBJECTS := $(call vector_objects,$(BUILD),$(ISAS)) $(SOURCES:%.c=$(BUILD)/%.o)

MADE := settings lib fast libtaho.a $(call shared_names,libtaho)

.PHONY: all shared
all: $(BUILD)/libtaho.a shared ## Build the static and shared libraries
shared: $(BUILD)/libtaho.$(SO) ## Build only the shared library

$(BUILD)/lib/%.o: lib/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE_LIB) -c $< -o $@

# The second rule makes the ordinary kernel that the long tests of an instrumented build link.
define vector_rules
$$(BUILD)/lib/%-$(1).o: lib/%.c $$(SETTINGS)
	@mkdir -p $$(@D)
	$$(SAY) CC '$$< ($(1))'
	$$(COMPILE_LIB) $$(call isa_flags,$(1)) $$(GENERAL) -c $$< -o $$@
$$(BUILD)/fast/lib/%-$(1).o: lib/%.c $$(SETTINGS)
	@mkdir -p $$(@D)
	$$(SAY) CC '$$< ($(1), not instrumented)'
	$$(filter-out -fsanitize=% --coverage -O%,$$(COMPILE_LIB)) -O2 $$(call isa_flags,$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS) wide,$(eval $(call vector_rules,$(isa))))

define archive
$(SAY) AR $@
rm -f $@
$(AR) rcs $@ $^
endef

$(BUILD)/libtaho.a: $(OBJECTS)
	$(archive)

$(BUILD)/libtaho.$(SO): $(OBJECTS) lib/taho.map
	$(call link_shared,libtaho,lib/taho.map,$(OBJECTS) $(LIBS))

# ---- The rest: each folder keeps its own targets

FRAGMENTS := $(sort $(foreach top,lib examples tests docs,$(wildcard $(top)/*.mk $(top)/*/*.mk)))
# The others build on the tests' rules.
include $(wildcard tests/tests.mk) $(filter-out $(EARLY) tests/tests.mk,$(FRAGMENTS))

.PHONY: help
help: ## List the targets
	@sed -n 's/^\([a-z][a-z0-9-]*\):.*## *\(.*\)/\1 \2/p' Makefile $(FRAGMENTS) | sort | \
	    while read -r target text; do printf '  %-14s %s\n' "$$target" "$$text"; done
	@echo 'Variables: CC CPPFLAGS CFLAGS LDFLAGS BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR V'

-include $(wildcard $(addprefix $(BUILD)/,*/*.d */*/*.d lib/*/*/*.d fast/lib/*/*.d fast/lib/*/*/*.d))

endif
