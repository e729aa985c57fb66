/* What all commands share: postconditionals, lists of arguments, argument indirection, and the
 * scope of IF, ELSE and FOR, which is the rest of the line. */
#include "frontends/mumps/lower/lower.h"

/* For a command whose row names an operation. */
static void lower_by_table(Lowering *lowering, IrNode *out, MumpsCommand command,
                           const Syntax *argument) {
    const CommandInfo *info = &mumps_commands[command];
    if (info->operation == OP_NOTHING) {
        emit(lowering, out, raise_unsupported(lowering, "", info->name));
        return;
    }
    IrNode *operation = apply_alone(lowering, info->operation);
    if (syntax_is(argument, SYNTAX_TUPLE)) {
        append_values(lowering, operation, argument, 0);
    } else if (argument != NULL) {
        ir_append(&lowering->ir, operation, lower_value(lowering, argument));
    }
    emit(lowering, out, operation);
}

/* The standard gives BREAK's arguments no meaning. */
static void lower_break(Lowering *lowering, IrNode *out, MumpsCommand command,
                        UNUSED const Syntax *argument) {
    lower_by_table(lowering, out, command, NULL);
}

static LowerArgument *const lowerings[COMMAND_UNKNOWN + 1] = {
    [COMMAND_BREAK] = lower_break,
    [COMMAND_CLOSE] = lower_device_command,
    [COMMAND_DO] = lower_do,
    [COMMAND_GOTO] = lower_goto,
    [COMMAND_JOB] = lower_job,
    [COMMAND_KILL] = lower_kill,
    [COMMAND_LOCK] = lower_lock,
    [COMMAND_MERGE] = lower_merge,
    [COMMAND_NEW] = lower_new,
    [COMMAND_OPEN] = lower_device_command,
    [COMMAND_QUIT] = lower_quit,
    [COMMAND_READ] = lower_read,
    [COMMAND_SET] = lower_set,
    [COMMAND_TSTART] = lower_tstart,
    [COMMAND_USE] = lower_device_command,
    [COMMAND_WRITE] = lower_write,
    [COMMAND_XECUTE] = lower_xecute,
    [COMMAND_ZALLOCATE] = lower_lock,
    [COMMAND_ZBREAK] = lower_zbreak,
    [COMMAND_ZDEALLOCATE] = lower_lock,
    [COMMAND_ZGOTO] = lower_zgoto,
    [COMMAND_ZKILL] = lower_kill,
    [COMMAND_ZPRINT] = lower_zprint,
    [COMMAND_ZSHOW] = lower_zshow,
    [COMMAND_ZSTEP] = lower_zstep,
    [COMMAND_ZWITHDRAW] = lower_kill,
    [COMMAND_ZWRITE] = lower_zwrite,
};

IrNode *evaluate_arguments(Lowering *lowering, MumpsCommand command, IrNode *text) {
    return ir_evaluate(&lowering->ir, IR_CALL_INLINE,
                       goal_name_for_arguments(lowering->ir.arena, command),
                       as_text(lowering, text));
}

/* GT.M reads `DO @X@(1)` as the text of X with `(1)` after it. */
static IrNode *text_with_subscripts(Lowering *lowering, const Syntax *indirection) {
    const Syntax *subscripts = indirection->children[1];
    IrNode *text = APPLY(OP_TEXT_CONCATENATE, lower_value(lowering, indirection->children[0]));
    for (size_t index = 0; index < subscripts->count; index++) {
        ir_append(&lowering->ir, text, string(lowering, index == 0 ? TEXT("(") : TEXT(",")));
        ir_append(&lowering->ir, text,
                  APPLY(OP_TEXT_QUOTE, lower_value(lowering, subscripts->children[index])));
    }
    return ir_append(&lowering->ir, text, string(lowering, TEXT(")")));
}

/* The text to run in the argument's place, or NULL if the argument is not indirect. */
static IrNode *indirect_text(Lowering *lowering, MumpsCommand command, const Syntax *argument) {
    const Syntax *indirection = sole_indirection(argument);
    if (indirection == NULL || command == COMMAND_QUIT) {
        return NULL;
    }
    if (indirection->count == 1) {
        return lower_value(lowering, indirection->children[0]);
    }
    const bool has_no_variable = indirection != argument || command == COMMAND_SET ||
                                 command == COMMAND_MERGE || command == COMMAND_NEW ||
                                 command == COMMAND_TSTART;
    return has_no_variable ? text_with_subscripts(lowering, indirection) : NULL;
}

