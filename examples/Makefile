# Builds the C examples against an installed libtaho, through pkg-config alone.
#
#     make                                            programs in ./build
#     make SHARED=no                                  static ones, in ./build/static
#     make PKG_CONFIG_PATH=$HOME/.local/lib/pkgconfig for a prefix that pkg-config does not search

CFLAGS ?= -O2
PKG_CONFIG ?= pkg-config
SHARED ?= yes
QUERY := PKG_CONFIG_PATH='$(PKG_CONFIG_PATH)' $(PKG_CONFIG) taho

ifneq ($(MAKECMDGOALS),clean)
ifneq ($(shell $(QUERY) --exists && echo found),found)
$(error pkg-config does not find taho: install it, or set PKG_CONFIG_PATH)
endif
TAHO_CFLAGS := $(shell $(QUERY) --cflags)
ifeq ($(SHARED),yes)
TAHO_LIBS := $(shell $(QUERY) --libs) -Wl,-rpath,$(shell $(QUERY) --variable=libdir)
else
TAHO_LIBS := -static $(shell $(QUERY) --static --libs)
BUILD ?= build/static
endif
endif
BUILD ?= build

PAPER := $(addprefix $(BUILD)/paper/,linear jin_xin three_velocity)
PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard *.c)) $(PAPER)

.PHONY: all clean
all: $(PROGRAMS)

$(PAPER): paper/problem.c paper/table.c paper/study.h
$(BUILD)/shocks: $(addprefix benchmarks/,pose.c sod.c dam_break.c riemann.c)

$(BUILD)/%: %.c common.h
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(TAHO_CFLAGS) $(LDFLAGS) $(filter %.c,$^) $(TAHO_LIBS) -lm -o $@

# BUILD may name any folder, so only the programs go.
clean:
	rm -f $(PROGRAMS) $(PROGRAMS:$(BUILD)/%=build/static/%)
	@rmdir build/static/paper build/static $(BUILD)/paper $(BUILD) 2> /dev/null || true
