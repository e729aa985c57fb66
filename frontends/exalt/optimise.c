/* Rewrites for speed, which are made only on the way to bytecode, so translation never sees them.
 */
#include "frontends/exalt/frontend.h"
#include "ir/builder.h"

/* What one array.fused can take: see runtime/exalt/vector.c. */
enum {
    MOST_OPERANDS = 8,
    LONGEST_FORMULA = 40
};

typedef struct Fusion {
    char formula[LONGEST_FORMULA];
    size_t length;
    IrNode *operands[MOST_OPERANDS];
    size_t count;
    size_t uses; /* of operands, which bounds the results that are pending at once */
    size_t steps;
} Fusion;

static bool is_number(const IrNode *node) {
    return node->type == TYPE_REAL || node->type == TYPE_INT64;
}

/* The formula's letter for an operation that gives an array of reals, or 0. */
static char step_of(const IrNode *node) {
    static const struct {
        Operation operation;
        char step;
    } steps[] = {{OP_NUMBER_ADD, '+'},    {OP_NUMBER_SUBTRACT, '-'}, {OP_NUMBER_MULTIPLY, '*'},
                 {OP_NUMBER_DIVIDE, '/'}, {OP_NUMBER_NEGATE, 'N'},   {OP_NUMBER_ABS, 'A'},
                 {OP_MATH_SQRT, 'Q'},     {OP_NUMBER_POWER, 'S'}};
    if (node->kind != IR_OPERATION || node->type != TYPE_REAL || node->rank == 0) {
        return 0;
    }
    for (size_t index = 0; index < COUNT_OF(steps); index++) {
        if (node->operation != steps[index].operation) {
            continue;
        }
        const IrNode *last = node->children[node->count - 1];
        const bool fits =
            is_number(node->children[0]) &&
            (steps[index].step != 'S' || (last->kind == IR_INTEGER && last->number == 2));
        return (char)(fits ? steps[index].step : 0);
    }
    return 0;
}

/* False if the expression is too large for one formula. */
static bool absorb(Fusion *fusion, IrNode *node) {
    const char step = step_of(node);
    size_t letter = 0;
    if (step != 0) {
        const bool is_dyadic = node->count == 2 && step != 'S';
        if (++fusion->steps + MOST_OPERANDS > LONGEST_FORMULA ||
            !absorb(fusion, node->children[0]) ||
            (is_dyadic && !absorb(fusion, node->children[1]))) {
            return false;
        }
        fusion->formula[fusion->length++] = step;
        return true;
    }
    while (letter < fusion->count &&
           !(ir_is_place(node) && ir_equal(node, fusion->operands[letter]))) {
        letter++;
    }
    if (fusion->uses++ == MOST_OPERANDS || ir_effect(node) > EFFECT_READS) {
        return false;
    }
    fusion->operands[letter] = node;
    fusion->count += letter == fusion->count;
    fusion->formula[fusion->length++] = (char)('a' + letter);
    return true;
}

/* Y*0.5+X*X  becomes  (array.fused "ab*cc*+" Y 0.5 X) */
static IrNode *fuse(IrBuilder *builder, IrNode *node) {
    Fusion fusion = {0};
    if (step_of(node) == 0 || !absorb(&fusion, node)) {
        return node;
    }
    builder->position = node->position;
    IrNode *fused = IR_APPLY(
        builder, OP_ARRAY_FUSED,
        ir_string(builder, arena_copy(builder->arena, (Text){fusion.formula, fusion.length})));
    for (size_t index = 0; index < fusion.count; index++) {
        ir_append(builder, fused, fusion.operands[index]);
    }
    return fused;
}

/* M = M &APA x  becomes a push, which does not copy M. Only a whole MUTABLE variable is assigned
 * without a conversion, so the pattern is met only there. */
static IrNode *append_in_place(IrBuilder *builder, IrNode *node) {
    const IrNode *value = node->kind == IR_ASSIGN ? node->children[1] : NULL;
    if (value == NULL || !ir_is_operation(value, OP_MUTABLE_APPEND) ||
        !ir_equal(node->children[0], value->children[0]) ||
        ir_may_change(value->children[1], node->children[0])) {
        return node;
    }
    builder->position = value->position;
    return IR_APPLY(builder, OP_MUTABLE_PUSH, node->children[0], value->children[1]);
}

