#include "ir/ir.h"

const IrKindInfo *ir_kind_info(IrKind kind) {
    static const IrKindInfo kinds[] = {
#define KIND(identifier, name, fewest, most, fields) {name, fewest, most, fields},
        IR_KINDS(KIND)
#undef KIND
    };
    return &kinds[kind];
}

const char *ir_call_kind_name(IrCallKind kind) {
    static const char *const names[] = {
        [IR_CALL_PROCEDURE] = "procedure", [IR_CALL_FUNCTION] = "function",
        [IR_CALL_BLOCK] = "block",         [IR_CALL_EXECUTE] = "execute",
        [IR_CALL_INLINE] = "inline",
    };
    return names[kind];
}

bool ir_equal(const IrNode *left, const IrNode *right) {
    if (left->kind != right->kind || left->type != right->type || left->rank != right->rank ||
        left->operation != right->operation || left->number != right->number ||
        left->count != right->count || !text_equal(left->text, right->text)) {
        return false;
    }
    for (size_t index = 0; index < left->count; index++) {
        if (!ir_equal(left->children[index], right->children[index])) {
            return false;
        }
    }
    return true;
}

/* Any two variables may be one, since a parameter can be another name for its argument. */
static bool may_alias(const IrNode *left, const IrNode *right) {
    return left->kind == right->kind &&
           (left->kind == IR_VARIABLE || left->number == right->number);
}

static Effect own_effect(const IrNode *node) {
    switch (node->kind) {
    case IR_OPERATION:
        return operation_info(node->operation)->effect;
    case IR_VARIABLE:
    case IR_TEMPORARY:
        return EFFECT_READS;
    case IR_LET:
    case IR_ASSIGN:
    case IR_BREAK:
    case IR_CONTINUE:
    case IR_JUMP:
    case IR_RETURN:
        return EFFECT_WRITES;
    case IR_BIND:
    case IR_CALL:
    case IR_FRAME:
    case IR_TRANSFER:
    case IR_EVALUATE:
        return EFFECT_ASSIGNS;
    default:
        return EFFECT_PURE;
    }
}

static bool writes_child(const IrNode *node, size_t index) {
    if (node->kind == IR_OPERATION) {
        return operation_operand(node->operation, index) == 'w';
    }
    return (node->kind == IR_ASSIGN || node->kind == IR_LET) && index == 0;
}

bool ir_may_change(const IrNode *node, const IrNode *place) {
    const Effect effect = own_effect(node);
    if (effect == EFFECT_ASSIGNS && place->kind == IR_VARIABLE) {
        return true;
    }
    for (size_t index = 0; index < node->count; index++) {
        const IrNode *child = node->children[index];
        if (ir_is_place(child)
                ? effect >= EFFECT_WRITES && may_alias(child, place) && writes_child(node, index)
                : ir_may_change(child, place)) {
            return true;
        }
    }
    return false;
}

Effect ir_effect(const IrNode *node) {
    Effect effect = own_effect(node);
    for (size_t index = 0; index < node->count && effect != EFFECT_ASSIGNS; index++) {
        const Effect inner = ir_effect(node->children[index]);
        effect = inner > effect ? inner : effect;
    }
    return effect;
}
