#include "frontends/mumps/lower/place.h"

/* An access that a kind of place lacks is made through a reference. */
static const Operation operations[ACCESS_COUNT][PLACE_KIND_COUNT] = {
    [ACCESS_GET] = {OP_LOCAL_GET, OP_GLOBAL_GET, OP_STRUCTURED_VALUE, OP_REFERENCE_GET},
    [ACCESS_LOOKUP] = {OP_LOCAL_LOOKUP, OP_GLOBAL_GET_OR, OP_STRUCTURED_GET, OP_REFERENCE_LOOKUP},
    [ACCESS_SET] = {OP_LOCAL_SET, OP_GLOBAL_SET, OP_NOTHING, OP_REFERENCE_SET},
    [ACCESS_DATA] = {OP_LOCAL_DATA, OP_GLOBAL_DATA, OP_STRUCTURED_DATA, OP_REFERENCE_DATA},
    [ACCESS_ORDER] = {OP_LOCAL_ORDER, OP_GLOBAL_ORDER, OP_STRUCTURED_ORDER, OP_REFERENCE_ORDER},
    [ACCESS_NEXT] = {OP_LOCAL_NEXT, OP_GLOBAL_NEXT, OP_NOTHING, OP_REFERENCE_NEXT},
    [ACCESS_QUERY] = {OP_LOCAL_QUERY, OP_GLOBAL_QUERY, OP_NOTHING, OP_REFERENCE_QUERY},
    [ACCESS_INCREMENT] = {OP_LOCAL_INCREMENT, OP_GLOBAL_INCREMENT, OP_NOTHING,
                          OP_REFERENCE_INCREMENT},
    [ACCESS_KILL] = {OP_LOCAL_KILL, OP_GLOBAL_KILL, OP_NOTHING, OP_REFERENCE_KILL},
    [ACCESS_KILL_VALUE] = {OP_LOCAL_KILL_VALUE, OP_GLOBAL_KILL_VALUE, OP_NOTHING,
                           OP_REFERENCE_KILL_VALUE},
    [ACCESS_SET_PIECE] = {OP_LOCAL_SET_PIECE, OP_NOTHING, OP_NOTHING, OP_REFERENCE_SET_PIECE},
    [ACCESS_SET_EXTRACT] = {OP_LOCAL_SET_EXTRACT, OP_NOTHING, OP_NOTHING, OP_REFERENCE_SET_EXTRACT},
    [ACCESS_SET_OCTET_PIECE] = {OP_NOTHING, OP_NOTHING, OP_NOTHING, OP_REFERENCE_SET_OCTET_PIECE},
    [ACCESS_SET_OCTETS] = {OP_NOTHING, OP_NOTHING, OP_NOTHING, OP_REFERENCE_SET_OCTETS},
    [ACCESS_SET_NAME_PART] = {OP_NOTHING, OP_NOTHING, OP_NOTHING, OP_REFERENCE_SET_NAME_PART},
};

static Place with_subscripts(Lowering *lowering, Place place, const Syntax *list) {
    if (list != NULL && list->count != 0) {
        place.count = list->count;
        place.subscripts = ARENA_ARRAY(lowering->ir.arena, IrNode *, list->count);
        for (size_t index = 0; index < list->count; index++) {
            place.subscripts[index] = lower_value(lowering, list->children[index]);
        }
    }
    return place;
}

/* GT.M evaluates the second part of an environment, and ignores it. */
static Place lower_extended(Lowering *lowering, const Syntax *node) {
    IrNode *block = ir_block(&lowering->ir);
    IrNode *environment = lower_value(lowering, node->children[0]);
    if (node->children[1] != NULL) {
        environment = hold(lowering, block, environment);
        hold(lowering, block, lower_value(lowering, node->children[1]));
    }
    Place place = lower_place(lowering, node->children[ENVIRONMENT_CONTENT]);
    if (place.kind == PLACE_GLOBAL) {
        place.root = after(lowering, block, environment);
    }
    return place;
}

Place lower_place(Lowering *lowering, const Syntax *variable) {
    switch (variable->kind) {
    case SYNTAX_ENVIRONMENT:
        return lower_extended(lowering, variable);
    case SYNTAX_INDIRECTION: {
        IrNode *reference = lower_indirection(lowering, GOAL_REFERENCE, variable);
        return with_subscripts(lowering, (Place){.kind = PLACE_REFERENCE, .root = reference},
                               syntax_child(variable, 1));
    }
    case SYNTAX_NAKED:
        return with_subscripts(lowering, (Place){.kind = PLACE_GLOBAL}, variable);
    case SYNTAX_GLOBAL:
        return with_subscripts(lowering, (Place){.kind = PLACE_GLOBAL, .name = variable->text},
                               variable);
    case SYNTAX_STRUCTURED:
        return with_subscripts(lowering, (Place){.kind = PLACE_STRUCTURED, .name = variable->text},
                               variable);
    default:
        return with_subscripts(lowering, (Place){.kind = PLACE_LOCAL, .name = variable->text},
                               variable);
    }
}

