/* What jobs share: locks and transactions. */
#include "frontends/mumps/lower/place.h"

static IrNode *lower_resource(Lowering *lowering, const Syntax *resource) {
    const Place place = lower_place(lowering, resource);
    return place.kind == PLACE_REFERENCE
               ? APPLY(OP_REFERENCE_LOCK_NAME, place_reference(lowering, place))
               : place_named(lowering, place, OP_LOCK_NAME);
}

static void append_resources(Lowering *lowering, IrNode *block, IrNode *operation,
                             const Syntax *resources) {
    if (resources->kind != SYNTAX_LIST) {
        ir_append(&lowering->ir, operation,
                  hold(lowering, block, lower_resource(lowering, resources)));
        return;
    }
    for (size_t index = 0; index < resources->count; index++) {
        append_resources(lowering, block, operation, resources->children[index]);
    }
}

/* ZALLOCATE and ZDEALLOCATE are taken for LOCK + and LOCK -. */
void lower_lock(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    if (argument == NULL) {
        emit(lowering, out, apply_alone(lowering, OP_LOCK_RELEASE_ALL));
        return;
    }
    const bool is_signed = argument->kind == SYNTAX_INCREMENTAL;
    const bool releases =
        is_signed ? argument->detail == OPERATOR_SUBTRACT : command == COMMAND_ZDEALLOCATE;
    const Syntax *claim = is_signed ? argument->children[0] : argument;
    const Syntax *timeout = claim->kind == SYNTAX_TIMED ? claim->children[1] : NULL;
    IrNode *block = ir_block(&lowering->ir);
    IrNode *change =
        releases ? apply_alone(lowering, OP_LOCK_RELEASE) : APPLY(OP_LOCK_ACQUIRE, NULL);
    append_resources(lowering, block, change, timeout != NULL ? claim->children[0] : claim);
    IrNode *seconds = hold(lowering, block, lower_value(lowering, timeout));
    if (command == COMMAND_LOCK && !is_signed) {
        emit(lowering, block, apply_alone(lowering, OP_LOCK_RELEASE_ALL));
    }
    if (seconds != NULL && releases) {
        emit(lowering, block, change);
        change = APPLY(OP_FLAG_SET, integer(lowering, 1));
    } else if (seconds != NULL) {
        change->children[0] = seconds;
        change = APPLY(OP_FLAG_SET, change);
    }
    emit(lowering, out, after(lowering, block, change));
}

/* Every transaction is serial, so only the identifier matters. */
static IrNode *lower_identifier(Lowering *lowering, const Syntax *parameters) {
    const Syntax *identifier = NULL;
    for (size_t index = 0; parameters != NULL && index < parameters->count; index++) {
        const Syntax *value = syntax_child(parameters->children[index], 0);
        identifier = value != NULL ? value : identifier;
    }
    return lower_value(lowering, identifier);
}

void lower_tstart(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                  const Syntax *argument) {
    enum {
        CANNOT_RESTART,
        RESTORES_NAMED,
        RESTORES_ALL
    };
    const bool has_options = syntax_is(argument, SYNTAX_OPTIONS);
    const Syntax *restart = has_options ? argument->children[OPTIONS_SUBJECT] : argument;
    const int restores = syntax_is(restart, SYNTAX_EVERYTHING) ? RESTORES_ALL : RESTORES_NAMED;
    IrNode *start = APPLY(
        OP_TRANSACTION_START, integer(lowering, restart == NULL ? CANNOT_RESTART : restores),
        lower_identifier(lowering, has_options ? argument->children[OPTIONS_PARAMETERS] : NULL));
    if (syntax_is(restart, SYNTAX_NAMES)) {
        append_names(lowering, start, restart);
    } else if (restart != NULL && restores == RESTORES_NAMED) {
        ir_append(&lowering->ir, start, lower_name(lowering, GOAL_NAME, restart));
    }
    emit(lowering, out, start);
}
