/* EXALT's statements and subprograms. Leaving a loop or a scope is a GOTO to a number after it. */
#include "backends/exalt/backend.h"

#include "backends/exalt/writer.h"

extern const Text exalt_support;

enum {
    MARGIN = 6,
    LONGEST_NEST = 3,
    LONGEST_DECLARATION = 72
};

static const char *const type_names[] = {"LOGICAL", "INTEGER", "STRING"};

typedef struct Printer {
    ExaltWriter writer;
    Buffer *out;
    const Routine *routine;
    int *numbers; /* by label; 0 until something leaves it */
    int last_number;
    int waiting_number; /* for the next statement */
    int depth;
    bool has_high_bytes;
} Printer;

static void print_sequence(Printer *printer, const Term *sequence, bool ends_routine);

static void flush_number(Printer *printer) {
    if (printer->waiting_number != 0) {
        buffer_format(printer->out, "%*d\n", MARGIN - 1, printer->waiting_number);
        printer->waiting_number = 0;
    }
}

static void begin_line(Printer *printer) {
    if (printer->waiting_number != 0) {
        buffer_format(printer->out, "%*d ", MARGIN - 1, printer->waiting_number);
    }
    buffer_repeat(printer->out, ' ',
                  (printer->waiting_number != 0 ? 0 : MARGIN) + 2 * (size_t)printer->depth);
    printer->waiting_number = 0;
}

static int number_of(Printer *printer, int label) {
    if (printer->numbers[label] == 0) {
        printer->numbers[label] = printer->last_number += 10;
    }
    return printer->numbers[label];
}

static void write_assignment(Printer *printer, Text name, Type type, const Term *value) {
    buffer_format(printer->out, ". %.*s=", TEXT_ARGUMENTS(name));
    exalt_text_write_as(&printer->writer, value,
                        exalt_text_type_for(printer->writer.translation, type));
}

static void write_print(Printer *printer, const Term *term) {
    const Term *value = term->children[0];
    const ExaltType type = exalt_text_type_of(printer->writer.translation, value);
    const bool decodes = printer->has_high_bytes && type == EXALT_AS_STRING;
    buffer_append_string(printer->out, term_is(term, P_PRINT_LINE) ? "PRINT " : "PRINT ;'&';");
    if (decodes) {
        exalt_text_write_section(&printer->writer, "DECODED");
    }
    buffer_repeat(printer->out, '(', decodes);
    exalt_text_write_as(&printer->writer, value, type == EXALT_AS_STRING ? type : EXALT_AS_INTEGER);
    buffer_repeat(printer->out, ')', decodes);
}

static bool is_simple(const Term *term) {
    return term->kind == TERM_ASSIGN || term->kind == TERM_APPLY || term->kind == TERM_CALL ||
           term->kind == TERM_LEAVE || (term->kind == TERM_RETURN && term->count == 0);
}

static void write_simple(Printer *printer, const Term *term) {
    if (term->kind == TERM_ASSIGN) {
        write_assignment(printer, term->symbol->spelling, term->symbol->type, term->children[0]);
    } else if (term->kind == TERM_LEAVE) {
        buffer_format(printer->out, "GOTO %d", number_of(printer, term->label));
    } else if (term->kind == TERM_RETURN || term_is(term, P_HALT)) {
        buffer_append_string(printer->out, term->kind == TERM_RETURN && printer->routine->index != 0
                                               ? "RETURN"
                                               : "STOP");
    } else if (term->routine != NULL || term_is(term, P_ABORT)) {
        buffer_append_string(printer->out, "CALL ");
        exalt_text_write_call(&printer->writer, term);
    } else {
        write_print(printer, term);
    }
}

static void write_block(Printer *printer, const Term *sequence, bool ends_routine) {
    buffer_append_byte(printer->out, '{');
    if (sequence->count == 1 && is_simple(sequence->children[0])) {
        write_simple(printer, sequence->children[0]);
    } else if (sequence->count > 0) {
        buffer_append_byte(printer->out, '\n');
        printer->depth++;
        print_sequence(printer, sequence, ends_routine);
        flush_number(printer);
        printer->depth--;
        begin_line(printer);
    }
    buffer_append_byte(printer->out, '}');
}

static void write_if(Printer *printer, const Term *term, bool ends_routine) {
    buffer_append_string(printer->out, "IF ");
    exalt_text_write_as(&printer->writer, term->children[0], EXALT_AS_LOGICAL);
    for (size_t arm = 1; arm == 1 || (arm == 2 && term->children[2]->count > 0); arm++) {
        const Term *sequence = term->children[arm];
        buffer_append_byte(printer->out, ',');
        if (sequence->count == 1 && sequence->children[0]->kind == TERM_LEAVE) {
            buffer_format(printer->out, "%d", number_of(printer, sequence->children[0]->label));
        } else {
            write_block(printer, sequence, ends_routine);
        }
    }
}