/* Gives the block that runs if the condition holds. With no condition, that is `out`. */
static IrNode *open_guard(Lowering *lowering, IrNode *out, const Syntax *condition) {
    if (condition == NULL) {
        return out;
    }
    IrNode *body = ir_block(&lowering->ir);
    emit(lowering, out, ir_if(&lowering->ir, lower_truth(lowering, condition), body, NULL));
    return body;
}

static void lower_argument(Lowering *lowering, IrNode *out, MumpsCommand command,
                           const Syntax *argument) {
    if (syntax_is(argument, SYNTAX_GUARDED)) {
        out = open_guard(lowering, out, argument->children[1]);
        argument = argument->children[0];
    }
    IrNode *text = argument == NULL ? NULL : indirect_text(lowering, command, argument);
    if (text != NULL) {
        emit(lowering, out, evaluate_arguments(lowering, command, text));
    } else if (syntax_is(argument, SYNTAX_ERROR)) {
        emit(lowering, out, lower_error(lowering, argument));
    } else if (lowerings[command] != NULL) {
        lowerings[command](lowering, out, command, argument);
    } else {
        lower_by_table(lowering, out, command, argument);
    }
}

static void lower_command(Lowering *lowering, IrNode *out, const Syntax *node) {
    const Syntax *arguments = node->children[COMMAND_ARGUMENTS];
    out = open_guard(lowering, out, node->children[COMMAND_CONDITION]);
    if (!syntax_is(arguments, SYNTAX_LIST)) {
        lower_argument(lowering, out, (MumpsCommand)node->detail, arguments);
        return;
    }
    for (size_t index = 0; index < arguments->count; index++) {
        lower_argument(lowering, out, (MumpsCommand)node->detail, arguments->children[index]);
    }
}

/*     IF a,@b    (and (flag.set a) (block (evaluate "if" b) (flag.get))) */
static IrNode *lower_tests(Lowering *lowering, const Syntax *arguments) {
    if (arguments == NULL) {
        return apply_alone(lowering, OP_FLAG_GET);
    }
    IrNode *all = NULL;
    for (size_t index = 0; index < arguments->count; index++) {
        IrNode *text = indirect_text(lowering, COMMAND_IF, arguments->children[index]);
        IrNode *test =
            text == NULL
                ? APPLY(OP_FLAG_SET, lower_truth(lowering, arguments->children[index]))
                : IR_SEQUENCE(&lowering->ir, evaluate_arguments(lowering, COMMAND_IF, text),
                              apply_alone(lowering, OP_FLAG_GET));
        all = all == NULL ? test : ir_node(&lowering->ir, IR_AND, IR_LIST(all, test));
    }
    return all;
}

static IrNode *lower_scope(Lowering *lowering, size_t first, bool is_loop) {
    const Position position = lowering->ir.position;
    const bool was_in_loop = lowering->in_loop;
    IrNode *body = ir_block(&lowering->ir);
    lowering->in_loop = was_in_loop || is_loop;
    lowering->depth++;
    lower_commands(lowering, body, first);
    lowering->depth--;
    lowering->in_loop = was_in_loop;
    lowering->ir.position = position;
    return body;
}

static bool opens_scope(const Syntax *command) {
    return (command->detail == COMMAND_IF || command->detail == COMMAND_ELSE ||
            command->detail == COMMAND_FOR) &&
           !syntax_is(command->children[COMMAND_ARGUMENTS], SYNTAX_ERROR);
}

static void lower_scoping_command(Lowering *lowering, IrNode *out, size_t index) {
    const Syntax *command = lowering->line->children[index];
    const Syntax *arguments = command->children[COMMAND_ARGUMENTS];
    if (command->detail == COMMAND_FOR) {
        lower_for(lowering, out, arguments == NULL ? NULL : arguments->children[0],
                  lower_scope(lowering, index + 1, true));
        return;
    }
    IrNode *test = lower_tests(lowering, arguments);
    test = command->detail == COMMAND_ELSE ? ir_not(&lowering->ir, test) : test;
    emit(lowering, out, ir_if(&lowering->ir, test, lower_scope(lowering, index + 1, false), NULL));
}

void lower_commands(Lowering *lowering, IrNode *out, size_t first) {
    const Syntax *line = lowering->line;
    for (size_t index = first; index < line->count; index++) {
        const Syntax *command = line->children[index];
        lowering->ir.position = command->position;
        if (command->kind == SYNTAX_ERROR) {
            emit(lowering, out, lower_error(lowering, command));
        } else if (opens_scope(command)) {
            lower_scoping_command(lowering, out, index);
            return;
        } else {
            lower_command(lowering, out, command);
        }
    }
}
