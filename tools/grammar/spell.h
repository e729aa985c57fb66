/* Turning tokens into text, by sampling the lexer's own regular expressions.
 *
 * What a lexer and a grammar cannot say is in grammars/<dialect>/generator.hints, as definitions in
 * re2c's notation:
 *
 *     unit        what a program is a list of: a nonterminal, with any text that must go round it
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

/* Appends a sample of the unit, with this sentence in the place of its nonterminal. */
void spell_unit(Buffer *out, const GrammarModel *model, Random *random, const Sentence *sentence);

/* That nonterminal. */
size_t spell_unit_symbol(const GrammarModel *model);

#endif
