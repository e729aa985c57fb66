/* `check --std gtm` passes the lines that GT.M passes, so two sorts of error are only warnings at
 * that level: an unknown command that has a postconditional, and anything in the body of a block
 * that no DO leads to. GT.M does not compile such a block, and it does not see a DO that follows an
 * error on its line. */
#include "frontends/mumps/passes.h"

/* GT.M reads on after a name that it does not know. */
static bool stops_line(const Diagnostic *finding) {
    return finding->severity == SEVERITY_ERROR &&
           !text_starts_with(text_from(finding->code), TEXT("unknown-")) &&
           strcmp(finding->code, "bad-parameter") != 0;
}

static bool calls_block_before(const Syntax *line, uint32_t column) {
    for (size_t index = LINE_COMMANDS; index < line->count; index++) {
        if (is_bare_command(line->children[index], COMMAND_DO)) {
            return line->children[index]->position.column < column;
        }
    }
    return false;
}

static bool is_in_label(const Syntax *line, const Diagnostic *finding) {
    const Syntax *label = line->children[LINE_LABEL];
    return label != NULL && finding->position.column <= strcspn(label->text.bytes, " \t\n");
}

static bool is_guarded_unknown(const Syntax *line, const Diagnostic *finding) {
    for (size_t index = LINE_COMMANDS; index < line->count; index++) {
        const Syntax *command = line->children[index];
        if (command->kind == SYNTAX_COMMAND &&
            command->position.column == finding->position.column) {
            return command->detail == COMMAND_UNKNOWN &&
                   command->children[COMMAND_CONDITION] != NULL;
        }
    }
    return false;
}

void mumps_excuse_for_gtm(Diagnostics *diagnostics, const Syntax *routine) {
    diagnostics_sort(diagnostics);
    size_t next = 0;
    int32_t reach = 0; /* the deepest level at which the next line is compiled */
    for (size_t index = 0; index < routine->count && next < diagnostics->list.count; index++) {
        const Syntax *line = routine->children[index];
        const bool is_reached = line->detail <= reach;
        uint32_t stop = UINT32_MAX;
        for (; next < diagnostics->list.count &&
               diagnostics->list.items[next].position.line <= line->position.line;
             next++) {
            Diagnostic *finding = &diagnostics->list.items[next];
            if (stops_line(finding) && finding->position.column < stop) {
                stop = finding->position.column;
            }
            const bool is_excused =
                is_reached ? is_guarded_unknown(line, finding) : !is_in_label(line, finding);
            if (is_excused && finding->severity == SEVERITY_ERROR) {
                finding->severity = SEVERITY_WARNING;
                diagnostics->error_count--;
            }
        }
        if (is_reached) {
            reach = line->detail + calls_block_before(line, stop);
        }
    }
}
