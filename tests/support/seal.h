/* Editing a checkpoint's bytes, from docs/checkpoints.md alone and with none of the library. */
#ifndef TESTS_SEAL_H
#define TESTS_SEAL_H

#include <stddef.h>
#include <stdint.h>

/* Places, in words. */
enum {
    AT_VERSION = 1,
    AT_K = 3,
    AT_M,
    AT_CELLS,
    AT_PROBES,
    AT_X0,
    AT_DX,
    AT_T,
    AT_ORIGIN,
    AT_DT,
    AT_STEPS,
    AT_LAG,
    AT_VALUES = AT_LAG + 2
};

uint64_t get_word(const unsigned char *bytes, size_t at);
void put_word(unsigned char *bytes, size_t at, uint64_t word);
double get_real(const unsigned char *bytes, size_t at);
void put_real(unsigned char *bytes, size_t at, double real);

/* zlib's crc32(), a bit at a time. */
uint32_t plain_crc32(uint32_t crc, const unsigned char *bytes, size_t size);

/* Makes right every check word that there is room for. */
void reseal(unsigned char *bytes, size_t size);

#endif
