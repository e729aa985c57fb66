/* Expressions as stack code. A value of the target's integer type is always a number; any other may
 * be either, which matters only to `.<` and `.>`. */
#include "backends/usm/writer.h"

static const char *const methods[PRIMITIVE_COUNT] = {
    [P_ADD] = ".+",
    [P_SUBTRACT] = ".-",
    [P_MULTIPLY] = ".*",
    [P_QUOTIENT] = "./",
    [P_MODULO] = ".mod",
    [P_REMAINDER] = ".mod",
    [P_NUMBER] = ".#",
    [P_SMALL] = ".#",
    [P_JOIN] = ".&",
    [P_LENGTH] = ".$len",
    [P_REPEAT] = ".def$",
    [P_DELETE] = ".del$",
    [P_INSERT] = ".ins$",
    [P_PUT] = ".put$",
    [P_BIT_AND] = ".and",
    [P_BIT_OR] = ".or",
    [P_BIT_XOR] = ".xor",
    [P_EXTRACT] = ".extract",
    [P_ABORT] = ".abort",
    [P_PRINT_LINE] = ".TestPrint",
    [P_PRINT_PART] = ".TestPrint",
};

static bool is_number(const Translation *translation, const Term *term) {
    return translation_is_integer(translation,
                                  term->routine != NULL ? term->routine->result : term->type);
}

static bool operands_within(const Term *term, size_t count, int64_t low) {
    bool within = true;
    for (size_t i = 0; i < count; i++) {
        within &= type_within(term->children[i]->type, low, INT32_MAX);
    }
    return within;
}

bool usm_text_supports(const Translation *translation, const Term *term) {
    if (term->kind == TERM_COUNT) {
        return term->plain ||
               (operands_within(term, 3, INT32_MIN) && type_is_nonzero(term->children[1]->type) &&
                translation_is_integer(translation, term->symbol->type));
    }
    const bool fits = operands_within(term, term->count, INT32_MIN) &&
                      translation_is_integer(translation, term->type);
    switch (term->primitive) {
    case P_NUMBER:
        return term->plain;
    case P_NEGATE:
    case P_ADD:
    case P_SUBTRACT:
    case P_MULTIPLY:
    case P_LESS:
    case P_GREATER:
    case P_NONZERO:
        return term->plain || fits;
    case P_QUOTIENT:
    case P_REMAINDER:
    case P_MODULO:
        /* A failure must first finish the line of output. */
        return term->plain ||
               (fits && (!term_is(term, P_MODULO) || operands_within(term, 2, 0)) &&
                (!translation->buffers_output || type_is_nonzero(term->children[1]->type)));
    default:
        return methods[term->primitive] != NULL || term_is(term, P_POSITION) ||
               (primitive_info(term->primitive)->result == RESULT_TRUTH &&
                term->primitive < P_LEADING) ||
               term_is(term, P_CHARACTER);
    }
}

void usm_text_end_line(UsmWriter *writer) {
    buffer_repeat(writer->out, '\n', writer->line_is_open);
    writer->line_is_open = writer->after_method = false;
}

void usm_text_write_word(UsmWriter *writer, Text word) {
    buffer_repeat(writer->out, ' ', writer->line_is_open ? 1 : (size_t)writer->depth);
    buffer_append(writer->out, word);
    writer->line_is_open = true;
}

static void write_method(UsmWriter *writer, const char *method) {
    usm_text_write_word(writer, text_from(method));
    writer->after_method = true;
}

/* After a method, a value would be read as one of its outputs. */
static void write_value(UsmWriter *writer, Text word) {
    if (writer->after_method) {
        usm_text_end_line(writer);
    }
    usm_text_write_word(writer, word);
}

static void write_string(UsmWriter *writer, Text text) {
    write_value(writer, TEXT("\""));
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.bytes[i];
        if (byte < ' ' || byte > '~' || byte == '"') {
            buffer_format(writer->out, "\\%02X", byte);
        } else {
            buffer_repeat(writer->out, (char)byte, byte == '\\' ? 2 : 1);
        }
    }
    buffer_append_byte(writer->out, '"');
}

void usm_text_write_atom(UsmWriter *writer, const Term *term) {
    int64_t integer;
    if (term->kind == TERM_VARIABLE) {
        write_value(writer, term->symbol->spelling);
    } else if (term_to_integer(term, &integer) && integer == (int32_t)integer) {
        write_value(writer, term->text);
    } else {
        write_string(writer, term->text);
    }
}

void usm_text_pop_into(UsmWriter *writer, Text variables) {
    if (!writer->after_method) {
        usm_text_write_word(writer, TEXT(".^"));
    }
    usm_text_write_word(writer, variables);
    usm_text_end_line(writer);
}

void usm_text_push_number(UsmWriter *writer, const Term *term) {
    usm_text_push(writer, term);
    if (!is_number(writer->translation, term)) {
        write_method(writer, ".#");
    }
}

