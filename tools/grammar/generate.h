/* Random programs that together use every rule of a grammar, and near misses.
 *
 * A grammar alone does not make a program valid: a token's spelling can depend on its neighbours,
 * and a jump needs its label. So a program grows a unit at a time, and keeps a unit only if
 * `patois check` still finds no error. Coverage is what the real parser then reduced. */
#ifndef PATOIS_TOOLS_GRAMMAR_GENERATE_H
#define PATOIS_TOOLS_GRAMMAR_GENERATE_H

#include "tools/grammar/derive.h"

typedef enum RuleState {
    RULE_WANTED,   /* in no program yet */
    RULE_COVERED,  /* in a valid program */
    RULE_REFUSED,  /* every attempt had an error, as with a rule for an unknown command */
    RULE_REJECTED, /* refused, but then parsed in a near miss */
    RULE_OUTSIDE   /* in no file, as with a rule for text that is compiled at run time */
} RuleState;

/* It points into itself, so it must not be copied. */
typedef struct Generator {
    const GrammarModel *model;
    const char *standard; /* may be NULL */
    Random random;
    Deriver deriver;
    RuleState *states; /* by rule */
    bool *reduced;     /* by rule, in the latest program tried */
    size_t next_refused;
    Sentence sentence;
    Buffer closing;
} Generator;

void generator_open(Generator *generator, const GrammarModel *model, const char *standard,
                    uint64_t seed);
void generator_close(Generator *generator);

/* Replaces `program`. The rules still wanted are shared among this many programs yet to come. */
void generator_make_program(Generator *generator, size_t remaining, Buffer *program);

/* Replaces `program` with one that is valid but for one unit, and lists its errors as a .reject
 * does. False if no change would spoil a program. */
bool generator_make_near_miss(Generator *generator, Buffer *program, Buffer *errors);

#endif
