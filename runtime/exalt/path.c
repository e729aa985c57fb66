/* Paths of strings. */
#include "runtime/exalt/automaton.h"
#include "runtime/exalt/characters.h"

static const Automaton *automaton_of(Value path) {
    return (const Automaton *)path.object;
}

/* Held. */
static const Automaton *as_automaton(Vm *vm, Value value) {
    return automaton_of(exalt_hold(vm, path_from(vm, value)));
}

/* A held draft with just its start. */
static Automaton *start_draft(Vm *vm, uint8_t mark) {
    Automaton *draft = automaton_new(vm);
    automaton_add_state(vm, draft, mark);
    return draft;
}

/* Adds moves that read the text from this state on, and gives the state at their end. */
static uint32_t spell(Vm *vm, Automaton *draft, uint32_t state, Text text) {
    for (size_t offset = 0; offset < text.length;) {
        const uint32_t code = characters_next(text, &offset);
        const uint32_t next = automaton_add_state(vm, draft, 0);
        automaton_add_move(vm, draft, (Move){state, code, code, next});
        state = next;
    }
    return state;
}

Value path_from_strings(Vm *vm, const Array *strings) {
    const size_t mark = exalt_mark(vm);
    Automaton *draft = start_draft(vm, 0);
    for (size_t index = 0; index < strings->count; index++) {
        const uint32_t end = spell(vm, draft, 0, string_text(&array_values(strings)[index]));
        draft->marks.items[end] = FINAL_IN_FIRST;
    }
    return exalt_settle(vm, mark, automaton_settle(vm, draft, KEEP_UNION));
}

Value path_from(Vm *vm, Value value) {
    const size_t mark = exalt_mark(vm);
    const Set *set = set_of(value);
    if (exalt_is_path(value)) {
        return exalt_share(value);
    }
    if (set == NULL ? !value_is_string(&value) : set->member != KIND_STRING && set->count != 0) {
        EXALT_ERROR(vm, "a PATH of strings cannot be combined with %s", exalt_describe(value).text);
    }
    if (set != NULL && set->starts_inside) {
        return exalt_settle(vm, mark, path_complement(vm, exalt_hold(vm, set_complement(vm, set))));
    }
    const Value strings = set == NULL ? value : exalt_hold(vm, set_members(vm, set));
    return exalt_settle(vm, mark, path_from_strings(vm, array_from(vm, strings)));
}

Value path_combine(Vm *vm, Value left, Value right, Combination combination) {
    const size_t mark = exalt_mark(vm);
    Automaton *draft = start_draft(vm, 0);
    automaton_link(vm, draft, 0,
                   automaton_include(vm, draft, as_automaton(vm, left), FINAL_IN_FIRST));
    automaton_link(vm, draft, 0,
                   automaton_include(vm, draft, as_automaton(vm, right), FINAL_IN_SECOND));
    return exalt_settle(vm, mark, automaton_settle(vm, draft, combination));
}

Value path_join(Vm *vm, Value left, Value right) {
    const size_t mark = exalt_mark(vm);
    const Automaton *first = as_automaton(vm, left);
    Automaton *draft = automaton_new(vm);
    automaton_include(vm, draft, first, 0);
    const uint32_t second = automaton_include(vm, draft, as_automaton(vm, right), FINAL_IN_FIRST);
    for (uint32_t state = 0; state < first->marks.count; state++) {
        if (first->marks.items[state]) {
            automaton_link(vm, draft, state, second);
        }
    }
    return exalt_settle(vm, mark, automaton_settle(vm, draft, KEEP_UNION));
}

Value path_complement(Vm *vm, Value path) {
    const size_t mark = exalt_mark(vm);
    Automaton *draft = start_draft(vm, 0);
    const uint32_t anything = automaton_add_state(vm, draft, FINAL_IN_FIRST);
    automaton_add_move(vm, draft, (Move){anything, 0, LAST_CHARACTER, anything});
    automaton_link(vm, draft, 0, anything);
    automaton_link(vm, draft, 0,
                   automaton_include(vm, draft, as_automaton(vm, path), FINAL_IN_SECOND));
    return exalt_settle(vm, mark, automaton_settle(vm, draft, KEEP_DIFFERENCE));
}

