MADE += traffic.txt traffic.png

.PHONY: traffic
traffic: $(BUILD)/examples/traffic$(EXE) ## Solve the traffic problem to a tolerance, and draw it
	@$(RUN) $< > $(BUILD)/traffic.txt
	@echo "The profile is in $(BUILD)/traffic.txt."
	@if command -v gnuplot > /dev/null; then \
	    gnuplot -c examples/traffic.gp $(BUILD)/traffic.txt $(BUILD)/traffic.png && \
	    echo "It is drawn in $(BUILD)/traffic.png."; \
	else \
	    echo "There is no gnuplot, so no picture."; \
	fi
