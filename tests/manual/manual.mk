# The programs of the README and the manual.

MANUAL_STAGE = $(abspath $(BUILD))/tests/manual
PACKAGES_check-manual = $(PACKAGES_check-ffi) $(PACKAGES_mpi) python3-scipy

.PHONY: check-manual
check-manual: ## Run every complete program in the README and the manual
	$(MAKE) -s install-mpi DESTDIR= PREFIX=$(MANUAL_STAGE) LIBDIR=lib INCLUDEDIR=include LDCONFIG=true
	$(WITH_MPIRUN) $(PYTHON) -B tests/manual/programs.py $(MANUAL_STAGE) README.md docs/*.md
