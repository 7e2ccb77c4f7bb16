/* The outer layer of the binary encoding: a signature, then blocks. A block is its unpacked size,
 * its packed size, the packed bytes, and a checksum. An empty block ends the file. */
#pragma once

#include <stdint.h>

#define MRF_SIGNATURE "\x89MRF\r\n\x1a\n"

enum {
    MRF_SIGNATURE_BYTES = 8,
    MRF_BLOCK_BYTES = 1 << 16, /* the most that a block unpacks to */
    MRF_BLOCK_HEAD = 8,
    MRF_BLOCK_TAIL = 4,
};

/* Little-endian. */
static inline void mrf_store(unsigned char *bytes, uint64_t value, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        bytes[i] = (unsigned char)(value >> 8 * i);
}

static inline uint64_t mrf_load(const void *bytes, unsigned count) {
    uint64_t value = 0;
    for (unsigned i = 0; i < count; i++)
        value |= (uint64_t)((const unsigned char *)bytes)[i] << 8 * i;
    return value;
}
