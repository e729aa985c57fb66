/* Finding where the depth of the stack is known.
 *
 * A walk follows every path through a structure or a function, counting depth from 0 at its start.
 * The depth is known if all paths that meet agree on it. Whatever is known of the whole is known of
 * each part, which lowering relies on. Code after an exit is not walked, and is not lowered. */
#include "frontends/usm/outline.h"

/* A point where paths meet. */
typedef struct Meeting {
    bool reached;
    int depth;
} Meeting;

typedef struct Walk {
    const Outline *outline;
    bool known;
    Meeting here;
    int lowest;
    int highest;
    VECTOR(int) loops; /* the depth at the head of each loop that the walk has entered */
    Meeting *returns;  /* NULL unless a whole function is being walked */
} Walk;

static void walk_block(Walk *walk, const Syntax *block);

static void move(Walk *walk, int taken, int given) {
    const int bottom = walk->here.depth - taken;
    walk->here.depth = bottom + given;
    walk->lowest = bottom < walk->lowest ? bottom : walk->lowest;
    walk->highest = walk->here.depth > walk->highest ? walk->here.depth : walk->highest;
    walk->known &= walk->highest - walk->lowest <= USM_MOST_PENDING;
}

static void go_to(Walk *walk, Meeting *meeting) {
    if (walk->here.reached) {
        walk->known &= !meeting->reached || meeting->depth == walk->here.depth;
        *meeting = walk->here;
    }
    walk->here.reached = false;
}

static bool needs_whole_stack(const Outline *outline, Method method) {
    switch (method.kind) {
    case METHOD_COUNT:
    case METHOD_CLEAR:
        return true;
    case METHOD_FUNCTION:
        return method.function->convention == CONVENTION_STACK;
    case METHOD_PROCEDURE:
    case METHOD_UNKNOWN:
        /* At a prompt the name may be that of a function typed earlier. */
        return outline->interactive || method.takes != TAKES_OPERANDS;
    default:
        return false;
    }
}

static void walk_call(Walk *walk, const Syntax *call) {
    const Method method = usm_resolve(walk->outline, call);
    if (needs_whole_stack(walk->outline, method)) {
        walk->known = false;
    } else if (method.kind == METHOD_UNKNOWN ||
               (method.function != NULL && method.function->convention == CONVENTION_UNDECIDED)) {
        walk->here.reached = false;
    } else {
        move(walk, method.inputs, method.results);
        move(walk, (int)call->count, 0);
    }
}

static void walk_arms(Walk *walk, Syntax *const *arms, size_t count) {
    const Meeting start = walk->here;
    Meeting end = {0};
    bool exhaustive = false;
    for (size_t index = 0; index < count && !exhaustive; index++) {
        exhaustive = arms[index]->children[0] == NULL;
        walk_block(walk, usm_body(arms[index]));
        go_to(walk, &end);
        walk->here = start;
    }
    if (!exhaustive) {
        go_to(walk, &end);
    }
    walk->here = end;
}

static void walk_loop(Walk *walk, const Syntax *loop) {
    Meeting head = walk->here;
    VECTOR_PUSH(&walk->loops, head.depth);
    walk_block(walk, usm_body(loop));
    go_to(walk, &head);
    walk->loops.count--;
    walk->here = head;
}

static void walk_exit(Walk *walk, const Syntax *exit) {
    if (exit->kind == USM_RETURN) {
        move(walk, 0, (int)exit->count);
        if (walk->returns != NULL) {
            go_to(walk, walk->returns);
        }
    } else if ((size_t)exit->detail <= walk->loops.count) {
        go_to(walk, &(Meeting){true, walk->loops.items[walk->loops.count - (size_t)exit->detail]});
    }
    walk->here.reached = false;
}

static void walk_node(Walk *walk, const Syntax *node) {
    switch (node->kind) {
    case USM_PHRASE:
        walk_block(walk, node);
        break;
    case USM_CALL:
        walk_call(walk, node);
        break;
    case USM_IF:
        walk_arms(walk, (Syntax *[]){(Syntax *)node}, 1);
        break;
    case USM_SELECT:
        walk_arms(walk, node->children[1]->children, node->children[1]->count);
        break;
    case USM_WHILE:
    case USM_REPEAT:
        walk_loop(walk, node);
        break;
    case USM_BREAK:
    case USM_RETURN:
        walk_exit(walk, node);
        break;
    case USM_FUNCTION:
        break;
    default:
        move(walk, 0, 1);
    }
}

static void walk_block(Walk *walk, const Syntax *block) {
    for (size_t index = 0; index < block->count && walk->known && walk->here.reached; index++) {
        walk_node(walk, block->children[index]);
    }
}

Balance usm_balance(const Outline *outline, const Syntax *structure) {
    Walk walk = {.outline = outline, .known = true, .here.reached = true};
    walk_node(&walk, structure);
    VECTOR_FREE(&walk.loops);
    return (Balance){walk.known, -walk.lowest,
                     walk.here.reached ? walk.here.depth - walk.lowest : 0};
}

/* A function that reaches below its inputs may do so on some paths only, so its callers cannot
 * fetch those values for it without risking an underflow that the program would not have had. */
static void reconsider(const Outline *outline, Function *function) {
    Meeting returns = {0};
    Walk walk = {.outline = outline, .known = true, .here.reached = true, .returns = &returns};
    walk_block(&walk, function->definition->children[1]);
    if (walk.here.reached) {
        walk_exit(&walk, function->definition->children[2]);
    }
    VECTOR_FREE(&walk.loops);
    if (!walk.known || walk.lowest < 0 || outline->interactive) {
        function->convention = CONVENTION_STACK;
    } else if (returns.reached) {
        function->convention = CONVENTION_FIXED;
        function->results = returns.depth;
    }
}

typedef VECTOR(Function *) Queue;

static void enqueue(Queue *queue, Function *const *functions, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (!functions[index]->queued && functions[index]->convention != CONVENTION_STACK) {
            functions[index]->queued = true;
            VECTOR_PUSH(queue, functions[index]);
        }
    }
}

static void drain(const Outline *outline, Queue *queue) {
    for (size_t next = 0; next < queue->count; next++) {
        Function *function = queue->items[next];
        const Convention before = function->convention;
        function->queued = false;
        reconsider(outline, function);
        if (function->convention != before) {
            enqueue(queue, function->callers.items, function->callers.count);
        }
    }
    queue->count = 0;
}

/* A call of an undecided function is taken not to return, so recursion is settled by its base
 * case and then confirmed. Conventions only advance, so each function changes at most twice. */
void usm_choose_conventions(Outline *outline) {
    Queue queue = {0};
    enqueue(&queue, outline->functions.items, outline->functions.count);
    drain(outline, &queue);
    for (size_t index = 0; index < outline->functions.count; index++) {
        Function *function = outline->functions.items[index];
        if (function->convention == CONVENTION_UNDECIDED) {
            function->convention = CONVENTION_STACK;
            enqueue(&queue, function->callers.items, function->callers.count);
        }
    }
    drain(outline, &queue);
    VECTOR_FREE(&queue);
}
