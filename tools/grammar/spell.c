#include "tools/grammar/spell.h"

#include "tools/grammar/productions.h"

#include <ctype.h>

typedef struct Speller {
    Buffer *out;
    const GrammarModel *model;
    Random *random;
    const Sentence *sentence; /* NULL outside a unit */
} Speller;

static void sample(const Speller *speller, const Expression *expression);

/* Printable ASCII wherever the class has any. */
static void sample_class(const Speller *speller, const Expression *set) {
    int32_t members['~' - ' ' + 1];
    size_t count = 0;
    for (int32_t character = ' '; character <= '~'; character++) {
        if (expression_class_has(set, character)) {
            members[count++] = character;
        }
    }
    append_character(speller->out, count == 0 ? set->ranges[0].first
                                              : members[random_below(speller->random, count)]);
}

static void sample_literal(const Speller *speller, const Expression *literal) {
    const bool lower = literal->any_case && random_one_in(speller->random, 4);
    for (size_t index = 0; index < literal->text.length; index++) {
        const unsigned char byte = (unsigned char)literal->text.bytes[index];
        buffer_append_byte(speller->out, (char)(lower && byte < 0x80 ? tolower(byte) : byte));
    }
}

static void sample_repeat(const Speller *speller, const Expression *repeat) {
    sample(speller, repeat->parts[0]);
    while (random_one_in(speller->random, 3)) {
        sample(speller, repeat->count == 1 ? NULL : repeat->parts[1]);
        sample(speller, repeat->parts[0]);
    }
}

static void sample_hint(const Speller *speller, Text name) {
    sample(speller, lexicon_definition(&speller->model->hints, name));
}

static void spell_space(const Speller *speller, int depth) {
    const Buffer *out = speller->out;
    if (out->length != 0 && out->bytes[out->length - 1] != '\n') {
        sample_hint(speller, TEXT("joint"));
        return;
    }
    sample_hint(speller, TEXT("margin"));
    for (int level = 0; level < depth; level++) {
        sample_hint(speller, TEXT("indent"));
    }
}

static void spell_sentence(const Speller *speller) {
    int depth = 0;
    for (size_t index = 0; index < speller->sentence->count; index++) {
        const GrammarSymbol *token =
            &speller->model->symbols.items[speller->sentence->items[index]];
        const Expression *hint = lexicon_definition(&speller->model->hints, token->name);
        const Expression *spelling = hint == NULL ? token->spelling : hint;
        depth += text_is(token->name, "INDENT") - text_is(token->name, "DEDENT");
        if (spelling != NULL && !text_is(spelling->text, "\n")) {
            spell_space(speller, depth);
        }
        sample(speller, spelling);
    }
}

static void sample(const Speller *speller, const Expression *expression) {
    if (expression == NULL) {
        return;
    }
    switch (expression->kind) {
    case EXPRESSION_LITERAL:
        sample_literal(speller, expression);
        break;
    case EXPRESSION_CLASS:
        sample_class(speller, expression);
        break;
    case EXPRESSION_NAME:
        if (expression->meaning == NULL && speller->sentence != NULL) {
            spell_sentence(speller);
        }
        sample(speller, expression->meaning);
        break;
    case EXPRESSION_SEQUENCE:
        for (size_t index = 0; index < expression->count; index++) {
            sample(speller, expression->parts[index]);
        }
        break;
    case EXPRESSION_CHOICE:
        sample(speller, expression->parts[random_below(speller->random, expression->count)]);
        break;
    case EXPRESSION_OPTIONAL:
        sample(speller, random_one_in(speller->random, 2) ? expression->parts[0] : NULL);
        break;
    case EXPRESSION_REPEAT:
        sample_repeat(speller, expression);
        break;
    }
}

void spell_hint(Buffer *out, const GrammarModel *model, Random *random, Text name) {
    sample_hint(&(Speller){out, model, random, NULL}, name);
}

void spell_unit(Buffer *out, const GrammarModel *model, Random *random, const Sentence *sentence) {
    sample_hint(&(Speller){out, model, random, sentence}, TEXT("unit"));
}

size_t spell_unit_symbol(const GrammarModel *model) {
    const Expression *unit = lexicon_definition(&model->hints, TEXT("unit"));
    for (size_t index = 0; index < model->nonterminals.count; index++) {
        const size_t symbol = model->nonterminals.items[index];
        if (production_mentions(unit, model->symbols.items[symbol].name)) {
            return symbol;
        }
    }
    return model->nonterminals.items[0];
}
