/* _RO, _CF, _CFNI and _ES: the functions that are loops. */
#include "frontends/exalt/lower.h"

enum {
    MOST_GROUPS = 3,
    MOST_ITEMS = 6,
    MOST_PARTS = 3
};

/* Arguments by their place among semicolons, commas and colons. */
typedef struct Grid {
    const Syntax *at[MOST_GROUPS][MOST_ITEMS][MOST_PARTS];
} Grid;

/* False if any argument lies outside `items` and `parts` of its group. */
static bool read_grid(const Call *call, Grid *grid, const size_t *items, const size_t *parts) {
    size_t group = 0;
    size_t item = 0;
    size_t part = 0;
    for (size_t index = 0; index < call->count; index++) {
        const char separator = call->separators[index];
        group += separator == ';';
        item = separator == ';' ? 0 : item + (separator == ',');
        part = separator == ':' ? part + 1 : 0;
        if (strchr(" ;,:", separator) == NULL || group >= MOST_GROUPS || item >= items[group] ||
            part >= parts[group]) {
            return false;
        }
        grid->at[group][item][part] = call->items[index];
    }
    return true;
}

BUILTIN_LOWERING(term) {
    const Terms *terms = &lowering->terms;
    const Typed meanings[] = {terms->current,        terms->previous, terms->other,
                              terms->previous_other, terms->next,     terms->next_other};
    const Typed term = meanings[call->builtin->key[0] - '0'];
    return term.node != NULL
               ? term
               : exalt_error(lowering, call->where, "arguments",
                             "%s has no value in this part of a series", call->builtin->form);
}

static void add(Lowering *lowering, IrNode *block, IrNode *node) {
    ir_append(&lowering->builder, block, node);
}

static void set(Lowering *lowering, IrNode *block, Typed temporary, IrNode *value) {
    add(lowering, block, ir_assign(&lowering->builder, temporary.node, value));
}

static Typed new_flag(Lowering *lowering, IrNode *block, bool truth) {
    return exalt_temporary(lowering, block, exalt_scalar(IS_LOGICAL),
                           ir_logical(&lowering->builder, truth));
}

/* A term's type may change from one turn to the next. Before the first, it is zero. */
static Typed new_term(Lowering *lowering, IrNode *block) {
    return exalt_temporary(lowering, block, exalt_unknown(), ir_integer(&lowering->builder, 0));
}

static Typed lower_term(Lowering *lowering, Typed is_first, const Syntax *term,
                        const Syntax *first) {
    const Typed usual = exalt_expression(lowering, term);
    if (first == NULL) {
        return usual;
    }
    const Typed initial = exalt_expression(lowering, first);
    return exalt_typed(ir_if(&lowering->builder, is_first.node, initial.node, usual.node),
                       exalt_either_type(initial.type, usual.type));
}

static void leave_unless(Lowering *lowering, IrNode *body, const Syntax *condition, Typed term) {
    IrBuilder *builder = &lowering->builder;
    if (condition != NULL) {
        lowering->terms.current = term;
        IrNode *failure = lowering->failure;
        lowering->failure = NULL;
        add(lowering, body,
            ir_if(builder, ir_not(builder, exalt_condition(lowering, condition)),
                  ir_leave(builder, IR_BREAK, 1), NULL));
        lowering->failure = failure;
        lowering->terms.current = (Typed){0};
    }
}

static IrNode *no_terms(Lowering *lowering) {
    return ir_raise(&lowering->builder, "ERR", TEXT("this series has no terms"));
}

/* An empty sum is 0, and an empty product 1. */
static IrNode *when_empty(Lowering *lowering, const Syntax *function, Typed total) {
    if (function == NULL || function->kind != EXALT_OPERATOR ||
        (function->detail != OPERATOR_PLUS && function->detail != OPERATOR_TIMES)) {
        return no_terms(lowering);
    }
    const Typed identity = exalt_integer(lowering, function->detail == OPERATOR_TIMES);
    return total.type.rank > 0 ? no_terms(lowering)
                               : ir_assign(&lowering->builder, total.node,
                                           exalt_convert(lowering, identity, total.type).node);
}

