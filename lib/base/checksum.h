/* The CRC-32 of zlib, gzip and PNG. */
#ifndef TH_CHECKSUM_H
#define TH_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Entry [n][b] is the remainder of the byte b followed by n zero bytes. */
typedef struct {
    uint32_t remainder[8][256];
} th_crc_table;

void th_crc_prepare(th_crc_table *table);

/* Extends the checksum of what came before, which is 0 for nothing, by some 8-byte words. */
uint32_t th_crc_add(const th_crc_table *table, uint32_t crc, const unsigned char *bytes,
                    size_t words);

#endif
