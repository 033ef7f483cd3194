# shellcheck shell=bash
# Everything that the other steps need.
sh lib/package/apt-install.sh \
    make git gcc g++ gfortran libc6-dev pkg-config cmake rustc libcmocka-dev gnuplot-nox \
    clang clang-format clang-tidy libclang-rt-dev llvm lld shellcheck gcovr abigail-tools doxygen \
    libopenmpi-dev openmpi-bin libmpich-dev mpich libsundials-dev locales libc-l10n \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user gcc-mingw-w64-x86-64 wine wine64 \
    python3-numpy python3-matplotlib python3-pytest python3-venv python3-pip python3-setuptools \
    python3-wheel python3-build python3-scipy mypy flake8 | tail -n 3
