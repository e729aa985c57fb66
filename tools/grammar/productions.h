/* A grammar as people read it: one expression for each name, with lists as loops, common beginnings
 * said once, and tokens of one spelling written in place. */
#ifndef PATOIS_TOOLS_GRAMMAR_PRODUCTIONS_H
#define PATOIS_TOOLS_GRAMMAR_PRODUCTIONS_H

#include "tools/grammar/model.h"

typedef enum ProductionGroup {
    GROUP_RULES,
    GROUP_TOKENS,
    GROUP_FRAGMENTS,
    GROUP_COUNT
} ProductionGroup;

/* A token's expression is NULL if no characters spell it. A zeroed Productions is empty. */
typedef struct Productions {
    Definitions groups[GROUP_COUNT];
} Productions;

extern const char *const production_group_titles[GROUP_COUNT];

/* The expressions are in the model's arena. */
Productions productions_derive(GrammarModel *model);
void productions_free(Productions *productions);

/* Whether the expression, which may be NULL, mentions this name. */
bool production_mentions(const Expression *expression, Text name);

#endif
