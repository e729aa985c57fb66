/* M's operations on numbers and texts, and on the process. Most are primitives as they stand. */
#include "backends/source/import/typed.h"

enum {
    NEGATED = 1
};

Term *import_position(Importer *importer, Term *value) {
    int64_t integer;
    const bool known = term_to_integer(value, &integer) && integer == (int16_t)integer;
    return importer->site.plain || known ? value : APPLY(importer->arena, P_WHOLE, value);
}

/* So that -1 and +"1.5" are constants. */
static Term *fold_sign(Importer *importer, Primitive primitive, Term *operand) {
    const Text text = operand->text;
    if (operand->kind != TERM_CONSTANT || !text_is_canonical_number(text)) {
        return NULL;
    }
    if (primitive == P_NEGATE && !text_is(text, "0")) {
        operand->text = text.bytes[0] == '-'
                            ? text_slice(text, 1, text.length)
                            : arena_format(importer->arena, "-%.*s", TEXT_ARGUMENTS(text));
    }
    return operand;
}

static Term *fold_join(Importer *importer, Term *left, const Term *right) {
    char *bytes = arena_allocate(importer->arena, left->text.length + right->text.length + 1);
    text_copy(bytes, left->text);
    text_copy(bytes + left->text.length, right->text);
    left->text = (Text){bytes, left->text.length + right->text.length};
    return left;
}

Term *import_apply(Importer *importer, Primitive primitive, Term **operands, size_t count) {
    const char *letters = primitive_info(primitive)->operands;
    if ((primitive == P_NUMBER || primitive == P_NEGATE) &&
        fold_sign(importer, primitive, operands[0]) != NULL) {
        return operands[0];
    }
    if (primitive == P_NONZERO && operands[0]->kind == TERM_CONSTANT &&
        text_is_canonical_number(operands[0]->text)) {
        return term_integer(importer->arena, !term_is_text(operands[0], "0"));
    }
    if (primitive == P_JOIN && operands[0]->kind == TERM_CONSTANT &&
        operands[1]->kind == TERM_CONSTANT) {
        return fold_join(importer, operands[0], operands[1]);
    }
    for (size_t i = 0; i < count; i++) {
        operands[i] = letters[i] == 'i' ? import_position(importer, operands[i]) : operands[i];
    }
    Term *term = term_apply(importer->arena, primitive, operands, count);
    term->plain = importer->site.plain && primitive <= P_NONZERO;
    return term;
}

static Term *finish(Importer *importer, const Rule *rule, Term *term) {
    if (term->kind == TERM_APPLY && primitive_info(term->primitive)->result == RESULT_VOID) {
        import_emit(importer, term);
        return NULL;
    }
    return (rule->flags & NEGATED) != 0 ? term_not(importer->arena, term) : term;
}

/* For operands that are left off, `routine` lists the defaults: "" for an empty text. */
static Term *apply(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    const size_t count = strlen(primitive_info(rule->primitive)->operands);
    for (size_t i = node->count; i < count; i++) {
        operands[i] = import_text(importer, rule->routine);
    }
    return finish(importer, rule, import_apply(importer, rule->primitive, operands, count));
}

static Term *call(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    return link_call(importer->translation, rule->routine, operands, node->count);
}

static Term *keep(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)rule;
    return import_value(importer, node->children[0]);
}

/* A literal such as 1.50 or 2E3 is written out canonically, if it can be without rounding. */
static Term *number(Importer *importer, const IrNode *node, const Rule *rule) {
    const IrNode *literal = node->children[0];
    if (literal->kind != IR_STRING || importer->site.plain) {
        return apply(importer, node, rule);
    }
    Text text;
    return number_spell(importer->arena, literal->text, &text)
               ? term_constant(importer->arena, text)
               : apply(importer, node, rule);
}

static Term *concatenate(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    for (size_t i = 1; i < node->count; i++) {
        operands[i] = import_apply(importer, rule->primitive, &operands[i - 1], 2);
    }
    return operands[node->count - 1];
}

static Term *characters(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    for (size_t i = 0; i < node->count; i++) {
        int64_t code;
        if (!term_to_integer(operands[i], &code)) {
            operands[i] = import_apply(importer, rule->primitive, &operands[i], 1);
        } else if (code == 0 && !importer->translation->backend->has_nul) {
            return import_refuse(importer, "the character 0 cannot be translated to %s",
                                 importer->translation->backend->title);
        } else {
            const char byte = (char)code;
            const Text text = {&byte, code >= 0 && code <= UINT8_MAX};
            operands[i] = term_constant(importer->arena, arena_copy(importer->arena, text));
        }
        operands[i] = i == 0 ? operands[0] : import_apply(importer, P_JOIN, &operands[i - 1], 2);
    }
    return operands[node->count - 1];
}

static Term *extract(Importer *importer, const IrNode *node, const Rule *rule) {
    const Rule single = {apply, P_CHARACTER, "1", 0};
    return apply(importer, node, node->count < 3 ? &single : rule);
}

