/* SET, MERGE, KILL and NEW.
 *
 * SET works in three steps: it evaluates the subscripts and arguments on the left, from left to
 * right; then the value; and then it assigns, again from left to right. A naked reference on the
 * left is resolved in the third step. */
#include "frontends/mumps/lower/place.h"

enum {
    MOST_OPERANDS = 4 /* SET $PIECE: delimiter, first, last, value */
};

/* A destination, between the first step and the third. */
typedef struct Destination {
    const Syntax *syntax;
    Place place;
    Access access;
    IrNode *operands[MOST_OPERANDS];
    size_t count;               /* of operands, without the value */
    struct Destination *fields; /* of $DPIECE or $DEXTRACT: one for each argument */
} Destination;

static bool has_fields(const Syntax *node) {
    return node->kind == SYNTAX_FUNCTION &&
           (node->detail == FUNCTION_DPIECE || node->detail == FUNCTION_DEXTRACT);
}

static Destination lower_part_destination(Lowering *lowering, const Syntax *call) {
    static const struct {
        Access access;
        size_t count;
    } parts[FUNCTION_UNKNOWN] = {
        [FUNCTION_PIECE] = {ACCESS_SET_PIECE, 3},
        [FUNCTION_ZPIECE] = {ACCESS_SET_OCTET_PIECE, 3},
        [FUNCTION_EXTRACT] = {ACCESS_SET_EXTRACT, 2},
        [FUNCTION_ZEXTRACT] = {ACCESS_SET_OCTETS, 2},
        [FUNCTION_QSUBSCRIPT] = {ACCESS_SET_NAME_PART, 1},
    };
    Destination destination = {.syntax = call,
                               .place = lower_place(lowering, call->children[0]),
                               .access = parts[call->detail].access,
                               .count = parts[call->detail].count};
    for (size_t index = 0; index < destination.count; index++) {
        IrNode *operand = lower_value(lowering, syntax_child(call, index + 1));
        const bool is_first_position = index + 2 == destination.count;
        destination.operands[index] =
            operand == NULL && is_first_position ? integer(lowering, 1) : operand;
    }
    return destination;
}

static Destination lower_destination(Lowering *lowering, const Syntax *node) {
    if (node->kind == SYNTAX_SPECIAL || node->kind == SYNTAX_PROPERTY) {
        return (Destination){.syntax = node};
    }
    if (node->kind == SYNTAX_FUNCTION) {
        return lower_part_destination(lowering, node);
    }
    return (Destination){
        .syntax = node, .place = lower_place(lowering, node), .access = ACCESS_SET};
}

/* A field's operand is its index, if it has one of its own. */
static Destination hold_fields(Lowering *lowering, IrNode *out, const Syntax *call) {
    Destination whole = {
        .syntax = call,
        .operands = {hold(lowering, out, lower_value(lowering, call->children[0]))},
        .fields = ARENA_ARRAY(lowering->ir.arena, Destination, call->count)};
    for (size_t index = 1; index < call->count; index++) {
        const Syntax *field = call->children[index];
        if (field != NULL) {
            Destination *held = &whole.fields[index];
            *held = lower_destination(lowering, field->children[0]);
            place_hold(lowering, out, &held->place);
            IrNode *position = lower_value(lowering, field->children[1]);
            held->operands[0] = position == NULL || position->kind == IR_INTEGER
                                    ? position
                                    : hold(lowering, out, APPLY(OP_DECIMAL_INTEGER, position));
        }
    }
    return whole;
}

static Destination hold_destination(Lowering *lowering, IrNode *out, const Syntax *node) {
    if (has_fields(node)) {
        return hold_fields(lowering, out, node);
    }
    Destination destination = lower_destination(lowering, node);
    place_hold(lowering, out, &destination.place);
    for (size_t index = 0; index < destination.count; index++) {
        destination.operands[index] = hold(lowering, out, destination.operands[index]);
    }
    return destination;
}

/* A field without an index follows the one before it, even if that was left out. */
static void assign_fields(Lowering *lowering, IrNode *out, const Destination *whole,
                          IrNode *value) {
    IrNode *base = integer(lowering, 0);
    int64_t distance = 0;
    for (size_t index = 1; index < whole->syntax->count; index++) {
        const Destination *field = &whole->fields[index];
        distance = field->operands[0] != NULL ? 0 : distance + 1;
        base = field->operands[0] != NULL ? field->operands[0] : base;
        if (field->syntax == NULL) {
            continue;
        }
        IrNode *position = base->kind == IR_INTEGER
                               ? integer(lowering, base->number + distance)
                               : APPLY(OP_DECIMAL_ADD, base, integer(lowering, distance));
        IrNode *part =
            APPLY(whole->syntax->detail == FUNCTION_DPIECE ? OP_TEXT_PIECE : OP_TEXT_FIELD, value,
                  whole->operands[0], position);
        emit(lowering, out, ACCESS(field->place, ACCESS_SET, part));
    }
}