void place_hold(Lowering *lowering, IrNode *out, Place *place) {
    if (place->root != NULL) {
        place->root = hold(lowering, out, place->root);
    }
    for (size_t index = 0; index < place->count; index++) {
        place->subscripts[index] = hold(lowering, out, place->subscripts[index]);
    }
}

static IrNode *append_all(Lowering *lowering, IrNode *operation, IrNode *const *operands,
                          size_t count) {
    for (size_t index = 0; index < count; index++) {
        ir_append(&lowering->ir, operation, operands[index]);
    }
    return operation;
}

static IrNode *append_subscripts(Lowering *lowering, IrNode *operation, Place place) {
    return append_all(lowering, operation, place.subscripts, place.count);
}

static IrNode *marked_name(Lowering *lowering, char mark, Text name) {
    char *bytes = arena_allocate(lowering->ir.arena, name.length + 1);
    bytes[0] = mark;
    if (name.length != 0) {
        memcpy(bytes + 1, name.bytes, name.length);
    }
    return string(lowering, (Text){bytes, name.length + 1});
}

static IrNode *name_operand(Lowering *lowering, Place place) {
    if (place.kind != PLACE_GLOBAL) {
        return string(lowering, place.name);
    }
    IrNode *name = marked_name(lowering, '^', place.name);
    return place.root == NULL ? name : APPLY(OP_GLOBAL_QUALIFY, place.root, name);
}

IrNode *place_named(Lowering *lowering, Place place, Operation operation) {
    return append_subscripts(lowering, APPLY(operation, name_operand(lowering, place)), place);
}

static IrNode *start_reference(Lowering *lowering, Place place) {
    if (place.kind == PLACE_REFERENCE) {
        return APPLY(OP_REFERENCE_EXTEND, place.root);
    }
    if (place.kind == PLACE_LOCAL) {
        return APPLY(OP_REFERENCE_LOCAL, string(lowering, place.name));
    }
    if (place.kind == PLACE_STRUCTURED) {
        return APPLY(OP_REFERENCE_GLOBAL, marked_name(lowering, '$', place.name));
    }
    if (place.root != NULL) {
        return APPLY(OP_REFERENCE_EXTERNAL, place.root, string(lowering, place.name));
    }
    return place.name.length == 0 ? apply_alone(lowering, OP_REFERENCE_NAKED)
                                  : APPLY(OP_REFERENCE_GLOBAL, string(lowering, place.name));
}

IrNode *place_reference(Lowering *lowering, Place place) {
    if (place.kind == PLACE_REFERENCE && place.count == 0) {
        return place.root;
    }
    return append_subscripts(lowering, start_reference(lowering, place), place);
}

/* Whether it matters which of the two is evaluated first. */
static bool must_precede(const IrNode *earlier, const IrNode *later) {
    if (earlier == NULL || ir_is_constant(earlier) || ir_is_constant(later)) {
        return false;
    }
    if (ir_is_place(earlier)) {
        return ir_may_change(later, earlier);
    }
    return ir_effect(earlier) > EFFECT_READS || ir_effect(later) > EFFECT_READS;
}

/* The operations on globals take their operand before the name, but M evaluates it after. */
static IrNode *access_with_operand_first(Lowering *lowering, Place place, Operation operation,
                                         IrNode *operand) {
    bool ordered = must_precede(place.root, operand);
    for (size_t index = 0; index < place.count && !ordered; index++) {
        ordered = must_precede(place.subscripts[index], operand);
    }
    IrNode *block = ir_block(&lowering->ir);
    if (ordered) {
        place_hold(lowering, block, &place);
    }
    IrNode *access = APPLY(operation, operand, name_operand(lowering, place));
    return after(lowering, block, append_subscripts(lowering, access, place));
}

IrNode *place_access(Lowering *lowering, Place place, Access access, IrNode *const *operands,
                     size_t count) {
    if (operations[access][place.kind] == OP_NOTHING) {
        const Place root = {.kind = place.kind, .name = place.name, .root = place.root};
        const bool is_naked = place.name.length == 0;
        place.root = place_reference(lowering, is_naked ? place : root);
        place.count = is_naked ? 0 : place.count;
        place.kind = PLACE_REFERENCE;
    }
    const Operation operation = operations[access][place.kind];
    if (place.kind == PLACE_GLOBAL || place.kind == PLACE_STRUCTURED) {
        return count == 0 ? place_named(lowering, place, operation)
                          : access_with_operand_first(lowering, place, operation, operands[0]);
    }
    IrNode *root = place.kind == PLACE_LOCAL ? ir_variable(&lowering->ir, place.name) : place.root;
    if (place.kind == PLACE_LOCAL && place.count == 0 && access == ACCESS_GET) {
        return root;
    }
    if (place.kind == PLACE_LOCAL && place.count == 0 && access == ACCESS_SET) {
        return ir_assign(&lowering->ir, root, operands[0]);
    }
    return append_all(lowering, append_subscripts(lowering, APPLY(operation, root), place),
                      operands, count);
}
