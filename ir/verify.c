#include "ir/verify.h"

#include "runtime/base/table.h"

typedef struct NamedPoint {
    const IrNode *node;
    const IrNode *frame; /* the frame or function that it stands in */
} NamedPoint;

/* What a frame starts afresh. */
typedef struct Scope {
    const IrNode *frame;
    size_t first_temporary;
    int64_t loop_depth;
    bool in_try;
} Scope;

typedef struct Verifier {
    Diagnostics *diagnostics;
    Scope scope;
    VECTOR(int64_t) temporaries;
    VECTOR(NamedPoint) jumps;
    Table labels; /* of NamedPoint */
    Arena arena;
    bool is_valid;
} Verifier;

static bool require(Verifier *verifier, const IrNode *node, bool holds, const char *rule) {
    if (!holds) {
        diagnostics_add(verifier->diagnostics, SEVERITY_ERROR, node->position, "ir",
                        "invalid IR: (%s) %s",
                        node->kind == IR_OPERATION ? operation_info(node->operation)->name
                                                   : ir_kind_info(node->kind)->name,
                        rule);
        verifier->is_valid = false;
    }
    return holds;
}

static bool has_right_count(Verifier *verifier, const IrNode *node) {
    const IrKindInfo *info = ir_kind_info(node->kind);
    const int count = (int)node->count;
    return require(verifier, node,
                   node->kind == IR_OPERATION
                       ? operation_accepts(node->operation, node->count)
                       : count >= info->fewest_children &&
                             (info->most_children < 0 || count <= info->most_children),
                   "has the wrong number of children");
}

static bool is_kind(Verifier *verifier, const IrNode *node, IrKind kind) {
    return require(verifier, node, node->kind == kind, "cannot stand here") &&
           has_right_count(verifier, node);
}

static void verify_node(Verifier *verifier, const IrNode *node);

/* Anywhere but directly in a block, a declaration would have no scope to end with. */
static void verify_child(Verifier *verifier, const IrNode *node) {
    if (require(verifier, node, node->kind != IR_LET, "must stand directly in a block")) {
        verify_node(verifier, node);
    }
}

static void verify_children(Verifier *verifier, const IrNode *node) {
    for (size_t index = 0; index < node->count; index++) {
        verify_child(verifier, node->children[index]);
    }
}

static void verify_temporary(Verifier *verifier, const IrNode *node) {
    size_t index = verifier->temporaries.count;
    while (index > verifier->scope.first_temporary &&
           verifier->temporaries.items[index - 1] != node->number) {
        index--;
    }
    require(verifier, node, index > verifier->scope.first_temporary, "is not declared here");
}

static void declare(Verifier *verifier, const IrNode *node) {
    if (is_kind(verifier, node, IR_TEMPORARY)) {
        VECTOR_PUSH(&verifier->temporaries, node->number);
    }
}

static void verify_parameters(Verifier *verifier, const IrNode *list, bool may_declare) {
    if (ir_is_none(list) || !is_kind(verifier, list, IR_PARAMETERS)) {
        return;
    }
    for (size_t index = 0; index < list->count; index++) {
        if (may_declare && list->children[index]->kind == IR_TEMPORARY) {
            declare(verifier, list->children[index]);
        } else {
            is_kind(verifier, list->children[index], IR_VARIABLE);
        }
    }
}

static void verify_operation(Verifier *verifier, const IrNode *node) {
    for (size_t index = 0; index < node->count; index++) {
        const IrNode *child = node->children[index];
        require(verifier, node,
                operation_operand(node->operation, index) != 'w' || ir_is_place(child),
                "needs a variable or a temporary to change");
    }
    verify_children(verifier, node);
}

static void verify_block(Verifier *verifier, const IrNode *node) {
    const size_t temporaries = verifier->temporaries.count;
    for (size_t index = 0; index < node->count; index++) {
        verify_node(verifier, node->children[index]);
    }
    verifier->temporaries.count = temporaries;
}

/* Two entries may share a name, as two lines of a faulty routine do; the first has it. */
static void verify_named_point(Verifier *verifier, const IrNode *node) {
    const NamedPoint *earlier = table_get(&verifier->labels, node->text);
    if (earlier == NULL && node->text.length != 0) {
        NamedPoint *point = ARENA_NEW(&verifier->arena, NamedPoint);
        *point = (NamedPoint){node, verifier->scope.frame};
        table_put(&verifier->labels, node->text, point);
    } else if (earlier != NULL) {
        require(verifier, node, node->kind == IR_ENTRY && earlier->node->kind == IR_ENTRY,
                "has a name that is taken");
    }
}

static void verify_frame(Verifier *verifier, const IrNode *node) {
    const Scope outer = verifier->scope;
    require(verifier, node, !outer.in_try, "cannot stand in a try");
    verifier->scope = (Scope){.frame = node, .first_temporary = verifier->temporaries.count};
    verify_children(verifier, node);
    verifier->scope = outer;
}

