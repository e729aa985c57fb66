/* Values: 16 bytes, a tag and a payload, shared by all dialects.
 *
 * Numbers, and strings of up to 14 bytes, live in the value itself. Longer strings, cells and the
 * dialects' own objects are counted. A Value held in a variable, a register or a container owns
 * one count; a `const Value *` is borrowed; a function that returns a Value returns a count.
 *
 * Invariants: unused bytes are zero, and a string that fits inline is always inline. So two short
 * strings, or two integers, are equal exactly when their words are. */
#ifndef PATOIS_VALUE_VALUE_H
#define PATOIS_VALUE_VALUE_H

#include "runtime/base/buffer.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the tag is the low byte of a word");

/* Tags are made of these bits, so that each common question is one test. */
enum {
    TAG_COUNTED = 0x10,
    TAG_DATUM = 0x20, /* neither undefined nor a cell: an operation can use it as it is */
    TAG_TEXT = 0x40
};

typedef enum ValueTag {
    VALUE_UNDEFINED = 0,
    VALUE_CELL = TAG_COUNTED,
    VALUE_INTEGER = TAG_DATUM | 1,
    VALUE_DECIMAL = TAG_DATUM | 2, /* integer * 10^exponent */
    VALUE_REAL = TAG_DATUM | 3,
    VALUE_LOGICAL = TAG_DATUM | 4, /* integer is 0 or 1 */
    VALUE_SHORT_STRING = TAG_DATUM | TAG_TEXT,
    VALUE_STRING = TAG_DATUM | TAG_TEXT | TAG_COUNTED,
    VALUE_OBJECT = TAG_DATUM | TAG_COUNTED
} ValueTag;

enum {
    SHORT_STRING_CAPACITY = 14
};

typedef struct Counted {
    uint32_t references;
} Counted;

/* Where the last search of a string ended, so that a walk over its fields takes linear time.
 * `key` says what was sought, and is 0 for nothing. Any change to the string clears it. */
typedef struct Bookmark {
    uint32_t key;
    uint32_t index;
    uint32_t offset;
} Bookmark;

typedef struct String {
    Counted counted;
    uint32_t length;
    uint32_t capacity;
    Bookmark bookmark;
    char bytes[];
} String;

typedef struct Object Object;

typedef struct ObjectClass {
    const char *name;
    /* Releases what the object holds. The object's own memory is freed afterwards. May be NULL. */
    void (*destroy)(Object *object);
} ObjectClass;

/* The first member of every object that a dialect defines. */
struct Object {
    Counted counted;
    const ObjectClass *class;
};

typedef union Value {
    struct {
        uint64_t head;
        uint64_t body;
    } words;
    struct {
        uint8_t tag;
        int32_t exponent;
        union {
            int64_t integer;
            double real;
            Counted *counted;
            String *string;
            Object *object;
            struct Cell *cell;
        };
    };
    struct {
        uint8_t tag;
        uint8_t length;
        char bytes[SHORT_STRING_CAPACITY];
    } short_string;
} Value;

_Static_assert(sizeof(Value) == 16, "a value travels in two machine registers");

/* A variable's slot holds its value directly until the variable gains subscripts or a second name
 * (by reference). From then on the slot points to a cell. Cells do not nest. */
typedef struct Cell {
    Counted counted;
    Value value;
    Object *members; /* the dialect's container of subscripted nodes, counted; or NULL */
} Cell;

static inline Value value_from_words(uint64_t head, uint64_t body) {
    return (Value){.words = {head, body}};
}

static inline Value value_undefined(void) {
    return value_from_words(VALUE_UNDEFINED, 0);
}

static inline Value value_integer(int64_t integer) {
    return value_from_words(VALUE_INTEGER, (uint64_t)integer);
}

static inline Value value_decimal(int64_t mantissa, int32_t exponent) {
    return value_from_words(VALUE_DECIMAL | (uint64_t)(uint32_t)exponent << 32, (uint64_t)mantissa);
}

static inline Value value_real(double real) {
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return value_from_words(VALUE_REAL, bits);
}

static inline Value value_logical(bool truth) {
    return value_from_words(VALUE_LOGICAL, truth);
}

/* Takes over the caller's count. */
static inline Value value_object(Object *object) {
    return value_from_words(VALUE_OBJECT, (uintptr_t)object);
}

/* For a value that travels in registers. Given `.tag`, gcc keeps that byte apart from its word, and
 * joins them again through memory, which stalls the processor. */
static inline ValueTag value_tag(Value value) {
    return (uint8_t)value.words.head;
}

static inline bool value_is_string(const Value *value) {
    return (value->tag & TAG_TEXT) != 0;
}

static inline bool value_is_object(const Value *value, const ObjectClass *class) {
    return value->tag == VALUE_OBJECT && value->object->class == class;
}

/* The same tag and payload. For long strings and objects, that is the same address. */
static inline bool value_identical(const Value *left, const Value *right) {
    return left->words.head == right->words.head && left->words.body == right->words.body;
}

/* The value without a new count. Word by word, because a 16-byte load of what was just stored as
 * two words stalls the processor; prefer this to `*value` on a hot path. */
static inline Value value_peek(const Value *value) {
    return value_from_words(value->words.head, value->words.body);
}

/* Fills a slot that holds no count. */
static inline void value_initialize(Value *slot, Value value) {
    slot->words.head = value.words.head;
    slot->words.body = value.words.body;
}

static inline Value value_copy(const Value *value) {
    if (value->tag & TAG_COUNTED) {
        value->counted->references++;
    }
    return value_peek(value);
}

/* Moves the value out, leaving the slot undefined. */
static inline Value value_take(Value *slot) {
    const Value value = value_peek(slot);
    value_initialize(slot, value_undefined());
    return value;
}

/* Frees what has lost its last count. */
void value_destroy(ValueTag tag, Counted *counted);

/* A Value that is only ever touched as words stays in machine registers; reading its `tag` would
 * put it on the stack. */
static inline void value_release(Value value) {
    if ((value.words.head & TAG_COUNTED) && --value.counted->references == 0) {
        value_destroy((ValueTag)(value.words.head & UINT8_MAX), value.counted);
    }
}

/* Moves `value` into the slot and releases what was there, even a cell. */
static inline void value_replace(Value *slot, Value value) {
    const Value old = value_peek(slot);
    value_initialize(slot, value);
    value_release(old);
}

/* Where a variable's own value is: in the slot, or in its cell. It may be undefined. */
static inline Value *variable_value(Value *slot) {
    return slot->tag == VALUE_CELL ? &slot->cell->value : slot;
}

/* The variable's cell, made now if it has none. */
Cell *variable_cell(Value *slot);

/* Zeroed past its header, with one count. `size` is that of the whole enclosing struct. */
void *object_new(const ObjectClass *class, size_t size);

static inline void object_release(Object *object) {
    if (object != NULL) {
        value_release(value_object(object));
    }
}

/* For listings and messages: strings in quotes, objects by their class. */
void value_describe(Buffer *out, const Value *value);

#endif
