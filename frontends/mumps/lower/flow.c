/* Calls, jumps, and the other commands that name a place in a routine. */
#include "frontends/mumps/lower/lower.h"

IrNode *lower_name(Lowering *lowering, GoalKind goal, const Syntax *name) {
    if (name->kind != SYNTAX_INDIRECTION) {
        return string(lowering, name->text);
    }
    return name->count == 1 ? lower_indirection(lowering, goal, name)
                            : raise_error(lowering, "ZINDEXTRACHARS", "a name has no subscripts");
}

/* There is one environment of routines, whose name is empty. */
static IrNode *check_environment(Lowering *lowering, const Syntax *environment) {
    IrNode *is_other = APPLY(OP_TEXT_NOT_EQUAL, lower_value(lowering, environment->children[0]),
                             string(lowering, TEXT("")));
    return ir_if(&lowering->ir, is_other,
                 ir_raise(&lowering->ir, "M26", TEXT("there is no such environment of routines")),
                 NULL);
}

IrNode *lower_routine_name(Lowering *lowering, const Syntax *routine) {
    if (routine->kind != SYNTAX_ENVIRONMENT) {
        return lower_name(lowering, GOAL_NAME, routine);
    }
    return IR_SEQUENCE(&lowering->ir, check_environment(lowering, routine),
                       string(lowering, routine->children[ENVIRONMENT_CONTENT]->text));
}

IrNode *append_entry(Lowering *lowering, IrNode *parent, const Syntax *entry) {
    const Syntax *label = entry->children[ENTRY_LABEL];
    const Syntax *routine = entry->children[ENTRY_ROUTINE];
    IrNode *offset = lower_value(lowering, entry->children[ENTRY_OFFSET]);
    if (offset != NULL && offset->kind != IR_INTEGER) {
        offset = APPLY(OP_DECIMAL_INTEGER, offset);
    }
    ir_append(&lowering->ir, parent,
              label == NULL ? NULL : lower_name(lowering, GOAL_LABEL, label));
    ir_append(&lowering->ir, parent, offset);
    return ir_append(&lowering->ir, parent,
                     routine == NULL ? NULL : lower_routine_name(lowering, routine));
}

static IrNode *lower_target(Lowering *lowering, const Syntax *entry) {
    return append_entry(lowering, ir_node(&lowering->ir, IR_TARGET, NULL, 0), entry);
}

static IrNode *lower_actual(Lowering *lowering, const Syntax *actual) {
    if (!syntax_is(actual, SYNTAX_BY_REFERENCE)) {
        return lower_value(lowering, actual);
    }
    const Syntax *name = actual->children[0];
    IrNode *referent = name->kind == SYNTAX_NAME ? ir_variable(&lowering->ir, name->text)
                                                 : lower_name(lowering, GOAL_NAME, name);
    return ir_node(&lowering->ir, IR_REFERENCE, IR_LIST(referent));
}

IrNode *lower_call(Lowering *lowering, IrCallKind kind, const Syntax *call) {
    if (call->kind == SYNTAX_EXTERNAL) {
        return raise_unsupported(lowering, "", "an external call");
    }
    IrNode *target = lower_target(lowering, call->children[0]);
    const Syntax *actuals = call->children[1];
    IrNode *arguments = actuals == NULL ? NULL : ir_node(&lowering->ir, IR_ARGUMENTS, NULL, 0);
    for (size_t index = 0; actuals != NULL && index < actuals->count; index++) {
        ir_append(&lowering->ir, arguments, lower_actual(lowering, actuals->children[index]));
    }
    return ir_call(&lowering->ir, kind, target, arguments);
}

void lower_do(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
              const Syntax *argument) {
    if (argument == NULL) {
        lower_block_call(lowering, out);
    } else {
        emit(lowering, out, lower_call(lowering, IR_CALL_PROCEDURE, argument));
    }
}

void lower_goto(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                const Syntax *argument) {
    const Syntax *label = argument->children[ENTRY_LABEL];
    if (syntax_is(label, SYNTAX_NAME) && argument->children[ENTRY_OFFSET] == NULL &&
        argument->children[ENTRY_ROUTINE] == NULL && is_label_at_hand(lowering, label->text)) {
        emit(lowering, out, ir_named(&lowering->ir, IR_JUMP, label->text));
    } else {
        emit(lowering, out,
             ir_node(&lowering->ir, IR_TRANSFER, IR_LIST(lower_target(lowering, argument))));
    }
}

void lower_quit(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                const Syntax *argument) {
    if (syntax_is(argument, SYNTAX_ALIAS)) {
        emit(lowering, out, raise_unsupported(lowering, "", "QUIT * (an alias)"));
    } else if (lowering->in_loop) {
        emit(lowering, out, ir_leave(&lowering->ir, IR_BREAK, 1));
    } else {
        emit(lowering, out, ir_return(&lowering->ir, lower_value(lowering, argument)));
    }
}

