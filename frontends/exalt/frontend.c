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

const Frontend exalt_frontend = {.grammar = &exalt_grammar,
                                 .standards = standards,
                                 .syntax_names = syntax_names,
                                 .parse = exalt_parse,
                                 .check = check,
                                 .lower = lower};
