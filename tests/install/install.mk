.PHONY: installcheck
installcheck: ## Build and run programs against the copy installed under PREFIX
	@CC=$(call quote,$(CC)) sh tests/install/installcheck.sh $(call quote,$(LIBDIR))
