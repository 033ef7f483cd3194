# The other languages. Each is checked as a user would have it: against an installed library, which
# it finds through pkg-config or CMake.

FFI := $(abspath $(BUILD))/ffi
MADE += ffi
FFI_ENV := PKG_CONFIG_PATH=$(FFI)/prefix/lib/pkgconfig
FFI_CONFIG := $(FFI_ENV) pkg-config
FFI_RUN := LD_LIBRARY_PATH=$$($(FFI_CONFIG) --variable=libdir taho)
FFI_COMPARE := awk -f tests/ffi/compare.awk
FFI_TRAFFIC = $(FFI_COMPARE) -v t=450 -v tolerance=1e-4 $(1) tests/data/reference/jin_xin_traffic.txt

# Debian's NumPy belongs to Debian's Python, which need not be the first on the PATH.
PYTHON ?= $(firstword $(foreach python,python3 /usr/bin/python3, \
              $(shell $(python) -c 'import numpy, pytest' 2> /dev/null && echo $(python))) python3)
RUSTC ?= rustc
ifeq ($(origin FC),default)
FC := gfortran
endif

PACKAGES_check-cxx := g++ cmake
PACKAGES_check-fortran := gfortran
PACKAGES_check-python := python3-numpy python3-scipy python3-matplotlib python3-pytest python3-pip \
                         python3-build python3-venv git
PACKAGES_check-rust = $(if $(shell command -v $(RUSTC)),,rustc)
PACKAGES_check-bindings := python3
PACKAGES_check-ffi = $(foreach each,cxx fortran python rust,$(PACKAGES_check-$(each)))

.PHONY: bindings check-ffi check-bindings check-cxx check-fortran check-python check-rust

FFI_python := lib/python/taho/_declarations.py
FFI_fortran := include/taho/taho.f90

$(FFI)/declarations.%: lib/package/generate.py $(wildcard include/taho/*.h) include/taho
	@mkdir -p $(@D)
	python3 $< $* include/taho > $@

bindings: $(FFI)/declarations.python $(FFI)/declarations.fortran ## Remake the Python and Fortran declarations from the headers
	cp $(FFI)/declarations.python $(FFI_python)
	cp $(FFI)/declarations.fortran $(FFI_fortran)

check-bindings: $(FFI)/declarations.python $(FFI)/declarations.fortran ## Fail if those declarations differ from the headers
	@diff -u $(FFI_python) $(FFI)/declarations.python && \
	    diff -u $(FFI_fortran) $(FFI)/declarations.fortran || \
	    { echo 'The declarations differ from the headers: run `make bindings`.'; exit 1; }

$(FFI)/installed: $(BUILD)/libtaho.so $(BUILD)/install/libtaho.a $(wildcard include/taho/*) taho.pc.in
	rm -rf $(FFI)/prefix
	$(MAKE) -s install PREFIX=$(FFI)/prefix LIBDIR=lib INCLUDEDIR=include DESTDIR= LDCONFIG=:
	@touch $@

check-ffi: check-bindings check-cxx check-fortran check-python check-rust ## Check all four other languages against an installed library

check-cxx: $(FFI)/installed ## Check the C++ header and its CMake consumer
	cmake -S examples/ffi/cxx -B $(FFI)/cxx -DCMAKE_PREFIX_PATH=$(FFI)/prefix > /dev/null
	MAKEFLAGS= cmake --build $(FFI)/cxx > /dev/null
	$(FFI)/cxx/traffic > $(FFI)/cxx.txt
	@$(call FFI_TRAFFIC,$(FFI)/cxx.txt)
	$(CXX) -std=c++17 -Wall -Wextra -Werror -pthread $(CXXFLAGS) $(wildcard tests/ffi/*.cpp) \
	    $$($(FFI_CONFIG) --cflags --libs taho) -o $(FFI)/header
	cd $(FFI) && $(FFI_RUN) ./header

check-fortran: $(FFI)/installed ## Check the Fortran module
	cd $(FFI) && $(FC) -std=f2018 -Wall -Werror -c $$($(FFI_CONFIG) --variable=includedir taho)/taho/taho.f90
	cd $(FFI) && for source in examples/ffi/fortran/shallow_water tests/ffi/module tests/ffi/medium; do \
	    $(FC) -std=f2018 -Wall -Werror -fcheck=bounds -frecursive $(FFLAGS) $(CURDIR)/$$source.f90 taho.o \
	        $$($(FFI_CONFIG) --libs taho) -o $${source##*/} || exit; \
	done
	$(FFI_RUN) $(FFI)/shallow_water > $(FFI)/fortran.txt
	@$(FFI_COMPARE) -v t=200 -v tolerance=1e-4 -v rest="1 0.3" $(FFI)/fortran.txt \
	    tests/data/reference/shallow_water.txt
	cd $(FFI) && $(FFI_RUN) ./module && $(FFI_RUN) ./medium

MPIFC ?= mpifort
PACKAGES_check-fortran-mpi = gfortran $(PACKAGES_mpi)
.PHONY: check-fortran-mpi
check-fortran-mpi: all mpi ## Check the Fortran module's MPI functions on two ranks
	$(MAKE) -s install-mpi PREFIX=$(FFI)/mpi LIBDIR=lib INCLUDEDIR=include DESTDIR= LDCONFIG=:
	cd $(FFI)/mpi && $(MPIFC) -std=f2018 -Wall -Werror include/taho/taho.f90 $(CURDIR)/tests/ffi/ranks.f90 \
	    $$(PKG_CONFIG_PATH=$(FFI)/mpi/lib/pkgconfig pkg-config --libs taho-mpi) -o ranks
	cd $(FFI)/mpi && LD_LIBRARY_PATH=$(FFI)/mpi/lib sh $(CURDIR)/tests/mpi/launch.sh 2 ./ranks

# The package comes from its sdist, so pip compiles the library: the one time that these tests do.
FFI_PACKAGE := pyproject.toml $(wildcard lib/python/*.* lib/python/taho/*.*)
$(FFI)/site/taho/__init__.py: $(BUILD)/libtaho.so $(FFI_PACKAGE)
	rm -rf $(FFI)/dist $(FFI)/site
	$(PYTHON) -B -m build --sdist --no-isolation --outdir $(FFI)/dist lib/python > /dev/null
	PYTHONDONTWRITEBYTECODE=1 MAKEFLAGS=$(or $(filter -j%,$(MAKEFLAGS)),-j1) \
	    $(PYTHON) -m pip install --quiet --no-index --no-deps --no-cache-dir \
	    --target $(FFI)/site $(FFI)/dist/taho-*.tar.gz

check-python: $(FFI)/installed $(FFI)/site/taho/__init__.py ## Check the Python package, as pip installs it
	$(FFI_ENV) TAHO_LIBRARY= PYTHONPATH=$(FFI)/site MPLBACKEND=agg PYTHONDONTWRITEBYTECODE=1 \
	    $(PYTHON) -m pytest -q -p no:cacheprovider tests/ffi

FFI_RUSTC = $(RUSTC) --edition 2021 -D warnings $$($(FFI_CONFIG) --libs-only-L taho)
check-rust: $(FFI)/installed ## Check the Rust example and its wrapper
	$(FFI_RUSTC) examples/ffi/rust/traffic.rs -o $(FFI)/rust
	$(FFI_RUN) $(FFI)/rust > $(FFI)/rust.txt
	@$(call FFI_TRAFFIC,$(FFI)/rust.txt)
	$(FFI_RUSTC) --test tests/ffi/wrapper.rs -o $(FFI)/wrapper
	$(FFI_RUN) $(FFI)/wrapper --quiet
