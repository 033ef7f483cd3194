# The paper's experiments. Their tables, curves and pictures go to $(BUILD)/paper.

PAPER_PROGRAMS := linear jin_xin three_velocity
MADE += paper

$(PAPER_PROGRAMS:%=$(BUILD)/paper/%): $(BUILD)/paper/%: $(BUILD)/examples/paper/%.o \
        $(BUILD)/examples/paper/problem.o $(BUILD)/examples/paper/table.o $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(SAY) LD $@
	$(LINK) $^ $(LIBS) -o $@

.PHONY: paper
paper: $(PAPER_PROGRAMS:%=$(BUILD)/paper/%) ## Rerun the paper's experiments, and check its tables
	@cd $(BUILD)/paper && for program in $(PAPER_PROGRAMS); do \
	    ./$$program $(call quote,$(CURDIR)/tests/data/reference) || exit; \
	done
	@if command -v gnuplot > /dev/null; then \
	    (cd $(BUILD)/paper && gnuplot $(call quote,$(CURDIR)/examples/paper/figures.gp)) && \
	    printf '\nThe pictures are in %s\n' $(BUILD)/paper; \
	else \
	    printf '\nThere is no gnuplot, so the pictures are skipped. The curves are in %s\n' $(BUILD)/paper; \
	fi
