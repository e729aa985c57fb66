#include "runtime/store/write_buffer.h"

#include "runtime/store/keys.h"

enum {
    /* Keys that come in order gain nothing from a buffer larger than the processor's cache. */
    ORDERED_CAPACITY = 256 * 1024,
    DISORDERED_CAPACITY = 32 * 1024 * 1024,
    /* Up to this many puts are sorted by insertion. */
    FEW = 24,
    FETCH_DISTANCE = 8
};

typedef struct Lengths {
    uint32_t key;
    uint32_t value;
} Lengths;

static Lengths lengths_at(const WriteBuffer *buffer, uint32_t offset) {
    Lengths lengths;
    memcpy(&lengths, buffer->bytes.bytes + offset, sizeof lengths);
    return lengths;
}

static Text key_of(const WriteBuffer *buffer, BufferedPut put) {
    return (Text){buffer->bytes.bytes + put.offset + sizeof(Lengths),
                  lengths_at(buffer, put.offset).key};
}

/* Sorted puts lie all over the bytes, so a walk through them asks early for what it will need. */
static void fetch_ahead(const WriteBuffer *buffer, const BufferedPut *puts, size_t left) {
    if (left > FETCH_DISTANCE) {
        const char *record = buffer->bytes.bytes + puts[FETCH_DISTANCE].offset;
        __builtin_prefetch(record);
        __builtin_prefetch(record + 2 * sizeof(Lengths));
    }
}

Text write_buffer_key(const WriteBuffer *buffer, size_t index) {
    fetch_ahead(buffer, buffer->puts.items + index, buffer->puts.count - index);
    return key_of(buffer, buffer->puts.items[index]);
}

Text write_buffer_value(const WriteBuffer *buffer, size_t index) {
    const BufferedPut put = buffer->puts.items[index];
    const Text key = key_of(buffer, put);
    return (Text){key.bytes + key.length, lengths_at(buffer, put.offset).value};
}

bool write_buffer_add(WriteBuffer *buffer, Text key, Text value) {
    if (!buffer->disordered && buffer->puts.count != 0) {
        buffer->disordered = keys_compare(key_of(buffer, VECTOR_LAST(&buffer->puts)), key) >= 0;
    }
    VECTOR_PUSH(&buffer->puts, (BufferedPut){0, (uint32_t)buffer->bytes.length});
    const Lengths lengths = {(uint32_t)key.length, (uint32_t)value.length};
    const size_t size = sizeof lengths + key.length + value.length;
    char *space = buffer_reserve(&buffer->bytes, size);
    memcpy(space, &lengths, sizeof lengths);
    memcpy(space + sizeof lengths, key.bytes, key.length);
    memcpy(space + sizeof lengths + key.length, value.bytes, value.length);
    buffer->bytes.length += size;
    return buffer->bytes.length >= (buffer->disordered ? DISORDERED_CAPACITY : ORDERED_CAPACITY);
}

/* Seven bytes of the key from `depth` on, and then how many of them there are, up to eight. Ranks
 * compare as keys do, and equal ranks below eight are equal keys. */
static uint64_t rank_at(Text key, size_t depth) {
    const size_t rest = key.length - depth;
    if (rest >= sizeof(uint64_t)) {
        return (__builtin_bswap64(keys_word(key.bytes + depth)) & ~UINT64_C(0xFF)) | 8;
    }
    uint64_t rank = rest;
    for (size_t at = 0; at < rest; at++) {
        rank |= (uint64_t)(unsigned char)key.bytes[depth + at] << (56 - 8 * at);
    }
    return rank;
}

static void insert_by_rank(BufferedPut *puts, size_t count) {
    for (size_t next = 1; next < count; next++) {
        const BufferedPut put = puts[next];
        size_t at = next;
        for (; at != 0 && puts[at - 1].rank > put.rank; at--) {
            puts[at] = puts[at - 1];
        }
        puts[at] = put;
    }
}

/* A stable radix sort, from the highest bits in which the ranks differ. */
static void sort_by_rank(BufferedPut *puts, BufferedPut *spare, size_t count) {
    if (count <= FEW) {
        insert_by_rank(puts, count);
        return;
    }
    uint64_t varying = 0;
    for (size_t at = 1; at < count; at++) {
        varying |= puts[at].rank ^ puts[0].rank;
    }
    if (varying == 0) {
        return;
    }
    const int shift = varying <= UINT8_MAX ? 0 : 56 - __builtin_clzll(varying);
    uint32_t ends[UINT8_MAX + 2] = {0};
    for (size_t at = 0; at < count; at++) {
        ends[(uint8_t)(puts[at].rank >> shift) + 1]++;
    }
    for (size_t digit = 1; digit <= UINT8_MAX; digit++) {
        ends[digit] += ends[digit - 1];
    }
    for (size_t at = 0; at < count; at++) {
        spare[ends[(uint8_t)(puts[at].rank >> shift)]++] = puts[at];
    }
    memcpy(puts, spare, count * sizeof *puts);
    for (size_t digit = 0, start = 0; start < count; start = ends[digit++]) {
        if (ends[digit] - start > 1) {
            sort_by_rank(puts + start, spare, ends[digit] - start);
        }
    }
}

/* Sorts puts whose keys agree up to `depth`. Afterwards a rank says whether to keep its put. */
static void sort_from(const WriteBuffer *buffer, BufferedPut *puts, BufferedPut *spare,
                      size_t count, size_t depth) {
    for (size_t at = 0; at < count; at++) {
        fetch_ahead(buffer, puts + at, count - at);
        puts[at].rank = rank_at(key_of(buffer, puts[at]), depth);
    }
    sort_by_rank(puts, spare, count);
    for (size_t start = 0, end = 0; start < count; start = end) {
        const uint64_t rank = puts[start].rank;
        while (end < count && puts[end].rank == rank) {
            puts[end++].rank = false;
        }
        if (end - start > 1 && (uint8_t)rank == sizeof(uint64_t)) {
            sort_from(buffer, puts + start, spare, end - start, depth + sizeof(uint64_t) - 1);
        } else {
            puts[end - 1].rank = true;
        }
    }
}

void write_buffer_sort(WriteBuffer *buffer) {
    if (!buffer->disordered) {
        return;
    }
    BufferedPut *puts = buffer->puts.items;
    const size_t count = buffer->puts.count;
    BufferedPut *spare = count <= FEW ? NULL : memory_allocate(count * sizeof *spare);
    sort_from(buffer, puts, spare, count, 0);
    memory_free(spare);
    buffer->puts.count = 0;
    for (size_t at = 0; at < count; at++) {
        if (puts[at].rank) {
            puts[buffer->puts.count++] = puts[at];
        }
    }
    buffer->disordered = false;
}

void write_buffer_clear(WriteBuffer *buffer) {
    buffer->bytes.length = 0;
    buffer->puts.count = 0;
    buffer->disordered = false;
}

void write_buffer_free(WriteBuffer *buffer) {
    buffer_free(&buffer->bytes);
    VECTOR_FREE(&buffer->puts);
}
