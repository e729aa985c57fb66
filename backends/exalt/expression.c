/* EXALT's expressions. Each term has one of three types, and is converted where another is wanted.
 * A byte is written as the character of the same code. */
#include "backends/exalt/writer.h"

/* The manual's priorities. */
enum {
    OR = 110,
    AND = 115,
    NOT = 120,
    RELATION = 125,
    SUM = 170,
    PRODUCT = 180,
    UNARY = 200,
    OPERAND = 999
};

typedef struct Spelling {
    const char *text; /* an operator, a built-in, or a section of support.exl */
    int priority;
    const char *negated;
} Spelling;

static const Spelling spellings[PRIMITIVE_COUNT] = {
    [P_ADD] = {"+", SUM, NULL},
    [P_SUBTRACT] = {"-", SUM, NULL},
    [P_MULTIPLY] = {"*", PRODUCT, NULL},
    [P_QUOTIENT] = {"/", PRODUCT, NULL},
    [P_LESS] = {"<", RELATION, " &GE "},
    [P_GREATER] = {">", RELATION, " &LE "},
    [P_FOLLOWS] = {">", RELATION, " &LE "},
    [P_EQUAL] = {"=", RELATION, " &NE "},
    [P_NONZERO] = {" &NE 0", RELATION, "=0"},
    [P_CONTAINS] = {">0", RELATION, "=0"},
    [P_AND] = {" &AND ", AND, NULL},
    [P_OR] = {" &OR ", OR, NULL},
    [P_BIT_AND] = {" &AND ", AND, NULL},
    [P_BIT_OR] = {" &OR ", OR, NULL},
    [P_BIT_XOR] = {" &XOR ", OR, NULL},
    [P_JOIN] = {" ?+ ", SUM, NULL},
    [P_NOT] = {"~", NOT, NULL},
    [P_NEGATE] = {"-", UNARY, NULL},
    [P_NUMBER] = {"", OPERAND, NULL},
    [P_SMALL] = {"", OPERAND, NULL},
    [P_MODULO] = {"_MOD", OPERAND, NULL},
    [P_LENGTH] = {"_LEN", OPERAND, NULL},
    [P_POSITION] = {"_LOC", OPERAND, NULL},
    [P_REMAINDER] = {"REMAINDER", OPERAND, NULL},
    [P_EXTRACT] = {"EXTRACT", OPERAND, NULL},
    [P_CHARACTER] = {"CHAR_AT", OPERAND, NULL},
    [P_ASCII] = {"CODE_AT", OPERAND, NULL},
    [P_CHAR] = {"CHAR_OF", OPERAND, NULL},
    [P_ABORT] = {"ABORT", OPERAND, NULL},
};

static bool operands_are_integers(const Translation *translation, const Term *term, size_t count) {
    bool integers = true;
    for (size_t i = 0; i < count; i++) {
        integers &= translation_is_integer(translation, term->children[i]->type);
    }
    return integers;
}

bool exalt_text_supports(const Translation *translation, const Term *term) {
    if (term->kind == TERM_COUNT) {
        return term->plain || (operands_are_integers(translation, term, 3) &&
                               type_is_nonzero(term->children[1]->type) &&
                               translation_is_integer(translation, term->symbol->type));
    }
    if (term->primitive <= P_NONZERO) {
        return spellings[term->primitive].text != NULL &&
               (term->plain || (operands_are_integers(translation, term, term->count) &&
                                translation_is_integer(translation, term->type)));
    }
    return spellings[term->primitive].text != NULL || term_is(term, P_PRINT_LINE) ||
           term_is(term, P_PRINT_PART) || term_is(term, P_WRITE) || term_is(term, P_HALT);
}

ExaltType exalt_text_type_for(const Translation *translation, Type type) {
    if (!translation_is_integer(translation, type)) {
        return EXALT_AS_STRING;
    }
    return type.from_condition && type_within(type, 0, 1) ? EXALT_AS_LOGICAL : EXALT_AS_INTEGER;
}

ExaltType exalt_text_type_of(const Translation *translation, const Term *term) {
    if (term->routine != NULL || term->kind != TERM_APPLY) {
        return exalt_text_type_for(translation,
                                   term->routine != NULL ? term->routine->result : term->type);
    }
    const Result result = primitive_info(term->primitive)->result;
    return result == RESULT_TRUTH  ? EXALT_AS_LOGICAL
           : result == RESULT_TEXT ? EXALT_AS_STRING
                                   : EXALT_AS_INTEGER;
}