static Term *piece(Importer *importer, const IrNode *node, const Rule *rule) {
    if (node->count != 3) {
        return apply(importer, node, rule);
    }
    Term **operands = import_values(importer, node->children, 3);
    for (size_t i = 0; i < 3 && !term_is_atom(operands[2]); i++) {
        operands[i] = import_hold(importer, operands[i]);
    }
    operands[3] = import_again(importer, operands[2]);
    return import_apply(importer, P_PIECE, operands, 4);
}

static Term *rounded(Importer *importer, Term **operands, size_t decimals) {
    Term *parts[] = {operands[0], term_integer(importer->arena, 0), operands[decimals]};
    return import_apply(importer, P_FIXED, parts, 3);
}

static Term *round_number(Importer *importer, const IrNode *node, const Rule *rule) {
    Term *text = rounded(importer, import_values(importer, node->children, 2), 1);
    return import_apply(importer, rule->primitive, &text, 1);
}

static Term *format(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    Term *text = node->count == 3 ? rounded(importer, operands, 2)
                                  : import_apply(importer, P_NUMBER, operands, 1);
    return SUPPORT(importer->translation, rule->routine, text, operands[1]);
}

static Term *write_code(Importer *importer, const IrNode *node, const Rule *rule) {
    import_emit(importer, APPLY(importer->arena, P_WRITE, characters(importer, node, rule)));
    return NULL;
}

static Term *get_flag(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)node;
    (void)rule;
    return term_variable(importer->arena, importer->translation->flag);
}

static Term *set_flag(Importer *importer, const IrNode *node, const Rule *rule) {
    Term *condition = keep(importer, node, rule);
    if (importer->site.support) {
        return condition;
    }
    condition = import_hold(importer, condition);
    import_emit(importer, term_assign(importer->arena, importer->translation->flag, condition));
    return import_again(importer, condition);
}

static Term *get_special(Importer *importer, const IrNode *node, const Rule *rule) {
    const Text name = node->children[0]->text;
    if (text_is(name, "TEST")) {
        return get_flag(importer, node, rule);
    }
    if (text_is(name, "X")) {
        return import_hold(importer, term_apply(importer->arena, P_COLUMN, NULL, 0));
    }
    if (text_is(name, "QUIT") && importer->evaluation == NULL) {
        return term_integer(importer->arena,
                            importer->site.returns_value && importer->returning.label == 0);
    }
    return import_refuse(importer, "$%.*s cannot be translated to %s", TEXT_ARGUMENTS(name),
                         importer->translation->backend->title);
}

static Term *set_special(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)rule;
    const Text name = node->children[0]->text;
    /* No trap can be set, so this can only end the program. */
    if (node->operation == OP_SPECIAL_SET && text_is(name, "ECODE")) {
        Term *codes = import_hold(importer, import_value(importer, node->children[1]));
        Term *empty = APPLY(importer->arena, P_EQUAL, codes, import_text(importer, ""));
        import_fail(importer, term_not(importer->arena, empty), "$ECODE was set");
        return NULL;
    }
    /* A trap that only passes the error on changes nothing. */
    if (node->operation == OP_SPECIAL_SET && text_is(name, "ETRAP") &&
        node->children[1]->kind == IR_STRING &&
        text_is(node->children[1]->text, "quit:$quit 0  quit")) {
        return NULL;
    }
    return import_refuse(importer, "changing $%.*s cannot be translated to %s",
                         TEXT_ARGUMENTS(name), importer->translation->backend->title);
}

static Term *halt(Importer *importer, const IrNode *node, const Rule *rule) {
    const IrNode *status = node->count > 0 ? node->children[0] : NULL;
    if (status == NULL || ir_is_none(status) ||
        (status->kind == IR_INTEGER && status->number == 0)) {
        return finish(importer, rule, term_apply(importer->arena, P_HALT, NULL, 0));
    }
    if (status->kind == IR_INTEGER && status->number == 1) {
        import_fail(importer, NULL, "stopped");
        return NULL;
    }
    return import_refuse(importer, "an exit status other than 0 or 1 cannot be translated");
}

/* The front ends leave a syntax error, or a certain failure, to be raised when it is reached. */
static Term *raise_error(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)rule;
    const IrNode *message = node->children[1];
    if (importer->site.signature != NULL) {
        typed_signal(importer, node->children[0]->text);
    } else {
        import_emit(importer, APPLY(importer->arena, P_FAIL, import_value(importer, message)));
    }
    return NULL;
}

static Term *nothing(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)importer;
    (void)node;
    (void)rule;
    return NULL;
}

