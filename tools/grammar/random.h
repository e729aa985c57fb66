/* Seeded random numbers (SplitMix64). The C library's differ between systems, and a seed must give
 * the same programs everywhere. */
#ifndef PATOIS_TOOLS_GRAMMAR_RANDOM_H
#define PATOIS_TOOLS_GRAMMAR_RANDOM_H

#include "runtime/base/compiler.h"

typedef struct Random {
    uint64_t state;
} Random;

/* From 0 to bound - 1. */
static inline size_t random_below(Random *random, size_t bound) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return (size_t)((bits ^ (bits >> 31)) % bound);
}

static inline bool random_one_in(Random *random, size_t chances) {
    return random_below(random, chances) == 0;
}

#endif
