/* M's lines and commands. */
#include "backends/mumps/backend.h"

#include "backends/mumps/writer.h"

extern const Text mumps_support;

enum {
    /* Further arguments join a SET or a WRITE while its line is shorter than this. */
    SHORT_LINE = 48
};

typedef struct Printer {
    MumpsWriter writer;
    Buffer *out;
    size_t line_start;
    const char *command; /* the latest on this line, if another argument could follow it */
    bool wants_two_spaces;
    const Term *block; /* for this line's DO */
    int depth;
} Printer;

static void print_lines(Printer *printer, const Term *sequence, size_t first);
static void print_commands(Printer *printer, const Term *sequence, bool may_test);

static void begin_line(Printer *printer) {
    printer->line_start = printer->out->length;
    printer->command = NULL;
    printer->wants_two_spaces = false;
    for (int i = 0; i < printer->depth; i++) {
        buffer_append_string(printer->out, " .");
    }
}

static void end_line(Printer *printer) {
    const Term *block = printer->block;
    buffer_append_byte(printer->out, '\n');
    printer->block = NULL;
    if (block != NULL) {
        printer->depth++;
        print_lines(printer, block, 0);
        printer->depth--;
    }
}

static void begin_command(Printer *printer, const char *name, const Term *guard,
                          bool has_arguments) {
    if (printer->command != NULL && guard == NULL && has_arguments &&
        strcmp(printer->command, name) == 0) {
        buffer_append_byte(printer->out, ',');
        return;
    }
    buffer_format(printer->out, "%s%s", printer->wants_two_spaces ? "  " : " ", name);
    if (guard != NULL) {
        buffer_append_byte(printer->out, ':');
        mumps_text_write_condition(&printer->writer, guard);
    }
    buffer_repeat(printer->out, ' ', has_arguments);
    printer->wants_two_spaces = !has_arguments;
    printer->command = guard == NULL && has_arguments && strcmp(name, "for") != 0 ? name : NULL;
}

static const char *command_of(const Term *term) {
    static const char *const commands[PRIMITIVE_COUNT] = {
        [P_STORE] = "set",      [P_KILL] = "kill",      [P_MERGE] = "merge", [P_WRITE] = "write",
        [P_NEW_LINE] = "write", [P_NEW_PAGE] = "write", [P_TAB] = "write",   [P_HALT] = "halt"};
    switch (term->kind) {
    case TERM_ASSIGN:
        return "set";
    case TERM_BIND:
        return "new";
    case TERM_LEAVE:
    case TERM_RETURN:
        return "quit";
    case TERM_APPLY:
        return commands[term->primitive] != NULL ? commands[term->primitive] : "do";
    default:
        return term->kind == TERM_CALL ? "do" : NULL;
    }
}

static void print_simple(Printer *printer, const Term *term, const Term *guard) {
    const char *command = command_of(term);
    const bool is_quit = term->kind == TERM_LEAVE || term->kind == TERM_RETURN;
    begin_command(printer, command, guard, is_quit ? term->count > 0 : !term_is(term, P_HALT));
    if (strcmp(command, "do") == 0) {
        mumps_text_write_call(&printer->writer, term);
        return;
    }
    if (term->symbol != NULL) {
        buffer_format(printer->out, "%.*s%s", TEXT_ARGUMENTS(term->symbol->spelling),
                      term->count > 0 ? "=" : "");
    }
    buffer_append_string(printer->out, term_is(term, P_NEW_LINE)   ? "!"
                                       : term_is(term, P_NEW_PAGE) ? "#"
                                       : term_is(term, P_TAB)      ? "?"
                                                                   : "");
    for (size_t i = 0; i < term->count; i++) {
        buffer_repeat(printer->out, '=', i > 0);
        mumps_text_write_value(&printer->writer, term->children[i]);
    }
}