/* Every string of the characters that occur in the value; or of those that do not. */
static Value repetition(Vm *vm, Value characters, bool excludes) {
    const size_t mark = exalt_mark(vm);
    const Automaton *source = as_automaton(vm, characters);
    Automaton *draft = start_draft(vm, FINAL_IN_FIRST);
    const uint32_t spoilt = automaton_add_state(vm, draft, FINAL_IN_SECOND);
    for (size_t index = 0; index < source->moves.count; index++) {
        const Move move = source->moves.items[index];
        automaton_add_move(vm, draft, (Move){0, move.low, move.high, excludes ? spoilt : 0});
    }
    if (excludes) {
        automaton_add_move(vm, draft, (Move){0, 0, LAST_CHARACTER, 0});
        automaton_add_move(vm, draft, (Move){spoilt, 0, LAST_CHARACTER, spoilt});
    }
    return exalt_settle(vm, mark, automaton_settle(vm, draft, KEEP_DIFFERENCE));
}

ELEMENTWISE(path_span, "_SPAN", PATH) {
    return repetition(vm, *in[0], false);
}

ELEMENTWISE(path_break, "_BREAK", PATH) {
    return repetition(vm, *in[0], true);
}

/* Replacement runs the path beside a matcher for the old text. A state of the draft is a state of
 * the path, with how many of the old text's characters have been read but not yet written. One more
 * layer copies what follows a first replacement. */
typedef struct Rewriting {
    Vm *vm;
    Automaton *draft;
    Text old;
    Text new;
    uint32_t *codes;
    uint32_t length;
    bool every;
    uint32_t *states; /* the draft's number for each pair, plus one; 0 until it is reached */
    uint32_t *queue;
    size_t queued;
    bool has_matched;
} Rewriting;

static uint32_t reach(Rewriting *rewriting, uint32_t state, uint32_t matched) {
    const uint32_t pair = state * (rewriting->length + 1) + matched;
    if (rewriting->states[pair] == 0) {
        rewriting->states[pair] = automaton_add_state(rewriting->vm, rewriting->draft, 0) + 1;
        rewriting->queue[rewriting->queued++] = pair;
    }
    return rewriting->states[pair] - 1;
}

/* Writes the first characters of the old text. */
static uint32_t flush(const Rewriting *rewriting, uint32_t from, uint32_t count) {
    return spell(rewriting->vm, rewriting->draft, from,
                 text_slice(rewriting->old, 0, characters_skip(rewriting->old, count)));
}

/* How much of the old text is matched after one more character. */
static uint32_t still_matched(const Rewriting *rewriting, uint32_t matched, uint32_t code) {
    const uint32_t *codes = rewriting->codes;
    uint32_t length = matched + 1;
    while (length > 0 && (codes[length - 1] != code || memcmp(codes, codes + matched + 1 - length,
                                                              (length - 1) * sizeof *codes) != 0)) {
        length--;
    }
    return length;
}

static void rewrite_move(Rewriting *rewriting, uint32_t from, uint32_t matched, Move move) {
    Vm *vm = rewriting->vm;
    Automaton *draft = rewriting->draft;
    for (uint32_t low = move.low; low <= move.high;) {
        const uint32_t next = still_matched(rewriting, matched, low);
        uint32_t high = next != 0 ? low : move.high;
        for (uint32_t index = 0; index < rewriting->length; index++) {
            const uint32_t code = rewriting->codes[index];
            high = code > low && code <= high ? code - 1 : high;
        }
        if (next == 0) {
            const uint32_t written = flush(rewriting, from, matched);
            automaton_add_move(vm, draft, (Move){written, low, high, reach(rewriting, move.to, 0)});
        } else {
            const bool is_whole = next == rewriting->length;
            const uint32_t written = is_whole ? spell(vm, draft, from, rewriting->new)
                                              : flush(rewriting, from, matched + 1 - next);
            automaton_link(vm, draft, written,
                           reach(rewriting, move.to, is_whole && rewriting->every ? 0 : next));
            rewriting->has_matched |= is_whole;
        }
        low = high + 1;
    }
}

