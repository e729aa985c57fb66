/* M's expressions. It has no precedence, so only a right operand needs parentheses; a left one gets
 * them too where a reader might expect otherwise. */
#include "backends/mumps/writer.h"

typedef struct Spelling {
    const char *text; /* an operator, a function with its `$`, or a section of support.m */
    int binding;      /* for an operator, as in arithmetic; otherwise 0 */
} Spelling;

enum {
    LOGICAL = 1,
    RELATION,
    JOINING,
    SUM,
    PRODUCT,
    CODES_PER_CHAR = 32
};

static const Spelling spellings[PRIMITIVE_COUNT] = {
    [P_ADD] = {"+", SUM},
    [P_SUBTRACT] = {"-", SUM},
    [P_MULTIPLY] = {"*", PRODUCT},
    [P_DIVIDE] = {"/", PRODUCT},
    [P_QUOTIENT] = {"\\", PRODUCT},
    [P_MODULO] = {"#", PRODUCT},
    [P_REMAINDER] = {"#", PRODUCT},
    [P_POWER] = {"**", PRODUCT + 1},
    [P_LESS] = {"<", RELATION},
    [P_GREATER] = {">", RELATION},
    [P_EQUAL] = {"=", RELATION},
    [P_CONTAINS] = {"[", RELATION},
    [P_FOLLOWS] = {"]", RELATION},
    [P_AND] = {"&", LOGICAL},
    [P_OR] = {"!", LOGICAL},
    [P_JOIN] = {"_", JOINING},
    [P_LENGTH] = {"$length", 0},
    [P_PIECES] = {"$length", 0},
    [P_EXTRACT] = {"$extract", 0},
    [P_CHARACTER] = {"$extract", 0},
    [P_FIND] = {"$find", 0},
    [P_PIECE] = {"$piece", 0},
    [P_ASCII] = {"$ascii", 0},
    [P_CHAR] = {"$char", 0},
    [P_TRANSLATE] = {"$translate", 0},
    [P_REVERSE] = {"$reverse", 0},
    [P_JUSTIFY] = {"$justify", 0},
    [P_FIXED] = {"$justify", 0},
    [P_LOOKUP] = {"$get", 0},
    [P_DATA] = {"$data", 0},
    [P_NUMBER] = {"+", 0},
    [P_NEGATE] = {"-", 0},
    [P_NOT] = {"'", 0},
    [P_NONZERO] = {"''", 0},
    [P_WHOLE] = {"", 0},
    [P_SMALL] = {"", 0},
    [P_FETCH] = {"", 0},
    [P_COLUMN] = {"$x", 0},
    [P_LOAD] = {"load", 0},
    [P_SAVE] = {"save", 0},
    [P_REMOVE] = {"remove", 0},
    [P_ABORT] = {"abort", 0},
    [P_READ_LINE] = {"readline", 0},
};

bool mumps_text_supports(const Translation *translation, const Term *term) {
    (void)translation;
    if (term_is(term, P_REMAINDER)) {
        return type_within(term->children[0]->type, 0, LARGEST_INTEGER) &&
               type_within(term->children[1]->type, 0, LARGEST_INTEGER);
    }
    return term->kind == TERM_COUNT || spellings[term->primitive].text != NULL ||
           (term->primitive >= P_STORE && term->primitive <= P_HALT);
}

static bool is_printable(char byte) {
    return byte >= ' ' && byte <= '~';
}

/* Whether it takes more than one literal or $CHAR. */
static bool is_compound(Text text) {
    bool compound = text.length > CODES_PER_CHAR && !is_printable(text.bytes[0]);
    for (size_t i = 1; i < text.length; i++) {
        compound |= is_printable(text.bytes[i]) != is_printable(text.bytes[0]);
    }
    return compound;
}

static void write_constant(Buffer *out, Text text) {
    if (text.length == 0 || text_is_canonical_number(text)) {
        buffer_append(out, text.length == 0 ? TEXT("\"\"") : text);
        return;
    }
    for (size_t i = 0; i < text.length;) {
        const bool quoted = is_printable(text.bytes[i]);
        buffer_format(out, "%s%s", i > 0 ? "_" : "", quoted ? "\"" : "$char(");
        for (const size_t start = i; i < text.length && is_printable(text.bytes[i]) == quoted &&
                                     (quoted || i - start < CODES_PER_CHAR);
             i++) {
            if (quoted) {
                buffer_repeat(out, text.bytes[i], text.bytes[i] == '"' ? 2 : 1);
            } else {
                buffer_format(out, "%s%d", i > start ? "," : "", (unsigned char)text.bytes[i]);
            }
        }
        buffer_append_byte(out, quoted ? '"' : ')');
    }
}

static bool is_own(const Term *term) {
    return term->kind == TERM_APPLY && term->routine == NULL;
}

static const Term *bare(const Term *term) {
    while (is_own(term) &&
           (term_is(term, P_WHOLE) || term_is(term, P_SMALL) || term_is(term, P_FETCH))) {
        term = term->children[0];
    }
    return term;
}

