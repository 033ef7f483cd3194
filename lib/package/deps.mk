# Debian's packages. `make deps GOAL` also installs PACKAGES_GOAL.

# Any gnuplot will do, and Debian's variants of it conflict.
PACKAGES = gcc libc6-dev pkg-config libcmocka-dev $(if $(shell command -v gnuplot),,gnuplot-nox) \
           $(foreach goal,$(GOALS),$(PACKAGES_$(goal)))
PACKAGES_docs := doxygen
PACKAGES_bench := libsundials-dev
PACKAGES_mpi = $(if $(filter mpich,$(MPI_PACKAGE)),libmpich-dev mpich,libopenmpi-dev openmpi-bin)
PACKAGES_check-mpi = $(PACKAGES_mpi)
PACKAGES_install-mpi = $(PACKAGES_mpi)

.PHONY: deps
deps: ## Install the Debian packages that the demo, the tests and the other goals given need
	@sh lib/package/apt-install.sh $(PACKAGES)
