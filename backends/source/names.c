/* Names that the target allows, as close to the source's as they can be. The program's own names
 * choose first, then the support routines' and the made-up ones. */
#include "backends/source/translation.h"

#include <ctype.h>

typedef struct Namer {
    const Naming *naming;
    Arena *arena;
    Table taken; /* keys are a scope's number, a space and a spelling */
} Namer;

enum {
    SCOPE_ROUTINES = -2,
    SCOPE_GLOBALS = -1,
    SUFFIX_ROOM = 4
};

/* Other characters are dropped, and the word after them is marked as the target can. */
static Text sanitise(const Namer *namer, Text name, char fallback) {
    const Naming *naming = namer->naming;
    Buffer out = {0};
    bool gap = false;
    for (size_t i = 0; i < name.length && out.length + SUFFIX_ROOM < naming->longest; i++) {
        const unsigned char byte = (unsigned char)name.bytes[i];
        if (byte > 127 || !isalnum(byte)) {
            gap = out.length > 0;
            continue;
        }
        if (out.length == 0 && isdigit(byte)) {
            buffer_append_byte(&out, fallback);
        }
        if (gap && naming->underscores) {
            buffer_append_byte(&out, '_');
        }
        const bool upper = naming->upper_case || (gap && !naming->underscores);
        buffer_append_byte(&out, (char)(upper ? toupper(byte) : byte));
        gap = false;
    }
    if (out.length == 0) {
        buffer_append_byte(&out, fallback);
    }
    out.bytes[0] = (char)(naming->upper_case ? toupper((unsigned char)out.bytes[0]) : out.bytes[0]);
    const Text result = arena_copy(namer->arena, buffer_text(&out));
    buffer_free(&out);
    return result;
}

static Text key_for(const Namer *namer, long scope, Text spelling) {
    return arena_format(namer->arena, "%ld %.*s", scope, TEXT_ARGUMENTS(spelling));
}

static bool is_taken(const Namer *namer, long scope, Text spelling) {
    return table_get(&namer->taken, key_for(namer, scope, spelling)) != NULL;
}

/* A global cannot be spelled as any local is, so each local also takes its name in this scope. */
enum {
    SCOPE_ANY_LOCAL = -3
};

static bool is_free(const Namer *namer, long scope, Text spelling) {
    const Text word = arena_format(namer->arena, " %.*s ", TEXT_ARGUMENTS(spelling));
    const bool shared = namer->naming->one_namespace;
    if (is_taken(namer, scope, spelling) || ((shared || scope == SCOPE_ROUTINES) &&
                                             strstr(namer->naming->reserved, word.bytes) != NULL)) {
        return false;
    }
    if (scope == SCOPE_ROUTINES && !shared) {
        return true;
    }
    return !is_taken(namer, SCOPE_GLOBALS, spelling) &&
           !(shared && is_taken(namer, SCOPE_ROUTINES, spelling)) &&
           !(scope < 0 && is_taken(namer, SCOPE_ANY_LOCAL, spelling));
}

static Text claim(Namer *namer, long scope, Text wanted) {
    Text spelling = wanted;
    for (int suffix = 2; !is_free(namer, scope, spelling); suffix++) {
        spelling = arena_format(namer->arena, "%.*s%d", TEXT_ARGUMENTS(wanted), suffix);
    }
    table_put(&namer->taken, key_for(namer, scope, spelling), namer);
    if (scope >= 0) {
        table_put(&namer->taken, key_for(namer, SCOPE_ANY_LOCAL, spelling), namer);
    }
    return spelling;
}

static void name_symbol(Namer *namer, Symbol *symbol) {
    const Routine *owner = symbol->owner;
    const long scope =
        owner != NULL && namer->naming->local_scopes ? (long)owner->index : SCOPE_GLOBALS;
    Text wanted = sanitise(namer, symbol->name, 'v');
    if (owner != NULL && scope == SCOPE_GLOBALS && owner->index != 0 &&
        (owner->support || !is_free(namer, scope, wanted))) {
        wanted = sanitise(namer,
                          arena_format(namer->arena, "%.*s_%.*s", TEXT_ARGUMENTS(owner->name),
                                       TEXT_ARGUMENTS(symbol->name)),
                          'v');
    }
    symbol->spelling = claim(namer, scope, wanted);
}

static void name_symbols(Namer *namer, const Translation *translation, bool own) {
    for (size_t k = 0; k < translation->routines.count; k++) {
        const Routine *routine = translation->routines.items[k];
        for (size_t i = 0; i < translation->symbols.count; i++) {
            Symbol *symbol = translation->symbols.items[i];
            const bool is_own = !symbol->temporary && !symbol->support && !routine->support &&
                                symbol != translation->flag;
            if (routine->uses[i] != 0 && symbol->spelling.length == 0 && is_own == own) {
                name_symbol(namer, symbol);
            }
        }
    }
}

void names_assign(Translation *translation) {
    Namer namer = {&translation->backend->naming, translation->arena, {0}};
    effects_compute(translation);
    for (int own = 1; own >= 0; own--) {
        /* The program's routine is named last, since nothing calls it. */
        for (size_t i = 1; i <= translation->routines.count; i++) {
            Routine *routine = translation->routines.items[i % translation->routines.count];
            if ((routine->support || routine->index == 0) != own) {
                routine->spelling =
                    claim(&namer, SCOPE_ROUTINES, sanitise(&namer, routine->name, 'f'));
            }
        }
        name_symbols(&namer, translation, own);
    }
    table_free(&namer.taken);
}

void sections_append(Buffer *out, Text support, const char *marker, const Table *used) {
    bool wanted = false;
    for (size_t start = 0, end = 0; start < support.length; start = end + 1) {
        end = start + strcspn(support.bytes + start, "\n");
        const Text line = text_slice(support, start, end);
        if (text_starts_with(line, text_from(marker))) {
            wanted = table_get(used, text_slice(line, strlen(marker), line.length)) != NULL;
        } else if (wanted) {
            buffer_append(out, line);
            buffer_append_byte(out, '\n');
        }
    }
}