static void verify_nested(Verifier *verifier, const IrNode *node) {
    const Scope outer = verifier->scope;
    verifier->scope.loop_depth += node->kind == IR_LOOP;
    verifier->scope.in_try = outer.in_try || node->kind == IR_TRY;
    verify_children(verifier, node);
    verifier->scope = outer;
}

static void verify_arguments(Verifier *verifier, const IrNode *list) {
    for (size_t index = 0; index < list->count; index++) {
        const IrNode *argument = list->children[index];
        if (argument->kind != IR_REFERENCE) {
            verify_child(verifier, argument);
        } else if (has_right_count(verifier, argument)) {
            verify_children(verifier, argument);
        }
    }
}

static void verify_call(Verifier *verifier, const IrNode *node) {
    if (is_kind(verifier, node->children[0], IR_TARGET)) {
        verify_children(verifier, node->children[0]);
    }
    if (node->kind == IR_CALL && !ir_is_none(node->children[1]) &&
        is_kind(verifier, node->children[1], IR_ARGUMENTS)) {
        require(verifier, node, node->number != IR_CALL_INLINE, "cannot be inline with arguments");
        verify_arguments(verifier, node->children[1]);
    }
}

static void verify_binding(Verifier *verifier, const IrNode *node) {
    if (node->kind == IR_LET) {
        verify_child(verifier, node->children[1]);
        declare(verifier, node->children[0]);
    } else if (node->kind == IR_ASSIGN) {
        require(verifier, node, ir_is_place(node->children[0]), "needs a variable or a temporary");
        verify_children(verifier, node);
    } else {
        for (size_t index = 0; index < node->count; index++) {
            is_kind(verifier, node->children[index], IR_VARIABLE);
        }
    }
}

static void verify_node(Verifier *verifier, const IrNode *node) {
    if (!has_right_count(verifier, node)) {
        return;
    }
    switch (node->kind) {
    case IR_MODULE:
    case IR_FUNCTION:
    case IR_PARAMETERS:
    case IR_TARGET:
    case IR_ARGUMENTS:
    case IR_REFERENCE:
        require(verifier, node, false, "cannot stand here");
        break;
    case IR_ENTRY:
        verify_parameters(verifier, node->children[0], false);
        verify_named_point(verifier, node);
        break;
    case IR_LABEL:
        verify_named_point(verifier, node);
        break;
    case IR_JUMP:
        VECTOR_PUSH(&verifier->jumps, (NamedPoint){node, verifier->scope.frame});
        break;
    case IR_TEMPORARY:
        verify_temporary(verifier, node);
        break;
    case IR_LET:
    case IR_ASSIGN:
    case IR_BIND:
        verify_binding(verifier, node);
        break;
    case IR_OPERATION:
        verify_operation(verifier, node);
        break;
    case IR_BLOCK:
        verify_block(verifier, node);
        break;
    case IR_BREAK:
    case IR_CONTINUE:
        require(verifier, node, node->number >= 1 && node->number <= verifier->scope.loop_depth,
                "has no such loop around it");
        break;
    case IR_FRAME:
        verify_frame(verifier, node);
        break;
    case IR_CALL:
    case IR_TRANSFER:
        verify_call(verifier, node);
        break;
    default:
        verify_nested(verifier, node);
        break;
    }
}

static void verify_function(Verifier *verifier, const IrNode *function) {
    verifier->scope = (Scope){.frame = function};
    verifier->temporaries.count = 0;
    verifier->jumps.count = 0;
    verify_parameters(verifier, function->children[0], true);
    verify_child(verifier, function->children[1]);
    for (size_t index = 0; index < verifier->jumps.count; index++) {
        const NamedPoint *jump = &verifier->jumps.items[index];
        const NamedPoint *label = table_get(&verifier->labels, jump->node->text);
        require(verifier, jump->node, label != NULL && label->frame == jump->frame,
                "has no such label in its frame");
    }
    table_free(&verifier->labels);
}

bool ir_verify(const IrNode *module, Diagnostics *diagnostics) {
    Verifier verifier = {.diagnostics = diagnostics, .is_valid = true};
    if (!is_kind(&verifier, module, IR_MODULE)) {
        return false;
    }
    size_t functions = 0;
    for (size_t index = 0; index < module->count; index++) {
        const IrNode *child = module->children[index];
        if (child->kind != IR_COMMENT && is_kind(&verifier, child, IR_FUNCTION)) {
            verify_function(&verifier, child);
            functions++;
        }
    }
    require(&verifier, module, functions != 0 || !verifier.is_valid, "needs a function");
    VECTOR_FREE(&verifier.temporaries);
    VECTOR_FREE(&verifier.jumps);
    arena_free(&verifier.arena);
    return verifier.is_valid;
}
