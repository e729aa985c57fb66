/* Regular expressions over characters and names: the one form in which tokens and grammar rules are
 * printed, drawn and sampled. They live in an arena, and do not change once built. */
#ifndef PATOIS_TOOLS_GRAMMAR_EXPRESSION_H
#define PATOIS_TOOLS_GRAMMAR_EXPRESSION_H

#include "runtime/base/arena.h"
#include "runtime/base/buffer.h"
#include "runtime/base/vector.h"

typedef enum ExpressionKind {
    EXPRESSION_LITERAL,
    EXPRESSION_CLASS,
    EXPRESSION_NAME,
    EXPRESSION_SEQUENCE, /* with no parts, it matches the empty text */
    EXPRESSION_CHOICE,
    EXPRESSION_OPTIONAL,
    EXPRESSION_REPEAT /* its first part once or more, with any second part between */
} ExpressionKind;

typedef struct CharacterRange {
    int32_t first;
    int32_t last;
} CharacterRange;

typedef struct Expression {
    ExpressionKind kind;
    Text text;     /* of a literal, in UTF-8; or a name */
    bool any_case; /* of a literal */
    bool negated;  /* of a class */
    size_t count;  /* of parts, or of a class's ranges */
    const struct Expression *const *parts;
    const CharacterRange *ranges;
    const struct Expression *meaning; /* of a name that the lexer defines; else NULL */
} Expression;

typedef VECTOR(const Expression *) Expressions;

const Expression *expression_new(Arena *arena, Expression model);

/* These flatten nested sequences and choices, and give a lone part as itself. A choice drops
 * repeated parts, and becomes optional if one is empty. */
const Expression *expression_sequence(Arena *arena, const Expression *const *parts, size_t count);
const Expression *expression_choice(Arena *arena, const Expression *const *parts, size_t count);
const Expression *expression_pair(Arena *arena, const Expression *first, const Expression *second);

const Expression *expression_optional(Arena *arena, const Expression *part);

/* `separator` may be NULL. */
const Expression *expression_repeat(Arena *arena, const Expression *part,
                                    const Expression *separator);

bool expression_is_empty(const Expression *expression);
bool expression_equal(const Expression *left, const Expression *right);
bool expression_class_has(const Expression *set, int32_t character);

/* For a word that may be cut short, such as 'ZG' ('O' ('T' 'O'?)?)?, appends it in full and returns
 * the length of its shortest form. For anything else returns 0, and what it appended is useless. */
size_t expression_abbreviation(Buffer *out, const Expression *expression);

void append_character(Buffer *out, int32_t character);

#endif
