/* Rewrites of a lowered module that make it faster and less readable, and so are for bytecode only.
 *
 * Inputs are global variables, so the caller can assign them itself. That spares every call the
 * binding of its parameters, and the saving of them across the calls that it makes:
 *
 *     (call "Mean" x 2)  =>  (block (assign a x) (assign b 2) (call "Mean"))
 *
 * A string that replaces its own variable is changed where it is:
 *
 *     (assign s (bytes.put s i c))  =>  (bytes.set s i c)
 */
#include "frontends/usm/usm.h"
#include "ir/builder.h"
#include "runtime/base/table.h"

typedef struct Rewrite {
    IrBuilder builder;
    Table inputs; /* by function: a node whose children are its input variables */
} Rewrite;

/* Lowering starts a function by assigning each parameter in turn, after any comments. */
static void drop_parameters(Rewrite *rewrite, IrNode *function) {
    const uint32_t count = function->children[0]->count;
    IrNode *body = function->children[1];
    IrNode *inputs = ir_node(&rewrite->builder, IR_PARAMETERS, NULL, 0);
    for (size_t index = 0; inputs->count < count; index++) {
        if (body->children[index]->kind == IR_ASSIGN) {
            ir_append(&rewrite->builder, inputs, body->children[index]->children[0]);
            body->children[index] = ir_block(&rewrite->builder);
        }
    }
    table_put(&rewrite->inputs, function->text, inputs);
    function->children[0] = ir_none(&rewrite->builder);
}

static bool may_use(const IrNode *node, const IrNode *variable) {
    for (size_t index = 0; index < node->count; index++) {
        if (may_use(node->children[index], variable)) {
            return true;
        }
    }
    return node->kind == IR_CALL ||
           (node->kind == IR_VARIABLE && text_equal(node->text, variable->text));
}

static bool can_assign_in_turn(const IrNode *inputs, const IrNode *arguments) {
    for (size_t later = 1; later < arguments->count; later++) {
        for (size_t earlier = 0; earlier < later; earlier++) {
            if (may_use(arguments->children[later], inputs->children[earlier])) {
                return false;
            }
        }
    }
    return true;
}

static IrNode *assign_inputs(Rewrite *rewrite, IrNode *call) {
    IrBuilder *builder = &rewrite->builder;
    const IrNode *inputs = table_get(&rewrite->inputs, call->children[0]->children[0]->text);
    IrNode *arguments = call->children[1];
    IrNode *block = ir_block(builder);
    const bool direct = can_assign_in_turn(inputs, arguments);
    for (size_t index = 0; index < arguments->count && !direct; index++) {
        IrNode *temporary = ir_temporary(builder, TYPE_ANY);
        ir_append(builder, block, ir_let(builder, temporary, arguments->children[index]));
        arguments->children[index] = temporary;
    }
    for (size_t index = 0; index < arguments->count; index++) {
        IrNode *input = inputs->children[index];
        if (!ir_equal(input, arguments->children[index])) {
            ir_append(builder, block, ir_assign(builder, input, arguments->children[index]));
        }
    }
    call->children[1] = ir_none(builder);
    return ir_append(builder, block, call);
}

static IrNode *change_in_place(Rewrite *rewrite, IrNode *assignment) {
    static const Operation pairs[][2] = {{OP_BYTES_PUT, OP_BYTES_SET},
                                         {OP_BYTES_DELETE, OP_BYTES_CUT},
                                         {OP_BYTES_INSERT, OP_BYTES_WIDEN},
                                         {OP_FIELD_PUT, OP_FIELD_SET}};
    const IrNode *place = assignment->children[0];
    const IrNode *value = assignment->children[1];
    for (size_t index = 0; index < COUNT_OF(pairs); index++) {
        if (ir_is_operation(value, pairs[index][0]) && place->kind == IR_VARIABLE &&
            ir_equal(place, value->children[0]) && !ir_may_change(value, place)) {
            rewrite->builder.position = value->position;
            return ir_operation(&rewrite->builder, pairs[index][1], value->children, value->count);
        }
    }
    return assignment;
}

static IrNode *rewrite_node(Rewrite *rewrite, IrNode *node) {
    for (size_t index = 0; index < node->count; index++) {
        node->children[index] = rewrite_node(rewrite, node->children[index]);
    }
    rewrite->builder.position = node->position;
    if (node->kind == IR_CALL) {
        return assign_inputs(rewrite, node);
    }
    return node->kind == IR_ASSIGN ? change_in_place(rewrite, node) : node;
}

static int64_t last_temporary(const IrNode *node) {
    int64_t last = node->kind == IR_TEMPORARY ? node->number : 0;
    for (size_t index = 0; index < node->count; index++) {
        const int64_t inner = last_temporary(node->children[index]);
        last = inner > last ? inner : last;
    }
    return last;
}

IrNode *usm_optimise(Arena *arena, IrNode *module) {
    Rewrite rewrite = {.builder = {.arena = arena}};
    for (size_t index = 1; index < module->count; index++) {
        drop_parameters(&rewrite, module->children[index]);
    }
    for (size_t index = 0; index < module->count; index++) {
        rewrite.builder.temporary_count = last_temporary(module->children[index]);
        rewrite_node(&rewrite, module->children[index]);
    }
    table_free(&rewrite.inputs);
    return module;
}