void exalt_text_write_section(ExaltWriter *writer, const char *name) {
    buffer_append_string(writer->out, name);
    table_put(&writer->used, text_from(name), writer);
}

static bool is_printable(char byte) {
    return byte >= ' ' && byte <= '~';
}

static void write_string(Buffer *out, Text text, int least) {
    bool compound = false;
    for (size_t i = 0; i < text.length; i++) {
        compound |= !is_printable(text.bytes[i]) && text.length > 1;
    }
    buffer_repeat(out, '(', compound && least > SUM);
    buffer_append_string(out, text.length == 0 ? "\"\"" : "");
    for (size_t i = 0; i < text.length;) {
        buffer_append_string(out, i > 0 ? " ?+ " : "");
        if (!is_printable(text.bytes[i])) {
            buffer_format(out, "_CHAR(%d)", (unsigned char)text.bytes[i++]);
            continue;
        }
        buffer_append_byte(out, '"');
        for (; i < text.length && is_printable(text.bytes[i]); i++) {
            buffer_repeat(out, text.bytes[i], text.bytes[i] == '"' ? 2 : 1);
        }
        buffer_append_byte(out, '"');
    }
    buffer_repeat(out, ')', compound && least > SUM);
}

/* `least` is the lowest priority that needs no parentheses here. */
static void write(ExaltWriter *writer, const Term *term, ExaltType type, int least);

static ExaltType operand_type(const ExaltWriter *writer, const Term *term, size_t index) {
    if (term_is(term, P_EQUAL)) {
        const ExaltType left = exalt_text_type_of(writer->translation, term->children[0]);
        const ExaltType right = exalt_text_type_of(writer->translation, term->children[1]);
        return left > right ? left : right;
    }
    const char letter = primitive_info(term->primitive)->operands[index];
    return letter == 't' ? EXALT_AS_STRING : letter == 'c' ? EXALT_AS_LOGICAL : EXALT_AS_INTEGER;
}

static void write_operands(ExaltWriter *writer, const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        buffer_append_byte(writer->out, i == 0 ? '(' : ',');
        write(writer, term->children[i], operand_type(writer, term, i), 0);
    }
    buffer_append_byte(writer->out, ')');
}

/* A variable is passed by reference, unless it is in parentheses. */
static bool needs_copy(const Term *call, size_t index) {
    const Symbol *symbol = call->children[index]->symbol;
    return call->children[index]->kind == TERM_VARIABLE &&
           ((call->routine->uses[call->routine->parameters[index]->index] & USE_WRITES) != 0 ||
            (effects_of(call, symbol) & USE_WRITES) != 0);
}

void exalt_text_write_call(ExaltWriter *writer, const Term *call) {
    const Translation *translation = writer->translation;
    const Routine *callee = call->routine;
    if (callee == NULL) {
        exalt_text_write_section(writer, spellings[call->primitive].text);
        write_operands(writer, call);
        return;
    }
    buffer_append(writer->out, callee->spelling);
    char separator = '(';
    for (size_t i = 0; i < call->count; i++, separator = ',') {
        buffer_append_byte(writer->out, separator);
        buffer_repeat(writer->out, '(', needs_copy(call, i));
        write(writer, call->children[i],
              exalt_text_type_for(translation, callee->parameters[i]->type), 0);
        buffer_repeat(writer->out, ')', needs_copy(call, i));
    }
    for (size_t i = 0; i < translation->symbols.count; i++) {
        const Symbol *symbol = translation->symbols.items[i];
        if ((callee->uses[i] & USE_SHARES) != 0) {
            buffer_format(writer->out, "%c%.*s", separator, TEXT_ARGUMENTS(symbol->spelling));
            separator = ',';
        }
    }
    buffer_append_string(writer->out, separator == ',' ? ")" : callee->returns_value ? "()" : "");
}