static void print_test(Printer *printer, const Term *condition) {
    if (condition->kind == TERM_SELECT && term_is_text(condition->children[2], "0")) {
        print_test(printer, condition->children[0]);
        print_test(printer, condition->children[1]);
        return;
    }
    begin_command(printer, "if", NULL, true);
    mumps_text_write_condition(&printer->writer, condition);
}

/* An IF would end the line and change $TEST. Where it may not, the command takes the condition. */
static void print_if(Printer *printer, const Term *term, bool may_test) {
    const Term *then = term->children[1];
    const bool single =
        term->children[2]->count == 0 && then->count == 1 && command_of(then->children[0]) != NULL;
    if (single && (!may_test || strcmp(command_of(then->children[0]), "quit") == 0)) {
        print_simple(printer, then->children[0], term->children[0]);
        return;
    }
    print_test(printer, term->children[0]);
    print_commands(printer, then, term->children[2]->count == 0);
    if (term->children[2]->count > 0) {
        end_line(printer);
        begin_line(printer);
        begin_command(printer, "else", NULL, false);
        print_commands(printer, term->children[2], true);
    }
}

static void print_command(Printer *printer, const Term *term, bool may_test) {
    if (term->kind == TERM_IF) {
        print_if(printer, term, may_test);
    } else if (term->kind == TERM_SCOPE) {
        if (term->children[0]->count > 0) {
            begin_command(printer, "do", NULL, false);
            printer->block = term->children[0];
        }
    } else if (term_is_loop(term)) {
        begin_command(printer, "for", NULL, term->kind == TERM_COUNT);
        for (size_t i = 0;
             term->kind == TERM_COUNT && i < 3 && term->children[i]->kind != TERM_OMITTED; i++) {
            buffer_format(printer->out, i == 0 ? "%.*s=" : "%.*s",
                          TEXT_ARGUMENTS(i == 0 ? term->symbol->spelling : TEXT(":")));
            mumps_text_write_value(&printer->writer, term->children[i]);
        }
        print_commands(printer, term_last(term), true);
    } else {
        print_simple(printer, term, NULL);
    }
}

static void print_commands(Printer *printer, const Term *sequence, bool may_test) {
    for (size_t i = 0; i < sequence->count; i++) {
        print_command(printer, sequence->children[i], may_test && i + 1 == sequence->count);
    }
}

static void print_comment(Printer *printer, Text text) {
    buffer_format(printer->out, " ;%s", text.length > 0 && text.bytes[0] != ' ' ? " " : "");
    for (size_t i = 0; i < text.length; i++) {
        buffer_append_byte(printer->out,
                           (char)((unsigned char)text.bytes[i] < ' ' ? ' ' : text.bytes[i]));
    }
}

static bool joins(const Printer *printer, const Term *last, const Term *next) {
    const char *command = command_of(next);
    if (command == NULL || command_of(last) == NULL || strcmp(command, command_of(last)) != 0) {
        return false;
    }
    const bool is_short = printer->out->length - printer->line_start < SHORT_LINE;
    return strcmp(command, "write") == 0
               ? term_is(next, P_NEW_LINE) || (is_short && !term_is(last, P_NEW_LINE))
               : is_short && (next->kind == TERM_BIND || (strcmp(command, "set") == 0 &&
                                                          term_last(last)->kind == TERM_CONSTANT &&
                                                          term_last(next)->kind == TERM_CONSTANT));
}

static void print_lines(Printer *printer, const Term *sequence, size_t first) {
    for (size_t i = first; i < sequence->count; i++) {
        begin_line(printer);
        if (sequence->children[i]->kind == TERM_COMMENT) {
            print_comment(printer, sequence->children[i]->text);
        } else {
            print_command(printer, sequence->children[i], true);
        }
        while (i + 1 < sequence->count &&
               joins(printer, sequence->children[i], sequence->children[i + 1])) {
            print_command(printer, sequence->children[++i], true);
        }
        end_line(printer);
    }
}

