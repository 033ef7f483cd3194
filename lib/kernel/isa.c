/* Choosing an instruction set at run time. */
#include "kernel/kernel.h"

/* The Makefile builds vector.c once for each of these that the architecture has. */
extern const th_kernel th_kernel_baseline, th_kernel_avx2, th_kernel_avx512, th_kernel_neon;

const th_kernel *th_kernel_find(taho_isa isa) {
    const bool any = isa == TAHO_ISA_AUTO;
#if defined(__x86_64__)
    __builtin_cpu_init(); /* the caller may be a constructor that runs before the compiler's */
    if ((any || isa == TAHO_ISA_AVX512) && __builtin_cpu_supports("avx512f"))
        return &th_kernel_avx512;
    if ((any || isa == TAHO_ISA_AVX2) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return &th_kernel_avx2;
#elif defined(__aarch64__)
    if (any || isa == TAHO_ISA_NEON)
        return &th_kernel_neon;
#endif
    return any || isa == TAHO_ISA_BASELINE ? &th_kernel_baseline : NULL;
}

int taho_isa_available(taho_isa isa) {
    return th_kernel_find(isa) != NULL;
}

const char *taho_isa_name(taho_isa isa) {
    switch (isa) {
    case TAHO_ISA_AUTO:
        return "auto";
    case TAHO_ISA_BASELINE:
        return "baseline";
    case TAHO_ISA_AVX2:
        return "AVX2";
    case TAHO_ISA_AVX512:
        return "AVX-512";
    case TAHO_ISA_NEON:
        return "NEON";
    }
    return "unknown instruction set";
}
