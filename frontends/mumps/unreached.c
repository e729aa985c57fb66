/* GT.M does not compile a block that no DO leads to, and it does not see a DO that follows an error
 * on its line. So that `check --std gtm` passes the lines that GT.M passes, the errors in such a
 * block are only warnings at that level. */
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

void mumps_excuse_unreached(Diagnostics *diagnostics, const Syntax *routine) {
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
            if (!is_reached && finding->severity == SEVERITY_ERROR) {
                finding->severity = SEVERITY_WARNING;
                diagnostics->error_count--;
            }
        }
        if (is_reached) {
            reach = line->detail + calls_block_before(line, stop);
        }
    }
}