/* for var { term = first ? initial : usual; unless while, break;
 *           total = first ? term : total op term; previous = term; first = _F } */
BUILTIN_LOWERING(series) {
    IrBuilder *builder = &lowering->builder;
    Grid grid = {0};
    if (!read_grid(call, &grid, (size_t[]){5, 1, 1}, (size_t[]){1, 2, 1}) ||
        (grid.at[0][3][0] == NULL && grid.at[2][0][0] == NULL)) {
        return exalt_wrong_form(lowering, call);
    }
    const Syntax *function = grid.at[0][0][0];
    IrNode *block = ir_block(builder);
    IrNode *body = ir_block(builder);
    const Counter counter = exalt_counter(lowering, block, grid.at[0][1][0], grid.at[0][2][0],
                                          grid.at[0][3][0], grid.at[0][4][0]);
    const Typed is_first = new_flag(lowering, block, true);
    const Terms outer = lowering->terms;
    const Typed previous = new_term(lowering, block);
    lowering->terms = (Terms){.previous = previous};
    const Typed value = lower_term(lowering, is_first, grid.at[1][0][0], grid.at[1][0][1]);
    const Typed term = exalt_keep(lowering, body, value);
    leave_unless(lowering, body, grid.at[2][0][0], term);
    lowering->terms = outer;

    const bool is_closed =
        exalt_same_type(exalt_combine(lowering, function, term, term).type, term.type);
    const StaticType type = is_closed ? exalt_either_type(term.type, term.type) : exalt_unknown();
    const Typed total = exalt_temporary(lowering, block, type, NULL);
    IrNode *combined = exalt_combine(lowering, function, total, term).node;
    add(lowering, body,
        ir_if(builder, is_first.node, ir_assign(builder, total.node, term.node),
              ir_assign(builder, total.node, combined)));
    set(lowering, body, previous, term.node);
    set(lowering, body, is_first, ir_logical(builder, false));
    add(lowering, block, ir_loop(builder, counter.enter, body, counter.again));
    add(lowering, block,
        ir_if(builder, is_first.node, when_empty(lowering, function, total), NULL));
    return exalt_finish(lowering, block, total);
}

/* The way down a continued fraction, which _CF and _CFNI share. */
typedef struct Descent {
    Grid grid;
    IrNode *block;
    Counter counter;
    Typed used[2]; /* the latest term of each expression that its condition let through */
    Typed second;  /* the latest of the second expression, let through or not */
    Typed count;   /* of the terms that were used */
    Typed last;    /* var, when the first expression was last used */
    Typed stored;  /* for _CF: all those terms */
} Descent;

static void use_term(Lowering *lowering, IrNode *body, const Descent *descent, Typed term) {
    IrBuilder *builder = &lowering->builder;
    set(lowering, body, descent->count,
        IR_APPLY(builder, OP_INT64_ADD, descent->count.node, ir_integer(builder, 1)));
    if (descent->stored.node != NULL) {
        add(lowering, body, IR_APPLY(builder, OP_MUTABLE_PUSH, descent->stored.node, term.node));
    }
}