static void write_operator(ExaltWriter *writer, const Term *term, bool negated, int least) {
    const Spelling spelling = spellings[term->primitive];
    const bool is_prefix = term_is(term, P_NOT) || term_is(term, P_NEGATE);
    const bool encloses = spelling.priority < least || (term_is(term, P_NEGATE) && least > 0);
    const char *text = negated ? spelling.negated : spelling.text;
    buffer_repeat(writer->out, '(', encloses);
    buffer_append_string(writer->out, is_prefix ? text : "");
    if (term_is(term, P_CONTAINS)) {
        buffer_append_string(writer->out, "_LOC");
        write_operands(writer, term);
    } else {
        write(writer, term->children[0], operand_type(writer, term, 0),
              is_prefix ? OPERAND : spelling.priority + (spelling.priority == RELATION));
    }
    buffer_append_string(writer->out, is_prefix ? "" : text);
    if (term->count > 1 && !term_is(term, P_CONTAINS)) {
        write(writer, term->children[1], operand_type(writer, term, 1), spelling.priority + 1);
    }
    buffer_repeat(writer->out, ')', encloses);
}

static void write_application(ExaltWriter *writer, const Term *term, int least) {
    const Term *operand = term->count > 0 ? term->children[0] : term;
    if (term->routine == NULL && (term_is(term, P_NUMBER) || term_is(term, P_SMALL))) {
        write(writer, operand, EXALT_AS_INTEGER, least);
    } else if (term->routine != NULL || spellings[term->primitive].priority == OPERAND) {
        exalt_text_write_call(writer, term);
    } else if (term_is(term, P_NOT) && operand->kind == TERM_APPLY && operand->routine == NULL &&
               spellings[operand->primitive].negated != NULL) {
        write_operator(writer, operand, true, least);
    } else {
        write_operator(writer, term, false, least);
    }
}

static void write_converted(ExaltWriter *writer, const Term *term, ExaltType own, ExaltType type,
                            int least) {
    if (own == EXALT_AS_LOGICAL) {
        buffer_append_string(writer->out, "_IF(");
        write(writer, term, own, 0);
        buffer_append_string(writer->out, type == EXALT_AS_STRING ? ",\"1\",\"0\")" : ",1,0)");
    } else if (type == EXALT_AS_LOGICAL) {
        buffer_repeat(writer->out, '(', least > RELATION);
        write(writer, term, own, RELATION + 1);
        buffer_append_string(writer->out, own == EXALT_AS_STRING ? "=\"1\"" : "=1");
        buffer_repeat(writer->out, ')', least > RELATION);
    } else {
        const bool is_sure = term->type.sort <= SORT_INTEGER;
        exalt_text_write_section(writer, type == EXALT_AS_STRING ? "_(STRING,"
                                         : is_sure               ? "_(INTEGER,"
                                                                 : "INTEGER_OF");
        buffer_repeat(writer->out, '(', type == EXALT_AS_INTEGER && !is_sure);
        write(writer, term, own, 0);
        buffer_append_byte(writer->out, ')');
    }
}

static void write(ExaltWriter *writer, const Term *term, ExaltType type, int least) {
    const ExaltType own = exalt_text_type_of(writer->translation, term);
    if (term->kind == TERM_CONSTANT && type == EXALT_AS_STRING) {
        write_string(writer->out, term->text, least);
    } else if (term->kind == TERM_CONSTANT && own != EXALT_AS_STRING) {
        const Text truth = term_is_text(term, "0") ? TEXT("_F") : TEXT("_T");
        buffer_format(writer->out, term->text.bytes[0] == '-' && least > 0 ? "(%.*s)" : "%.*s",
                      TEXT_ARGUMENTS(type == EXALT_AS_LOGICAL ? truth : term->text));
    } else if (term->kind == TERM_SELECT) {
        for (size_t i = 0; i < 3; i++) {
            buffer_append_string(writer->out, i == 0 ? "_IF(" : ",");
            write(writer, term->children[i], i == 0 ? EXALT_AS_LOGICAL : type, 0);
        }
        buffer_append_byte(writer->out, ')');
    } else if (own != type) {
        write_converted(writer, term, own, type, least);
    } else if (term->kind == TERM_VARIABLE) {
        buffer_append(writer->out, term->symbol->spelling);
    } else {
        write_application(writer, term, least);
    }
}

void exalt_text_write_as(ExaltWriter *writer, const Term *term, ExaltType type) {
    write(writer, term, type, 0);
}
