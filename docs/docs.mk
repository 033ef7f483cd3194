# The manual as HTML: README.md, the pages here, the public headers and the examples.

# The pages come in the order in which the README's table links to them.
PAGES = $(shell { sed -n 's/^|.*](\(docs\/[a-z_-]*\.md\)).*/\1/p' README.md; ls docs/*.md; } | \
                awk '!seen[$$0]++')
SHOWN = $(shell cd examples && find * -name build -prune -o -type f -print | LC_ALL=C sort | \
                grep -E '\.(c|cpp|f90|py|rs)$$')

MADE += docs

.PHONY: docs
docs: ## Build the manual as HTML (needs Doxygen)
	@mkdir -p $(BUILD)/docs/html
	@cp -R docs/images $(BUILD)/docs/html
	@printf '/** @example %s */\n' $(SHOWN:%=examples/%) > $(BUILD)/docs/examples.dox
	@TAHO_VERSION=$(VERSION) TAHO_OUTPUT=$(BUILD)/docs TAHO_PAGES='$(PAGES)' \
	    doxygen docs/doxygen/Doxyfile
	@echo "The manual starts at $(BUILD)/docs/html/index.html."
