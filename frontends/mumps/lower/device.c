/* Input and output. */
#include "frontends/mumps/lower/place.h"

static IrNode *lower_control(Lowering *lowering, const Syntax *control) {
    for (size_t index = 0; index < control->count; index++) {
        if (syntax_is(control->children[index], SYNTAX_BY_REFERENCE)) {
            return raise_unsupported(lowering, "", "passing a variable to a control mnemonic");
        }
    }
    return append_values(lowering, APPLY(OP_DEVICE_CONTROL, string(lowering, control->text)),
                         control, 0);
}

static IrNode *lower_format_item(Lowering *lowering, const Syntax *item) {
    switch (item->kind) {
    case SYNTAX_NEW_LINE:
        return apply_alone(lowering, OP_DEVICE_NEW_LINE);
    case SYNTAX_NEW_PAGE:
        return apply_alone(lowering, OP_DEVICE_NEW_PAGE);
    case SYNTAX_TAB:
        return APPLY(OP_DEVICE_TAB, lower_value(lowering, item->children[0]));
    default:
        return lower_control(lowering, item);
    }
}

void lower_write(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                 const Syntax *argument) {
    if (argument->kind == SYNTAX_FORMAT) {
        for (size_t index = 0; index < argument->count; index++) {
            emit(lowering, out, lower_format_item(lowering, argument->children[index]));
        }
    } else if (argument->kind == SYNTAX_CODE) {
        emit(lowering, out,
             APPLY(OP_DEVICE_WRITE_CODE, lower_value(lowering, argument->children[0])));
    } else {
        emit(lowering, out, APPLY(OP_DEVICE_WRITE, lower_value(lowering, argument)));
    }
}

void lower_read(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    if (argument->kind == SYNTAX_FORMAT || argument->kind == SYNTAX_STRING) {
        lower_write(lowering, out, command, argument);
        return;
    }
    const bool is_timed = argument->kind == SYNTAX_TIMED;
    const Syntax *reading = is_timed ? argument->children[0] : argument;
    const bool is_counted = reading->kind == SYNTAX_COUNTED;
    const bool is_code = reading->kind == SYNTAX_CODE;
    const Place place =
        lower_place(lowering, is_counted || is_code ? reading->children[0] : reading);
    IrNode *count = is_counted ? lower_value(lowering, reading->children[1]) : NULL;
    IrNode *timeout = is_timed ? lower_value(lowering, argument->children[1]) : NULL;
    IrNode *value =
        is_code ? APPLY(OP_DEVICE_READ_CODE, timeout) : APPLY(OP_DEVICE_READ, count, timeout);
    emit(lowering, out, ACCESS(place, ACCESS_SET, value));
}

void append_parameters(Lowering *lowering, IrNode *operation, MumpsCommand command,
                       const Syntax *parameters) {
    for (size_t index = 0; parameters != NULL && index < parameters->count; index++) {
        const Syntax *parameter = parameters->children[index];
        if (parameter == NULL) {
            continue;
        }
        const bool is_keyword = parameter->kind == SYNTAX_KEYWORD;
        const KeywordInfo *info = is_keyword ? keyword_named(command, parameter->text) : NULL;
        ir_append(&lowering->ir, operation,
                  string(lowering, text_from(info != NULL ? info->name : "")));
        ir_append(&lowering->ir, operation,
                  lower_value(lowering, is_keyword ? syntax_child(parameter, 0) : parameter));
    }
}

static void append_quoted_part(Lowering *lowering, IrNode *text, IrNode *value) {
    ir_append(&lowering->ir, text, string(lowering, TEXT(":")));
    if (value != NULL) {
        ir_append(&lowering->ir, text, APPLY(OP_TEXT_QUOTE, value));
    }
}

/* Of several mnemonic spaces, the first is the one that takes effect. */
static IrNode *lower_space(Lowering *lowering, const Syntax *space) {
    return lower_value(lowering, syntax_is(space, SYNTAX_LIST) ? space->children[0] : space);
}

/* In GT.M's `OPEN d:@p:t`, p holds the parameters' text. The whole argument is made into text, with
 * the other parts as literals. */
static IrNode *lower_indirect_parameters(Lowering *lowering, MumpsCommand command,
                                         const Syntax *options) {
    const Syntax *parameters = options->children[OPTIONS_PARAMETERS];
    const bool has_parentheses = parameters->text.length != 0;
    const Syntax *timeout = options->children[OPTIONS_TIMEOUT];
    const Syntax *space = options->children[OPTIONS_SPACE];
    IrNode *device =
        APPLY(OP_TEXT_QUOTE, lower_value(lowering, options->children[OPTIONS_SUBJECT]));
    IrNode *text = APPLY(OP_TEXT_CONCATENATE, device,
                         string(lowering, has_parentheses ? TEXT(":(") : TEXT(":")),
                         lower_value(lowering, parameters->children[0]->children[0]),
                         string(lowering, has_parentheses ? TEXT(")") : TEXT("")));
    if (command == COMMAND_OPEN && (timeout != NULL || space != NULL)) {
        append_quoted_part(lowering, text, lower_value(lowering, timeout));
    }
    if (space != NULL) {
        append_quoted_part(lowering, text, lower_space(lowering, space));
    }
    return evaluate_arguments(lowering, command, text);
}