/* A(2:N)  selects by the two ends, and not by a vector of every subscript. */
static void select_by_ranges(IrNode *node) {
    const bool assigns = ir_is_operation(node, OP_ARRAY_SET_SELECTION);
    if ((!assigns && !ir_is_operation(node, OP_ARRAY_SELECT)) || !is_number(node->children[0])) {
        return;
    }
    for (size_t index = assigns ? 2 : 1; index < node->count; index++) {
        IrNode *subscript = node->children[index];
        if (ir_is_operation(subscript, OP_ARRAY_IOTA) && subscript->count == 2) {
            subscript->operation = OP_ARRAY_RANGE;
        }
    }
}

/* Scalar -x and x^2 become operations that have fast paths. */
static IrNode *reduce_strength(IrBuilder *builder, IrNode *node) {
    if (node->kind != IR_OPERATION || node->rank != 0 || !is_number(node) || node->count == 0 ||
        node->children[0]->type != node->type) {
        return node;
    }
    const bool is_real = node->type == TYPE_REAL;
    IrNode *x = node->children[0];
    builder->position = node->position;
    if (node->operation == OP_NUMBER_NEGATE) {
        return is_real ? IR_APPLY(builder, OP_REAL_SUBTRACT, ir_real(builder, 0), x)
                       : IR_APPLY(builder, OP_INT64_SUBTRACT, ir_integer(builder, 0), x);
    }
    if (node->operation == OP_NUMBER_POWER && ir_is_place(x) &&
        node->children[1]->kind == IR_INTEGER && node->children[1]->number == 2) {
        return IR_APPLY(builder, is_real ? OP_REAL_MULTIPLY : OP_INT64_MULTIPLY, x, x);
    }
    return node;
}

/* The conversions of INTEGER variables in one expression of scalar REAL arithmetic. */
typedef struct Conversions {
    IrNode **uses[MOST_OPERANDS];
    size_t count;
} Conversions;

static bool is_real_arithmetic(const IrNode *node) {
    return node->kind == IR_OPERATION && node->operation >= OP_REAL_ADD &&
           node->operation <= OP_REAL_DIVIDE;
}

static void find_conversions(Conversions *found, IrNode *node) {
    for (size_t index = 0; is_real_arithmetic(node) && index < node->count; index++) {
        const IrNode *child = node->children[index];
        if (ir_is_operation(child, OP_CONVERT_REAL) && ir_is_place(child->children[0]) &&
            child->children[0]->type == TYPE_INT64 && found->count < MOST_OPERANDS) {
            found->uses[found->count++] = &node->children[index];
        }
        find_conversions(found, node->children[index]);
    }
}

/* X*I/I  becomes  { t = real(I); X*t/t } */
static IrNode *convert_once(IrBuilder *builder, IrNode *node) {
    Conversions found = {0};
    find_conversions(&found, node);
    if (found.count < 2 || ir_effect(node) > EFFECT_READS) {
        return node;
    }
    IrNode *block = ir_block(builder);
    for (size_t first = 0; first < found.count; first++) {
        IrNode *conversion = *found.uses[first];
        for (size_t other = first + 1; !ir_is_place(conversion) && other < found.count; other++) {
            if (!ir_equal(*found.uses[other], conversion)) {
                continue;
            }
            if (*found.uses[first] == conversion) {
                *found.uses[first] = ir_temporary(builder, TYPE_REAL);
                ir_append(builder, block, ir_let(builder, *found.uses[first], conversion));
            }
            *found.uses[other] = *found.uses[first];
        }
    }
    return block->count == 0 ? node : ir_append(builder, block, node);
}

static int64_t highest_temporary(const IrNode *node) {
    int64_t highest = node->kind == IR_TEMPORARY ? node->number : 0;
    for (size_t index = 0; index < node->count; index++) {
        const int64_t inner = highest_temporary(node->children[index]);
        highest = inner > highest ? inner : highest;
    }
    return highest;
}

static IrNode *rewrite(IrBuilder *builder, IrNode *node) {
    node = append_in_place(builder, reduce_strength(builder, fuse(builder, node)));
    node = convert_once(builder, node);
    select_by_ranges(node);
    for (size_t index = 0; index < node->count; index++) {
        node->children[index] = rewrite(builder, node->children[index]);
    }
    return node;
}

IrNode *exalt_optimise(Arena *arena, IrNode *module) {
    return rewrite(&(IrBuilder){.arena = arena, .temporary_count = highest_temporary(module) + 1},
                   module);
}
