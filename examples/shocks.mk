MADE += shocks.png

$(BUILD)/examples/shocks$(EXE): $(BUILD)/examples/shocks.o $(BENCHMARKS) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $(SHARED_FLAGS_$(SYSTEM)) $^ $(LIBS) -o $@

.PHONY: shocks
shocks: $(BUILD)/examples/shocks$(EXE) ## Run Sod's tube and a dam break, and draw them
	@cd $(<D) && $(RUN) ./$(<F)
	@if command -v gnuplot > /dev/null; then \
	    gnuplot -c examples/shocks.gp $(<D)/shocks.txt $(BUILD)/shocks.png && \
	    echo "They are drawn in $(BUILD)/shocks.png."; \
	else \
	    echo "There is no gnuplot, so no picture. The profiles are in $(<D)/shocks.txt."; \
	fi
