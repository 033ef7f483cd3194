/* Little-endian 8-byte words, to or from a file or memory, with a running checksum. */
#ifndef TH_STREAM_H
#define TH_STREAM_H

#include "base/checksum.h"
#include "base/file.h"

/* The words of a batch on the stack. */
enum { TH_STREAM_BATCH = 2048 };

typedef struct {
    uint64_t offset; /* in bytes */
    uint32_t crc;    /* of the words before it, but for the check words */
} th_mark;

/* Zero it, prepare its table, and open its file or set one of its two memories. The caller keeps
 * within the length. */
typedef struct {
    th_file file;
    unsigned char *sink;
    const unsigned char *source;
    th_mark at;
    th_crc_table table;
} th_stream;

/* A word is a uint64_t or a double. */
taho_status th_stream_write(th_stream *stream, const void *words, size_t count);
taho_status th_stream_read(th_stream *stream, void *words, size_t count);

/* Writes a check word; reads one, and names the section that it ends if it is wrong. */
taho_status th_stream_seal(th_stream *stream);
taho_status th_stream_verify(th_stream *stream, const char *section);

#endif
