/* Errors beyond the grammar. A routine must run up to such an error, and past it if it is skipped,
 * so each is charged to the smallest part around it that control may skip: a command, an argument,
 * a postconditional, an operand, or an arm of $SELECT. */
#include "frontends/mumps/validate.h"

#include "frontends/mumps/passes.h"
#include "runtime/base/table.h"

void validator_reject(Validator *validator, Problem problem, const Syntax *node, const char *format,
                      ...) {
    if (validator->error != NULL) {
        return;
    }
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&message, format, arguments);
    va_end(arguments);
    const char *kept = arena_copy(validator->compilation->arena, buffer_text(&message)).bytes;
    buffer_free(&message);
    validator->error = problem_report(validator->compilation, problem, node->position, kept);
}

static bool is_variable(const Syntax *node) {
    return node->kind >= SYNTAX_LOCAL && node->kind <= SYNTAX_ENVIRONMENT;
}

static void check_argument_count(Validator *validator, const Syntax *call) {
    const FunctionInfo *info = &mumps_functions[call->detail];
    if (call->count >= info->fewest && call->count <= info->most) {
        return;
    }
    const bool too_few = call->count < info->fewest;
    const uint32_t bound = too_few ? info->fewest : info->most;
    const char *side = too_few ? "at least " : "at most ";
    validator_reject(validator, PROBLEM_ARGUMENTS, call, "$%s takes %s%u argument%s", info->name,
                     info->fewest == info->most ? "" : side, bound, bound == 1 ? "" : "s");
}

/* The grammar has done this for the standard's functions, and cannot for the others. */
static void check_other_function(Validator *validator, const Syntax *call) {
    if (call->detail == FUNCTION_UNKNOWN) {
        validator_reject(validator, PROBLEM_UNKNOWN_FUNCTION, call, "there is no function %.*s",
                         TEXT_ARGUMENTS(call->text));
        return;
    }
    const FunctionInfo *info = &mumps_functions[call->detail];
    check_argument_count(validator, call);
    for (size_t index = 0; index < call->count; index++) {
        const Syntax *argument = call->children[index];
        const bool may_be_absent = info->form == TAKES_GAPS && index != 0;
        if (argument == NULL ? !may_be_absent : argument->kind == SYNTAX_BY_REFERENCE) {
            validator_reject(validator, PROBLEM_ARGUMENTS, call,
                             "argument %zu of $%s must be an expression", index + 1, info->name);
        } else if (index == 0 && info->form == TAKES_NODE && !is_variable(argument)) {
            validator_reject(validator, PROBLEM_VARIABLE_EXPECTED, argument,
                             "the first argument of $%s must be a variable", info->name);
        }
    }
}

static void check_destination(Validator *validator, const Syntax *node) {
    if (node->kind == SYNTAX_LIST) {
        for (size_t index = 0; index < node->count; index++) {
            check_destination(validator, node->children[index]);
        }
    } else if (node->kind == SYNTAX_SPECIAL && node->detail != SPECIAL_UNKNOWN &&
               mumps_specials[node->detail].set_levels == NO_LEVEL) {
        validator_reject(validator, PROBLEM_CANNOT_SET, node, "$%s cannot be set",
                         mumps_specials[node->detail].name);
    } else if (node->kind == SYNTAX_FUNCTION && is_other_function(node->detail) &&
               node->detail != FUNCTION_ZPIECE && node->detail != FUNCTION_ZEXTRACT &&
               node->detail != FUNCTION_UNKNOWN) {
        validator_reject(validator, PROBLEM_CANNOT_SET, node, "$%s cannot be set",
                         mumps_functions[node->detail].name);
    } else {
        check_destination_level(validator, node);
    }
}

/* The standards leave device and job parameters to the implementor, so any will do when a program
 * is checked against one. */
static void check_keyword(Validator *validator, const Syntax *node) {
    const bool is_standard = (validator->levels & IN_GTM) == 0;
    if (is_standard && validator->compilation->checking && validator->command != COMMAND_TSTART) {
        return;
    }
    const char *command = mumps_commands[validator->command].name;
    const KeywordInfo *info = keyword_named(validator->command, node->text);
    if (info == NULL) {
        validator_reject(validator, PROBLEM_UNKNOWN_KEYWORD, node, "%s has no parameter %.*s",
                         command, TEXT_ARGUMENTS(node->text));
    } else if ((info->uses & command_keyword_use(validator->command)) == 0) {
        validator_reject(validator, PROBLEM_MISPLACED_KEYWORD, node,
                         "the parameter %s does not apply to %s", info->name, command);
    } else if (info->has_value != (node->count != 0)) {
        validator_reject(validator, PROBLEM_KEYWORD_VALUE, node, "the parameter %s %s", info->name,
                         info->has_value ? "needs a value" : "takes no value");
    }
}

