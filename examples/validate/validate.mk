# The benchmarks against their references.

VALIDATE := $(BUILD)/examples/validate/validate$(EXE)
MADE += validate

$(VALIDATE): $(BUILD)/examples/validate/validate.o $(BENCHMARKS) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(SHARED_FLAGS_$(SYSTEM)) $^ $(LIBS) -o $@

.PHONY: validate
validate: $(VALIDATE) ## Run the eleven benchmarks against their references, and draw them
	@mkdir -p $(BUILD)/validate
	@$(RUN) $< tests/data/reference $(BUILD)/validate; status=$$?; \
	if command -v gnuplot > /dev/null; then \
	    gnuplot -c examples/validate/validate.gp $(BUILD)/validate || exit; \
	    echo "They are drawn in $(BUILD)/validate/shocks.png and media.png."; \
	else \
	    echo "There is no gnuplot, so no picture. The curves are in $(BUILD)/validate."; \
	fi; exit $$status