static void descend(Lowering *lowering, Descent *descent, size_t part) {
    IrBuilder *builder = &lowering->builder;
    const Grid *grid = &descent->grid;
    IrNode *block = descent->block;
    IrNode *body = ir_block(builder);
    descent->counter = exalt_counter(lowering, block, grid->at[0][2][0], grid->at[0][3][0],
                                     grid->at[0][4][0], grid->at[0][5][0]);
    const Typed is_first = new_flag(lowering, block, true);
    const Typed previous[] = {new_term(lowering, block), new_term(lowering, block)};
    Typed terms[] = {new_term(lowering, block), descent->second = new_term(lowering, block)};
    descent->count =
        exalt_temporary(lowering, block, exalt_scalar(IS_INTEGER), ir_integer(builder, 0));
    descent->last = exalt_temporary(lowering, block, descent->counter.variable.type, NULL);
    for (size_t side = 0; side < 2; side++) {
        const Syntax *const *parts = grid->at[1][side];
        lowering->terms = (Terms){.previous = previous[side],
                                  .previous_other = previous[1 - side],
                                  .other = side == 1 ? terms[0] : (Typed){0}};
        const Syntax *usual = parts[part] == NULL ? parts[0] : parts[part];
        set(lowering, body, terms[side],
            lower_term(lowering, is_first, usual, parts[part + 1]).node);
        leave_unless(lowering, body, grid->at[2][side][0], terms[side]);
        use_term(lowering, body, descent, terms[side]);
        descent->used[side] = new_term(lowering, block);
        set(lowering, body, descent->used[side], terms[side].node);
        set(lowering, body, descent->last, descent->counter.variable.node);
    }
    set(lowering, body, previous[0], terms[0].node);
    set(lowering, body, previous[1], terms[1].node);
    set(lowering, body, is_first, ir_logical(builder, false));
    add(lowering, block, ir_loop(builder, descent->counter.enter, body, descent->counter.again));
    add(lowering, block,
        ir_if(builder,
              IR_APPLY(builder, OP_INT64_EQUAL, descent->count.node, ir_integer(builder, 0)),
              no_terms(lowering), NULL));
}

static bool open_descent(Lowering *lowering, const Call *call, Descent *descent, size_t parts) {
    const Grid *grid = &descent->grid;
    descent->block = ir_block(&lowering->builder);
    return read_grid(call, &descent->grid, (size_t[]){6, 2, 2}, (size_t[]){1, parts, 1}) &&
           (grid->at[0][4][0] != NULL || grid->at[2][0][0] != NULL || grid->at[2][1][0] != NULL);
}

static IrNode *count_is_odd(IrBuilder *builder, const Descent *descent) {
    IrNode *bit = IR_APPLY(builder, OP_INT64_AND, descent->count.node, ir_integer(builder, 1));
    return IR_APPLY(builder, OP_INT64_EQUAL, bit, ir_integer(builder, 1));
}

/* Takes `step` off the count, and tells whether any terms are left. */
static IrNode *count_down(IrBuilder *builder, const Descent *descent, int64_t step) {
    IrNode *count = descent->count.node;
    return IR_SEQUENCE(
        builder,
        ir_assign(builder, count,
                  IR_APPLY(builder, OP_INT64_SUBTRACT, count, ir_integer(builder, step))),
        IR_APPLY(builder, OP_INT64_GREATER, count, ir_integer(builder, 0)));
}

BUILTIN_LOWERING(fraction) {
    IrBuilder *builder = &lowering->builder;
    Descent descent = {0};
    if (!open_descent(lowering, call, &descent, 2)) {
        return exalt_wrong_form(lowering, call);
    }
    IrNode *block = descent.block;
    const Terms outer = lowering->terms;
    descent.stored = exalt_temporary(lowering, block, exalt_unknown(),
                                     ir_operation(builder, OP_MUTABLE_MAKE, NULL, 0));
    descend(lowering, &descent, 0);
    lowering->terms = outer;
    const Typed term =
        exalt_typed(IR_APPLY(builder, OP_ARRAY_ELEMENT, descent.stored.node, descent.count.node),
                    exalt_unknown());
    const Typed total = exalt_keep(lowering, block, term);
    IrNode *odd = exalt_combine(lowering, descent.grid.at[0][0][0], term, total).node;
    IrNode *even = exalt_combine(lowering, descent.grid.at[0][1][0], term, total).node;
    IrNode *body =
        ir_assign(builder, total.node, ir_if(builder, count_is_odd(builder, &descent), odd, even));
    add(lowering, block, ir_loop(builder, count_down(builder, &descent, 1), body, NULL));
    return exalt_finish(lowering, block, total);
}

