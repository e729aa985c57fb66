/* Static types: their names, the rules for results, and conversion. */
#include "frontends/exalt/lower.h"

#include <stdlib.h>

static const char *const kind_names[] = {"MUTABLE",
#define KIND(name) #name,
                                         EXALT_STATIC_KINDS(KIND)
#undef KIND
};

static bool is_numeric(StaticKind kind) {
    return kind >= IS_INTEGER && kind <= IS_QUATERNION;
}

static int higher(int left, int right) {
    return left > right ? left : right;
}

Typed exalt_typed(IrNode *node, StaticType type) {
    static const IrType ir_types[IS_NOTHING + 1] = {
        [IS_ANY] = TYPE_ANY,     [IS_LOGICAL] = TYPE_LOGICAL, [IS_INTEGER] = TYPE_INT64,
        [IS_REAL] = TYPE_REAL,   [IS_COMPLEX] = TYPE_COMPLEX, [IS_STRING] = TYPE_TEXT,
        [IS_NOTHING] = TYPE_VOID};
    const bool is_object = ir_types[type.kind] == TYPE_VOID && type.kind != IS_NOTHING;
    node->type = is_object ? TYPE_OBJECT : ir_types[type.kind];
    node->rank = type.rank == ANY_RANK ? 0 : (uint8_t)type.rank;
    if (type.rank == ANY_RANK) {
        node->type = TYPE_ANY;
    }
    return (Typed){node, type};
}

StaticType exalt_element_type(StaticType array) {
    array.rank = array.kind == IS_ANY ? ANY_RANK : 0;
    return array;
}

StaticType exalt_either_type(StaticType left, StaticType right) {
    return (StaticType){.kind = left.kind == right.kind ? left.kind : IS_ANY,
                        .rank = left.rank == right.rank ? left.rank : ANY_RANK};
}

StaticType exalt_implicit_type(Text name) {
    return exalt_scalar(name.bytes[0] >= 'I' && name.bytes[0] <= 'N' ? IS_INTEGER : IS_REAL);
}

static StaticKind widest(const Typed *operands, size_t count, StaticKind least) {
    StaticKind kind = least != IS_ANY || count == 0 ? least : operands[0].type.kind;
    for (size_t index = 0; index < count; index++) {
        const StaticKind next = operands[index].type.kind;
        if (next != kind && !(is_numeric(next) && is_numeric(kind))) {
            return IS_ANY;
        }
        kind = next > kind ? next : kind;
    }
    return kind > IS_STRING ? IS_ANY : kind;
}

static StaticKind result_kind(StaticKind rule, const Typed *operands, size_t count) {
    switch (rule) {
    case IS_PROMOTED:
        return widest(operands, count, IS_ANY);
    case IS_PAIRED:
        return widest(operands, 2, IS_ANY);
    case IS_FLOATING:
        return widest(operands, count, IS_REAL);
    case IS_IMAGINARY:
        return widest(operands, count, IS_COMPLEX);
    case IS_MAGNITUDE:
        return widest(operands, 1, IS_INTEGER) > IS_REAL ? IS_REAL
                                                         : widest(operands, 1, IS_INTEGER);
    case IS_FIRST:
        return operands[0].type.kind;
    case IS_SECOND:
        return operands[1].type.kind;
    default:
        return rule;
    }
}

/* For the rules that need every operand's rank, when those are known. */
static int combined_rank(RankRule rule, const Typed *operands, size_t count) {
    const int first = count == 0 ? 0 : operands[0].type.rank;
    const int second = count < 2 ? 0 : operands[1].type.rank;
    const int last = count == 0 ? 0 : operands[count - 1].type.rank;
    int highest = 0;
    for (size_t index = 0; index < count; index++) {
        highest = higher(highest, operands[index].type.rank);
    }
    switch (rule) {
    case RANK_JOINED:
        return higher(higher(first, second), 1);
    case RANK_MASKED:
        return first <= 1 && second > 1 ? second : 1;
    case RANK_RAISED:
        return last + 1;
    case RANK_LOWERED:
        return higher(last - 1, 0);
    case RANK_MEMBER:
        return first;
    case RANK_LOCATED:
        return second > 1 ? second - 1 : first;
    case RANK_OUTER:
        return first + second;
    case RANK_INNER:
        return first <= 2 && second <= 2 && first * second > 0 ? first + second - 2 : ANY_RANK;
    default:
        return highest;
    }
}

static int result_rank(RankRule rule, const Typed *operands, size_t count) {
    enum {
        HIGHEST_KNOWN = 64
    };
    switch (rule) {
    case RANK_UNKNOWN:
        return ANY_RANK;
    case RANK_SCALAR:
        return 0;
    case RANK_VECTOR:
        return 1;
    case RANK_FIRST:
        return operands[0].type.rank;
    case RANK_SECOND:
        return operands[1].type.rank;
    case RANK_SHAPE:
        return operands[0].type.rank == ANY_RANK ? ANY_RANK : operands[0].type.rank > 1;
    case RANK_RESHAPED: {
        const IrNode *shape = operands[0].node;
        const bool is_listed = ir_is_operation(shape, OP_ARRAY_MAKE) && shape->count != 0 &&
                               shape->count <= HIGHEST_KNOWN;
        return operands[0].type.rank == 0 ? 1 : is_listed ? (int)shape->count : ANY_RANK;
    }
    default:
        break;
    }
    for (size_t index = 0; index < count; index++) {
        const StaticType type = operands[index].type;
        if (type.rank == ANY_RANK || (type.kind == IS_ANY && type.rank > 0)) {
            return ANY_RANK;
        }
    }
    const int rank = combined_rank(rule, operands, count);
    return rank > HIGHEST_KNOWN ? ANY_RANK : rank;
}

