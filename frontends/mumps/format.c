/* `patois fmt`. Programs read their own lines with $TEXT and count them in offsets, so all that
 * changes is the spelling of commands, functions and special variables, and the spaces between
 * commands. Comments, the head of a line, and any line with an error stay as they are. */
#include "frontends/mumps/passes.h"

#include <ctype.h>

typedef struct Printer {
    Buffer *out;
    Spelling spelling;
    Text line;
    size_t copied; /* how much of the line has been dealt with */
} Printer;

static void copy_up_to(Printer *printer, size_t end) {
    buffer_append(printer->out, text_slice(printer->line, printer->copied, end));
    printer->copied = end;
}

/* The word keeps the case of its first letter. */
static void respell(Printer *printer, const Syntax *word, const char *name,
                    const char *abbreviation) {
    const size_t start = word->position.column - 1;
    const size_t mark = word->text.bytes[0] == '$';
    const bool is_lower = islower(word->text.bytes[mark]) != 0;
    copy_up_to(printer, start + mark);
    for (const char *letter = printer->spelling == SPELLING_FULL ? name : abbreviation;
         *letter != '\0'; letter++) {
        buffer_append_byte(printer->out, (char)(is_lower ? tolower(*letter) : *letter));
    }
    printer->copied = start + word->text.length;
}

/* Children are in the order of the text. */
static void print_words(Printer *printer, const Syntax *node) {
    if (node->kind == SYNTAX_COMMAND) {
        const CommandInfo *info = &mumps_commands[node->detail];
        respell(printer, node, info->name, info->abbreviation);
    } else if (node->kind == SYNTAX_FUNCTION) {
        const FunctionInfo *info = &mumps_functions[node->detail];
        respell(printer, node, info->name, info->abbreviation);
    } else if (node->kind == SYNTAX_SPECIAL) {
        const SpecialInfo *info = &mumps_specials[node->detail];
        respell(printer, node, info->name, info->abbreviation);
    }
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL) {
            print_words(printer, node->children[index]);
        }
    }
}

static bool has_error(const Syntax *node) {
    bool found = syntax_is(node, SYNTAX_ERROR);
    for (size_t index = 0; node != NULL && index < node->count && !found; index++) {
        found = has_error(node->children[index]);
    }
    return found;
}

/* Copies the rest of a command, which ends with the blanks before `next`, and skips those. */
static void finish_command(Printer *printer, size_t next) {
    size_t end = next;
    while (end > printer->copied && isblank((unsigned char)printer->line.bytes[end - 1])) {
        end--;
    }
    copy_up_to(printer, end);
    printer->copied = next;
}

static void print_commands(Printer *printer, const Syntax *line) {
    for (size_t index = LINE_COMMANDS; index < line->count; index++) {
        const Syntax *command = line->children[index];
        print_words(printer, command);
        if (index + 1 < line->count) {
            finish_command(printer, line->children[index + 1]->position.column - 1);
            buffer_append_string(printer->out,
                                 command->children[COMMAND_ARGUMENTS] == NULL ? "  " : " ");
        } else if (line->children[LINE_COMMENT] == NULL) {
            finish_command(printer, printer->line.length);
        }
    }
}

void mumps_format(Compilation *compilation, const Syntax *routine, Spelling spelling, Buffer *out) {
    for (size_t index = 0; index < routine->count; index++) {
        const Syntax *line = routine->children[index];
        Printer printer = {out, spelling, source_line(compilation->source, line->position.line), 0};
        if (!has_error(line)) {
            print_commands(&printer, line);
        }
        copy_up_to(&printer, printer.line.length);
        buffer_append_byte(out, '\n');
    }
}