void lower_xecute(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                  const Syntax *argument) {
    IrNode *text = as_text(lowering, lower_value(lowering, argument));
    emit(lowering, out, ir_evaluate(&lowering->ir, IR_CALL_EXECUTE, goal_name(GOAL_EXECUTE), text));
}

/* The operation takes the timeout before the actuals and parameters, which M evaluates first. */
void lower_job(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    const Syntax *options = argument->kind == SYNTAX_OPTIONS ? argument : NULL;
    const Syntax *call = options != NULL ? options->children[OPTIONS_SUBJECT] : argument;
    IrNode *block = ir_block(&lowering->ir);
    if (call->kind == SYNTAX_ENVIRONMENT) {
        emit(lowering, block, check_environment(lowering, call));
        call = call->children[ENVIRONMENT_CONTENT];
    }
    const Syntax *actuals = call->children[1];
    IrNode *job = append_entry(lowering, apply_alone(lowering, OP_PROCESS_JOB), call->children[0]);
    const size_t timeout_index = job->count;
    ir_append(&lowering->ir, job, NULL);
    ir_append(&lowering->ir, job, actuals == NULL ? NULL : integer(lowering, actuals->count));
    if (actuals != NULL) {
        append_values(lowering, job, actuals, 0);
    }
    if (options != NULL) {
        append_parameters(lowering, job, command, options->children[OPTIONS_PARAMETERS]);
    }
    if (options != NULL && options->children[OPTIONS_TIMEOUT] != NULL) {
        for (size_t index = 0; index < job->count; index++) {
            job->children[index] = hold(lowering, block, job->children[index]);
        }
        job->children[timeout_index] = lower_value(lowering, options->children[OPTIONS_TIMEOUT]);
    }
    emit(lowering, out, after(lowering, block, job));
}

/* In `ZGOTO 1:@X`, X may hold a whole place. */
void lower_zgoto(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    if (!syntax_is(argument, SYNTAX_TUPLE)) {
        emit(lowering, out, APPLY(OP_STACK_UNWIND, lower_value(lowering, argument)));
        return;
    }
    IrNode *level = lower_number(lowering, argument->children[0]);
    const Syntax *entry = argument->children[1];
    const Syntax *indirection = sole_indirection(entry);
    if (is_plain_indirection(indirection)) {
        IrNode *text = APPLY(OP_TEXT_CONCATENATE, level, string(lowering, TEXT(":")),
                             lower_value(lowering, indirection->children[0]));
        emit(lowering, out, evaluate_arguments(lowering, command, text));
    } else {
        emit(lowering, out, append_entry(lowering, APPLY(OP_STACK_UNWIND, level), entry));
    }
}

void lower_zprint(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                  const Syntax *argument) {
    IrNode *print = apply_alone(lowering, OP_ROUTINE_PRINT);
    if (syntax_is(argument, SYNTAX_TUPLE)) {
        append_entry(lowering, print, argument->children[0]);
        IrNode *last = lower_target(lowering, argument->children[1]);
        ir_append(&lowering->ir, print, last->children[ENTRY_LABEL]);
        ir_append(&lowering->ir, print, last->children[ENTRY_OFFSET]);
    } else if (argument != NULL) {
        append_entry(lowering, print, argument);
    }
    emit(lowering, out, print);
}

void lower_zbreak(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                  const Syntax *argument) {
    const bool removes = argument->kind == SYNTAX_REMOVAL;
    const bool has_options = argument->kind == SYNTAX_TUPLE;
    const Syntax *entry = removes || has_options ? syntax_child(argument, 0) : argument;
    IrNode *change = APPLY(OP_PROCESS_BREAKPOINT, integer(lowering, !removes));
    for (size_t option = 1; entry != NULL && option <= 2; option++) {
        ir_append(&lowering->ir, change,
                  lower_value(lowering, has_options ? syntax_child(argument, option) : NULL));
    }
    emit(lowering, out, entry == NULL ? change : append_entry(lowering, change, entry));
}

void lower_zstep(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    IrNode *step = apply_alone(lowering, OP_PROCESS_STEP);
    if (argument != NULL) {
        const bool has_action = argument->kind == SYNTAX_TUPLE;
        const Syntax *manner = has_action ? argument->children[0] : argument;
        ir_append(&lowering->ir, step,
                  string(lowering, text_from(keyword_named(command, manner->text)->name)));
        if (has_action) {
            ir_append(&lowering->ir, step, lower_value(lowering, argument->children[1]));
        }
    }
    emit(lowering, out, step);
}
