#include "base/stream.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

_Static_assert(sizeof(double) == 8, "a double must be a word");

/* Copies words between the host's byte order and little-endian, which is its own inverse. */
static void reorder(unsigned char *to, const unsigned char *from, size_t count) {
    for (const unsigned char *b = from; b < from + 8 * count; b += 8, to += 8) {
        const uint64_t word = (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 |
                              (uint64_t)b[3] << 24 | (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 |
                              (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
        memcpy(to, &word, 8);
    }
}

static taho_status write_batch(th_stream *stream, const void *words, size_t count) {
    unsigned char batch[8 * TH_STREAM_BATCH];
    unsigned char *bytes = stream->sink ? stream->sink + stream->at.offset : batch;
    reorder(bytes, words, count);
    stream->at.crc = th_crc_add(&stream->table, stream->at.crc, bytes, count);
    stream->at.offset += 8 * count;
    return stream->sink ? TAHO_OK : th_file_append(&stream->file, bytes, 8 * count);
}

taho_status th_stream_write(th_stream *stream, const void *words, size_t count) {
    for (size_t done = 0; done < count; done += TH_STREAM_BATCH)
        TH_TRY(write_batch(stream, (const unsigned char *)words + 8 * done,
                           th_min(count - done, TH_STREAM_BATCH)));
    return TAHO_OK;
}

taho_status th_stream_read(th_stream *stream, void *words, size_t count) {
    if (count == 0)
        return TAHO_OK;
    if (stream->source)
        memcpy(words, stream->source + stream->at.offset, 8 * count);
    else
        TH_TRY(th_file_read(&stream->file, stream->at.offset, words, 8 * count));
    stream->at.crc = th_crc_add(&stream->table, stream->at.crc, words, count);
    stream->at.offset += 8 * count;
    reorder(words, words, count);
    return TAHO_OK;
}

/* A check word is left out of the sum: a CRC that takes in its own value forgets the past. */
taho_status th_stream_seal(th_stream *stream) {
    const uint32_t crc = stream->at.crc;
    TH_TRY(th_stream_write(stream, &(uint64_t){crc}, 1));
    stream->at.crc = crc;
    return TAHO_OK;
}

taho_status th_stream_verify(th_stream *stream, const char *section) {
    const uint32_t crc = stream->at.crc;
    uint64_t stored = 0;
    TH_TRY(th_stream_read(stream, &stored, 1));
    stream->at.crc = crc;
    if (stored != crc)
        return TH_FAIL(TAHO_ERROR_FORMAT,
                       "the checkpoint is damaged: the checksum of its %s is %08lx, but it records "
                       "%08llx",
                       section, (unsigned long)crc, (unsigned long long)stored);
    return TAHO_OK;
}
