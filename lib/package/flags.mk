# The library's compiler flags, for both builds. lib/CMakeLists.txt reads the lines `NAME := words`,
# so they hold nothing for make to expand.

STANDARD := -std=c11 -D_POSIX_C_SOURCE=200809L
# That standard would hide F_FULLFSYNC.
STANDARD_macos := -D_DARWIN_C_SOURCE

# EXACT follows the user's flags, so that results do not depend on them. That is not enough for
# INEXACT: some of those make the linker add start-up code that changes the floating-point mode of
# every process that loads the library. So they are dropped, and -Ofast becomes -O3.
EXACT := -fno-fast-math -ffp-contract=off
INEXACT := -Ofast -ffast-math -funsafe-math-optimizations -ffp-model=fast -ffp-model=aggressive \
           -fsingle-precision-constant -mdaz-ftz -mpc32 -mpc64 -mpc80

# Each vector*.c is compiled once for the baseline, and once for each of these instruction sets.
ISAS_x86_64 := avx2 avx512
ISAS_aarch64 := neon
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := -mavx512f

# With 16 vector registers, GCC spills far less if it orders instructions before it assigns them.
FLAGS_gcc_x86_64_baseline := -fschedule-insns -fsched-pressure
FLAGS_gcc_x86_64_avx2 := -fschedule-insns -fsched-pressure

# Windows aligns the stack to 16 bytes, and GCC spills wider vectors there as if it were aligned for
# them (its bug 54412). This has the assembler, 2.38 or later, write moves that take any address.
FLAGS_gcc_windows := -Wa,-muse-unaligned-vector-move

# The DLL loads alone, with no DLL of the compiler's beside it.
SHARED_FLAGS_windows := -static
