# Cleaning. BUILD may name any folder, even by accident of the environment, so only what was made
# there is removed. Each fragment adds to MADE the names that it makes directly in BUILD.

MADE += ci
BUILD_FOLDER = sh lib/package/build-folder.sh $(1) $(call quote,$(BUILD))

# What the folder holds is noted before anything is made there.
ifneq ($(filter-out clean distclean deps help installcheck uninstall%,$(or $(MAKECMDGOALS),all)),)
$(if $(call option,n)$(wildcard $(BUILD)/.taho-found),,$(shell $(call BUILD_FOLDER,note)))
endif

.PHONY: clean distclean
clean: ## Remove what was made in BUILD, and nothing else
	$(call BUILD_FOLDER,clean) $(MADE)

distclean: clean ## Also remove the default build folders whole, and Python's caches
	rm -rf build examples/build .mypy_cache .pytest_cache
	find $(wildcard lib examples tests) \( -name __pycache__ -o -name '*.egg-info' \) -prune \
	    -exec rm -rf {} +