static void push_position(UsmWriter *writer, const Term *term) {
    const Impact first = term_impact(term->children[0]);
    const Impact second = term_impact(term->children[1]);
    if (first == IMPACT_PURE || second == IMPACT_PURE ||
        (first < IMPACT_WRITES && second < IMPACT_WRITES)) {
        usm_text_push(writer, term->children[1]);
        usm_text_push(writer, term->children[0]);
    } else {
        usm_text_push(writer, term->children[0]);
        usm_text_push(writer, term->children[1]);
        usm_text_pop_into(writer, TEXT(USM_FIRST " " USM_SECOND));
        write_value(writer, TEXT(USM_SECOND " " USM_FIRST));
    }
    write_method(writer, ".$pos");
}

static const char *relation_of(const Term *term, bool negated) {
    if (term->kind != TERM_APPLY || term->routine != NULL) {
        return NULL;
    }
    switch (term->primitive) {
    case P_NOT:
        return relation_of(term->children[0], !negated);
    case P_EQUAL:
        return negated ? ".<>" : ".=";
    case P_LESS:
        return negated ? ".>=" : ".<";
    case P_GREATER:
    case P_FOLLOWS:
        return negated ? ".<=" : ".>";
    default:
        return NULL;
    }
}

static const Term *unnegated(const Term *term, bool *negated) {
    for (*negated = false; term_is(term, P_NOT); term = term->children[0]) {
        *negated = !*negated;
    }
    return term;
}

static void push_related(UsmWriter *writer, const Term *relation) {
    for (size_t i = 0; i < 2; i++) {
        const Term *operand = relation->children[i];
        if (term_is(relation, P_FOLLOWS) && operand->kind == TERM_CONSTANT) {
            write_string(writer, operand->text);
        } else if (term_is(relation, P_EQUAL) || term_is(relation, P_FOLLOWS)) {
            usm_text_push(writer, operand);
        } else {
            usm_text_push_number(writer, operand);
        }
    }
    if (term_is(relation, P_FOLLOWS) && relation->children[0]->kind != TERM_CONSTANT &&
        relation->children[1]->kind != TERM_CONSTANT) {
        write_method(writer, ".$");
    }
}

/* Leaves a number that is zero if a condition, which is not a relation, fails. */
static void push_witness(UsmWriter *writer, const Term *term) {
    if (term_is(term, P_CONTAINS)) {
        push_position(writer, term);
    } else {
        usm_text_push_number(
            writer, term_is(term, P_NONZERO) && term->routine == NULL ? term->children[0] : term);
    }
}

void usm_text_push_mask(UsmWriter *writer, const Term *term) {
    bool negated;
    const Term *core = unnegated(term, &negated);
    if (relation_of(term, false) != NULL) {
        push_related(writer, core);
        write_method(writer, relation_of(term, false));
    } else if (term_is(core, P_AND) || term_is(core, P_OR)) {
        usm_text_push_mask(writer, core->children[0]);
        usm_text_push_mask(writer, core->children[1]);
        write_method(writer, term_is(core, P_AND) ? ".and" : ".or");
        if (negated) {
            write_method(writer, ".not");
        }
    } else {
        push_witness(writer, core);
        write_value(writer, TEXT("0"));
        write_method(writer, negated ? ".=" : ".<>");
    }
}

bool usm_text_is_plain_test(const UsmWriter *writer, const Term *condition) {
    bool negated;
    const Term *core = unnegated(condition, &negated);
    if (relation_of(core, false) == NULL) {
        core = term_is(core, P_NONZERO) && core->routine == NULL ? core->children[0] : core;
        return term_is_atom(core) && is_number(writer->translation, core);
    }
    const Term *left = core->children[0];
    const Term *right = core->children[1];
    if (!term_is_atom(left) || !term_is_atom(right) || term_is(core, P_EQUAL)) {
        return term_is_atom(left) && term_is_atom(right);
    }
    return term_is(core, P_FOLLOWS)
               ? left->kind == TERM_CONSTANT || right->kind == TERM_CONSTANT
               : is_number(writer->translation, left) && is_number(writer->translation, right);
}

void usm_text_write_test(UsmWriter *writer, const Term *condition) {
    bool negated;
    const Term *core = unnegated(condition, &negated);
    const char *relation = relation_of(condition, false);
    if (relation == NULL) {
        usm_text_write_atom(writer, term_is_atom(core) ? core : core->children[0]);
        buffer_append_string(writer->out, negated ? " = 0" : "");
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        if (term_is(core, P_FOLLOWS) && core->children[i]->kind == TERM_CONSTANT) {
            write_string(writer, core->children[i]->text);
        } else {
            usm_text_write_atom(writer, core->children[i]);
        }
        buffer_format(writer->out, "%s%s", i == 0 ? " " : "", i == 0 ? relation + 1 : "");
    }
}

