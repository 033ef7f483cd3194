# The solver on seeded random problems.

SURVEY := $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/main.c,$(wildcard tests/survey/*.c)))
SEED ?= 1
DRAWS ?= 1000

$(BUILD)/tests/survey/survey$(EXE): $(BUILD)/tests/survey/main.o $(SURVEY) $(BUILD)/libtaho.a
	$(SAY) LD $@
	$(LINK) $^ $(LIBS) -o $@

.PHONY: survey
survey: $(BUILD)/tests/survey/survey$(EXE) ## Try the solver on DRAWS random problems, from the seed SEED on
	@$(RUN) $< $(SEED) $(DRAWS) $(FAMILIES)
