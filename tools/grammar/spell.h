/* Turning tokens into text, by sampling the lexer's own regular expressions.
 *
 * What a lexer and a grammar cannot say is in grammars/<dialect>/generator.hints, as definitions in
 * re2c's notation:
 *
 *     unit        the nonterminal of which a program is a list
 *     after_unit  the text after each of those
 *     opening     the text before them all, and `closing` the text after
 *     joint       the text between two tokens on a line
 *     margin      the text that starts each line, and `indent` what each INDENT token adds to it
 *     TOKEN       spellings for that token, in place of the lexer's
 */
#ifndef PATOIS_TOOLS_GRAMMAR_SPELL_H
#define PATOIS_TOOLS_GRAMMAR_SPELL_H

#include "tools/grammar/derive.h"

/* Appends a sample of the hint, if there is one of this name. */
void spell_hint(Buffer *out, const GrammarModel *model, Random *random, Text name);

void spell_sentence(Buffer *out, const GrammarModel *model, Random *random,
                    const Sentence *sentence);

#endif
