/* What is allowed, but probably a mistake. Only calls within the routine can be judged. */
#include "frontends/mumps/passes.h"
#include "runtime/base/table.h"

typedef struct Inspector {
    Compilation *compilation;
    Table labels; /* the first LABEL of each name */
} Inspector;

/* The label that an entry names in this routine, or NULL if it is computed or elsewhere. */
static const Syntax *own_label(const Inspector *inspector, const Syntax *entry) {
    const Syntax *label = entry->children[ENTRY_LABEL];
    const Syntax *routine = entry->children[ENTRY_ROUTINE];
    const bool is_here =
        routine == NULL || (routine->kind == SYNTAX_NAME &&
                            text_equal(routine->text, inspector->compilation->module_name));
    return is_here && syntax_is(label, SYNTAX_NAME) ? label : NULL;
}

static void check_actuals(const Inspector *inspector, const Syntax *label, const Syntax *actuals) {
    Diagnostics *diagnostics = inspector->compilation->diagnostics;
    const Syntax *formals = syntax_child(label, 0);
    if (formals == NULL) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, actuals->position, "argument-count",
                        "%.*s has no formal list, so it takes no arguments",
                        TEXT_ARGUMENTS(label->text));
    } else if (actuals->count > formals->count) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, actuals->position, "argument-count",
                        "%.*s takes at most %u argument%s, but is given %u",
                        TEXT_ARGUMENTS(label->text), formals->count, formals->count == 1 ? "" : "s",
                        actuals->count);
    }
}

static void check_target(const Inspector *inspector, const Syntax *entry, const Syntax *actuals) {
    const Syntax *name = own_label(inspector, entry);
    const Syntax *label = name == NULL ? NULL : table_get(&inspector->labels, name->text);
    if (name != NULL && label == NULL) {
        diagnostics_add(inspector->compilation->diagnostics, SEVERITY_WARNING, name->position,
                        "missing-label", "there is no label %.*s in this routine",
                        TEXT_ARGUMENTS(name->text));
    } else if (label != NULL && actuals != NULL) {
        check_actuals(inspector, label, actuals);
    }
}

/* $TEXT is how a program asks whether a label exists, so its argument is not judged. */
static void check_calls(const Inspector *inspector, const Syntax *node, bool in_goto) {
    if (node->kind == SYNTAX_CALL || node->kind == SYNTAX_EXTRINSIC) {
        check_target(inspector, node->children[0], node->children[1]);
    } else if (node->kind == SYNTAX_ENTRY && in_goto) {
        check_target(inspector, node, NULL);
    }
    in_goto = node->kind == SYNTAX_COMMAND
                  ? node->detail == COMMAND_GOTO
                  : in_goto && (node->kind == SYNTAX_LIST || node->kind == SYNTAX_GUARDED);
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL && node->children[index]->height > (in_goto ? 1 : 2)) {
            check_calls(inspector, node->children[index], in_goto);
        }
    }
}

static bool has_commands(const Syntax *line) {
    return line->count > LINE_COMMANDS;
}

static bool ends_in_error(const Syntax *line) {
    return syntax_is(line->children[line->count - 1], SYNTAX_ERROR);
}

/* Comments among a routine's lines often carry stray dots, which do no harm. */
static bool block_has_commands(const Syntax *routine, size_t first, int32_t level) {
    for (size_t index = first; index < routine->count && routine->children[index]->detail >= level;
         index++) {
        if (has_commands(routine->children[index])) {
            return true;
        }
    }
    return false;
}

/* Judges the step from a line, or from the routine's start, to the line at `index`. */
static void check_step(const Inspector *inspector, const Syntax *routine, size_t index) {
    Diagnostics *diagnostics = inspector->compilation->diagnostics;
    const Syntax *above = index == 0 ? NULL : routine->children[index - 1];
    const Syntax *line = syntax_child(routine, index);
    const int32_t level = above == NULL ? 0 : above->detail;
    const int32_t rise = line == NULL ? 0 : line->detail - level;
    const bool is_called = above != NULL && line_block_calls(above) != 0;
    if (is_called && rise <= 0) {
        size_t call = LINE_COMMANDS;
        while (!is_bare_command(above->children[call], COMMAND_DO)) {
            call++;
        }
        diagnostics_add(diagnostics, SEVERITY_WARNING, above->children[call]->position,
                        "do-without-block", "this DO has no block of lines below it");
    }
    const int32_t reach = is_called || (above != NULL && ends_in_error(above)) ? 1 : 0;
    if (rise > reach && block_has_commands(routine, index, level + reach + 1)) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, line->position, "block-without-do",
                        "no DO leads to this block, so it never runs");
    }
}

void mumps_warn(Compilation *compilation, const Syntax *routine) {
    Inspector inspector = {.compilation = compilation};
    for (size_t index = 0; index < routine->count; index++) {
        Syntax *label = routine->children[index]->children[LINE_LABEL];
        if (label != NULL && table_get(&inspector.labels, label->text) == NULL) {
            table_put(&inspector.labels, label->text, label);
        }
    }
    check_calls(&inspector, routine, false);
    for (size_t index = 0; index <= routine->count; index++) {
        check_step(&inspector, routine, index);
    }
    table_free(&inspector.labels);
    if (compilation->portability) {
        mumps_warn_portability(compilation, routine);
    }
}