static IrNode *assign_special(Lowering *lowering, const Syntax *special, IrNode *value) {
    if (special->detail == SPECIAL_REFERENCE) {
        return APPLY(OP_REFERENCE_MAKE_CURRENT, value);
    }
    return APPLY(OP_SPECIAL_SET, string(lowering, text_from(mumps_specials[special->detail].name)),
                 value);
}

static void assign(Lowering *lowering, IrNode *out, Destination *destination, IrNode *value) {
    if (destination->fields != NULL) {
        assign_fields(lowering, out, destination, value);
    } else if (destination->syntax->kind == SYNTAX_SPECIAL) {
        emit(lowering, out, assign_special(lowering, destination->syntax, value));
    } else if (destination->syntax->kind == SYNTAX_PROPERTY) {
        emit(lowering, out,
             raise_error(lowering, "ZUNIMPLOP", "there is no object service to set a property"));
    } else {
        destination->operands[destination->count] = value;
        emit(lowering, out,
             place_access(lowering, destination->place, destination->access, destination->operands,
                          destination->count + 1));
    }
}

static void lower_set_of_several(Lowering *lowering, IrNode *out, Syntax *const *nodes,
                                 size_t count, const Syntax *expression) {
    IrNode *block = ir_block(&lowering->ir);
    Destination *destinations = ARENA_ARRAY(lowering->ir.arena, Destination, count);
    for (size_t index = 0; index < count; index++) {
        destinations[index] = hold_destination(lowering, block, nodes[index]);
    }
    IrNode *value = hold(lowering, block, lower_value(lowering, expression));
    for (size_t index = 0; index < count; index++) {
        assign(lowering, block, &destinations[index], value);
    }
    emit(lowering, out, block);
}

void lower_set(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
               const Syntax *argument) {
    const Syntax *left = argument->children[0];
    const Syntax *right = argument->children[1];
    if (argument->kind == SYNTAX_ALIAS) {
        emit(lowering, out, raise_unsupported(lowering, "", "SET * (an alias)"));
    } else if (left->kind == SYNTAX_LIST) {
        lower_set_of_several(lowering, out, left->children, left->count, right);
    } else if (has_fields(left)) {
        lower_set_of_several(lowering, out, argument->children, 1, right);
    } else {
        Destination destination = lower_destination(lowering, left);
        assign(lowering, out, &destination, lower_value(lowering, right));
    }
}

void lower_merge(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
                 const Syntax *argument) {
    IrNode *target = place_reference(lowering, lower_place(lowering, argument->children[0]));
    IrNode *source = place_reference(lowering, lower_place(lowering, argument->children[1]));
    emit(lowering, out, APPLY(OP_REFERENCE_MERGE, target, source));
}

IrNode *append_names(Lowering *lowering, IrNode *operation, const Syntax *names) {
    for (size_t index = 0; names != NULL && index < names->count; index++) {
        ir_append(&lowering->ir, operation,
                  lower_name(lowering, GOAL_NAME, names->children[index]));
    }
    return operation;
}

void lower_kill(Lowering *lowering, IrNode *out, MumpsCommand command, const Syntax *argument) {
    if (argument == NULL || argument->kind == SYNTAX_NAMES) {
        emit(lowering, out,
             append_names(lowering, apply_alone(lowering, OP_LOCAL_KILL_EXCEPT), argument));
    } else if (argument->kind == SYNTAX_ALIAS) {
        emit(lowering, out, raise_unsupported(lowering, "", "KILL * (an alias)"));
    } else {
        const Access access = command == COMMAND_KILL ? ACCESS_KILL : ACCESS_KILL_VALUE;
        emit(lowering, out,
             place_access(lowering, lower_place(lowering, argument), access, NULL, 0));
    }
}

/* NEW a,b is one bind. */
static void bind_variable(Lowering *lowering, IrNode *out, Text name) {
    IrNode *variable = ir_variable(&lowering->ir, name);
    IrNode *last = out->count == 0 ? NULL : out->children[out->count - 1];
    if (last != NULL && last->kind == IR_BIND && last->count < LIMIT_NESTING) {
        ir_append(&lowering->ir, last, variable);
    } else {
        emit(lowering, out, ir_node(&lowering->ir, IR_BIND, IR_LIST(variable)));
    }
}

void lower_new(Lowering *lowering, IrNode *out, UNUSED MumpsCommand command,
               const Syntax *argument) {
    if (argument == NULL || argument->kind == SYNTAX_NAMES) {
        emit(lowering, out,
             append_names(lowering, apply_alone(lowering, OP_LOCAL_BIND_EXCEPT), argument));
    } else if (argument->kind == SYNTAX_SPECIAL) {
        const Text name = text_from(mumps_specials[argument->detail].name);
        emit(lowering, out, APPLY(OP_SPECIAL_NEW, string(lowering, name)));
    } else {
        bind_variable(lowering, out, argument->text);
    }
}
