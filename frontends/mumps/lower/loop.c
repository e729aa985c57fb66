/* FOR. The body appears once, however many parameters there are. */
#include "frontends/mumps/lower/place.h"

/* A plain local variable, or else a temporary that holds a reference. */
static IrNode *lower_counter(Lowering *lowering, IrNode *out, const Syntax *variable) {
    if (variable->kind == SYNTAX_LOCAL && variable->count == 0) {
        return ir_variable(&lowering->ir, variable->text);
    }
    return hold(lowering, out, place_reference(lowering, lower_place(lowering, variable)));
}

static IrNode *set_counter(Lowering *lowering, IrNode *counter, IrNode *value) {
    return counter->kind == IR_VARIABLE ? ir_assign(&lowering->ir, counter, value)
                                        : APPLY(OP_REFERENCE_SET, counter, value);
}

/* A range whose numbers have been evaluated. The limit may be NULL. */
typedef struct Range {
    IrNode *start;
    IrNode *step;
    IrNode *limit;
} Range;

/* Holds if the first turn is to be made. */
static IrNode *start_range(Lowering *lowering, IrNode *counter, Range range) {
    if (range.limit == NULL) {
        return IR_SEQUENCE(&lowering->ir, set_counter(lowering, counter, range.start),
                           integer(lowering, 1));
    }
    return APPLY(counter->kind == IR_VARIABLE ? OP_DECIMAL_COUNT : OP_REFERENCE_COUNT, counter,
                 range.start, range.step, range.limit);
}

/* Holds if another turn is to be made. */
static IrNode *advance_range(Lowering *lowering, IrNode *counter, Range range) {
    const bool is_plain = counter->kind == IR_VARIABLE;
    if (range.limit == NULL) {
        return APPLY(is_plain ? OP_DECIMAL_STEP : OP_REFERENCE_ADVANCE, counter, range.step);
    }
    return APPLY(is_plain ? OP_DECIMAL_ADVANCE : OP_REFERENCE_ADVANCE, counter, range.step,
                 range.limit);
}

static IrNode *lower_range_loop(Lowering *lowering, IrNode *out, IrNode *counter,
                                const Syntax *parameter, IrNode *body) {
    Range range = {lower_number(lowering, parameter->children[0]),
                   lower_number(lowering, parameter->children[1]),
                   lower_number(lowering, parameter->children[2])};
    if (!ir_is_constant(range.step) || (range.limit != NULL && !ir_is_constant(range.limit))) {
        range.start = hold(lowering, out, range.start);
        range.step = hold(lowering, out, range.step);
        range.limit = hold(lowering, out, range.limit);
    }
    IrNode *again = advance_range(lowering, counter, range);
    if (range.limit != NULL) {
        return ir_loop(&lowering->ir, start_range(lowering, counter, range), body, again);
    }
    emit(lowering, out, set_counter(lowering, counter, range.start));
    return ir_loop(&lowering->ir, NULL, body, again);
}

/* A list is a small machine. `phase` counts the parameters that have begun, and the loop's
 * condition tries each in turn:
 *
 *     FOR i=a,b:c:d    (or (and (phase < 1) (phase = 1; i = a; true))
 *                          (if (phase < 2) (phase = 2; step = c; limit = d; count i b step limit)
 *                                          (and (phase = 2) (advance i step limit)))) */
typedef struct Machine {
    IrNode *counter;
    IrNode *phase;
    IrNode *step;
    IrNode *limit;
} Machine;

static IrNode *lower_phase(Lowering *lowering, const Machine *machine, const Syntax *parameter,
                           int64_t number) {
    IrBuilder *ir = &lowering->ir;
    IrNode *is_new = APPLY(OP_DECIMAL_LESS, machine->phase, integer(lowering, number));
    IrNode *begin = IR_SEQUENCE(ir, ir_assign(ir, machine->phase, integer(lowering, number)));
    if (parameter->kind != SYNTAX_RANGE) {
        emit(lowering, begin,
             set_counter(lowering, machine->counter, lower_value(lowering, parameter)));
        return ir_node(ir, IR_AND, IR_LIST(is_new, after(lowering, begin, integer(lowering, 1))));
    }
    Range range = {hold(lowering, begin, lower_number(lowering, parameter->children[0])),
                   machine->step, NULL};
    emit(lowering, begin,
         ir_assign(ir, range.step, lower_number(lowering, parameter->children[1])));
    if (parameter->children[2] != NULL) {
        range.limit = machine->limit;
        emit(lowering, begin,
             ir_assign(ir, range.limit, lower_number(lowering, parameter->children[2])));
    }
    IrNode *is_running = APPLY(OP_TEXT_EQUAL, machine->phase, integer(lowering, number));
    IrNode *advance = advance_range(lowering, machine->counter, range);
    return ir_if(ir, is_new, after(lowering, begin, start_range(lowering, machine->counter, range)),
                 ir_node(ir, IR_AND, IR_LIST(is_running, advance)));
}

static IrNode *declare_number(Lowering *lowering, IrNode *out) {
    IrNode *temporary = ir_temporary(&lowering->ir, TYPE_DECIMAL);
    emit(lowering, out, ir_let(&lowering->ir, temporary, integer(lowering, 0)));
    return temporary;
}

static IrNode *lower_list_loop(Lowering *lowering, IrNode *out, IrNode *counter,
                               const Syntax *parameters, IrNode *body) {
    Machine machine = {counter, declare_number(lowering, out), NULL, NULL};
    IrNode *next = NULL;
    for (size_t index = 0; index < parameters->count; index++) {
        const Syntax *parameter = parameters->children[index];
        if (parameter->kind == SYNTAX_RANGE && machine.step == NULL) {
            machine.step = declare_number(lowering, out);
            machine.limit = declare_number(lowering, out);
        }
        IrNode *phase = lower_phase(lowering, &machine, parameter, (int64_t)index + 1);
        next = next == NULL ? phase : ir_node(&lowering->ir, IR_OR, IR_LIST(next, phase));
    }
    return ir_loop(&lowering->ir, next, body, NULL);
}

void lower_for(Lowering *lowering, IrNode *out, const Syntax *argument, IrNode *body) {
    if (argument == NULL || argument->kind == SYNTAX_ERROR) {
        emit(lowering, out, ir_loop(&lowering->ir, lower_value(lowering, argument), body, NULL));
        return;
    }
    IrNode *block = ir_block(&lowering->ir);
    IrNode *counter = lower_counter(lowering, block, argument->children[0]);
    const Syntax *parameters = argument->children[1];
    IrNode *loop = parameters->count == 1 && parameters->children[0]->kind == SYNTAX_RANGE
                       ? lower_range_loop(lowering, block, counter, parameters->children[0], body)
                       : lower_list_loop(lowering, block, counter, parameters, body);
    emit(lowering, out, after(lowering, block, loop));
}
