/* Operations on values that are 32-bit integers or strings. A result is tagged as a number unless
 * its rule says otherwise; tags.c follows the tags. */
#include "backends/source/import/importer.h"

enum {
    STRING = TAG_STRING,
    EITHER = TAG_EITHER,
    NEGATED = 4,
    WRAPS = 8,
    FILES = 16,
    /* Which operands are numbers. */
    FIRST = 32,
    SECOND = 64,
    THIRD = 128,
    BOTH = FIRST | SECOND
};

static Term **import_operands(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    for (size_t i = 0; i < node->count && i < 3; i++) {
        if ((rule->flags & FIRST << i) != 0 && node->children[i]->type != TYPE_INT32) {
            operands[i] = APPLY(importer->arena, P_LEADING, operands[i]);
        }
    }
    return operands;
}

/* Wrapping once is enough for a sum of sums. */
static Term *unwrapped(Term *term) {
    const bool sum = term_is(term, P_WRAP) &&
                     (term_is(term->children[0], P_ADD) || term_is(term->children[0], P_SUBTRACT));
    return sum ? term->children[0] : term;
}

static Term *finish(Importer *importer, const IrNode *node, const Rule *rule, Term *term) {
    if ((rule->flags & FILES) != 0 && !importer->translation->backend->has_files) {
        return import_refuse(importer, "data files cannot be translated to %s",
                             importer->translation->backend->title);
    }
    term->tag = rule->flags & TAG_EITHER;
    if (operation_info(node->operation)->result == TYPE_VOID) {
        import_emit(importer, term);
        return NULL;
    }
    if ((rule->flags & WRAPS) != 0) {
        return APPLY(importer->arena, P_WRAP, term);
    }
    if ((rule->flags & NEGATED) != 0) {
        return term_not(importer->arena, term);
    }
    /* The stack and the files are read in the order written. */
    return operation_info(node->operation)->effect >= EFFECT_READS ? import_hold(importer, term)
                                                                   : term;
}

static Term *apply(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_operands(importer, node, rule);
    if (rule->routine != NULL) {
        return finish(importer, node, rule,
                      link_call(importer->translation, rule->routine, operands, node->count));
    }
    if (rule->primitive == P_ADD || rule->primitive == P_SUBTRACT) {
        operands[0] = unwrapped(operands[0]);
        operands[1] = unwrapped(operands[1]);
    }
    if (rule->primitive == P_BIT_XOR && term_is_text(operands[1], "-1")) {
        return APPLY(importer->arena, P_SUBTRACT, operands[1], operands[0]);
    }
    return finish(importer, node, rule,
                  term_apply(importer->arena, rule->primitive, operands, node->count));
}

static Term *join(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_operands(importer, node, rule);
    Term *text = operands[0];
    for (size_t i = 1; i < node->count; i++) {
        text = APPLY(importer->arena, P_JOIN, text, operands[i]);
    }
    return finish(importer, node, rule, text);
}

static Term *position(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_operands(importer, node, rule);
    return APPLY(importer->arena, P_POSITION, operands[1], operands[0]);
}

static Term *get(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    Term **operands = import_operands(importer, node, rule);
    int64_t start;
    int64_t count;
    Term *part;
    if (term_is_text(operands[2], "1")) {
        part = APPLY(arena, P_CHARACTER, operands[0], operands[1]);
    } else if (term_is_text(operands[1], "1")) {
        part = term_apply(arena, P_EXTRACT, operands, 3);
    } else if (term_to_integer(operands[1], &start) && term_to_integer(operands[2], &count) &&
               start + count - 1 == (int32_t)(start + count - 1)) {
        part = APPLY(arena, P_EXTRACT, operands[0], operands[1],
                     term_integer(arena, start + count - 1));
    } else {
        part = link_call(importer->translation, "get", operands, 3);
    }
    return finish(importer, node, rule, part);
}

/* With a constant number, a field or a record is known to be a string. */
static Term *item(Importer *importer, const IrNode *node, const Rule *rule) {
    const IrNode *number = node->children[1];
    if (number->kind != IR_INTEGER || number->number < 1) {
        return apply(importer, node, rule);
    }
    Rule known = *rule;
    known.flags = (rule->flags & ~TAG_EITHER) | STRING;
    if (node->operation == OP_RECORD_GET) {
        return apply(importer, node, &known);
    }
    Term **operands = import_operands(importer, node, rule);
    return finish(importer, node, &known,
                  APPLY(importer->arena, P_PIECE, operands[0], import_text(importer, "|"),
                        operands[1], import_again(importer, operands[1])));
}

static Term *fields(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_operands(importer, node, rule);
    Term *bar = import_text(importer, "|");
    return finish(importer, node, rule,
                  node->count == 1
                      ? APPLY(importer->arena, P_PIECES, operands[0], bar)
                      : SUPPORT(importer->translation, "resize", operands[0], bar, operands[1]));
}

