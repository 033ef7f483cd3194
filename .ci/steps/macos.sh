# shellcheck shell=bash
# What can be checked of macOS without it: its branches compile, and LLVM's linker for Mach-O takes
# the flags. The headers are glibc's and there is no system library, so nothing can be run.
folder=build/ci/macos
mkdir -p $folder
echo '!<arch>' | tee $folder/libm.a > $folder/libpthread.a
make BUILD=$folder CC="clang -target x86_64-apple-macos11" CFLAGS="-O0 -Werror" \
    CPPFLAGS="-isystem tests/install/macos -U__nonnull -idirafter /usr/include/x86_64-linux-gnu" \
    LDFLAGS="-fuse-ld=lld -nostdlib -Wno-unused-command-line-argument -L$folder -Wl,-undefined,dynamic_lookup" \
    shared

llvm-objdump --macho --dylibs-used $folder/libtaho.1.dylib |
    grep -E '@rpath/libtaho\.1\.dylib \(compatibility version 1\.[0-9]+\.0' || fail "Its name is wrong"
diff <(llvm-nm -gjU $folder/libtaho.dylib | sort) \
    <(grep -h ^TAHO_API include/taho/*.h | grep -o '[ *]taho_[a-z0-9_]*(' | grep -v _mpi_ |
        sed 's/^./_/; s/($//' | sort) || fail "It does not export just what the headers declare"
llvm-nm -ju $folder/libtaho.dylib > $folder/needs
grep -q ^_fcntl $folder/needs || fail "F_FULLFSYNC is not used"
if grep -E '^_(th|taho)_|xattr' $folder/needs; then fail "macOS has not got those"; fi
