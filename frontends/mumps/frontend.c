#include "frontends/mumps/frontend.h"

#include "frontends/mumps/passes.h"

static const char *const syntax_names[] = {
#define KIND(identifier, name) name,
    MUMPS_SYNTAX_KINDS(KIND)
#undef KIND
};

static Syntax *parse_and_validate(Compilation *compilation) {
    Syntax *tree = mumps_parse(compilation);
    mumps_validate(compilation, tree);
    if (compilation->checking && levels_named(compilation->standard) == IN_GTM) {
        mumps_excuse_for_gtm(compilation->diagnostics, tree);
    }
    return tree;
}

static void list_words(Buffer *out) {
    for (MumpsCommand row = 0; row < COMMAND_UNKNOWN; row++) {
        buffer_format(out, "%s\n", mumps_commands[row].name);
    }
    for (MumpsFunction row = 0; row < FUNCTION_UNKNOWN; row++) {
        buffer_format(out, "$%s\n", mumps_functions[row].name);
    }
    for (MumpsSpecial row = 0; row < SPECIAL_UNKNOWN; row++) {
        buffer_format(out, "$%s\n", mumps_specials[row].name);
    }
}

const Frontend mumps_frontend = {
    .grammar = &mumps_grammar,
    .standards = mumps_level_names,
    .syntax_names = syntax_names,
    .parse = parse_and_validate,
    .check = mumps_warn,
    .lower = mumps_lower,
    .lift = mumps_lift,
    .format = mumps_format,
    .list_words = list_words,
};
