#include "frontends/usm/tree.h"
#include "frontends/usm/usm.h"

static const char *const standards[] = {"2005", NULL};

static const char *const syntax_names[] = {
#define KIND(identifier, name) name,
    USM_KINDS(KIND)
#undef KIND
};

const Frontend usm_frontend = {
    .grammar = &usm_grammar,
    .standards = standards,
    .syntax_names = syntax_names,
    .parse = usm_parse,
    .check = usm_check,
    .lower = usm_lower,
    .format = usm_format,
    .list_words = usm_list_words,
};