/* The last pair comes from the way down, and each earlier one from the `back` expressions. */
BUILTIN_LOWERING(fraction_twice) {
    IrBuilder *builder = &lowering->builder;
    Descent descent = {0};
    if (!open_descent(lowering, call, &descent, 3)) {
        return exalt_wrong_form(lowering, call);
    }
    IrNode *block = descent.block;
    const Terms outer = lowering->terms;
    descend(lowering, &descent, 1);
    const Syntax *functions[] = {descent.grid.at[0][0][0], descent.grid.at[0][1][0]};
    const Typed next[] = {descent.used[0], descent.second};
    IrNode *pair = exalt_combine(lowering, functions[0], next[0], descent.used[1]).node;
    const Typed total =
        exalt_temporary(lowering, block, exalt_unknown(),
                        ir_if(builder, count_is_odd(builder, &descent), next[0].node, pair));
    IrNode *body = ir_block(builder);
    set(lowering, body, descent.last,
        exalt_combine_by(lowering, call->where, OPERATOR_MINUS, descent.last, descent.counter.step)
            .node);
    set(lowering, body, descent.counter.variable, descent.last.node);
    Typed terms[2] = {0};
    for (size_t side = 2; side-- > 0;) {
        lowering->terms =
            (Terms){.next = next[side], .next_other = next[1 - side], .other = terms[1]};
        terms[side] =
            exalt_keep(lowering, body, exalt_expression(lowering, descent.grid.at[1][side][0]));
        set(lowering, body, total,
            exalt_combine(lowering, functions[side], terms[side], total).node);
    }
    set(lowering, body, next[0], terms[0].node);
    set(lowering, body, next[1], terms[1].node);
    lowering->terms = outer;
    add(lowering, block, ir_loop(builder, count_down(builder, &descent, 2), body, NULL));
    return exalt_finish(lowering, block, total);
}

BUILTIN_LOWERING(filter) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    const Typed source = exalt_keep(lowering, block, exalt_expression(lowering, call->items[0]));
    const Typed members = exalt_temporary(lowering, block, exalt_unknown(),
                                          IR_APPLY(builder, OP_SET_MEMBERS, source.node));
    const Typed chosen = exalt_temporary(lowering, block, exalt_unknown(),
                                         ir_operation(builder, OP_MUTABLE_MAKE, NULL, 0));
    IrNode *one = ir_integer(builder, 1);
    const Typed count = exalt_temporary(lowering, block, exalt_scalar(IS_INTEGER),
                                        IR_APPLY(builder, OP_ARRAY_EXTENT, members.node, one));
    const Typed index = exalt_temporary(lowering, block, exalt_scalar(IS_INTEGER), NULL);
    const Typed member =
        exalt_typed(IR_APPLY(builder, OP_ARRAY_ELEMENT, members.node, index.node), exalt_unknown());
    /* The variable is a dummy: inside the condition, its name means a MUTABLE one of its own. */
    const Syntax *name = call->items[1];
    if (name == NULL || name->kind != EXALT_NAME) {
        return exalt_wrong_form(lowering, call);
    }
    Scope *scope = &lowering->scope;
    const Text key = exalt_upper(lowering, name->text);
    Variable *outer = exalt_find_variable(lowering, key);
    Variable *dummy = exalt_variable(
        lowering, arena_format(builder->arena, "%s.%zu", key.bytes, scope->variables.count));
    dummy->type = exalt_unknown();
    dummy->is_hidden = true;
    table_put(&scope->names, key, dummy);
    IrNode *body =
        IR_SEQUENCE(builder, ir_assign(builder, exalt_load(lowering, dummy).node, member.node));
    IrNode *failure = lowering->failure;
    lowering->failure = NULL;
    add(lowering, body,
        ir_if(builder, exalt_condition(lowering, call->items[2]),
              IR_APPLY(builder, OP_MUTABLE_PUSH, chosen.node, member.node), NULL));
    lowering->failure = failure;
    if (outer == NULL) {
        table_remove(&scope->names, key);
    } else {
        table_put(&scope->names, key, outer);
    }
    add(lowering, block,
        ir_loop(builder, IR_APPLY(builder, OP_NUMBER_COUNT, index.node, one, one, count.node), body,
                IR_APPLY(builder, OP_NUMBER_ADVANCE, index.node, one, count.node)));
    return exalt_finish(lowering, block,
                        exalt_typed(IR_APPLY(builder, OP_SET_LIKE, chosen.node, source.node),
                                    exalt_scalar(IS_ANY)));
}
