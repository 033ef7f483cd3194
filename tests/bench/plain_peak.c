/* The processor's peak: independent chains of multiply-adds, enough to hide their latency. */
#include "bench/plain.h"

enum { CHAINS = 12 };

static volatile double opaque = 0.5;

#define CHAINS_OF(lanes)                                                                           \
    static void chains_of_##lanes(size_t rounds) {                                                 \
        typedef double vec __attribute__((vector_size(8 * (lanes))));                              \
        const vec zero = {0};                                                                      \
        const vec a = zero + opaque;                                                               \
        vec x[CHAINS];                                                                             \
        for (int n = 0; n < CHAINS; n++)                                                           \
            x[n] = zero + opaque;                                                                  \
        for (size_t round = 0; round < rounds; round++)                                            \
            for (int n = 0; n < CHAINS; n++)                                                       \
                x[n] = x[n] * a + a;                                                               \
        for (int n = 1; n < CHAINS; n++)                                                           \
            x[0] += x[n];                                                                          \
        for (int n = 0; n < (lanes); n++)                                                          \
            opaque = x[0][n] / (2 * CHAINS);                                                       \
    }
CHAINS_OF(2)
CHAINS_OF(4)
CHAINS_OF(8)

double native_multiply_adds(size_t lanes, size_t rounds) {
    (lanes == 8 ? chains_of_8 : lanes == 4 ? chains_of_4 : chains_of_2)(rounds);
    return (double)(lanes * rounds * CHAINS);
}

taho_isa native_isa(void) {
#if defined(__AVX2__) && !defined(__AVX512F__)
    return TAHO_ISA_AVX2;
#else
    return TAHO_ISA_AUTO;
#endif
}