static void write_loop(Printer *printer, const Term *loop) {
    if (loop->kind == TERM_LOOP) {
        const bool until = term_is(loop->children[0], P_NOT);
        buffer_append_string(printer->out, until ? "UNTIL " : "WHILE ");
        exalt_text_write_as(&printer->writer,
                            until ? loop->children[0]->children[0] : loop->children[0],
                            EXALT_AS_LOGICAL);
        buffer_append_byte(printer->out, ',');
    } else {
        buffer_format(printer->out, "FOR %.*s=", TEXT_ARGUMENTS(loop->symbol->spelling));
        for (size_t i = 0; i < 3 - (size_t)term_is_text(loop->children[1], "1"); i++) {
            buffer_repeat(printer->out, ',', i > 0);
            exalt_text_write_as(&printer->writer, loop->children[(3 - i) % 3], EXALT_AS_INTEGER);
        }
        buffer_append_byte(printer->out, ';');
    }
    write_block(printer, term_last(loop), false);
}

static void print_comment(Printer *printer, Text text) {
    buffer_append_string(printer->out, text.length > 0 && text.bytes[0] != ' ' ? "* " : "*");
    for (size_t i = 0; i < text.length; i++) {
        buffer_append_byte(printer->out,
                           (char)((unsigned char)text.bytes[i] < ' ' ? ' ' : text.bytes[i]));
    }
    buffer_append_byte(printer->out, '\n');
}

static const Term *next_case(const Term *term) {
    const Term *otherwise = term->children[2];
    return otherwise->count == 1 && otherwise->children[0]->kind == TERM_IF ? otherwise->children[0]
                                                                            : NULL;
}

/* A long chain of cases is a row of IFs, each of which goes to the end, and not a nest of them. */
static bool print_chain(Printer *printer, const Term *term) {
    size_t length = 0;
    for (const Term *link = term; link != NULL; link = next_case(link)) {
        length++;
    }
    if (length <= LONGEST_NEST) {
        return false;
    }
    const int end = printer->last_number += 10;
    const Term *otherwise = NULL;
    for (; term != NULL; term = next_case(term)) {
        begin_line(printer);
        buffer_append_string(printer->out, "IF ");
        exalt_text_write_as(&printer->writer, term->children[0], EXALT_AS_LOGICAL);
        buffer_append_string(printer->out, ",{\n");
        printer->depth++;
        print_sequence(printer, term->children[1], false);
        begin_line(printer);
        buffer_format(printer->out, "GOTO %d\n", end);
        printer->depth--;
        begin_line(printer);
        buffer_append_string(printer->out, "}\n");
        otherwise = term->children[2];
    }
    print_sequence(printer, otherwise, false);
    flush_number(printer);
    printer->waiting_number = end;
    return true;
}

static void print_statement(Printer *printer, const Term *term, bool ends_routine) {
    if (term->kind == TERM_COMMENT) {
        print_comment(printer, term->text);
        return;
    }
    if (term->kind == TERM_IF && print_chain(printer, term)) {
        return;
    }
    if (term->kind == TERM_SCOPE) {
        print_sequence(printer, term->children[0], false);
    } else {
        begin_line(printer);
        if (is_simple(term)) {
            write_simple(printer, term);
        } else if (term->kind == TERM_IF) {
            write_if(printer, term, ends_routine);
        } else if (term_is_loop(term)) {
            write_loop(printer, term);
        } else {
            write_assignment(printer, printer->routine->spelling, printer->routine->result,
                             term->children[0]);
        }
        buffer_append_byte(printer->out, '\n');
    }
    if (term->kind == TERM_RETURN && term->count > 0 && !ends_routine) {
        begin_line(printer);
        buffer_append_string(printer->out, "RETURN\n");
    }
    if ((term->kind == TERM_SCOPE || term_is_loop(term)) && printer->numbers[term->label] != 0) {
        flush_number(printer);
        printer->waiting_number = printer->numbers[term->label];
    }
}

static void print_sequence(Printer *printer, const Term *sequence, bool ends_routine) {
    for (size_t i = 0; i < sequence->count; i++) {
        print_statement(printer, sequence->children[i], ends_routine && i + 1 == sequence->count);
    }
}

