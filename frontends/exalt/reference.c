/* The reference page and the words for completion, from the tables of operators and built-ins. */
#include "frontends/exalt/builtins.h"
#include "frontends/exalt/frontend.h"

static const char introduction[] =
    "# EXALT reference\n\n"
    "Every operator, function and constant. [The guide](exalt.md) covers statements, types and "
    "the\n"
    "decisions that the manual leaves open. Everything here is named by John Savard's manual, "
    "except\n"
    "what is marked *ours*.\n\n"
    "This page is made from `frontends/exalt/operators.def` and `builtins.def`. After changing "
    "them,\n"
    "run `PATOIS_REWRITE=1 build/tests/unit_exalt`.\n\n"
    "## Priorities\n\n"
    "A higher priority binds tighter, and equal ones group from the left. Subscripts bind "
    "tightest.\n"
    "To their right, `?=` and `&A` have priority -9000.\n\n"
    "| Operator | Also written | Prefix | Dyadic | Postfix |\n|---|---|---|---|---|\n";

/* Within a cell, a bar would end it; outside code, other signs would be taken for emphasis. */
static void append_cell(Buffer *out, const char *text, bool is_code) {
    const char *quote = is_code && *text != '\0' ? "`" : "";
    buffer_format(out, "| %s", quote);
    for (; *text != '\0'; text++) {
        buffer_format(out, "%s%c", strchr(is_code ? "|" : "|_*[<", *text) != NULL ? "\\" : "",
                      *text);
    }
    buffer_format(out, "%s ", quote);
}

static void append_priorities(Buffer *out) {
    for (int which = 0; which < OPERATOR_COUNT; which++) {
        const OperatorInfo *info = exalt_operator_info((Operator)which);
        const int priorities[] = {info->prefix, info->dyadic, info->postfix};
        append_cell(out, info->spelling, true);
        append_cell(out, info->other_spellings, true);
        for (size_t reading = 0; reading < COUNT_OF(priorities); reading++) {
            buffer_format(out, "| %.0d ", priorities[reading]);
        }
        buffer_append_string(out, "|\n");
    }
}

void exalt_reference(Buffer *out) {
    buffer_append_string(out, introduction);
    append_priorities(out);
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        const Builtin *builtin = &exalt_builtins[index];
        if (builtin->form == NULL) {
            buffer_format(out, "\n## %s\n\n| Form | Meaning |\n|---|---|\n", builtin->description);
            continue;
        }
        append_cell(out, builtin->form, true);
        append_cell(out, exalt_builtin_description(builtin), false);
        buffer_append_string(out, builtin->from_manual ? "|\n" : "*Ours.* |\n");
    }
}

void exalt_list_words(Buffer *out) {
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        const char *form = exalt_builtins[index].form;
        if (form != NULL && form[0] == '_') {
            buffer_format(out, "%.*s\n", (int)strcspn(form, "("), form);
        }
    }
}