/* The operations take the timeout and the space before the parameters, which M evaluates first. */
static IrNode *lower_device_options(Lowering *lowering, IrNode *operation, MumpsCommand command,
                                    const Syntax *options) {
    const size_t space_index = operation->count - 1;
    const Syntax *timeout = options->children[OPTIONS_TIMEOUT];
    const Syntax *space = options->children[OPTIONS_SPACE];
    IrNode *block = ir_block(&lowering->ir);
    append_parameters(lowering, operation, command, options->children[OPTIONS_PARAMETERS]);
    for (size_t index = 0; (timeout != NULL || space != NULL) && index < operation->count;
         index++) {
        operation->children[index] = hold(lowering, block, operation->children[index]);
    }
    if (timeout != NULL) {
        operation->children[1] = lower_value(lowering, timeout);
    }
    if (space != NULL) {
        operation->children[space_index] = lower_space(lowering, space);
    }
    return after(lowering, block, operation);
}

void lower_device_command(Lowering *lowering, IrNode *out, MumpsCommand command,
                          const Syntax *argument) {
    const bool has_options = argument->kind == SYNTAX_OPTIONS;
    const Syntax *parameters = has_options ? argument->children[OPTIONS_PARAMETERS] : NULL;
    if (parameters != NULL && parameters->count == 1 &&
        is_plain_indirection(parameters->children[0])) {
        emit(lowering, out, lower_indirect_parameters(lowering, command, argument));
        return;
    }
    IrNode *device =
        lower_value(lowering, has_options ? argument->children[OPTIONS_SUBJECT] : argument);
    IrNode *operation = NULL;
    if (command == COMMAND_OPEN) {
        operation = APPLY(OP_DEVICE_OPEN, device, NULL, NULL);
    } else if (command == COMMAND_USE) {
        operation = APPLY(OP_DEVICE_USE, device, NULL);
    } else {
        operation = APPLY(OP_DEVICE_CLOSE, device);
    }
    emit(lowering, out,
         has_options ? lower_device_options(lowering, operation, command, argument) : operation);
}

void lower_zshow(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                 const Syntax *argument) {
    if (!syntax_is(argument, SYNTAX_TUPLE)) {
        emit(lowering, out, APPLY(OP_PROCESS_SHOW, lower_value(lowering, argument)));
        return;
    }
    IrNode *codes = lower_value(lowering, argument->children[0]);
    IrNode *store = place_reference(lowering, lower_place(lowering, argument->children[1]));
    emit(lowering, out, APPLY(OP_PROCESS_SHOW, codes, store));
}

static bool is_value_selector(const Syntax *selector) {
    return selector != NULL && selector->kind != SYNTAX_TUPLE && selector->kind != SYNTAX_PATTERN &&
           selector->kind != SYNTAX_EVERYTHING;
}

static void append_selector(Lowering *lowering, IrNode *list, const Syntax *selector) {
    const char *test = "=";
    IrNode *first = NULL;
    IrNode *last = NULL;
    if (selector == NULL) {
        test = ":";
    } else if (selector->kind == SYNTAX_TUPLE) {
        test = ":";
        first = lower_value(lowering, selector->children[0]);
        last = lower_value(lowering, selector->children[1]);
    } else if (selector->kind == SYNTAX_PATTERN) {
        test = "?";
        first = lower_pattern(lowering, selector);
    } else if (selector->kind == SYNTAX_EVERYTHING) {
        test = "*";
    } else {
        first = lower_value(lowering, selector);
    }
    ir_append(&lowering->ir, list, string(lowering, text_from(test)));
    ir_append(&lowering->ir, list, first);
    ir_append(&lowering->ir, list, last);
}

static IrNode *append_selectors(Lowering *lowering, IrNode *list, const Syntax *selectors,
                                size_t first) {
    for (size_t index = first; selectors != NULL && index < selectors->count; index++) {
        append_selector(lowering, list, selectors->children[index]);
    }
    return list;
}

static IrNode *lower_listing(Lowering *lowering, const Syntax *argument) {
    const bool has_selectors = argument->kind == SYNTAX_SELECTION;
    const Syntax *subject = has_selectors ? argument->children[0] : argument;
    if (subject->kind == SYNTAX_SPECIAL) {
        return APPLY(OP_PROCESS_LIST,
                     string(lowering, text_from(mumps_specials[subject->detail].name)));
    }
    const Syntax *selectors = has_selectors ? argument->children[1] : NULL;
    if (subject->kind == SYNTAX_PATTERN || subject->kind == SYNTAX_TUPLE) {
        const bool of_globals = subject->kind == SYNTAX_TUPLE;
        IrNode *pattern = lower_pattern(lowering, of_globals ? subject->children[0] : subject);
        IrNode *list = APPLY(OP_PROCESS_LIST_NAMES, integer(lowering, of_globals), pattern);
        return append_selectors(lowering, list, selectors, 0);
    }
    IrNode *reference = place_reference(lowering, lower_place(lowering, subject));
    size_t index = 0;
    if (selectors != NULL && subject->kind == SYNTAX_NAKED) {
        if (!is_value_selector(selectors->children[0])) {
            return raise_unsupported(lowering, "", "ZWRITE of a naked reference with a range");
        }
        ir_append(&lowering->ir, reference, lower_value(lowering, selectors->children[index++]));
        reference = APPLY(OP_REFERENCE_RESOLVE, reference);
    }
    return append_selectors(lowering, APPLY(OP_PROCESS_LIST, reference), selectors, index);
}

void lower_zwrite(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                  const Syntax *argument) {
    emit(lowering, out,
         argument == NULL ? apply_alone(lowering, OP_PROCESS_LIST)
                          : lower_listing(lowering, argument));
}
