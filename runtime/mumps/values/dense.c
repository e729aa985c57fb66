#include "runtime/mumps/values/dense.h"

#include "runtime/base/memory.h"

static size_t words_for(size_t bits) {
    return (bits + 63) / 64;
}

static size_t words_of_all_levels(size_t bits) {
    const size_t words = words_for(bits);
    return words <= 1 ? words : words + words_of_all_levels(words);
}

static void set_bit(uint64_t *level, size_t words, size_t index) {
    if (level[index / 64] == 0 && words > 1) {
        set_bit(level + words, words_for(words), index / 64);
    }
    level[index / 64] |= UINT64_C(1) << index % 64;
}

static void clear_bit(uint64_t *level, size_t words, size_t index) {
    level[index / 64] &= ~(UINT64_C(1) << index % 64);
    if (level[index / 64] == 0 && words > 1) {
        clear_bit(level + words, words_for(words), index / 64);
    }
}

static int64_t seek_bit(const uint64_t *level, size_t words, int64_t index, int direction) {
    if (index < 0 || (size_t)index / 64 >= words) {
        return -1;
    }
    int64_t word = index / 64;
    uint64_t bits =
        level[word] & (direction > 0 ? UINT64_MAX << index % 64 : UINT64_MAX >> (63 - index % 64));
    if (bits == 0) {
        word =
            words > 1 ? seek_bit(level + words, words_for(words), word + direction, direction) : -1;
        if (word < 0) {
            return -1;
        }
        bits = level[word];
    }
    return word * 64 + (direction > 0 ? __builtin_ctzll(bits) : 63 - __builtin_clzll(bits));
}

void dense_add(Dense *dense, size_t index) {
    dense->count++;
    set_bit(dense->present, words_for(dense->capacity), index);
}

Value dense_take(Dense *dense, size_t index) {
    clear_bit(dense->present, words_for(dense->capacity), index);
    dense->count--;
    return value_take(&dense->slots[index]);
}

int64_t dense_seek(const Dense *dense, int64_t index, int direction) {
    if (direction > 0 && index < 0) {
        index = 0;
    } else if (direction < 0 && index >= dense->capacity) {
        index = (int64_t)dense->capacity - 1;
    }
    return seek_bit(dense->present, words_for(dense->capacity), index, direction);
}

/* The bits of `old`, laid out for a capacity that is no smaller. */
static uint64_t *copy_bits(const Dense *old, size_t capacity) {
    const size_t words = words_for(capacity);
    uint64_t *present = memory_allocate_zeroed(words_of_all_levels(capacity), sizeof *present);
    for (size_t word = 0; word < words_for(old->capacity); word++) {
        if (old->present[word] != 0) {
            set_bit(present, words, word * 64);
            present[word] = old->present[word];
        }
    }
    return present;
}

void dense_grow(Dense *dense, size_t capacity) {
    uint64_t *present = copy_bits(dense, capacity);
    memory_free(dense->present);
    dense->present = present;
    if (dense->capacity == 0) {
        /* The system supplies zeroed pages only as they are used, which these may never be. */
        dense->slots = memory_allocate_zeroed(capacity, sizeof(Value));
    } else {
        dense->slots = memory_resize(dense->slots, capacity * sizeof(Value));
        memset(dense->slots + dense->capacity, 0, (capacity - dense->capacity) * sizeof(Value));
    }
    dense->capacity = (uint32_t)capacity;
}

Dense dense_copy(const Dense *dense) {
    if (dense->count == 0) {
        return (Dense){0};
    }
    Value *slots = memory_allocate(dense->capacity * sizeof *slots);
    for (size_t i = 0; i < dense->capacity; i++) {
        value_initialize(&slots[i], value_copy(&dense->slots[i]));
    }
    return (Dense){slots, copy_bits(dense, dense->capacity), dense->capacity, dense->count};
}

void dense_free(Dense *dense) {
    if (dense->capacity != 0) {
        for (size_t i = 0; i < dense->capacity; i++) {
            value_release(value_peek(&dense->slots[i]));
        }
        memory_free(dense->slots);
        memory_free(dense->present);
    }
}
