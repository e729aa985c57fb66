/* A pattern becomes a call for each of its parts, which takes the marks of support/text.m one step
 * on; a repeated string or choice becomes a loop round those. */
#include "backends/source/import/importer.h"

#include <ctype.h>

static Term *advance(Importer *importer, const IrNode *pattern, const Term *text, Term *marks);

static Term *advance_class(Importer *importer, const IrNode *class, const Term *text, Term *marks,
                           int64_t fewest, int64_t most) {
    Arena *arena = importer->arena;
    const Text codes = class->children[0]->text;
    char *upper = arena_allocate(arena, codes.length + 1);
    for (size_t i = 0; i < codes.length; i++) {
        upper[i] = (char)toupper((unsigned char)codes.bytes[i]);
    }
    if (strspn(upper, "ACELNPU") != codes.length) {
        return import_refuse(importer, "the pattern code %s cannot be translated", upper);
    }
    return SUPPORT(importer->translation, "classes", marks, import_again(importer, text),
                   term_integer(arena, fewest), term_integer(arena, most),
                   import_text(importer, upper));
}

/* Up to `turns` more of the pattern, or any number if that is negative. It ends early when a turn
 * changes nothing. */
static void repeat(Importer *importer, const IrNode *pattern, const Term *text, Symbol *marks,
                   int64_t turns, bool optional) {
    Arena *arena = importer->arena;
    Translation *translation = importer->translation;
    const int label = translation_label(translation);
    Block *outer = importer->block;
    Block body = {term_leaf(arena, TERM_SEQUENCE), NULL};
    importer->block = &body;
    Term *next = advance(importer, pattern, text, term_variable(arena, marks));
    if (optional) {
        next = SUPPORT(translation, "either", next, term_variable(arena, marks));
    }
    if (turns != 1) {
        next = import_hold(importer, next);
        Term *same =
            APPLY(arena, P_EQUAL, import_again(importer, next), term_variable(arena, marks));
        import_emit(importer, term_if(arena, same, term_marked(arena, TERM_LEAVE, label), NULL));
    }
    import_emit(importer, term_assign(arena, marks, next));
    importer->block = outer;
    Term *loop = body.statements;
    if (turns < 0) {
        loop = term_loop(arena, label, term_integer(arena, 1), loop);
    } else if (turns != 1) {
        loop = term_new(arena, TERM_COUNT,
                        TERM_LIST(term_integer(arena, 1), term_integer(arena, 1),
                                  term_integer(arena, turns), loop));
        loop->label = label;
        loop->symbol = translation_temporary(translation, importer->routine, "turn");
    }
    import_emit(importer, loop);
}

static int64_t repeat_count(const IrNode *count) {
    return count->number > INT32_MAX / 2 ? INT32_MAX / 2 : count->number;
}

static Term *advance_repeat(Importer *importer, const IrNode *node, const Term *text, Term *marks) {
    const int64_t fewest = repeat_count(node->children[0]);
    const int64_t most = ir_is_none(node->children[1]) ? -1 : repeat_count(node->children[1]);
    const IrNode *pattern = node->children[2];
    if (most >= 0 && most < fewest) {
        import_fail(importer, NULL, "a pattern's range runs backwards");
        return marks;
    }
    if (ir_is_operation(pattern, OP_PATTERN_CLASS)) {
        return advance_class(importer, pattern, text, marks, fewest, most);
    }
    if (fewest == 1 && most == 1) {
        return advance(importer, pattern, text, marks);
    }
    Symbol *state = translation_temporary(importer->translation, importer->routine, "marks");
    import_emit(importer, term_assign(importer->arena, state, marks));
    if (fewest > 0) {
        repeat(importer, pattern, text, state, fewest, false);
    }
    if (most != fewest) {
        repeat(importer, pattern, text, state, most < 0 ? -1 : most - fewest, true);
    }
    return term_variable(importer->arena, state);
}

static Term *advance_choice(Importer *importer, const IrNode *node, const Term *text, Term *marks) {
    marks = import_hold(importer, marks);
    Term *all = NULL;
    for (size_t i = 0; i < node->count; i++) {
        Term *one = advance(importer, node->children[i], text, import_again(importer, marks));
        all = all == NULL ? one : SUPPORT(importer->translation, "either", all, one);
    }
    return all;
}

static Term *advance(Importer *importer, const IrNode *pattern, const Term *text, Term *marks) {
    if (pattern->kind == IR_EVALUATE) {
        const IrNode *known = import_evaluated_expression(importer, pattern);
        return known == NULL ? marks : advance(importer, known, text, marks);
    }
    switch (pattern->kind == IR_OPERATION ? pattern->operation : OPERATION_COUNT) {
    case OP_PATTERN_CLASS:
        return advance_class(importer, pattern, text, marks, 1, 1);
    case OP_PATTERN_LITERAL:
        return SUPPORT(importer->translation, "literal", marks, import_again(importer, text),
                       import_value(importer, pattern->children[0]));
    case OP_PATTERN_REPEAT:
        return advance_repeat(importer, pattern, text, marks);
    case OP_PATTERN_CHOICE:
        return advance_choice(importer, pattern, text, marks);
    case OP_PATTERN_SEQUENCE:
        for (size_t i = 0; i < pattern->count; i++) {
            marks = advance(importer, pattern->children[i], text, marks);
        }
        return marks;
    default:
        import_statement(importer, pattern);
        return marks;
    }
}

Term *import_match(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)rule;
    const Term *text = import_hold(importer, import_value(importer, node->children[0]));
    Term *marks = SUPPORT(importer->translation, "opening", import_again(importer, text));
    return SUPPORT(importer->translation, "matched",
                   advance(importer, node->children[1], text, marks));
}