StaticType exalt_result_type(StaticKind kind, RankRule rank, const Typed *operands, size_t count) {
    StaticType type = {.kind = result_kind(kind, operands, count),
                       .rank = result_rank(rank, operands, count)};
    for (size_t index = 0; rank == RANK_EACH && index < count; index++) {
        /* What acts on each element of a MUTABLE array gives a MUTABLE array. */
        if (operands[index].type.kind == IS_ANY && operands[index].type.rank != 0) {
            type.kind = IS_ANY;
        }
    }
    return type;
}

static StaticType type_of_word(Lowering *lowering, const Syntax *word) {
    static const struct {
        const char *name;
        StaticKind kind;
    } others[] = {{"CHARACTER", IS_STRING}, {"I", IS_INTEGER}, {"R", IS_REAL},  {"C", IS_COMPLEX},
                  {"Q", IS_QUATERNION},     {"L", IS_LOGICAL}, {"S", IS_STRING}};
    const Text name = exalt_upper(lowering, word->text);
    for (size_t kind = 0; kind < COUNT_OF(kind_names); kind++) {
        if (text_is(name, kind_names[kind])) {
            return kind == IS_ANY ? exalt_unknown() : exalt_scalar((StaticKind)kind);
        }
    }
    for (size_t index = 0; index < COUNT_OF(others); index++) {
        if (text_is(name, others[index].name)) {
            return (StaticType){.kind = others[index].kind, .length = index == 0};
        }
    }
    return exalt_error(lowering, word, "unknown-type", "expected a type, but found '%.*s'",
                       TEXT_ARGUMENTS(word->text))
        .type;
}

StaticType exalt_named_type(Lowering *lowering, const Syntax *type) {
    const Syntax *word = type;
    const Syntax *qualifier = type->kind == EXALT_TYPE ? type->children[0] : NULL;
    if (type->kind == EXALT_APPLY) {
        word = type->children[0];
        qualifier = type->children[1]->children[0]->children[0];
    } else if (type->kind == EXALT_DYADIC && type->detail == OPERATOR_TIMES) {
        word = type->children[CHILD_LEFT];
        qualifier = type->children[CHILD_RIGHT];
    }
    StaticType result = type_of_word(lowering, word);
    if (qualifier == NULL) {
        return result;
    }
    const bool has_members = result.kind == IS_SET || result.kind == IS_GROUP ||
                             result.kind == IS_PATH || result.kind == IS_ADDRESS;
    if (qualifier->kind != EXALT_INTEGER && has_members) {
        result.member = exalt_named_type(lowering, qualifier).kind;
    } else if (qualifier->kind == EXALT_INTEGER && result.length != 0) {
        result.length = strtoll(qualifier->text.bytes, NULL, 10);
        if (result.length < 1 || result.length > LIMIT_STRING_LENGTH) {
            exalt_error(lowering, qualifier, "declaration", "a CHARACTER length is from 1 to %d",
                        LIMIT_STRING_LENGTH);
        }
    } else {
        exalt_error(lowering, qualifier, "declaration",
                    "only CHARACTER takes a length, and only SET, GROUP, PATH and ADDRESS a type");
    }
    return result;
}

IrNode *exalt_kind_name(Lowering *lowering, StaticKind kind) {
    return ir_string(&lowering->builder, text_from(kind_names[kind]));
}

static IrNode *conversion(Lowering *lowering, IrNode *value, StaticType type) {
    IrBuilder *builder = &lowering->builder;
    if (type.length != 0) {
        return IR_APPLY(builder, OP_CONVERT_CHARACTER, value, ir_integer(builder, type.length));
    }
    if (type.kind == IS_REAL && value->kind == IR_INTEGER) {
        return ir_real(builder, (double)value->number);
    }
    if (type.kind == IS_INTEGER || type.kind == IS_REAL) {
        return IR_APPLY(builder, type.kind == IS_REAL ? OP_CONVERT_REAL : OP_CONVERT_INTEGER,
                        value);
    }
    IrNode *node = IR_APPLY(builder, OP_CONVERT_TO, value, exalt_kind_name(lowering, type.kind));
    return type.member == IS_ANY ? node
                                 : ir_append(builder, node, exalt_kind_name(lowering, type.member));
}

Typed exalt_convert(Lowering *lowering, Typed value, StaticType type) {
    if (type.kind == IS_ANY || (value.type.kind == type.kind &&
                                (type.member == IS_ANY || type.member == value.type.member) &&
                                (type.length == 0 || type.length == value.type.length))) {
        return value;
    }
    type.rank = value.type.rank;
    return exalt_typed(conversion(lowering, value.node, type), type);
}

Typed exalt_to_scalar(Lowering *lowering, Typed value) {
    if (value.type.rank == 0) {
        return value;
    }
    value.type.rank = 0;
    return exalt_typed(IR_APPLY(&lowering->builder, OP_CONVERT_SCALAR, value.node), value.type);
}

IrNode *exalt_empty_value(Lowering *lowering, StaticType type) {
    IrBuilder *builder = &lowering->builder;
    type = exalt_element_type(type);
    switch (type.kind) {
    case IS_LOGICAL:
        return ir_logical(builder, false);
    case IS_INTEGER:
    case IS_REAL:
    case IS_COMPLEX:
    case IS_QUATERNION:
        return exalt_convert(lowering, exalt_integer(lowering, 0), type).node;
    case IS_STRING:
        return exalt_convert(lowering,
                             (Typed){ir_string(builder, TEXT("")), exalt_scalar(IS_STRING)}, type)
            .node;
    default:
        return exalt_typed(
                   IR_APPLY(builder, OP_CONVERT_EMPTY, exalt_kind_name(lowering, type.kind)), type)
            .node;
    }
}
