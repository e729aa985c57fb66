/* Typed loops, printing, input, and conditions that a statement may handle.
 *
 * A support routine that fails calls `signal`. That ends the program unless a handler is waiting:
 * then it notes the condition and goes on, and the code under the handler looks after each step. */
#include "backends/source/import/typed.h"

static Typed no_value(Importer *importer) {
    return typed_scalar(term_leaf(importer->arena, TERM_OMITTED), TYPE_VOID);
}

static Term *global(Importer *importer, const char *name) {
    return term_variable(importer->arena, link_support_symbol(importer->translation, name));
}

static void set_global(Importer *importer, const char *name, Term *value) {
    import_emit(importer, term_assign(importer->arena,
                                      link_support_symbol(importer->translation, name), value));
}

static Term *has_failed(Importer *importer) {
    return term_not(importer->arena, APPLY(importer->arena, P_EQUAL, global(importer, "%condition"),
                                           import_text(importer, "")));
}

bool typed_is_careful(const Importer *importer) {
    return importer->handler != 0 || importer->site.caught;
}

static Term *unwinding(Importer *importer) {
    Term *nothing = term_integer(importer->arena, 0);
    return importer->handler != 0
               ? term_marked(importer->arena, TERM_LEAVE, importer->handler)
               : term_new(importer->arena, TERM_RETURN, &nothing, importer->routine->returns_value);
}

void typed_check(Importer *importer) {
    if (typed_is_careful(importer)) {
        import_emit(importer,
                    term_if(importer->arena, has_failed(importer), unwinding(importer), NULL));
    }
}

Term *typed_checked(Importer *importer, Term *term) {
    if (!typed_is_careful(importer) ||
        (term->kind == TERM_APPLY && primitive_info(term->primitive)->impact < IMPACT_FAILS) ||
        term_is_atom(term)) {
        return term;
    }
    term->caught = true;
    term = import_hold(importer, term);
    typed_check(importer);
    return term;
}

static void signal_term(Importer *importer, Term *code) {
    if (typed_is_careful(importer)) {
        set_global(importer, "%condition", code);
        import_emit(importer, unwinding(importer));
    } else {
        import_emit(importer, APPLY(importer->arena, P_FAIL, code));
    }
}

void typed_signal(Importer *importer, Text code) {
    signal_term(importer, term_constant(importer->arena, code));
}

void typed_signal_if(Importer *importer, Term *condition) {
    Block *outer = importer->block;
    Block block = {term_leaf(importer->arena, TERM_SEQUENCE), NULL};
    importer->block = &block;
    typed_signal(importer, TEXT("ERR"));
    importer->block = outer;
    import_emit(importer, term_if(importer->arena, condition, block.statements, NULL));
}

static void count_handlers(Importer *importer, Primitive change) {
    Term *count = APPLY(importer->arena, change, global(importer, "%handlers"),
                        term_integer(importer->arena, 1));
    count->plain = true;
    set_global(importer, "%handlers", count);
}

void typed_try(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    const int outer = importer->handler;
    count_handlers(importer, P_ADD);
    importer->handler = translation_label(importer->translation);
    import_emit(importer, term_scope(arena, importer->handler,
                                     import_body(importer, node->children[0], false)));
    importer->handler = outer;
    count_handlers(importer, P_SUBTRACT);
    Symbol *latest = link_support_symbol(importer->translation, "%latest");
    Symbol *condition = link_support_symbol(importer->translation, "%condition");
    Term *handler = SEQUENCE(arena, term_assign(arena, latest, term_variable(arena, condition)),
                             term_assign(arena, condition, import_text(importer, "")),
                             import_body(importer, node->children[1], false));
    import_emit(importer, term_if(arena, has_failed(importer), handler, NULL));
}

static Typed condition_is(Importer *importer, const IrNode *node) {
    if (text_is(node->children[0]->text, "FLO")) {
        return typed_refuse(importer, "the condition FLO, which depends on the range of a REAL,");
    }
    return typed_scalar(APPLY(importer->arena, P_EQUAL, global(importer, "%latest"),
                              import_value(importer, node->children[0])),
                        TYPE_LOGICAL);
}

static Typed resume(Importer *importer, const IrNode *node) {
    (void)node;
    signal_term(importer, global(importer, "%latest"));
    return no_value(importer);
}

