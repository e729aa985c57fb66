#include "frontends/exalt/frontend.h"

#include "frontends/exalt/syntax.h"

static const char *const standards[] = {NULL};

static const char *const syntax_names[] = {
#define KIND(identifier, name) name,
    EXALT_SYNTAX_KINDS(KIND)
#undef KIND
};

static IrNode *lower(Compilation *compilation, const Syntax *tree) {
    return exalt_lower(compilation, tree, NULL);
}

/* A line that did not parse may have held a declaration or a label, so what lowering would say of
 * the others could be false. */
static void check(Compilation *compilation, const Syntax *tree) {
    if (compilation->diagnostics->error_count == 0) {
        lower(compilation, tree);
    }
}

static void format(Compilation *compilation, const Syntax *tree, UNUSED Spelling spelling,
                   Buffer *out) {
    exalt_format(compilation, tree, out);
}

const Frontend exalt_frontend = {.grammar = &exalt_grammar,
                                 .standards = standards,
                                 .syntax_names = syntax_names,
                                 .parse = exalt_parse,
                                 .check = check,
                                 .lower = lower,
                                 .format = format,
                                 .list_words = exalt_list_words};