const Rule *decimal_rule(Operation operation) {
    static const Rule rules[OPERATION_COUNT] = {
        [OP_FLAG_GET] = {get_flag, 0, NULL, 0},
        [OP_FLAG_SET] = {set_flag, 0, NULL, 0},
        [OP_LOGIC_AND] = {apply, P_AND, NULL, 0},
        [OP_LOGIC_OR] = {apply, P_OR, NULL, 0},
        [OP_ERROR_RAISE] = {raise_error, 0, NULL, 0},
        [OP_PROGRAM_HALT] = {halt, 0, NULL, 0},
        [OP_DECIMAL_NUMBER] = {number, P_NUMBER, NULL, 0},
        [OP_DECIMAL_INTEGER] = {apply, P_WHOLE, NULL, 0},
        [OP_DECIMAL_TRUTH] = {apply, P_NONZERO, NULL, 0},
        [OP_DECIMAL_NEGATE] = {apply, P_NEGATE, NULL, 0},
        [OP_DECIMAL_ADD] = {apply, P_ADD, NULL, 0},
        [OP_DECIMAL_SUBTRACT] = {apply, P_SUBTRACT, NULL, 0},
        [OP_DECIMAL_MULTIPLY] = {apply, P_MULTIPLY, NULL, 0},
        [OP_DECIMAL_DIVIDE] = {apply, P_DIVIDE, NULL, 0},
        [OP_DECIMAL_QUOTIENT] = {apply, P_QUOTIENT, NULL, 0},
        [OP_DECIMAL_MODULO] = {apply, P_MODULO, NULL, 0},
        [OP_DECIMAL_POWER] = {apply, P_POWER, NULL, 0},
        [OP_DECIMAL_LESS] = {apply, P_LESS, NULL, 0},
        [OP_DECIMAL_LESS_EQUAL] = {apply, P_GREATER, NULL, NEGATED},
        [OP_DECIMAL_GREATER] = {apply, P_GREATER, NULL, 0},
        [OP_DECIMAL_GREATER_EQUAL] = {apply, P_LESS, NULL, NEGATED},
        [OP_DECIMAL_JUSTIFY] = {apply, P_FIXED, NULL, 0},
        [OP_DECIMAL_ROUND] = {round_number, P_NUMBER, NULL, 0},
        [OP_DECIMAL_FORMAT] = {format, 0, "punctuate", 0},
        [OP_TEXT_STRING] = {keep, 0, NULL, 0},
        [OP_TEXT_CONCATENATE] = {concatenate, P_JOIN, NULL, 0},
        [OP_TEXT_EQUAL] = {apply, P_EQUAL, NULL, 0},
        [OP_TEXT_NOT_EQUAL] = {apply, P_EQUAL, NULL, NEGATED},
        [OP_TEXT_CONTAINS] = {apply, P_CONTAINS, NULL, 0},
        [OP_TEXT_FOLLOWS] = {apply, P_FOLLOWS, NULL, 0},
        [OP_TEXT_SORTS_AFTER] = {call, 0, "sortsafter", 0},
        [OP_TEXT_LENGTH] = {apply, P_LENGTH, NULL, 0},
        [OP_TEXT_COUNT_PIECES] = {apply, P_PIECES, NULL, 0},
        [OP_TEXT_PIECE] = {piece, P_PIECE, "1", 0},
        [OP_TEXT_EXTRACT] = {extract, P_EXTRACT, NULL, 0},
        [OP_TEXT_FIND] = {apply, P_FIND, "1", 0},
        [OP_TEXT_ASCII] = {apply, P_ASCII, "1", 0},
        [OP_TEXT_CHAR] = {characters, P_CHAR, NULL, 0},
        [OP_TEXT_TRANSLATE] = {apply, P_TRANSLATE, "", 0},
        [OP_TEXT_REVERSE] = {apply, P_REVERSE, NULL, 0},
        [OP_TEXT_JUSTIFY] = {apply, P_JUSTIFY, NULL, 0},
        [OP_PATTERN_MATCH] = {import_match, 0, NULL, 0},
        [OP_DEVICE_WRITE] = {apply, P_WRITE, NULL, 0},
        [OP_DEVICE_NEW_LINE] = {apply, P_NEW_LINE, NULL, 0},
        [OP_DEVICE_NEW_PAGE] = {apply, P_NEW_PAGE, NULL, 0},
        [OP_DEVICE_TAB] = {apply, P_TAB, NULL, 0},
        [OP_DEVICE_WRITE_CODE] = {write_code, P_CHAR, NULL, 0},
        [OP_SPECIAL_GET] = {get_special, 0, NULL, 0},
        [OP_SPECIAL_SET] = {set_special, 0, NULL, 0},
        [OP_SPECIAL_NEW] = {set_special, 0, NULL, 0},
        [OP_ROUTINE_TEXT] = {import_line_text, 0, "linetext", 0},
        [OP_PROCESS_HALT] = {halt, 0, NULL, 0},
        [OP_PROCESS_BREAK] = {nothing, 0, NULL, 0},
    };
    return RULE_LOOKUP(rules, operation);
}