static void check_transaction_parameters(Validator *validator, const Syntax *options) {
    const Syntax *parameters = options->children[OPTIONS_PARAMETERS];
    for (size_t index = 0; index < parameters->count; index++) {
        if (!syntax_is(parameters->children[index], SYNTAX_KEYWORD)) {
            validator_reject(validator, PROBLEM_UNKNOWN_KEYWORD, parameters,
                             "a parameter of TSTART is SERIAL or TRANSACTIONID");
        }
    }
}

static void check_job(Validator *validator, const Syntax *call) {
    const Syntax *entry = call->children[0];
    if (entry->children[ENTRY_LABEL] == NULL && entry->children[ENTRY_OFFSET] != NULL) {
        validator_reject(validator, PROBLEM_LABEL_EXPECTED, entry,
                         "JOB needs a label before an offset");
    }
    const Syntax *actuals = call->children[1];
    for (size_t index = 0; actuals != NULL && index < actuals->count; index++) {
        if (syntax_is(actuals->children[index], SYNTAX_BY_REFERENCE)) {
            validator_reject(validator, PROBLEM_JOB_REFERENCE, actuals->children[index],
                             "JOB cannot pass a variable by reference");
        }
    }
}

/* GT.M lets a site give meanings to the letters that the standard does not keep for itself. */
static void check_other_codes(Validator *validator, const Syntax *node) {
    bool kept = validator->levels != IN_GTM;
    for (size_t index = 0; index < node->text.length; index++) {
        kept |= strchr("YZyz", node->text.bytes[index]) != NULL;
    }
    if (kept) {
        validator_reject(validator, PROBLEM_UNKNOWN_CODE, node,
                         "the pattern codes are A, C, E, L, N, P and U, but found '%.*s'",
                         TEXT_ARGUMENTS(node->text));
    }
}

static void check_repeat(Validator *validator, const Syntax *node) {
    const RepeatCount count = repeat_count(node);
    if (count.most >= 0 && count.most < count.fewest) {
        validator_reject(validator, PROBLEM_PATTERN_RANGE, node,
                         "the repeat count %.*s ends below its start", TEXT_ARGUMENTS(node->text));
    }
}

/* In KILL and in ZWRITE's subscripts, a star stands for all the rest. */
static void check_star_is_last(Validator *validator, const Syntax *list) {
    for (size_t index = 0; index + 1 < list->count; index++) {
        const Syntax *item = list->children[index];
        if (syntax_is(item, SYNTAX_EVERYTHING) ||
            (syntax_is(item, SYNTAX_ALIAS) && item->count == 0)) {
            validator_reject(validator, PROBLEM_END_EXPECTED, item, "nothing can follow this star");
        }
    }
}

static void check_node(Validator *validator, const Syntax *node) {
    switch (node->kind) {
    case SYNTAX_FUNCTION:
        if (is_other_function(node->detail)) {
            check_other_function(validator, node);
        } else if (node->detail == FUNCTION_NEXT && node->children[0]->kind == SYNTAX_LOCAL &&
                   node->children[0]->count == 0) {
            validator_reject(validator, PROBLEM_ARGUMENTS, node, "$NEXT needs a subscript");
        }
        break;
    case SYNTAX_SPECIAL:
        if (node->detail == SPECIAL_UNKNOWN) {
            validator_reject(validator, PROBLEM_UNKNOWN_SPECIAL, node,
                             "there is no special variable %.*s", TEXT_ARGUMENTS(node->text));
        }
        break;
    case SYNTAX_ASSIGNMENT:
        check_destination(validator, node->children[0]);
        break;
    case SYNTAX_KEYWORD:
        check_keyword(validator, node);
        break;
    case SYNTAX_OPTIONS:
        if (validator->command == COMMAND_TSTART) {
            check_transaction_parameters(validator, node);
        }
        break;
    case SYNTAX_CALL:
        if (validator->command == COMMAND_JOB) {
            check_job(validator, node);
        }
        break;
    case SYNTAX_SELECTION:
        check_star_is_last(validator, node->children[1]);
        break;
    case SYNTAX_OTHER_CODES:
        check_other_codes(validator, node);
        break;
    case SYNTAX_REPEAT:
        check_repeat(validator, node);
        break;
    default:
        break;
    }
}

