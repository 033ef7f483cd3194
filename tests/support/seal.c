#include "support/seal.h"

#include <string.h>

uint64_t get_word(const unsigned char *bytes, size_t at) {
    uint64_t word = 0;
    for (size_t n = 8; n-- > 0;)
        word = word << 8 | bytes[8 * at + n];
    return word;
}

void put_word(unsigned char *bytes, size_t at, uint64_t word) {
    for (size_t n = 0; n < 8; n++)
        bytes[8 * at + n] = (unsigned char)(word >> 8 * n);
}

double get_real(const unsigned char *bytes, size_t at) {
    const uint64_t word = get_word(bytes, at);
    double real = 0;
    memcpy(&real, &word, sizeof real);
    return real;
}

void put_real(unsigned char *bytes, size_t at, double real) {
    uint64_t word = 0;
    memcpy(&word, &real, sizeof word);
    put_word(bytes, at, word);
}

uint32_t plain_crc32(uint32_t crc, const unsigned char *bytes, size_t size) {
    crc = ~crc;
    for (size_t n = 0; n < 8 * size; n++)
        crc = (crc >> 1) ^ ((crc ^ (uint32_t)(bytes[n / 8] >> n % 8)) & 1 ? 0xEDB88320 : 0);
    return ~crc;
}

uint64_t contents_at(const unsigned char *bytes) {
    const uint64_t k = get_word(bytes, AT_K);
    const uint64_t m = get_word(bytes, AT_M);
    const uint64_t n = k * m;
    const uint64_t tail = 1 + m + k + get_word(bytes, AT_PROBES) * (k + n) + 2 * (1 + n + 2 * k);
    return AT_VALUES + n * get_word(bytes, AT_CELLS) + 1 + tail + 1;
}

/* Version 2 has a check word after its contents, and one before the added mass if it has that. */
void reseal(unsigned char *bytes, size_t size) {
    const size_t words = size / 8;
    uint64_t check[7] = {AT_VERSION + 1, AT_VALUES - 1, 0, words - 1};
    if (words > AT_PROBES) {
        const uint64_t k = get_word(bytes, AT_K);
        const uint64_t cells = get_word(bytes, AT_CELLS);
        const uint64_t contents = contents_at(bytes);
        check[2] = AT_VALUES + k * get_word(bytes, AT_M) * cells;
        if (get_word(bytes, AT_VERSION) == 2 && contents < words) {
            const int adds = (get_word(bytes, (size_t)contents) & MASS_TERMS) != 0;
            check[3] = contents - 1;
            check[4] = contents + CONTENTS_WORDS;
            check[5] = words - 1 - (adds ? k * cells + 1 : 0);
            check[6] = words - 1;
        }
    }
    uint32_t crc = 0;
    for (size_t n = 0, from = 0; n < 7 && from <= check[n] && check[n] < words; n++) {
        crc = plain_crc32(crc, bytes + 8 * from, 8 * ((size_t)check[n] - from));
        put_word(bytes, (size_t)check[n], crc);
        from = (size_t)check[n] + 1;
    }
}