void usm_text_write_question(UsmWriter *writer, const Term *condition) {
    bool negated;
    const Term *core = unnegated(condition, &negated);
    const char *relation = relation_of(condition, false);
    const Term *right = relation == NULL ? core : core->children[1];
    const bool compares = relation != NULL && term_is_atom(right) && !term_is(core, P_FOLLOWS) &&
                          (term_is(core, P_EQUAL) || is_number(writer->translation, right));
    const bool combines = relation != NULL || term_is(core, P_AND) || term_is(core, P_OR);
    if (compares) {
        (term_is(core, P_EQUAL) ? usm_text_push : usm_text_push_number)(writer, core->children[0]);
    } else {
        (combines ? usm_text_push_mask : push_witness)(writer, combines ? condition : core);
    }
    usm_text_pop_into(writer, TEXT(USM_FIRST));
    usm_text_write_word(writer,
                        negated && !combines ? TEXT("? " USM_FIRST " = 0") : TEXT("? " USM_FIRST));
    if (compares) {
        usm_text_write_word(writer, text_from(relation + 1));
        usm_text_write_atom(writer, right);
    }
}

void usm_text_open_choice(UsmWriter *writer, const Term *condition) {
    const bool selects = term_is(condition, P_EQUAL) &&
                         condition->children[0]->kind == TERM_VARIABLE &&
                         term_is_atom(condition->children[1]);
    if (!selects) {
        usm_text_push_mask(writer, condition);
        usm_text_pop_into(writer, TEXT(USM_FIRST));
    }
    usm_text_end_line(writer);
    usm_text_write_word(writer, TEXT("!"));
    usm_text_write_word(writer,
                        selects ? condition->children[0]->symbol->spelling : TEXT(USM_FIRST));
    usm_text_end_line(writer);
    usm_text_write_word(writer, selects ? TEXT(":") : TEXT(": -1"));
    if (selects) {
        usm_text_write_atom(writer, condition->children[1]);
    }
    usm_text_end_line(writer);
    writer->depth++;
}

void usm_text_open_otherwise(UsmWriter *writer) {
    usm_text_end_line(writer);
    writer->depth--;
    usm_text_write_word(writer, TEXT(":"));
    usm_text_end_line(writer);
    writer->depth++;
}

/* Every variable is global, so round a call that may come back here the locals wait on the stack.
 */
static void write_locals(UsmWriter *writer, bool as_values) {
    const Translation *translation = writer->translation;
    for (size_t i = 0; i < translation->symbols.count; i++) {
        const Symbol *symbol = translation->symbols.items[i];
        if (symbol->owner == writer->routine && writer->routine->uses[i] != 0) {
            (as_values ? write_value : usm_text_write_word)(writer, symbol->spelling);
        }
    }
}

static void push_call(UsmWriter *writer, const Term *call) {
    const Routine *callee = call->routine;
    const bool recurs = callee == writer->routine || callee->reaches[writer->routine->index];
    if (recurs) {
        write_locals(writer, true);
    }
    for (size_t i = 0; i < call->count; i++) {
        const bool wants_number =
            translation_is_integer(writer->translation, callee->parameters[i]->type);
        (wants_number ? usm_text_push_number : usm_text_push)(writer, call->children[i]);
    }
    write_method(writer, ".");
    buffer_append(writer->out, callee->spelling);
    if (recurs) {
        write_locals(writer, false);
        buffer_append_string(writer->out, callee->returns_value ? " " USM_FIRST : "");
        usm_text_end_line(writer);
        if (callee->returns_value) {
            write_value(writer, TEXT(USM_FIRST));
        }
    }
}

static void push_application(UsmWriter *writer, const Term *term) {
    if (primitive_info(term->primitive)->result == RESULT_TRUTH) {
        usm_text_push_mask(writer, term);
        write_value(writer, TEXT("1"));
        write_method(writer, ".and");
        return;
    }
    if (term_is(term, P_POSITION)) {
        push_position(writer, term);
        return;
    }
    for (size_t i = 0; i < term->count; i++) {
        usm_text_push(writer, term->children[i]);
    }
    if (term_is(term, P_NEGATE) || term_is(term, P_CHARACTER)) {
        write_value(writer, term_is(term, P_NEGATE) ? TEXT("-1") : TEXT("1"));
        write_method(writer, term_is(term, P_NEGATE) ? ".*" : ".get$");
    } else if (term_is(term, P_EXTRACT) && term_is_text(term->children[1], "1")) {
        write_method(writer, ".get$");
    } else {
        write_method(writer, methods[term->primitive]);
        table_put(&writer->used, text_from(methods[term->primitive]), writer);
    }
}

void usm_text_push(UsmWriter *writer, const Term *term) {
    if (term_is_atom(term)) {
        usm_text_write_atom(writer, term);
    } else if (term->routine != NULL) {
        push_call(writer, term);
    } else if (term->kind == TERM_SELECT) {
        const bool wants_number = translation_is_integer(writer->translation, term->type);
        usm_text_open_choice(writer, term->children[0]);
        (wants_number ? usm_text_push_number : usm_text_push)(writer, term->children[1]);
        usm_text_open_otherwise(writer);
        (wants_number ? usm_text_push_number : usm_text_push)(writer, term->children[2]);
        usm_text_end_line(writer);
        writer->depth--;
    } else {
        push_application(writer, term);
    }
}
