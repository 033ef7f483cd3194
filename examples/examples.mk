# The examples, against the library of this tree. examples/Makefile builds them against an
# installed one.

# Each examples/NAME.c is a program.
$(BUILD)/examples/%$(EXE): examples/%.c $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE) $(LDFLAGS) $(SHARED_FLAGS_$(SYSTEM)) $< $(BUILD)/libtaho.a $(LIBS) -o $@

# The programs in its folders have several files.
$(BUILD)/examples/%.o: examples/%.c $(SETTINGS)
	@mkdir -p $(@D)
	$(SAY) CC $<
	$(COMPILE) -c $< -o $@

EXAMPLES := $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard examples/*.c))
MADE += demo.txt demo.png

.PHONY: examples check-examples demo
examples: $(EXAMPLES) ## Build the C examples

# They compare their own results with theory, and write their files where they run.
check-examples: examples ## Run the C examples
	@cd $(BUILD)/examples && for example in $(notdir $(EXAMPLES)); do \
	    echo "== $$example"; $(RUN) ./$$example || exit; \
	done

demo: $(BUILD)/examples/demo$(EXE) ## Run the paper's 3x3 problem with STD, ROE and TAHO, and draw it
	@echo; $(RUN) $< $(BUILD)/demo.txt; status=$$?; echo; exit $$status
	@if command -v gnuplot > /dev/null; then \
	    gnuplot -c examples/demo.gp $(BUILD)/demo.txt $(BUILD)/demo.png && \
	    echo "The profiles are drawn in $(BUILD)/demo.png."; \
	else \
	    echo "There is no gnuplot, so no picture. The profiles are in $(BUILD)/demo.txt."; \
	fi