static void walk_part(Validator *validator, Syntax **part, size_t depth);

/* The depth is that of the IR, where each arm of $SELECT lies inside the one before it, and the
 * rest of a line inside each IF and FOR. */
static void walk(Validator *validator, Syntax *node, size_t depth) {
    if (depth > LIMIT_NESTING) {
        validator_reject(validator, PROBLEM_TOO_DEEP, node,
                         "this is nested more than %d levels deep", LIMIT_NESTING);
        return;
    }
    check_node(validator, node);
    if (validator->levels != FROM_1976) {
        check_level(validator, node);
    }
    const bool has_parts = node->kind == SYNTAX_CHOICE || node->kind == SYNTAX_GUARDED ||
                           node->kind == SYNTAX_BINARY || node->kind == SYNTAX_NEGATED;
    const bool is_chain = (node->kind == SYNTAX_FUNCTION && node->detail == FUNCTION_SELECT) ||
                          (node->kind == SYNTAX_LIST && validator->command == COMMAND_FOR);
    for (size_t index = 0; index < node->count; index++) {
        if (has_parts) {
            walk_part(validator, &node->children[index], depth + 1);
        } else if (node->children[index] != NULL) {
            walk(validator, node->children[index], depth + 1 + (is_chain ? index : 0));
        }
    }
}

/* Charges the error found since `outer` was put aside to this part. */
static void close_part(Validator *validator, Syntax **part, Syntax *outer) {
    if (validator->error != NULL && !validator->compilation->checking) {
        *part = validator->error;
    }
    validator->error = outer;
}

static Syntax *open_part(Validator *validator) {
    Syntax *outer = validator->error;
    validator->error = NULL;
    return outer;
}

static void walk_part(Validator *validator, Syntax **part, size_t depth) {
    /* Excess depth is charged to the whole argument, so that it is reported once. */
    if (depth > LIMIT_NESTING) {
        walk(validator, *part, depth);
        return;
    }
    Syntax *outer = open_part(validator);
    walk(validator, *part, depth);
    close_part(validator, part, outer);
}

static void check_argument(Validator *validator, const Syntax *argument, bool in_loop) {
    if (validator->command == COMMAND_QUIT && in_loop) {
        validator_reject(validator, PROBLEM_QUIT_ARGUMENT, argument,
                         "a QUIT that ends a FOR cannot have a value");
    } else if (validator->command == COMMAND_NEW && argument->kind == SYNTAX_SPECIAL &&
               argument->detail != SPECIAL_UNKNOWN &&
               mumps_specials[argument->detail].new_levels == NO_LEVEL) {
        validator_reject(validator, PROBLEM_CANNOT_NEW, argument, "NEW does not apply to $%s",
                         mumps_specials[argument->detail].name);
    } else if (validator->command == COMMAND_ZSTEP) {
        const Syntax *manner = argument->kind == SYNTAX_TUPLE ? argument->children[0] : argument;
        if (keyword_named(COMMAND_ZSTEP, manner->text) == NULL) {
            validator_reject(validator, PROBLEM_UNKNOWN_KEYWORD, manner,
                             "ZSTEP takes INTO, OVER or OUTOF");
        }
    } else if (validator->command == COMMAND_ZTRIGGER && argument->kind == SYNTAX_LOCAL) {
        validator_reject(validator, PROBLEM_VARIABLE_EXPECTED, argument, "ZTRIGGER takes a global");
    }
}

/* An error in the command itself is raised only if its postconditional holds, so it takes the
 * place of the arguments. */
static void check_command_word(Validator *validator, Syntax *command) {
    const CommandInfo *info = &mumps_commands[command->detail];
    if (command->detail == COMMAND_UNKNOWN) {
        validator_reject(validator, PROBLEM_UNKNOWN_COMMAND, command, "there is no command %.*s",
                         TEXT_ARGUMENTS(command->text));
    } else if (command->children[COMMAND_ARGUMENTS] == NULL && info->bare_levels == NO_LEVEL) {
        validator_reject(validator, PROBLEM_EXPRESSION_EXPECTED, command, "%s needs an argument",
                         info->name);
    } else if (validator->levels != FROM_1976) {
        check_level(validator, command);
    }
    if (command->detail == COMMAND_KILL && command->children[COMMAND_ARGUMENTS] != NULL) {
        check_star_is_last(validator, command->children[COMMAND_ARGUMENTS]);
    }
    close_part(validator, &command->children[COMMAND_ARGUMENTS], NULL);
}