static Typed missed(Importer *importer, const IrNode *node) {
    (void)node;
    return typed_scalar(global(importer, "%missed"), TYPE_LOGICAL);
}

static Typed present(Importer *importer, const IrNode *node) {
    const Symbol *symbol = import_place(importer, node->children[0]);
    const Routine *routine = importer->routine;
    bool given = true;
    for (size_t i = 0; i < routine->parameter_count; i++) {
        given &= routine->parameters[i] != symbol ||
                 importer->site.signature->parameters[i].type != TYPE_VOID;
    }
    return typed_scalar(term_integer(importer->arena, given), TYPE_LOGICAL);
}

static Typed scalar(Importer *importer, const IrNode *node) {
    const Typed value = typed_value(importer, node->children[0]);
    if (value.form.rank == 0 &&
        (node->operation != OP_CONDITION_TEST || value.form.type == TYPE_LOGICAL)) {
        return value;
    }
    typed_signal(importer, TEXT("ERR"));
    return typed_scalar(scalar_empty(importer, value.form.type), value.form.type);
}

static Typed empty(Importer *importer, const IrNode *node) {
    return text_is(node->children[0]->text, "MUTABLE")
               ? typed_refuse(importer, "MUTABLE values")
               : typed_refuse(importer, "sets, paths, lists and addresses");
}

static void check_step(Importer *importer, Term *step) {
    if (step->kind != TERM_CONSTANT || term_is_text(step, "0")) {
        typed_signal_if(importer, APPLY(importer->arena, P_EQUAL, import_again(importer, step),
                                        term_integer(importer->arena, 0)));
    }
}

static Term *bound(Importer *importer, const IrNode *node) {
    const Typed value = typed_value(importer, node);
    if (value.form.rank > 0 || value.form.type == TYPE_COMPLEX || value.form.type == TYPE_TEXT) {
        return typed_refuse(importer, "a loop with such a bound").term;
    }
    return value.form.type == TYPE_MIXED ? APPLY(importer->arena, P_NUMBER, value.term)
                                         : value.term;
}

/* On its own, it starts a loop that runs at least once. */
static Typed count(Importer *importer, const IrNode *node) {
    check_step(importer, bound(importer, node->children[2]));
    import_emit(importer, term_assign(importer->arena, import_place(importer, node->children[0]),
                                      bound(importer, node->children[1])));
    return no_value(importer);
}

static bool has_gosub(const IrNode *node) {
    bool found = node->kind == IR_ENTRY;
    for (size_t i = 0; i < node->count && !found; i++) {
        found = has_gosub(node->children[i]);
    }
    return found;
}

/* A parameter may be another's second name, and a GOSUB shares every variable. */
static bool may_move_counter(Importer *importer, const IrNode *loop) {
    const IrNode *counter = loop->children[2]->children[0];
    const bool is_shared =
        routine_has_parameter(importer->routine, import_place(importer, counter)) ||
        has_gosub(importer->site.function);
    return is_shared ? ir_may_change(loop->children[1], counter)
                     : typed_changes(loop->children[1], counter);
}

Term **typed_bounds(Importer *importer, const IrNode *loop) {
    Arena *arena = importer->arena;
    const IrNode *enter = loop->children[0];
    const IrNode *again = loop->children[2];
    Term **bounds = ARENA_ARRAY(arena, Term *, 3);
    bounds[0] = bound(importer, ir_is_none(enter) ? again->children[0] : enter->children[1]);
    if (bounds[0]->kind == TERM_CONSTANT && again->children[0]->type == TYPE_INT64 &&
        !term_to_integer(bounds[0], &(int64_t){0})) {
        typed_refuse(importer, "a loop that starts at 19 digits");
    }
    bounds[1] = bound(importer, again->children[1]);
    bounds[2] = bound(importer, again->children[2]);
    if (!ir_is_none(enter)) {
        check_step(importer, bounds[1]);
        return bounds;
    }
    /* A loop that runs at least once is a count whose limit is not before its start. */
    if (bounds[1]->kind != TERM_CONSTANT || may_move_counter(importer, loop)) {
        return NULL;
    }
    bounds[0] = import_take_start(importer, bounds[0]);
    const bool down = bounds[1]->text.bytes[0] == '-';
    int64_t start;
    int64_t limit;
    if (!term_to_integer(bounds[0], &start) || !term_to_integer(bounds[2], &limit) ||
        (down ? start < limit : start > limit)) {
        bounds[0] = import_hold(importer, bounds[0]);
        Term *is_before =
            APPLY(arena, down ? P_GREATER : P_LESS, bounds[2], import_again(importer, bounds[0]));
        bounds[2] = bounds[2]->kind == TERM_OMITTED
                        ? bounds[2]
                        : term_select(arena, is_before, import_again(importer, bounds[0]),
                                      import_again(importer, bounds[2]));
    }
    return bounds;
}