static Term *nonzero(Importer *importer, const IrNode *node, const Rule *rule) {
    const IrNode *operand = node->children[0];
    if (operand->kind == IR_IF && operand->children[1]->kind == IR_INTEGER &&
        operand->children[2]->kind == IR_INTEGER && operand->children[1]->number != 0 &&
        operand->children[2]->number == 0) {
        return import_value(importer, operand->children[0]);
    }
    return apply(importer, node, rule);
}

static Term *clear(Importer *importer, const IrNode *node, const Rule *rule) {
    const char *name = importer->translation->backend->has_trees ? "clear" : "cleartext";
    return finish(importer, node, rule, link_call(importer->translation, name, NULL, 0));
}

static Term *print(Importer *importer, const IrNode *node, const Rule *rule) {
    apply(importer, node, rule);
    import_emit(importer, term_apply(importer->arena, P_NEW_LINE, NULL, 0));
    return NULL;
}

const Rule *word_rule(Operation operation) {
    static const Rule rules[OPERATION_COUNT] = {
        [OP_INT32_FROM] = {apply, P_LEADING, NULL, 0},
        [OP_INT32_ADD] = {apply, P_ADD, NULL, BOTH | WRAPS},
        [OP_INT32_SUBTRACT] = {apply, P_SUBTRACT, NULL, BOTH | WRAPS},
        [OP_INT32_MULTIPLY] = {apply, P_TIMES, NULL, BOTH},
        [OP_INT32_DIVIDE] = {apply, P_QUOTIENT, NULL, BOTH | WRAPS},
        [OP_INT32_REMAINDER] = {apply, P_REMAINDER, NULL, BOTH},
        [OP_INT32_AND] = {apply, P_BIT_AND, NULL, BOTH},
        [OP_INT32_OR] = {apply, P_BIT_OR, NULL, BOTH},
        [OP_INT32_XOR] = {apply, P_BIT_XOR, NULL, BOTH},
        [OP_INT32_NONZERO] = {nonzero, P_NONZERO, NULL, FIRST},
        [OP_MIXED_EQUAL] = {apply, P_EQUAL, NULL, 0},
        [OP_MIXED_NOT_EQUAL] = {apply, P_EQUAL, NULL, NEGATED},
        [OP_MIXED_LESS] = {apply, P_PRECEDES, NULL, 0},
        [OP_MIXED_LESS_EQUAL] = {apply, P_SUCCEEDS, NULL, NEGATED},
        [OP_MIXED_GREATER] = {apply, P_SUCCEEDS, NULL, 0},
        [OP_MIXED_GREATER_EQUAL] = {apply, P_PRECEDES, NULL, NEGATED},
        [OP_BYTES_FROM] = {apply, P_TAGGED, NULL, STRING},
        [OP_BYTES_JOIN] = {join, P_JOIN, NULL, STRING},
        [OP_BYTES_REPEAT] = {apply, P_REPEAT, NULL, SECOND | STRING},
        [OP_BYTES_LENGTH] = {apply, P_LENGTH, NULL, 0},
        [OP_BYTES_POSITION] = {position, P_POSITION, NULL, 0},
        [OP_BYTES_GET] = {get, P_EXTRACT, NULL, SECOND | THIRD | STRING},
        [OP_BYTES_DELETE] = {apply, 0, "delete", SECOND | THIRD | STRING},
        [OP_BYTES_INSERT] = {apply, 0, "insert", SECOND | THIRD | STRING},
        [OP_BYTES_PUT] = {apply, 0, "put", SECOND | STRING},
        [OP_FIELD_COUNT] = {fields, 0, NULL, 0},
        [OP_FIELD_GET] = {item, 0, "field", SECOND | EITHER},
        [OP_FIELD_RESIZE] = {fields, 0, NULL, SECOND | STRING},
        [OP_FIELD_PUT] = {apply, 0, "putfield", SECOND | STRING},
        [OP_RECORD_FILE] = {apply, P_STRING_OR, NULL, FILES | STRING},
        [OP_RECORD_COUNT] = {apply, 0, "records", FILES},
        [OP_RECORD_GET] = {item, 0, "getrecord", FILES | SECOND | EITHER},
        [OP_RECORD_RESIZE] = {apply, 0, "setrecords", FILES | SECOND},
        [OP_RECORD_PUT] = {apply, 0, "putrecord", FILES | SECOND},
        [OP_STACK_PUSH] = {apply, P_PUSH, NULL, 0},
        [OP_STACK_POP] = {apply, P_POP, NULL, 0},
        [OP_STACK_COUNT] = {apply, 0, "depth", 0},
        [OP_STACK_CLEAR] = {clear, 0, NULL, 0},
        [OP_TERMINAL_TEST_PRINT] = {print, P_WRITE, NULL, 0},
        [OP_TERMINAL_TEST_DISPLAY] = {print, P_WRITE, NULL, 0},
    };
    return RULE_LOOKUP(rules, operation);
}