static void print_locals(Printer *printer, const Translation *translation, const Routine *routine) {
    begin_line(printer);
    for (size_t i = 0; i < translation->symbols.count; i++) {
        const Symbol *symbol = translation->symbols.items[i];
        if (symbol->owner == routine && routine->uses[i] != 0 &&
            !routine_has_parameter(routine, symbol)) {
            begin_command(printer, "new", NULL, true);
            buffer_append(printer->out, symbol->spelling);
        }
    }
    buffer_repeat(printer->out, '\n', printer->command != NULL);
}

static bool may_divide_by_zero(const Term *term) {
    bool found = term->kind == TERM_APPLY && term->routine == NULL && term->primitive >= P_DIVIDE &&
                 term->primitive <= P_POWER && !type_is_nonzero(term->children[1]->type) &&
                 (term->children[1]->kind != TERM_CONSTANT || term_is_text(term->children[1], "0"));
    for (size_t i = 0; i < term->count && !found; i++) {
        found = may_divide_by_zero(term->children[i]);
    }
    return found;
}

/* Without a trap, some implementations answer an error with a prompt. */
static void print_trap(Printer *printer, const Translation *translation) {
    bool may_fail = false;
    for (size_t i = 0; i < translation->routines.count; i++) {
        may_fail |= may_divide_by_zero(translation->routines.items[i]->body);
    }
    buffer_append_string(
        printer->out,
        may_fail ? " set $etrap=\"quit:$quit 0  quit\" ; an error ends the program\n" : "");
}

static void print_routine(Printer *printer, const Translation *translation,
                          const Routine *routine) {
    const Term *body = routine->body;
    buffer_format(printer->out, "%s%.*s", routine->index == 0 ? "" : " ;\n",
                  TEXT_ARGUMENTS(routine->spelling));
    for (size_t i = 0; i < routine->parameter_count; i++) {
        buffer_format(printer->out, "%c%.*s", i == 0 ? '(' : ',',
                      TEXT_ARGUMENTS(routine->parameters[i]->spelling));
    }
    buffer_append_string(printer->out, routine->parameter_count > 0 ? ")"
                                       : routine->returns_value     ? "()"
                                                                    : "");
    const bool titled = body->count > 0 && body->children[0]->kind == TERM_COMMENT;
    print_comment(printer, titled ? body->children[0]->text : TEXT(""));
    buffer_append_byte(printer->out, '\n');
    if (routine->index == 0) {
        print_trap(printer, translation);
    } else {
        print_locals(printer, translation, routine);
    }
    print_lines(printer, body, titled);
    size_t end = body->count;
    while (end > 0 && body->children[end - 1]->kind == TERM_COMMENT) {
        end--;
    }
    if (end == 0 || body->children[end - 1]->kind != TERM_RETURN) {
        buffer_append_string(printer->out, routine->returns_value ? " quit \"\"\n" : " quit\n");
    }
}

static void print(Translation *translation, Buffer *out) {
    Printer printer = {.writer = {.out = out}, .out = out};
    for (size_t i = 0; i < translation->routines.count; i++) {
        mumps_text_lay_out(translation, translation->routines.items[i]);
    }
    names_assign(translation);
    for (size_t i = 0; i < translation->routines.count; i++) {
        print_routine(&printer, translation, translation->routines.items[i]);
    }
    sections_append(out, mumps_support, " ;= ", &printer.writer.used);
    table_free(&printer.writer.used);
}

const Backend mumps_backend = {
    .name = "mumps",
    .title = "M",
    .naming = {.local_scopes = true,
               .longest = 31,
               .reserved = " abort load readline remove save "},
    .lowest = -LARGEST_INTEGER,
    .highest = LARGEST_INTEGER,
    .has_trees = true,
    .has_halt = true,
    .has_open_lines = true,
    .has_column = true,
    .has_files = true,
    .has_nul = true,
    .supports = mumps_text_supports,
    .print = print,
};
