#include "tools/grammar/expression.h"

#include <unicode/utf8.h>

const Expression *expression_new(Arena *arena, Expression model) {
    Expression *expression = ARENA_NEW(arena, Expression);
    *expression = model;
    if (model.parts != NULL) {
        expression->parts = arena_list(arena, model.parts, model.count);
    }
    return expression;
}

bool expression_is_empty(const Expression *expression) {
    return expression->kind == EXPRESSION_SEQUENCE && expression->count == 0;
}

bool expression_equal(const Expression *left, const Expression *right) {
    if (left->kind != right->kind || left->count != right->count ||
        left->any_case != right->any_case || left->negated != right->negated ||
        !text_equal(left->text, right->text)) {
        return false;
    }
    for (size_t index = 0; index < left->count; index++) {
        const bool same = left->kind == EXPRESSION_CLASS
                              ? left->ranges[index].first == right->ranges[index].first &&
                                    left->ranges[index].last == right->ranges[index].last
                              : expression_equal(left->parts[index], right->parts[index]);
        if (!same) {
            return false;
        }
    }
    return true;
}

static void gather(Expressions *list, ExpressionKind kind, const Expression *const *parts,
                   size_t count) {
    for (size_t index = 0; index < count; index++) {
        const Expression *part = parts[index];
        bool wanted = part->kind != kind && !expression_is_empty(part);
        for (size_t earlier = 0; kind == EXPRESSION_CHOICE && earlier < list->count; earlier++) {
            wanted = wanted && !expression_equal(part, list->items[earlier]);
        }
        if (wanted) {
            VECTOR_PUSH(list, part);
        } else if (part->kind == kind) {
            gather(list, kind, part->parts, part->count);
        }
    }
}

static const Expression *combine(Arena *arena, ExpressionKind kind, const Expression *const *parts,
                                 size_t count) {
    Expressions list = {0};
    gather(&list, kind, parts, count);
    const Expression model = {.kind = list.count == 0 ? EXPRESSION_SEQUENCE : kind,
                              .count = list.count,
                              .parts = list.items};
    const Expression *result = list.count == 1 ? list.items[0] : expression_new(arena, model);
    VECTOR_FREE(&list);
    return result;
}

const Expression *expression_sequence(Arena *arena, const Expression *const *parts, size_t count) {
    return combine(arena, EXPRESSION_SEQUENCE, parts, count);
}

const Expression *expression_pair(Arena *arena, const Expression *first, const Expression *second) {
    return expression_sequence(arena, (const Expression *[]){first, second}, 2);
}

const Expression *expression_choice(Arena *arena, const Expression *const *parts, size_t count) {
    const Expression *choice = combine(arena, EXPRESSION_CHOICE, parts, count);
    for (size_t index = 0; index < count; index++) {
        if (expression_is_empty(parts[index])) {
            return expression_optional(arena, choice);
        }
    }
    return choice;
}

const Expression *expression_optional(Arena *arena, const Expression *part) {
    if (expression_is_empty(part) || part->kind == EXPRESSION_OPTIONAL) {
        return part;
    }
    return expression_new(arena,
                          (Expression){.kind = EXPRESSION_OPTIONAL, .count = 1, .parts = &part});
}

const Expression *expression_repeat(Arena *arena, const Expression *part,
                                    const Expression *separator) {
    const Expression *const parts[] = {part, separator};
    const size_t count = separator == NULL || expression_is_empty(separator) ? 1 : 2;
    return expression_new(arena,
                          (Expression){.kind = EXPRESSION_REPEAT, .count = count, .parts = parts});
}

bool expression_class_has(const Expression *set, int32_t character) {
    for (size_t index = 0; index < set->count; index++) {
        if (character >= set->ranges[index].first && character <= set->ranges[index].last) {
            return !set->negated;
        }
    }
    return set->negated;
}

size_t expression_abbreviation(Buffer *out, const Expression *expression) {
    if (expression->kind == EXPRESSION_LITERAL) {
        buffer_append(out, expression->text);
        return expression->text.length;
    }
    if (expression->kind != EXPRESSION_SEQUENCE || expression->count != 2 ||
        expression->parts[0]->kind != EXPRESSION_LITERAL ||
        expression->parts[1]->kind != EXPRESSION_OPTIONAL) {
        return 0;
    }
    const size_t shortest = expression_abbreviation(out, expression->parts[0]);
    return expression_abbreviation(out, expression->parts[1]->parts[0]) == 1 ? shortest : 0;
}

void append_character(Buffer *out, int32_t character) {
    uint8_t *bytes = (uint8_t *)buffer_reserve(out, U8_MAX_LENGTH);
    size_t length = 0;
    U8_APPEND_UNSAFE(bytes, length, character);
    out->length += length;
}
