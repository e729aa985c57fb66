#include "runtime/base/text.h"

#include <ctype.h>

int text_compare(Text left, Text right) {
    const size_t shared = left.length < right.length ? left.length : right.length;
    const int order = shared == 0 ? 0 : memcmp(left.bytes, right.bytes, shared);
    if (order != 0) {
        return order;
    }
    return (left.length > right.length) - (left.length < right.length);
}

bool text_equal_ignoring_case(Text left, Text right) {
    if (left.length != right.length) {
        return false;
    }
    for (size_t index = 0; index < left.length; index++) {
        if (toupper((unsigned char)left.bytes[index]) !=
            toupper((unsigned char)right.bytes[index])) {
            return false;
        }
    }
    return true;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ (hash >> 32);
}

uint64_t text_hash(Text text) {
    uint64_t hash = text.length;
    size_t at = 0;
    for (; at + sizeof(uint64_t) <= text.length; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, text.bytes + at, sizeof word);
        hash = mix(hash, word);
    }
    uint64_t tail = 0;
    for (; at < text.length; at++) {
        tail = tail << 8 | (unsigned char)text.bytes[at];
    }
    return mix(hash, tail << 8);
}

Text text_from_integer(int64_t integer, char space[INTEGER_TEXT_SIZE]) {
    char *const end = space + INTEGER_TEXT_SIZE;
    char *start = end;
    uint64_t magnitude = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    do {
        *--start = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude != 0);
    if (integer < 0) {
        *--start = '-';
    }
    return (Text){start, (size_t)(end - start)};
}
