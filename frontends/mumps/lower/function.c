/* Intrinsic functions and special variables. Most are a row of functions.def or specials.def. */
#include "frontends/mumps/lower/place.h"

IrNode *lower_special(Lowering *lowering, const Syntax *special) {
    const SpecialInfo *info = &mumps_specials[special->detail];
    return info->operation == OP_SPECIAL_GET
               ? APPLY(OP_SPECIAL_GET, string(lowering, text_from(info->name)))
               : apply_alone(lowering, info->operation);
}

/*     $SELECT(a:x,b:y)    (if a x (if b y (raise M4))) */
static IrNode *lower_choices(Lowering *lowering, const Syntax *call, size_t index) {
    if (index == call->count) {
        return ir_raise(&lowering->ir, "M4", TEXT("no condition of $SELECT is true"));
    }
    IrNode *condition = lower_truth(lowering, call->children[index]->children[0]);
    IrNode *value = lower_value(lowering, call->children[index]->children[1]);
    if (condition->kind == IR_INTEGER && condition->number != 0) {
        return value;
    }
    return ir_if(&lowering->ir, condition, value, lower_choices(lowering, call, index + 1));
}

/* GT.M lets the text behind a label's @ have an offset of its own, as in $TEXT(@"A+1"^R). So the
 * rest of the argument is added to that text. */
static IrNode *lower_indirect_text(Lowering *lowering, const Syntax *entry) {
    const Syntax *routine = entry->children[ENTRY_ROUTINE];
    IrNode *text = APPLY(OP_TEXT_CONCATENATE,
                         lower_value(lowering, entry->children[ENTRY_LABEL]->children[0]));
    if (entry->children[ENTRY_OFFSET] != NULL) {
        ir_append(&lowering->ir, text, string(lowering, TEXT("+")));
        ir_append(&lowering->ir, text,
                  APPLY(OP_DECIMAL_INTEGER, lower_value(lowering, entry->children[ENTRY_OFFSET])));
    }
    if (routine != NULL) {
        ir_append(&lowering->ir, text, string(lowering, TEXT("^")));
        ir_append(&lowering->ir, text, lower_routine_name(lowering, routine));
    }
    return ir_evaluate(&lowering->ir, IR_CALL_INLINE, goal_name(GOAL_TEXT),
                       text->count == 1 ? as_text(lowering, text->children[0]) : text);
}

IrNode *lower_text_argument(Lowering *lowering, const Syntax *entry) {
    const Syntax *label = entry->children[ENTRY_LABEL];
    if (is_plain_indirection(label)) {
        return lower_indirect_text(lowering, entry);
    }
    IrNode *text = append_entry(lowering, apply_alone(lowering, OP_ROUTINE_TEXT), entry);
    if (label == NULL && entry->children[ENTRY_OFFSET] == NULL) {
        text->children[ENTRY_OFFSET] = integer(lowering, 1);
    }
    return text;
}

/* So that it can be used more than once, wherever the naked indicator moves. */
static void fix_place(Lowering *lowering, IrNode *out, Place *place) {
    if (place->name.length == 0) {
        IrNode *resolved = APPLY(OP_REFERENCE_RESOLVE, place_reference(lowering, *place));
        *place = (Place){.kind = PLACE_REFERENCE, .root = resolved};
    }
    place_hold(lowering, out, place);
}

static bool reads_latest_reference(const IrNode *node) {
    bool reads = node->kind == IR_OPERATION && node->operation == OP_GLOBAL_REFERENCE;
    for (size_t index = 0; index < node->count && !reads; index++) {
        reads = reads_latest_reference(node->children[index]);
    }
    return reads;
}

/* Whether an argument gives the same before an access to a global as after it. */
static bool may_go_first(const IrNode *argument) {
    return ir_effect(argument) <= EFFECT_READS && !reads_latest_reference(argument);
}

/* A direction that names globals sees the naked indicator that the node left, and has the last word
 * on it. */
static IrNode *lower_search(Lowering *lowering, Place place, Access access, IrNode *direction) {
    if (place.kind == PLACE_STRUCTURED && place.count == 0) {
        return raise_error(lowering, "M29", "a structured system variable needs a subscript here");
    }
    if (place.kind == PLACE_LOCAL || may_go_first(direction)) {
        return ACCESS(place, access, direction);
    }
    IrNode *block = ir_block(&lowering->ir);
    fix_place(lowering, block, &place);
    emit(lowering, block, ACCESS(place, access, integer(lowering, 1)));
    direction = hold(lowering, block, direction);
    IrNode *latest = hold(lowering, block, apply_alone(lowering, OP_GLOBAL_REFERENCE));
    IrNode *found = hold(lowering, block, ACCESS(place, access, direction));
    emit(lowering, block, APPLY(OP_REFERENCE_MAKE_CURRENT, latest));
    return after(lowering, block, found);
}

