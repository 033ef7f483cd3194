#include "base/checksum.h"

void th_crc_prepare(th_crc_table *table) {
    for (uint32_t b = 0; b < 256; b++) {
        uint32_t r = b;
        for (int bit = 0; bit < 8; bit++)
            r = (r >> 1) ^ (r & 1 ? 0xEDB88320 : 0);
        table->remainder[0][b] = r;
    }
    for (size_t n = 1; n < 8; n++)
        for (size_t b = 0; b < 256; b++) {
            const uint32_t r = table->remainder[n - 1][b];
            table->remainder[n][b] = (r >> 8) ^ table->remainder[0][r & 0xFF];
        }
}

/* The remainder is linear in the message, so a word's eight bytes are looked up apart. */
uint32_t th_crc_add(const th_crc_table *table, uint32_t crc, const unsigned char *bytes,
                    size_t words) {
    const uint32_t(*of)[256] = table->remainder;
    uint32_t r = ~crc;
    for (const unsigned char *b = bytes; b < bytes + 8 * words; b += 8)
        r = of[0][b[7]] ^ of[1][b[6]] ^ of[2][b[5]] ^ of[3][b[4]] ^ of[4][b[3] ^ (r >> 24)] ^
            of[5][b[2] ^ ((r >> 16) & 0xFF)] ^ of[6][b[1] ^ ((r >> 8) & 0xFF)] ^
            of[7][b[0] ^ (r & 0xFF)];
    return ~r;
}
