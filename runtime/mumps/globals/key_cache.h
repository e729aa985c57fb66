/* Recent subscripts with their encodings. Most of a program's subscripts are the same few, or have
 * just come from $ORDER. One that is counted is never here. A zeroed KeyCache is empty. */
#ifndef PATOIS_MUMPS_GLOBALS_KEY_CACHE_H
#define PATOIS_MUMPS_GLOBALS_KEY_CACHE_H

#include "runtime/mumps/globals/key.h"

enum {
    KEY_CACHE_BITS = 9
};

typedef struct KeyCacheRow {
    Value subscript;
    char bytes[KEY_SLACK - 1];
    uint8_t length;
} KeyCacheRow;

typedef struct KeyCache {
    KeyCacheRow rows[1 << KEY_CACHE_BITS];
} KeyCache;

static inline KeyCacheRow *key_cache_row(KeyCache *cache, const Value *subscript) {
    const uint64_t hash =
        (subscript->words.head + subscript->words.body * 0x10001) * UINT64_C(0x9E3779B97F4A7C15);
    return &cache->rows[hash >> (64 - KEY_CACHE_BITS)];
}

static inline void key_cache_remember(KeyCache *cache, const Value *subscript, Text encoded) {
    KeyCacheRow *row = key_cache_row(cache, subscript);
    if (!(subscript->tag & TAG_COUNTED) && encoded.length <= sizeof row->bytes) {
        value_initialize(&row->subscript, value_peek(subscript));
        memcpy(row->bytes, encoded.bytes, encoded.length);
        row->length = (uint8_t)encoded.length;
    }
}

/* The same as key_append. */
static inline bool key_cache_append(KeyCache *cache, Key *key, const Value *subscript) {
    const KeyCacheRow *row = key_cache_row(cache, subscript);
    if (value_identical(&row->subscript, subscript)) {
        memcpy(key->bytes + key->length, row->bytes, sizeof row->bytes);
        key->parent = key->length;
        key->length += row->length;
        return key->length <= LIMIT_KEY_LENGTH;
    }
    if (!key_append(key, subscript)) {
        return false;
    }
    key_cache_remember(cache, subscript, text_slice(key_text(key), key->parent, key->length));
    return true;
}

#endif