static void print_header(Printer *printer, const Routine *routine) {
    const Translation *translation = printer->writer.translation;
    begin_line(printer);
    if (routine->returns_value) {
        buffer_format(printer->out, "FUNCTION(%s) ",
                      type_names[exalt_text_type_for(translation, routine->result)]);
    }
    buffer_format(printer->out, "%s%.*s", routine->returns_value ? "" : "SUBROUTINE ",
                  TEXT_ARGUMENTS(routine->spelling));
    char separator = '(';
    for (size_t i = 0; i < routine->parameter_count + translation->symbols.count; i++) {
        const bool is_own = i < routine->parameter_count;
        const Symbol *symbol = is_own ? routine->parameters[i]
                                      : translation->symbols.items[i - routine->parameter_count];
        if (is_own || (routine->uses[symbol->index] & USE_SHARES) != 0) {
            buffer_format(printer->out, "%c(%s)%.*s", separator,
                          type_names[exalt_text_type_for(translation, symbol->type)],
                          TEXT_ARGUMENTS(symbol->spelling));
            separator = ',';
        }
    }
    buffer_append_string(printer->out, separator == ',' ? ")\n" : "\n");
}

static bool mentions(const Term *term, const Symbol *symbol) {
    bool found = term->symbol == symbol ||
                 (term->routine != NULL && (term->routine->uses[symbol->index] & USE_SHARES) != 0);
    for (size_t i = 0; i < term->count && !found; i++) {
        found = mentions(term->children[i], symbol);
    }
    return found;
}

static void print_declarations(Printer *printer, const Routine *routine, ExaltType type) {
    const Translation *translation = printer->writer.translation;
    size_t line_start = 0;
    bool is_open = false;
    for (size_t i = 0; i < translation->symbols.count; i++) {
        const Symbol *symbol = translation->symbols.items[i];
        const bool is_here = symbol->owner == routine ||
                             (symbol->owner == NULL &&
                              (routine->index == 0 || (routine->uses[i] & USE_SHARES) == 0) &&
                              mentions(routine->body, symbol));
        if (!is_here || routine->uses[i] == 0 || routine_has_parameter(routine, symbol) ||
            exalt_text_type_for(translation, symbol->type) != type) {
            continue;
        }
        if (!is_open || printer->out->length - line_start > LONGEST_DECLARATION) {
            buffer_repeat(printer->out, '\n', is_open);
            line_start = printer->out->length;
            begin_line(printer);
            buffer_format(printer->out, "%s ", type_names[type]);
        } else {
            buffer_append_byte(printer->out, ',');
        }
        buffer_append(printer->out, symbol->spelling);
        is_open = true;
    }
    buffer_repeat(printer->out, '\n', is_open);
}

static void print_routine(Printer *printer, const Routine *routine) {
    Term *body = routine->body;
    printer->routine = routine;
    printer->last_number = 0;
    buffer_repeat(printer->out, '\n', routine->index != 0);
    while (body->count > 0 && body->children[0]->kind == TERM_COMMENT) {
        print_comment(printer, body->children[0]->text);
        term_remove(body, 0);
    }
    if (routine->index != 0) {
        print_header(printer, routine);
    }
    for (ExaltType type = EXALT_AS_LOGICAL; type <= EXALT_AS_STRING; type++) {
        print_declarations(printer, routine, type);
    }
    print_sequence(printer, body, true);
    begin_line(printer);
    buffer_append_string(printer->out, "END\n");
}

static bool has_high_bytes(const Term *term) {
    bool found =
        term_is(term, P_CHAR) && !type_within(term->children[0]->type, INT32_MIN, INT8_MAX);
    for (size_t i = 0; term->kind == TERM_CONSTANT && i < term->text.length; i++) {
        found |= (unsigned char)term->text.bytes[i] > INT8_MAX;
    }
    for (size_t i = 0; i < term->count && !found; i++) {
        found = has_high_bytes(term->children[i]);
    }
    return found;
}

static void print(Translation *translation, Buffer *out) {
    Printer printer = {.writer = {.translation = translation, .out = out}, .out = out};
    printer.numbers = ARENA_ARRAY(translation->arena, int, (size_t)translation->label_count + 1);
    names_assign(translation);
    effects_find_sharing(translation);
    for (size_t i = 0; i < translation->routines.count; i++) {
        printer.has_high_bytes |= has_high_bytes(translation->routines.items[i]->body);
    }
    for (size_t i = 0; i < translation->routines.count; i++) {
        print_routine(&printer, translation->routines.items[i]);
    }
    sections_append(out, exalt_support, "*= ", &printer.writer.used);
    table_free(&printer.writer.used);
}

const Backend exalt_backend = {
    .name = "exalt",
    .title = "EXALT",
    .naming = {.upper_case = true,
               .underscores = true,
               .local_scopes = true,
               .one_namespace = true,
               .longest = 60,
               .reserved = " ABORT CHAR_AT CHAR_OF CODE_AT DECODED EXTRACT INTEGER_OF REMAINDER "},
    .lowest = -LARGEST_INTEGER,
    .highest = LARGEST_INTEGER,
    .has_halt = true,
    .has_open_lines = true,
    .supports = exalt_text_supports,
    .print = print,
};
