/* Comparing keys. They are short, and mostly differ within a word or two, so these loops beat a
 * call to memcmp. */
#ifndef PATOIS_STORE_KEYS_H
#define PATOIS_STORE_KEYS_H

#include "runtime/base/text.h"

static inline uint64_t keys_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* How many bytes the two begin with in common. */
static inline size_t keys_common(Text left, Text right) {
    const size_t length = left.length < right.length ? left.length : right.length;
    if (length < sizeof(uint64_t)) {
        size_t at = 0;
        while (at < length && left.bytes[at] == right.bytes[at]) {
            at++;
        }
        return at;
    }
    /* The last word overlaps the one before it. */
    const size_t last = length - sizeof(uint64_t);
    for (size_t at = 0;; at += sizeof(uint64_t)) {
        at = at < last ? at : last;
        const uint64_t difference = keys_word(left.bytes + at) ^ keys_word(right.bytes + at);
        if (difference != 0) {
            return at + (size_t)__builtin_ctzll(difference) / 8;
        }
        if (at == last) {
            return length;
        }
    }
}

/* The same order as text_compare. */
static inline int keys_compare(Text left, Text right) {
    const size_t common = keys_common(left, right);
    if (common == left.length || common == right.length) {
        return (common < left.length) - (common < right.length);
    }
    return (unsigned char)left.bytes[common] - (unsigned char)right.bytes[common];
}

static inline bool keys_extends(Text key, Text prefix) {
    return keys_common(key, prefix) == prefix.length;
}

#endif
