/* The subset construction. */
#include "runtime/exalt/automaton.h"

#include <stdlib.h>

enum {
    /* States looked at while settling, which bounds its time and memory. */
    MOST_WORK = 30 * EXALT_LIMIT_PATH
};

static void destroy(Object *object) {
    Automaton *automaton = (Automaton *)object;
    VECTOR_FREE(&automaton->marks);
    VECTOR_FREE(&automaton->moves);
    memory_free(automaton->starts);
}

const ObjectClass exalt_automaton_class = {"path", destroy};

Automaton *automaton_new(Vm *vm) {
    Automaton *automaton = object_new(&exalt_automaton_class, sizeof *automaton);
    automaton->datum.kind = KIND_PATH;
    vm_hold(vm, value_object(&automaton->datum.object));
    return automaton;
}

static void check_size(Vm *vm, size_t size, size_t limit) {
    if (size >= limit) {
        EXALT_ERROR(vm,
                    "this path is too intricate: its automaton is limited to %d states and moves",
                    EXALT_LIMIT_PATH);
    }
}

uint32_t automaton_add_state(Vm *vm, Automaton *draft, uint8_t mark) {
    check_size(vm, draft->marks.count + draft->moves.count, EXALT_LIMIT_PATH);
    VECTOR_PUSH(&draft->marks, mark);
    return (uint32_t)draft->marks.count - 1;
}

void automaton_add_move(Vm *vm, Automaton *draft, Move move) {
    check_size(vm, draft->marks.count + draft->moves.count, EXALT_LIMIT_PATH);
    VECTOR_PUSH(&draft->moves, move);
}

uint32_t automaton_include(Vm *vm, Automaton *draft, const Automaton *path, uint8_t mark) {
    const uint32_t base = (uint32_t)draft->marks.count;
    for (size_t state = 0; state < path->marks.count; state++) {
        automaton_add_state(vm, draft, path->marks.items[state] != 0 ? mark : 0);
    }
    for (size_t index = 0; index < path->moves.count; index++) {
        const Move move = path->moves.items[index];
        automaton_add_move(vm, draft,
                           (Move){move.from + base, move.low, move.high, move.to + base});
    }
    return base;
}