/* A matrix is written as one text, whose line ends do not reset the target's column. */
static bool has_tab(const IrNode *node) {
    bool found = ir_is_operation(node, OP_PRINT_TAB);
    for (size_t i = 0; i < node->count && !found; i++) {
        found = has_tab(node->children[i]);
    }
    return found;
}

static Typed print(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    Typed *items = typed_values(importer, node->children, node->count);
    Term *line = NULL;
    for (size_t i = 0; i < node->count; i++) {
        if (items[i].form.rank > 1 && node->operation == OP_PRINT_OPEN &&
            has_tab(importer->site.module.tree)) {
            typed_refuse(importer, "an open line after a matrix, in a program that uses _TAB,");
        }
        Term *text = items[i].form.rank > 0 ? typed_array_show(importer, items[i])
                                            : scalar_show(importer, items[i]);
        if (line != NULL) {
            Term *parts[] = {line, import_text(importer, " "), text};
            parts[1] = import_apply(importer, P_JOIN, parts, 2);
            text = import_apply(importer, P_JOIN, parts + 1, 2);
        }
        line = text;
    }
    if (line != NULL) {
        import_emit(importer, APPLY(arena, P_WRITE, line));
    }
    if (node->operation == OP_PRINT_LINE) {
        import_emit(importer, term_apply(arena, P_NEW_LINE, NULL, 0));
    }
    return no_value(importer);
}

static Typed tab(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    Term *column = scalar_whole(importer, typed_value(importer, node->children[0]));
    Term *before = APPLY(arena, P_SUBTRACT, column, term_integer(arena, 1));
    import_emit(importer, import_apply(importer, P_TAB, &before, 1));
    return no_value(importer);
}

static Typed read_one(Importer *importer, IrType type) {
    Typed word = typed_scalar(
        import_hold(importer, link_call(importer->translation, "input", NULL, 0)), TYPE_TEXT);
    typed_check(importer);
    Typed operands[] = {word, typed_scalar(import_text(importer, type == TYPE_INT64     ? "INTEGER"
                                                                 : type == TYPE_REAL    ? "REAL"
                                                                 : type == TYPE_LOGICAL ? "LOGICAL"
                                                                 : type == TYPE_TEXT    ? "STRING"
                                                                 : type == TYPE_COMPLEX ? "COMPLEX"
                                                                                        : ""),
                                           TYPE_TEXT)};
    return scalar_apply(importer, OP_CONVERT_TEXT, operands, 2);
}

static Typed input(Importer *importer, const IrNode *node) {
    const Typed like = typed_value(importer, node->children[0]);
    if (!importer->translation->backend->has_files) {
        return typed_refuse(importer, "INPUT");
    }
    if (like.form.rank == 0) {
        return read_one(importer, like.form.type);
    }
    Typed result = typed_array_new(importer, like.form.type, like.form.rank);
    typed_array_set_shape(importer, result, typed_array_shape(importer, like));
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, like));
    typed_array_store(importer, &result, typed_array_loop_index(importer, &loop),
                      read_one(importer, like.form.type));
    typed_array_loop_close(importer, &loop);
    return result;
}

TypedRule *statement_rule(Operation operation) {
    static TypedRule *const rules[OPERATION_COUNT] = {
        [OP_CONDITION_IS] = condition_is,
        [OP_CONDITION_RESUME] = resume,
        [OP_CONDITION_MISSED] = missed,
        [OP_CONDITION_TEST] = scalar,
        [OP_CONVERT_SCALAR] = scalar,
        [OP_CONVERT_EMPTY] = empty,
        [OP_VARIABLE_PRESENT] = present,
        [OP_NUMBER_COUNT] = count,
        [OP_PRINT_LINE] = print,
        [OP_PRINT_OPEN] = print,
        [OP_PRINT_TAB] = tab,
        [OP_INPUT_READ] = input,
    };
    return rules[operation];
}
