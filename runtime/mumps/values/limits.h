/* The limits of M's values, beyond those in runtime/base/limits.h and the range in number.h. */
#ifndef PATOIS_MUMPS_VALUES_LIMITS_H
#define PATOIS_MUMPS_VALUES_LIMITS_H

enum {
    /* Subscripts of one node. Walking and freeing an array recurse this deep. GT.M allows 31. */
    LIMIT_SUBSCRIPTS = 255,
    /* Children of one local node, which are numbered in 32 bits. */
    LIMIT_CHILDREN = 1 << 30,
    /* States of a pattern's automaton, where each turn of a counted alternation has its own. */
    LIMIT_PATTERN_STATES = 1 << 20,
    /* Bits in a bit string: a mebibyte, less the byte that records the length. */
    LIMIT_BITS = 8 * (1024 * 1024 - 1)
};

#endif