static void walk_command(Validator *validator, Syntax *command, size_t depth, bool in_loop) {
    validator->command = (MumpsCommand)command->detail;
    check_command_word(validator, command);
    if (command->children[COMMAND_CONDITION] != NULL) {
        walk_part(validator, &command->children[COMMAND_CONDITION], depth);
    }
    const Syntax *arguments = command->children[COMMAND_ARGUMENTS];
    for (size_t index = 0; arguments != NULL && index < arguments->count; index++) {
        check_argument(validator, arguments->children[index], in_loop);
        walk(validator, arguments->children[index], depth);
        close_part(validator, &arguments->children[index], NULL);
    }
}

static size_t scopes_opened(const Syntax *command) {
    const Syntax *arguments = command->children[COMMAND_ARGUMENTS];
    if (command->detail == COMMAND_IF && arguments != NULL) {
        return arguments->count;
    }
    return command->detail == COMMAND_IF || command->detail == COMMAND_ELSE ||
           command->detail == COMMAND_FOR;
}

/* Puts the pending error in place of the line's commands from this one on. */
static void cut_line(Validator *validator, Syntax *line, size_t index) {
    if (validator->error != NULL && !validator->compilation->checking) {
        line->children = arena_list_grow(validator->compilation->arena, line->children, index);
        line->children[index] = validator->error;
        line->count = (uint32_t)index + 1;
    }
    validator->error = NULL;
}

static void walk_commands(Validator *validator, Syntax *line) {
    size_t depth = 0;
    bool in_loop = false;
    for (size_t index = LINE_COMMANDS; index < line->count; index++) {
        Syntax *command = line->children[index];
        if (command->kind != SYNTAX_COMMAND) {
            walk_part(validator, &line->children[index], 0);
            continue;
        }
        depth += scopes_opened(command);
        if (depth > LIMIT_NESTING) {
            walk(validator, command, depth);
            cut_line(validator, line, index);
            return;
        }
        walk_command(validator, command, depth, in_loop);
        in_loop |= command->detail == COMMAND_FOR;
    }
}

static void check_formals(Validator *validator, const Syntax *formals) {
    Table seen = {0};
    for (size_t index = 0; index < formals->count; index++) {
        Syntax *formal = formals->children[index];
        if (table_get(&seen, formal->text) != NULL) {
            validator_reject(validator, PROBLEM_REPEATED_FORMAL, formal,
                             "%.*s is in the formal list twice", TEXT_ARGUMENTS(formal->text));
        }
        table_put(&seen, formal->text, formal);
    }
    table_free(&seen);
}

/* A repeated label does not stop a program, which finds the first. */
static void check_label(Validator *validator, const Syntax *line, Table *labels) {
    Syntax *label = line->children[LINE_LABEL];
    if (label->count != 0 && line->detail != 0) {
        validator_reject(validator, PROBLEM_FORMALS_IN_BLOCK, label,
                         "a line in a block cannot have a formal list");
    } else if (label->count != 0) {
        check_formals(validator, label->children[0]);
    }
    if (!validator->compilation->checking) {
        return;
    }
    const Syntax *first = table_get(labels, label->text);
    if (first == NULL) {
        table_put(labels, label->text, label);
    } else {
        validator_reject(validator, PROBLEM_REPEATED_LABEL, label,
                         "the label %.*s is already on line %u", TEXT_ARGUMENTS(label->text),
                         first->position.line);
    }
}

void mumps_validate(Compilation *compilation, Syntax *routine) {
    Validator validator = {compilation, levels_named(compilation->standard), COMMAND_UNKNOWN, NULL};
    Table labels = {0};
    for (size_t index = 0; index < routine->count; index++) {
        Syntax *line = routine->children[index];
        if (line->children[LINE_LABEL] != NULL) {
            check_label(&validator, line, &labels);
        }
        if ((validator.levels & IN_GTM) == 0) {
            check_layout_level(&validator, line);
        }
        cut_line(&validator, line, LINE_COMMANDS);
        walk_commands(&validator, line);
    }
    table_free(&labels);
}