/* The node is read before a default that could change it, or that needs the naked indicator that
 * reading it leaves:
 *
 *     $GET(^A(1),^(2))    present = $DATA(^A(1))#2; value = $GET(^A(1)); other = ^(2);
 *                         (if present value other) */
static IrNode *lower_get_in_order(Lowering *lowering, Place place, IrNode *otherwise) {
    IrNode *block = ir_block(&lowering->ir);
    fix_place(lowering, block, &place);
    IrNode *data = hold(lowering, block, place_access(lowering, place, ACCESS_DATA, NULL, 0));
    IrNode *value = hold(lowering, block, ACCESS(place, ACCESS_LOOKUP, string(lowering, TEXT(""))));
    IrNode *other = hold(lowering, block, otherwise);
    IrNode *present = APPLY(OP_DECIMAL_TRUTH, APPLY(OP_DECIMAL_MODULO, data, integer(lowering, 2)));
    return after(lowering, block, ir_if(&lowering->ir, present, value, other));
}

static IrNode *lower_get(Lowering *lowering, Place place, IrNode *otherwise) {
    if (otherwise == NULL) {
        return ACCESS(place, ACCESS_LOOKUP, string(lowering, TEXT("")));
    }
    const bool is_simple = place.kind == PLACE_LOCAL
                               ? !ir_may_change(otherwise, ir_variable(&lowering->ir, place.name))
                               : may_go_first(otherwise);
    return is_simple ? ACCESS(place, ACCESS_LOOKUP, otherwise)
                     : lower_get_in_order(lowering, place, otherwise);
}

static IrNode *lower_node_function(Lowering *lowering, const Syntax *call) {
    const Place place = lower_place(lowering, call->children[0]);
    IrNode *second = lower_value(lowering, syntax_child(call, 1));
    IrNode *second_or_one = second != NULL ? second : integer(lowering, 1);
    switch (call->detail) {
    case FUNCTION_DATA:
    case FUNCTION_ZDATA:
        return place_access(lowering, place, ACCESS_DATA, NULL, 0);
    case FUNCTION_GET:
        return lower_get(lowering, place, second);
    case FUNCTION_INCREMENT:
    case FUNCTION_ZINCREMENT:
        return ACCESS(place, ACCESS_INCREMENT, second_or_one);
    case FUNCTION_NAME: {
        IrNode *name = APPLY(OP_REFERENCE_NAME, place_reference(lowering, place));
        return second == NULL ? name : ir_append(&lowering->ir, name, second);
    }
    case FUNCTION_NEXT:
        return place_access(lowering, place, ACCESS_NEXT, NULL, 0);
    case FUNCTION_ORDER:
        return lower_search(lowering, place, ACCESS_ORDER, second_or_one);
    case FUNCTION_ZPREVIOUS:
        return ACCESS(place, ACCESS_ORDER, integer(lowering, -1));
    case FUNCTION_QUERY:
        return lower_search(lowering, place, ACCESS_QUERY, second_or_one);
    default:
        return raise_unsupported(lowering, "$", mumps_functions[call->detail].name);
    }
}

/* GT.M accepts calls, such as $TRANSLATE(X), that stop short of what the operation needs. */
static IrNode *complete(Lowering *lowering, IrNode *operation) {
    if (operation->count == 1 && !operation_accepts(operation->operation, 1)) {
        const bool is_position = operation->operation == OP_OCTETS_SUBSTRING;
        ir_append(&lowering->ir, operation,
                  is_position ? integer(lowering, 1) : string(lowering, TEXT("")));
    }
    return operation;
}

IrNode *lower_function(Lowering *lowering, const Syntax *call) {
    const FunctionInfo *info = &mumps_functions[call->detail];
    if (call->detail == FUNCTION_SELECT) {
        return lower_choices(lowering, call, 0);
    }
    if (call->detail == FUNCTION_TEXT) {
        return lower_text_argument(lowering, call->children[0]);
    }
    if (info->form == TAKES_NODE) {
        return lower_node_function(lowering, call);
    }
    const bool is_fullest = call->count == info->most && info->fullest_operation != OP_NOTHING;
    const Operation operation = is_fullest ? info->fullest_operation : info->operation;
    if (operation == OP_NOTHING) {
        return raise_unsupported(lowering, "$", info->name);
    }
    IrNode *result =
        complete(lowering, append_values(lowering, apply_alone(lowering, operation), call, 0));
    return operation_accepts(operation, result->count)
               ? result
               : raise_unsupported(lowering, "this form of $", info->name);
}
