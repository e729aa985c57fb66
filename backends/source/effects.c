/* Which variables each routine may read or change, and which routines it may call. */
#include "backends/source/passes.h"

static unsigned own_use(const Term *term) {
    switch (term->kind) {
    case TERM_VARIABLE:
        return USE_READS;
    case TERM_ASSIGN:
    case TERM_BIND:
        return USE_WRITES;
    default:
        return USE_READS | USE_WRITES;
    }
}

static void note_uses(Routine *routine, const Term *term) {
    if (term->symbol != NULL) {
        routine->uses[term->symbol->index] |= own_use(term);
    }
    if (term->routine != NULL) {
        routine->reaches[term->routine->index] = true;
    }
    for (size_t i = 0; i < term->count; i++) {
        note_uses(routine, term->children[i]);
    }
}

static void close_calls(Translation *translation) {
    Routine *const *routines = translation->routines.items;
    const size_t count = translation->routines.count;
    for (size_t middle = 0; middle < count; middle++) {
        for (size_t caller = 0; caller < count; caller++) {
            for (size_t i = 0; routines[caller]->reaches[middle] && i < count; i++) {
                routines[caller]->reaches[i] |= routines[middle]->reaches[i];
            }
        }
    }
}

void effects_compute(Translation *translation) {
    Routine *const *routines = translation->routines.items;
    const size_t count = translation->routines.count;
    for (size_t i = 0; i < count; i++) {
        Routine *routine = routines[i];
        routine->uses = ARENA_ARRAY(translation->arena, unsigned char, translation->symbols.count);
        routine->reaches = ARENA_ARRAY(translation->arena, bool, count);
        note_uses(routine, routine->body);
        for (size_t k = 0; k < routine->parameter_count; k++) {
            routine->uses[routine->parameters[k]->index] |= USE_READS;
        }
    }
    close_calls(translation);
    for (size_t symbol = 0; symbol < translation->symbols.count; symbol++) {
        for (size_t i = 0; translation->symbols.items[symbol]->owner == NULL && i < count; i++) {
            for (size_t k = 0; routines[i]->uses[symbol] != 0 && k < count; k++) {
                routines[k]->uses[symbol] |=
                    routines[k]->reaches[i] ? routines[i]->uses[symbol] : 0;
            }
        }
    }
}

void effects_find_sharing(Translation *translation) {
    for (size_t i = 0; i < translation->symbols.count; i++) {
        if (translation->symbols.items[i]->owner != NULL ||
            translation->routines.items[0]->uses[i] == 0) {
            continue;
        }
        const Liveness liveness = liveness_compute(translation, translation->symbols.items[i]);
        for (size_t k = 0; k < translation->routines.count; k++) {
            unsigned char *uses = &translation->routines.items[k]->uses[i];
            *uses |=
                liveness.read_at_entry[k] || (liveness.read_after[k] && (*uses & USE_WRITES) != 0)
                    ? USE_SHARES
                    : 0;
        }
    }
}

unsigned effects_of(const Term *term, const Symbol *symbol) {
    unsigned uses = term->symbol == symbol ? own_use(term) : 0;
    if (term->routine != NULL && symbol->owner == NULL) {
        uses |= term->routine->uses[symbol->index];
    }
    for (size_t i = 0; i < term->count; i++) {
        uses |= effects_of(term->children[i], symbol);
    }
    return uses;
}
