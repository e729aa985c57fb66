#include "tools/repl/words.h"

#include "tools/batch/print.h"
#include "tools/grammar/model.h"

#include <ctype.h>
#include <stdlib.h>

static void offer(Completions *completions, Text word, bool any_case) {
    const Text stem = completions->stem;
    if (word.length < stem.length) {
        return;
    }
    const Text start = text_slice(word, 0, stem.length);
    if (any_case ? !text_equal_ignoring_case(start, stem) : !text_equal(start, stem)) {
        return;
    }
    char *spelled = arena_allocate(&completions->arena, word.length + 1);
    const bool lower = any_case && islower((unsigned char)stem.bytes[stem.length - 1]);
    for (size_t index = 0; index < word.length; index++) {
        const unsigned char byte = (unsigned char)(index < stem.length ? stem : word).bytes[index];
        spelled[index] = (char)(lower && index >= stem.length ? tolower(byte) : byte);
    }
    VECTOR_PUSH(&completions->words, (Text){spelled, word.length});
}

/* A rule's first spelling is its full one: 'WRITE' | 'W'. Later ones that it does not start with
 * are other words: 'INTEGER' | 'REAL'. */
static void offer_keywords(Completions *completions, const Expression *rule) {
    const bool several = rule->kind == EXPRESSION_CHOICE;
    Buffer first = {0};
    Buffer word = {0};
    expression_abbreviation(&first, several ? rule->parts[0] : rule);
    for (size_t index = 0; index < (several ? rule->count : 1); index++) {
        word.length = 0;
        if (expression_abbreviation(&word, several ? rule->parts[index] : rule) != 0 &&
            word.length > 1 && isalpha((unsigned char)word.bytes[word.length - 1]) &&
            (index == 0 || !text_starts_with(buffer_text(&first), buffer_text(&word)))) {
            offer(completions, buffer_text(&word), true);
        }
    }
    buffer_free(&first);
    buffer_free(&word);
}

/* Built-ins are listed so where their case does not matter. */
static bool is_in_capitals(Text word) {
    for (size_t index = 0; index < word.length; index++) {
        if (islower((unsigned char)word.bytes[index])) {
            return false;
        }
    }
    return true;
}

static void offer_language(Completions *completions, const Dialect *dialect) {
    GrammarModel model;
    if (model_open(&model, dialect)) {
        for (size_t index = 0; index < model.lexicon.rules.count; index++) {
            offer_keywords(completions, model.lexicon.rules.items[index].expression);
        }
    }
    model_close(&model);
    Buffer built_ins = {0};
    if (dialect->frontend->list_words != NULL) {
        dialect->frontend->list_words(&built_ins);
    }
    for (Text rest = buffer_text(&built_ins); rest.length != 0;) {
        const Text word = take_line(&rest);
        offer(completions, word, is_in_capitals(word));
    }
    buffer_free(&built_ins);
}

static void offer_names(Completions *completions, const Session *session) {
    const Vm *vm = session->vm;
    for (size_t index = 0; index < vm->symbols.count; index++) {
        if (vm->symbols.items[index]->slot.tag != VALUE_UNDEFINED) {
            offer(completions, vm->symbols.items[index]->name, false);
        }
    }
    for (size_t index = 0; index < vm->units.count; index++) {
        const Unit *unit = vm->units.items[index];
        offer(completions, unit->name, false);
        for (size_t entry = 1; entry < unit->entries.count; entry++) {
            offer(completions, unit->entries.items[entry]->name, false);
        }
    }
}

static int compare_words(const void *left, const void *right) {
    return text_compare(*(const Text *)left, *(const Text *)right);
}

static void sort_words(Completions *completions) {
    if (completions->words.count == 0) {
        return;
    }
    Text *words = completions->words.items;
    qsort(words, completions->words.count, sizeof(Text), compare_words);
    size_t kept = 1;
    for (size_t index = 1; index < completions->words.count; index++) {
        if (!text_equal(words[index], words[kept - 1])) {
            words[kept++] = words[index];
        }
    }
    completions->words.count = kept;
}

/* A sign before the letters may be part of the word, as in $PIECE, or an operator, as in A&B. So
 * the longest stem is tried first. */
void completions_find(Completions *completions, const Session *session, Text before_cursor) {
    const char *line = before_cursor.bytes;
    size_t start = before_cursor.length;
    while (start != 0 &&
           (isalnum((unsigned char)line[start - 1]) || strchr("$%&._", line[start - 1]))) {
        start--;
    }
    for (; start < before_cursor.length && completions->words.count == 0; start++) {
        const bool inside_word =
            start != 0 && isalnum((unsigned char)line[start]) &&
            (isalnum((unsigned char)line[start - 1]) || strchr("$%", line[start - 1]) != NULL);
        if (!inside_word) {
            completions->stem = text_slice(before_cursor, start, before_cursor.length);
            offer_language(completions, session->dialect);
            offer_names(completions, session);
        }
    }
    sort_words(completions);
}

Text completions_extension(const Completions *completions) {
    if (completions->words.count == 0) {
        return TEXT("");
    }
    const Text first = completions->words.items[0];
    const Text last = VECTOR_LAST(&completions->words);
    size_t end = completions->stem.length;
    while (end < first.length && end < last.length && first.bytes[end] == last.bytes[end]) {
        end++;
    }
    return text_slice(first, completions->stem.length, end);
}

void completions_free(Completions *completions) {
    VECTOR_FREE(&completions->words);
    arena_free(&completions->arena);
}
