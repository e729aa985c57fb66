#include "tools/grammar/ebnf.h"

enum {
    LINE_WIDTH = 100
};

/* How tightly a form holds together, loosest first. */
typedef enum Tightness {
    TIGHT_AS_CHOICE,
    TIGHT_AS_SEQUENCE,
    TIGHT_AS_ATOM
} Tightness;

static void append(Buffer *out, const Expression *expression, Tightness needed);

static bool needs_code(unsigned char byte, char quote) {
    return byte < ' ' || byte == 0x7F || byte == (unsigned char)quote;
}

/* The notation has no escapes: "a" #x22 "b" is a, a quote, and b. */
static void append_literal(Buffer *out, const Expression *literal) {
    const Text text = literal->text;
    const char quote = literal->any_case || text_is(text, "\"") ? '\'' : '"';
    for (size_t start = 0, end = 0; start < text.length; start = end) {
        buffer_append_string(out, start == 0 ? "" : " ");
        while (end < text.length && !needs_code((unsigned char)text.bytes[end], quote)) {
            end++;
        }
        if (end == start) {
            buffer_format(out, "#x%X", (unsigned char)text.bytes[end++]);
        } else {
            buffer_format(out, "%c%.*s%c", quote, (int)(end - start), text.bytes + start, quote);
        }
    }
}

static void append_member(Buffer *out, int32_t character, bool *after_code) {
    /* A hexadecimal digit would run into the code before it. */
    const char *special = *after_code ? "^-]#0123456789ABCDEFabcdef" : "^-]#";
    *after_code = character <= ' ' || character >= 0x7F || strchr(special, character) != NULL;
    buffer_format(out, *after_code ? "#x%X" : "%c", character);
}

static void append_class(Buffer *out, const Expression *set) {
    buffer_append_string(out, set->negated ? "[^" : "[");
    bool after_code = false;
    for (size_t index = 0; index < set->count; index++) {
        append_member(out, set->ranges[index].first, &after_code);
        if (set->ranges[index].last != set->ranges[index].first) {
            buffer_append_byte(out, '-');
            after_code = false;
            append_member(out, set->ranges[index].last, &after_code);
        }
    }
    buffer_append_byte(out, ']');
}

static void append_parts(Buffer *out, const Expression *expression, const char *joint) {
    for (size_t index = 0; index < expression->count; index++) {
        buffer_append_string(out, index == 0 ? "" : joint);
        append(out, expression->parts[index], TIGHT_AS_SEQUENCE);
    }
}

static void append_repeat(Buffer *out, const Expression *repeat) {
    if (repeat->count == 1) {
        append(out, repeat->parts[0], TIGHT_AS_ATOM);
        buffer_append_byte(out, '+');
        return;
    }
    append(out, repeat->parts[0], TIGHT_AS_SEQUENCE);
    buffer_append_string(out, " (");
    append(out, repeat->parts[1], TIGHT_AS_SEQUENCE);
    buffer_append_byte(out, ' ');
    append(out, repeat->parts[0], TIGHT_AS_SEQUENCE);
    buffer_append_string(out, ")*");
}

static void append_optional(Buffer *out, const Expression *part) {
    const bool starred = part->kind == EXPRESSION_REPEAT && part->count == 1;
    append(out, starred ? part->parts[0] : part, TIGHT_AS_ATOM);
    buffer_append_byte(out, starred ? '*' : '?');
}

static Tightness tightness_of(const Expression *expression) {
    if (expression->kind == EXPRESSION_CHOICE) {
        return TIGHT_AS_CHOICE;
    }
    for (size_t index = 0; expression->text.length > 1 && index < expression->text.length;
         index++) {
        if (needs_code((unsigned char)expression->text.bytes[index], '"')) {
            return TIGHT_AS_SEQUENCE;
        }
    }
    return expression->kind > EXPRESSION_NAME ? TIGHT_AS_SEQUENCE : TIGHT_AS_ATOM;
}

static void append(Buffer *out, const Expression *expression, Tightness needed) {
    const bool bracketed = tightness_of(expression) < needed;
    buffer_append_string(out, bracketed ? "(" : "");
    switch (expression->kind) {
    case EXPRESSION_LITERAL:
        append_literal(out, expression);
        break;
    case EXPRESSION_CLASS:
        append_class(out, expression);
        break;
    case EXPRESSION_NAME:
        buffer_append(out, expression->text);
        break;
    case EXPRESSION_SEQUENCE:
        buffer_append_string(out, expression->count == 0 ? "\"\"" : "");
        append_parts(out, expression, " ");
        break;
    case EXPRESSION_CHOICE:
        append_parts(out, expression, " | ");
        break;
    case EXPRESSION_OPTIONAL:
        append_optional(out, expression->parts[0]);
        break;
    case EXPRESSION_REPEAT:
        append_repeat(out, expression);
        break;
    }
    buffer_append_string(out, bracketed ? ")" : "");
}

void ebnf_append_expression(Buffer *out, const Expression *expression) {
    append(out, expression, TIGHT_AS_CHOICE);
}

void ebnf_append_definition(Buffer *out, const Definition *definition) {
    const size_t line_start = out->length;
    const Expression *expression = definition->expression;
    buffer_format(out, "%.*s ::= ", TEXT_ARGUMENTS(definition->name));
    const size_t body_start = out->length;
    if (expression == NULL) {
        buffer_append_string(out, "\"\" /* " EBNF_UNSPELLED " */\n");
        return;
    }
    ebnf_append_expression(out, expression);
    if (out->length - line_start > LINE_WIDTH && expression->kind == EXPRESSION_CHOICE) {
        out->length = body_start;
        append_parts(out, expression, "\n    | ");
    }
    buffer_append_byte(out, '\n');
}

void ebnf_append_grammar(Buffer *out, const GrammarModel *model, const Productions *productions) {
    buffer_format(out,
                  "/* The grammar of %s, from grammars/%s/parser.y and lexer.re.\n"
                  "   Letters in single quotes match in either case. The longest token wins, and\n"
                  "   the lexer's conditions decide between tokens with the same spelling. */\n",
                  model->dialect->title, model->dialect->name);
    for (size_t index = 0; index < model->precedences.count; index++) {
        buffer_format(out, "%s/* Precedence %zu: %.*s */\n", index == 0 ? "\n" : "", index + 1,
                      TEXT_ARGUMENTS(model->precedences.items[index]));
    }
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        buffer_format(out, "\n/* %s */\n\n", production_group_titles[group]);
        for (size_t index = 0; index < productions->groups[group].count; index++) {
            ebnf_append_definition(out, &productions->groups[group].items[index]);
        }
    }
}
