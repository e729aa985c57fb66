/* A global's name and subscripts as bytes whose order is M's collation. This is format version 1,
 * which docs/database.md describes; it must never change.
 *
 * The name and each subscript end in a zero byte, and hold no other. So a node's descendants are
 * the keys that extend its own, and the parts of a key can be found without decoding them. */
#ifndef PATOIS_MUMPS_GLOBALS_KEY_H
#define PATOIS_MUMPS_GLOBALS_KEY_H

#include "runtime/mumps/values/quote.h"
#include "runtime/store/store.h"

enum {
    /* Sorts after the first byte of every subscript. */
    KEY_PAST_SUBSCRIPTS = 0xFF,
    /* A number is encoded before the length is checked, and a search may add a byte. */
    KEY_SLACK = 16
};

typedef struct Key {
    size_t length;
    size_t parent; /* where the last subscript starts, or 0 if there is none */
    char bytes[LIMIT_KEY_LENGTH + KEY_SLACK];
} Key;

static inline Text key_text(const Key *key) {
    return (Text){key->bytes, key->length};
}

/* An empty subscript, with the zero bytes before and after it. No stored key has one. */
#define KEY_EMPTY_SUBSCRIPT "\0\1"

static inline bool key_ends_empty(const Key *key) {
    return key->parent != 0 && key->bytes[key->parent] == KEY_EMPTY_SUBSCRIPT[1];
}

/* Each gives false if the key would be too long. It is then fit only to be started again. */
bool key_start(Key *key, Text name);
bool key_append(Key *key, const Value *subscript);
bool key_append_text(Key *key, Text subscript);

/* `encoded` is a whole key, or whole subscripts. */
void key_assign(Key *key, Text encoded);
bool key_append_encoded(Key *key, Text encoded);

static inline void key_copy(Key *to, const Key *from) {
    memcpy(to, from, offsetof(Key, bytes) + from->length);
}

/* The functions below take any bytes without harm, but only a valid key has a meaning. */

/* Moves *rest past the name, or the subscript, with which it starts. */
Text key_take_name(Text *rest);
Value key_take_subscript(Text *rest);

/* Appends (1,"a"), or nothing if `subscripts` is empty. */
void key_quote_subscripts(Buffer *out, Text subscripts, QuoteStyle style);

/* Appends ^A(1,"a"). */
void key_quote(Buffer *out, Text key, QuoteStyle style);

/* The length of the M name with which the text starts, or 0. */
size_t key_name_length(Text text);

/* Whether this is the key of some node, in the one form that we write. */
bool key_is_valid(Text key);

#endif
