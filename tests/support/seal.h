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

/* Places in the contents of version 2. Those of the right end follow those of the left. */
enum {
    IN_TERMS,
    IN_TIMES,
    IN_RAMPS,
    IN_RECORDING,
    IN_SPANS,
    IN_INTERVAL,
    IN_SEGMENTS = 11,
    IN_NODES,
    IN_WIDTH,
    CONTENTS_WORDS,
    MASS_TERMS = 2 | 4 | 8
};

/* Where those contents start, by the head. */
uint64_t contents_at(const unsigned char *bytes);

uint64_t get_word(const unsigned char *bytes, size_t at);
void put_word(unsigned char *bytes, size_t at, uint64_t word);
double get_real(const unsigned char *bytes, size_t at);
void put_real(unsigned char *bytes, size_t at, double real);

/* zlib's crc32(), a bit at a time. */
uint32_t plain_crc32(uint32_t crc, const unsigned char *bytes, size_t size);

/* Makes right every check word that there is room for. */
void reseal(unsigned char *bytes, size_t size);

#endif
