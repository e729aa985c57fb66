/* Random derivations from one nonterminal, steered so that they use a chosen rule. */
#ifndef PATOIS_TOOLS_GRAMMAR_DERIVE_H
#define PATOIS_TOOLS_GRAMMAR_DERIVE_H

#include "tools/grammar/model.h"
#include "tools/grammar/random.h"

typedef VECTOR(size_t) Sentence; /* of tokens */

typedef struct Deriver {
    const GrammarModel *model;
    Random *random;
    size_t root;
    unsigned *heights;    /* by symbol: of its lowest derivation tree */
    unsigned **distances; /* by goal, then by symbol: steps down to the goal; made when needed */
    Arena arena;
} Deriver;

Deriver deriver_open(const GrammarModel *model, size_t root, Random *random);
void deriver_close(Deriver *deriver);

/* Whether any derivation from the root uses this rule. */
bool deriver_reaches(Deriver *deriver, size_t rule);

/* Replaces the sentence with one whose derivation uses the rule, which must be within reach. */
void deriver_derive(Deriver *deriver, size_t rule, Sentence *sentence);

#endif
