# The standard problems. Every test links them.

BENCHMARKS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard examples/benchmarks/*.c))

$(BUILD)/examples/benchmarks/%.o: examples/benchmarks/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(TESTS:%=$(BUILD)/tests/test_%): $(BENCHMARKS)