/* 0 if it is not written with an operator between two parts. */
static int binding_of(const Term *term) {
    term = bare(term);
    if (term->kind == TERM_CONSTANT) {
        return is_compound(term->text) ? JOINING : 0;
    }
    if (term_is(term, P_NOT) && binding_of(term->children[0]) == RELATION) {
        return RELATION;
    }
    return is_own(term) ? spellings[term->primitive].binding : 0;
}

static void write_operand(MumpsWriter *writer, const Term *term, bool encloses) {
    buffer_repeat(writer->out, '(', encloses);
    mumps_text_write_value(writer, term);
    buffer_repeat(writer->out, ')', encloses);
}

/* M reads a number as a condition by itself. */
static const Term *as_condition(const Term *term) {
    return term_is(term, P_NONZERO) ? term->children[0] : term;
}

static void write_binary(MumpsWriter *writer, const Term *term, bool negated) {
    const Spelling spelling = spellings[term->primitive];
    const bool logical = spelling.binding == LOGICAL;
    const Term *left = logical ? as_condition(term->children[0]) : term->children[0];
    const Term *right = logical ? as_condition(term->children[1]) : term->children[1];
    const int inner = binding_of(left);
    write_operand(writer, left,
                  inner != 0 && (inner < spelling.binding || (logical && inner == RELATION)));
    buffer_format(writer->out, "%s%s", negated ? "'" : "", spelling.text);
    const bool joins_on =
        term_is(term, P_JOIN) && binding_of(right) == JOINING && right->kind == TERM_CONSTANT;
    write_operand(writer, right, binding_of(right) != 0 && !joins_on);
}

static void write_list(MumpsWriter *writer, const Term *term, size_t count, bool by_reference) {
    for (size_t i = 0; i < count; i++) {
        buffer_append_byte(writer->out, i == 0 ? '(' : ',');
        buffer_repeat(writer->out, '.', by_reference && term->children[i]->kind == TERM_NODE);
        mumps_text_write_value(writer, term->children[i]);
    }
    buffer_repeat(writer->out, ')', count > 0);
}

void mumps_text_write_call(MumpsWriter *writer, const Term *call) {
    const Text name = call->routine != NULL ? call->routine->spelling
                                            : text_from(spellings[call->primitive].text);
    if (call->routine == NULL) {
        table_put(&writer->used, name, writer);
    }
    buffer_append(writer->out, name);
    write_list(writer, call, call->count, true);
    if (call->count == 0 && (call->routine == NULL || call->routine->returns_value)) {
        buffer_append_string(writer->out, "()");
    }
}

static void write_select(MumpsWriter *writer, const Term *term) {
    buffer_append_string(writer->out, "$select(");
    for (; term->kind == TERM_SELECT; term = term->children[2]) {
        mumps_text_write_condition(writer, term->children[0]);
        buffer_append_byte(writer->out, ':');
        mumps_text_write_value(writer, term->children[1]);
        buffer_append_byte(writer->out, ',');
    }
    buffer_append_string(writer->out, "1:");
    mumps_text_write_value(writer, term);
    buffer_append_byte(writer->out, ')');
}

static void write_application(MumpsWriter *writer, const Term *term) {
    const char *text = term->routine != NULL ? "routine" : spellings[term->primitive].text;
    if (*text >= 'a' && *text <= 'z') {
        buffer_append_string(writer->out, "$$");
        mumps_text_write_call(writer, term);
    } else if (spellings[term->primitive].binding != 0) {
        write_binary(writer, term, false);
    } else if (*text == '$') {
        const bool one_piece = term_is(term, P_PIECE) && term_is_atom(bare(term->children[2])) &&
                               term_equal(term->children[2], term->children[3]);
        buffer_append_string(writer->out, text);
        write_list(writer, term, term->count - one_piece, false);
    } else if (binding_of(term) == RELATION && !term_is(term->children[0], P_NOT)) {
        write_binary(writer, term->children[0], true);
    } else {
        const Term *operand =
            term_is(term, P_NOT) ? as_condition(term->children[0]) : term->children[0];
        buffer_append_string(writer->out, text);
        write_operand(writer, operand, binding_of(operand) != 0);
    }
}

void mumps_text_write_value(MumpsWriter *writer, const Term *term) {
    term = bare(term);
    if (term->kind == TERM_CONSTANT) {
        write_constant(writer->out, term->text);
    } else if (term->kind == TERM_VARIABLE || term->kind == TERM_NODE) {
        buffer_format(writer->out, term->implicit ? "$get(%.*s)" : "%.*s",
                      TEXT_ARGUMENTS(term->symbol->spelling));
        write_list(writer, term, term->count, false);
    } else if (term->kind == TERM_SELECT) {
        write_select(writer, term);
    } else if (term->kind != TERM_OMITTED) {
        write_application(writer, term);
    }
}

void mumps_text_write_condition(MumpsWriter *writer, const Term *term) {
    mumps_text_write_value(writer, as_condition(term));
}