static int order_numbers(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left;
    const uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static int order_moves(const void *left, const void *right) {
    const Move *a = left;
    const Move *b = right;
    return a->from != b->from ? order_numbers(&a->from, &b->from) : order_numbers(&a->low, &b->low);
}

static void index_moves(Automaton *automaton) {
    if (automaton->moves.count != 0) {
        qsort(automaton->moves.items, automaton->moves.count, sizeof(Move), order_moves);
    }
    automaton->starts = memory_allocate_zeroed(automaton->marks.count + 1, sizeof(uint32_t));
    for (size_t index = 0; index < automaton->moves.count; index++) {
        automaton->starts[automaton->moves.items[index].from + 1]++;
    }
    for (size_t state = 0; state < automaton->marks.count; state++) {
        automaton->starts[state + 1] += automaton->starts[state];
    }
}

/* The draft's states that one settled state stands for. Those without moves of their own are left
 * out, which merges many equivalent states. The marks of all come last. */
typedef struct Subset {
    uint32_t state;
    uint32_t count;
    uint32_t members[];
} Subset;

typedef VECTOR(uint32_t) Numbers;

/* An object, so that an error frees it. */
typedef struct Settling {
    Object object;
    Vm *vm;
    const Automaton *draft;
    Automaton *result;
    Combination combination;
    Arena arena;
    Table known;
    VECTOR(const Subset *) subsets;
    Numbers pending, members, bounds;
    VECTOR(Move) moves;
    uint32_t *seen; /* the visit at which each state of the draft was last reached */
    uint32_t visit;
    size_t work;
} Settling;

static void destroy_settling(Object *object) {
    Settling *settling = (Settling *)object;
    arena_free(&settling->arena);
    table_free(&settling->known);
    VECTOR_FREE(&settling->subsets);
    VECTOR_FREE(&settling->pending);
    VECTOR_FREE(&settling->members);
    VECTOR_FREE(&settling->bounds);
    VECTOR_FREE(&settling->moves);
}

/* Follows empty moves from the pending states into `members`, and gives their marks. */
static uint32_t close_pending(Settling *settling) {
    const Automaton *draft = settling->draft;
    uint32_t marks = 0;
    settling->visit++;
    settling->members.count = 0;
    while (settling->pending.count != 0) {
        const uint32_t state = settling->pending.items[--settling->pending.count];
        if (settling->seen[state] == settling->visit) {
            continue;
        }
        check_size(settling->vm, settling->work++, MOST_WORK);
        settling->seen[state] = settling->visit;
        marks |= draft->marks.items[state];
        bool reads = false;
        for (uint32_t index = draft->starts[state]; index < draft->starts[state + 1]; index++) {
            const Move move = draft->moves.items[index];
            reads |= move.low <= move.high;
            if (move.low > move.high) {
                VECTOR_PUSH(&settling->pending, move.to);
            }
        }
        if (reads) {
            VECTOR_PUSH(&settling->members, state);
        }
    }
    return marks;
}

static uint32_t state_of_pending(Settling *settling) {
    const uint32_t marks = close_pending(settling);
    Numbers *members = &settling->members;
    VECTOR_PUSH(members, marks);
    qsort(members->items, members->count - 1, sizeof(uint32_t), order_numbers);
    const size_t size = members->count * sizeof(uint32_t);
    const Subset *known = table_get(&settling->known, (Text){(const char *)members->items, size});
    if (known != NULL) {
        return known->state;
    }
    const bool is_final =
        combination_keeps(settling->combination, marks & FINAL_IN_FIRST, marks & FINAL_IN_SECOND);
    Subset *subset = arena_allocate(&settling->arena, sizeof(Subset) + size);
    subset->state = automaton_add_state(settling->vm, settling->result, is_final);
    subset->count = (uint32_t)members->count - 1;
    memcpy(subset->members, members->items, size);
    table_put(&settling->known, (Text){(const char *)subset->members, size}, subset);
    VECTOR_PUSH(&settling->subsets, subset);
    return subset->state;
}

/* Cuts the characters into runs on which all the subset's moves agree, and makes a move of each. */
static void expand(Settling *settling, const Subset *subset) {
    const Automaton *draft = settling->draft;
    Numbers *bounds = &settling->bounds;
    bounds->count = settling->moves.count = 0;
    for (size_t member = 0; member < subset->count; member++) {
        const uint32_t state = subset->members[member];
        for (uint32_t index = draft->starts[state]; index < draft->starts[state + 1]; index++) {
            const Move move = draft->moves.items[index];
            if (move.low <= move.high) {
                VECTOR_PUSH(&settling->moves, move);
                VECTOR_PUSH(bounds, move.low);
                VECTOR_PUSH(bounds, move.high + 1);
            }
        }
    }
    if (bounds->count != 0) {
        qsort(bounds->items, bounds->count, sizeof(uint32_t), order_numbers);
    }
    for (size_t run = 0; run + 1 < bounds->count; run++) {
        const uint32_t low = bounds->items[run];
        const uint32_t end = bounds->items[run + 1];
        for (size_t index = 0; low != end && index < settling->moves.count; index++) {
            const Move move = settling->moves.items[index];
            if (move.low <= low && low <= move.high) {
                VECTOR_PUSH(&settling->pending, move.to);
            }
        }
        if (settling->pending.count != 0) {
            settling->work += settling->moves.count / 16;
            automaton_add_move(settling->vm, settling->result,
                               (Move){subset->state, low, end - 1, state_of_pending(settling)});
        }
    }
}

/* Marks each state from which a final one can be reached, by walking the moves backwards. */
static uint32_t *find_live(Vm *vm, const Automaton *full) {
    const size_t count = full->marks.count;
    uint32_t *live = exalt_workspace(vm, 2 * count, sizeof(uint32_t));
    uint32_t *stack = live + count;
    size_t depth = 0;
    Automaton *reversed = automaton_new(vm);
    automaton_include(vm, reversed, full, 1);
    for (size_t index = 0; index < reversed->moves.count; index++) {
        Move *move = &reversed->moves.items[index];
        *move = (Move){move->to, move->low, move->high, move->from};
    }
    index_moves(reversed);
    for (uint32_t state = 0; state < count; state++) {
        live[state] = full->marks.items[state];
        stack[depth] = state;
        depth += live[state];
    }
    while (depth != 0) {
        const uint32_t state = stack[--depth];
        for (uint32_t index = reversed->starts[state]; index < reversed->starts[state + 1];
             index++) {
            const uint32_t before = reversed->moves.items[index].to;
            if (!live[before]) {
                live[before] = 1;
                stack[depth++] = before;
            }
        }
    }
    return live;
}

static Value trimmed(Vm *vm, const Automaton *full) {
    const uint32_t *live = find_live(vm, full);
    uint32_t *numbers = exalt_workspace(vm, full->marks.count, sizeof(uint32_t));
    Automaton *path = automaton_new(vm);
    for (size_t state = 0; state < full->marks.count; state++) {
        if (state == 0 || live[state]) {
            numbers[state] = automaton_add_state(vm, path, full->marks.items[state]);
        }
    }
    for (size_t index = 0; index < full->moves.count; index++) {
        const Move move = full->moves.items[index];
        if (live[move.to]) {
            automaton_add_move(vm, path,
                               (Move){numbers[move.from], move.low, move.high, numbers[move.to]});
        }
    }
    index_moves(path);
    return vm_unhold(vm);
}

Value automaton_settle(Vm *vm, Automaton *draft, Combination combination) {
    static const ObjectClass class = {"settling", destroy_settling};
    const size_t mark = exalt_mark(vm);
    index_moves(draft);
    Settling *settling = object_new(&class, sizeof *settling);
    vm_hold(vm, value_object(&settling->object));
    settling->vm = vm;
    settling->draft = draft;
    settling->combination = combination;
    settling->seen = exalt_workspace(vm, draft->marks.count, sizeof(uint32_t));
    settling->result = automaton_new(vm);
    VECTOR_PUSH(&settling->pending, 0);
    state_of_pending(settling);
    for (size_t index = 0; index < settling->subsets.count; index++) {
        expand(settling, settling->subsets.items[index]);
    }
    return exalt_settle(vm, mark, trimmed(vm, settling->result));
}
