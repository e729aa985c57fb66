/* The results of recent searches. Programs look up the same few nodes again and again, such as
 * those of a data dictionary, and a search of the tree costs ten times as much as a look here.
 *
 * A slot has a key that was sought, the first key at or after it, and that one's value if it fits.
 * The caller stamps it with the time, and says on each look how old a result it can accept. */
#ifndef PATOIS_STORE_LMDB_MEMO_H
#define PATOIS_STORE_LMDB_MEMO_H

#include "runtime/store/keys.h"

enum {
    MEMO_SLOT_BITS = 11,
    MEMO_SLOT_BYTES = 180,
    MEMO_NO_VALUE = UINT8_MAX
};

typedef struct MemoSlot {
    uint64_t stamp; /* 0 in a vacant slot */
    uint8_t sought_length;
    uint8_t found_length;
    uint8_t value_length; /* or MEMO_NO_VALUE */
    char bytes[MEMO_SLOT_BYTES];
} MemoSlot;

typedef struct Memo {
    MemoSlot slots[1 << MEMO_SLOT_BITS];
} Memo;

static inline MemoSlot *memo_slot(Memo *memo, Text sought) {
    const uint64_t multiplier = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = sought.length;
    if (sought.length < sizeof hash) {
        for (size_t at = 0; at < sought.length; at++) {
            hash = hash << 8 | (unsigned char)sought.bytes[at];
        }
    } else {
        for (size_t at = 0; at + sizeof hash < sought.length; at += sizeof hash) {
            hash = (hash ^ keys_word(sought.bytes + at)) * multiplier;
            hash ^= hash >> 32;
        }
        hash ^= keys_word(sought.bytes + sought.length - sizeof hash);
    }
    return &memo->slots[hash * multiplier >> (64 - MEMO_SLOT_BITS)];
}

/* `value->bytes` is NULL if the value did not fit. */
static inline bool memo_recall(const MemoSlot *slot, Text sought, uint64_t oldest, Text *found,
                               Text *value) {
    if (slot->stamp < oldest || slot->sought_length != sought.length ||
        !keys_extends((Text){slot->bytes, sought.length}, sought)) {
        return false;
    }
    *found = (Text){slot->bytes + sought.length, slot->found_length};
    *value = (Text){slot->value_length == MEMO_NO_VALUE ? NULL : found->bytes + found->length,
                    slot->value_length};
    return true;
}

static inline void memo_record(MemoSlot *slot, Text sought, uint64_t stamp, Text found,
                               Text value) {
    const size_t keys_length = sought.length + found.length;
    if (keys_length > MEMO_SLOT_BYTES) {
        return;
    }
    const bool fits = value.length <= MEMO_SLOT_BYTES - keys_length;
    slot->stamp = stamp;
    slot->sought_length = (uint8_t)sought.length;
    slot->found_length = (uint8_t)found.length;
    slot->value_length = fits ? (uint8_t)value.length : MEMO_NO_VALUE;
    memcpy(slot->bytes, sought.bytes, sought.length);
    memcpy(slot->bytes + sought.length, found.bytes, found.length);
    memcpy(slot->bytes + keys_length, value.bytes, fits ? value.length : 0);
}

#endif
