#include "tools/grammar/spell.h"

#include <ctype.h>

static void sample(Buffer *out, const Expression *expression, Random *random);

/* Printable ASCII wherever the class has any. */
static void sample_class(Buffer *out, const Expression *set, Random *random) {
    int32_t members['~' - ' ' + 1];
    size_t count = 0;
    for (int32_t character = ' '; character <= '~'; character++) {
        if (expression_class_has(set, character)) {
            members[count++] = character;
        }
    }
    append_character(out, count == 0 ? set->ranges[0].first : members[random_below(random, count)]);
}

static void sample_literal(Buffer *out, const Expression *literal, Random *random) {
    const bool lower = literal->any_case && literal->text.length > 1 && random_one_in(random, 4);
    for (size_t index = 0; index < literal->text.length; index++) {
        const unsigned char byte = (unsigned char)literal->text.bytes[index];
        buffer_append_byte(out, (char)(lower && byte < 0x80 ? tolower(byte) : byte));
    }
}

static void sample_repeat(Buffer *out, const Expression *repeat, Random *random) {
    sample(out, repeat->parts[0], random);
    while (random_one_in(random, 3)) {
        sample(out, repeat->count == 1 ? NULL : repeat->parts[1], random);
        sample(out, repeat->parts[0], random);
    }
}

static void sample(Buffer *out, const Expression *expression, Random *random) {
    if (expression == NULL) {
        return;
    }
    switch (expression->kind) {
    case EXPRESSION_LITERAL:
        sample_literal(out, expression, random);
        break;
    case EXPRESSION_CLASS:
        sample_class(out, expression, random);
        break;
    case EXPRESSION_NAME:
        sample(out, expression->meaning, random);
        break;
    case EXPRESSION_SEQUENCE:
        for (size_t index = 0; index < expression->count; index++) {
            sample(out, expression->parts[index], random);
        }
        break;
    case EXPRESSION_CHOICE:
        sample(out, expression->parts[random_below(random, expression->count)], random);
        break;
    case EXPRESSION_OPTIONAL:
        sample(out, random_one_in(random, 2) ? expression->parts[0] : NULL, random);
        break;
    case EXPRESSION_REPEAT:
        sample_repeat(out, expression, random);
        break;
    }
}

void spell_hint(Buffer *out, const GrammarModel *model, Random *random, Text name) {
    sample(out, lexicon_definition(&model->hints, name), random);
}

static void spell_space(Buffer *out, const GrammarModel *model, Random *random, int depth) {
    if (out->length != 0 && out->bytes[out->length - 1] != '\n') {
        spell_hint(out, model, random, TEXT("joint"));
        return;
    }
    spell_hint(out, model, random, TEXT("margin"));
    for (int level = 0; level < depth; level++) {
        spell_hint(out, model, random, TEXT("indent"));
    }
}

void spell_sentence(Buffer *out, const GrammarModel *model, Random *random,
                    const Sentence *sentence) {
    int depth = 0;
    for (size_t index = 0; index < sentence->count; index++) {
        const GrammarSymbol *token = &model->symbols.items[sentence->items[index]];
        const Expression *hint = lexicon_definition(&model->hints, token->name);
        const Expression *spelling = hint == NULL ? token->spelling : hint;
        depth += text_is(token->name, "INDENT") - text_is(token->name, "DEDENT");
        if (spelling != NULL && !text_is(spelling->text, "\n")) {
            spell_space(out, model, random, depth);
        }
        sample(out, spelling, random);
    }
}