Value path_replace(Vm *vm, Value path, Text old, Text new, bool every) {
    const size_t mark = exalt_mark(vm);
    const Automaton *source = as_automaton(vm, path);
    const uint32_t length = (uint32_t)characters_count(old);
    const size_t pairs = source->marks.count * (length + 1);
    Rewriting rewriting = {vm, automaton_new(vm), old, new, .length = length, .every = every};
    rewriting.codes = exalt_workspace(vm, length, sizeof(uint32_t));
    rewriting.states = exalt_workspace(vm, 2 * pairs, sizeof(uint32_t));
    rewriting.queue = rewriting.states + pairs;
    for (size_t index = 0, offset = 0; index < length; index++) {
        rewriting.codes[index] = characters_next(old, &offset);
    }
    reach(&rewriting, 0, 0);
    for (size_t done = 0; done < rewriting.queued; done++) {
        const uint32_t state = rewriting.queue[done] / (length + 1);
        const uint32_t matched = rewriting.queue[done] % (length + 1);
        const uint32_t from = reach(&rewriting, state, matched);
        if (source->marks.items[state]) {
            const uint32_t end = flush(&rewriting, from, matched % length);
            rewriting.draft->marks.items[end] = FINAL_IN_FIRST;
        }
        for (uint32_t index = source->starts[state]; index < source->starts[state + 1]; index++) {
            const Move move = source->moves.items[index];
            if (matched < length) {
                rewrite_move(&rewriting, from, matched, move);
            } else {
                automaton_add_move(
                    vm, rewriting.draft,
                    (Move){from, move.low, move.high, reach(&rewriting, move.to, length)});
            }
        }
    }
    exalt_state(vm)->missed |= !rewriting.has_matched;
    return exalt_settle(vm, mark, automaton_settle(vm, rewriting.draft, KEEP_UNION));
}

bool path_is_empty(Value path) {
    return automaton_of(path)->moves.count == 0 && !automaton_of(path)->marks.items[0];
}

/* It is finite if taking away states that nothing leads to leaves none. */
bool path_is_finite(Value path) {
    const Automaton *automaton = automaton_of(path);
    const size_t count = automaton->marks.count;
    uint32_t *entries = memory_allocate_zeroed(2 * count, sizeof(uint32_t));
    uint32_t *queue = entries + count;
    for (size_t index = 0; index < automaton->moves.count; index++) {
        entries[automaton->moves.items[index].to]++;
    }
    size_t queued = entries[0] == 0;
    for (size_t done = 0; done < queued; done++) {
        for (uint32_t index = automaton->starts[queue[done]];
             index < automaton->starts[queue[done] + 1]; index++) {
            const uint32_t to = automaton->moves.items[index].to;
            if (--entries[to] == 0) {
                queue[queued++] = to;
            }
        }
    }
    memory_free(entries);
    return queued == count;
}

bool path_contains(Value path, Text text) {
    const Automaton *automaton = automaton_of(path);
    uint32_t state = 0;
    for (size_t offset = 0; offset < text.length;) {
        const uint32_t code = characters_next(text, &offset);
        uint32_t index = automaton->starts[state];
        while (index < automaton->starts[state + 1] && automaton->moves.items[index].high < code) {
            index++;
        }
        if (index == automaton->starts[state + 1] || automaton->moves.items[index].low > code) {
            return false;
        }
        state = automaton->moves.items[index].to;
    }
    return automaton->marks.items[state] != 0;
}

/* A place in the walk over a finite path: the next move and character to try from a state. */
typedef struct Step {
    uint32_t state;
    uint32_t move;
    uint32_t tried;
    uint32_t length; /* of the text so far */
} Step;

Value path_members(Vm *vm, Value path) {
    const Automaton *automaton = automaton_of(path);
    const size_t mark = exalt_mark(vm);
    const bool is_finite = path_is_finite(path);
    Value *members = array_growing(vm);
    Step *steps = exalt_workspace(vm, automaton->marks.count + 1, sizeof(Step));
    Buffer *text = vm_scratch(vm);
    size_t bytes = 0;
    bool has_arrived = true;
    for (size_t depth = 1; depth != 0;) {
        Step *step = &steps[depth - 1];
        if (!is_finite || array_of(*members)->count > EXALT_LIMIT_MEMBERS ||
            bytes > EXALT_LIMIT_BYTES) {
            EXALT_ERROR(vm, "this PATH has too many values to list: the limit is %d",
                        EXALT_LIMIT_MEMBERS);
        }
        if (has_arrived && automaton->marks.items[step->state]) {
            bytes += text->length;
            array_push(vm, members, exalt_hold(vm, string_from_text(buffer_text(text))));
            value_release(vm_unhold(vm));
        }
        has_arrived = step->move < automaton->starts[step->state + 1];
        if (!has_arrived) {
            depth--;
            continue;
        }
        const Move move = automaton->moves.items[step->move];
        text->length = step->length;
        characters_append(text, move.low + step->tried++);
        if (move.low + step->tried > move.high) {
            step->move++;
            step->tried = 0;
        }
        steps[depth++] = (Step){move.to, automaton->starts[move.to], 0, (uint32_t)text->length};
    }
    return exalt_settle(vm, mark, value_copy(members));
}
