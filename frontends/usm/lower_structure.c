/* Lowering conditions, selections, loops and exits. */
#include "frontends/usm/lowering.h"

enum {
    /* Each case nests in the else arm of the one before, and later passes recurse on that. */
    DEEPEST_ELSE = 500
};

/* Remarks such as '?end and '@ only show where a structure stops, which the IR does by itself. */
static bool is_end_marker(Text remark) {
    size_t signs = 0;
    while (signs < remark.length && strchr("?@#!:{}", remark.bytes[signs]) != NULL) {
        signs++;
    }
    const Text rest = text_slice(remark, signs, remark.length);
    return signs != 0 && (rest.length == 0 || text_is(rest, "end") || text_is(rest, "end'"));
}

void usm_lower_comments(Lowering *lowering, uint32_t line) {
    for (; lowering->comment_line <= line; lowering->comment_line++) {
        const Syntax *comment = lowering->comments[lowering->comment_line];
        if (comment == NULL) {
            continue;
        }
        lowering->comments[lowering->comment_line] = NULL;
        Text remark = text_slice(comment->text, 1, comment->text.length);
        while (remark.length != 0 && (unsigned char)remark.bytes[remark.length - 1] <= ' ') {
            remark.length--;
        }
        if (!is_end_marker(remark)) {
            lowering->builder.position = comment->position;
            usm_append(lowering, ir_named(&lowering->builder, IR_COMMENT, remark));
        }
    }
}

/* With a subject, the node is one of a case's values. */
static IrNode *lower_condition(Lowering *lowering, const Syntax *node, IrNode *subject) {
    IrBuilder *builder = &lowering->builder;
    if (node->kind == USM_COMPARISON) {
        IrNode *left = usm_lower_value(lowering, node->children[0]);
        IrNode *right = usm_lower_value(lowering, node->children[1]);
        return IR_APPLY(builder, usm_operator(node->text).operation, left, right);
    }
    IrNode *value = usm_lower_value(lowering, node);
    return subject == NULL ? IR_APPLY(builder, OP_INT32_NONZERO, value)
                           : IR_APPLY(builder, OP_MIXED_EQUAL, subject, value);
}

/* Halving keeps the tree low however many there are. */
static IrNode *lower_alternatives(Lowering *lowering, Syntax *const *nodes, size_t count,
                                  IrNode *subject) {
    if (count == 1) {
        return lower_condition(lowering, nodes[0], subject);
    }
    const size_t half = (count + 1) / 2;
    IrNode *left = lower_alternatives(lowering, nodes, half, subject);
    IrNode *right = lower_alternatives(lowering, nodes + half, count - half, subject);
    return ir_node(&lowering->builder, IR_OR, IR_LIST(left, right));
}

static IrNode *lower_test(Lowering *lowering, const Syntax *arm, IrNode *subject) {
    const Syntax *list = arm->children[0];
    return lower_alternatives(lowering, list->children, list->count, subject);
}

/* One path through a structure. A NULL body gives the path on which none of its arms runs. */
static IrNode *lower_path(Lowering *lowering, Join *join, const Syntax *body) {
    IrNode *outer = lowering->block;
    IrNode *block = ir_block(&lowering->builder);
    const size_t assignments = lowering->assignments.count;
    lowering->block = block;
    usm_join_branch(lowering, join);
    if (body != NULL) {
        usm_lower_statements(lowering, body);
    }
    usm_join_arrive(lowering, join);
    usm_forget_assignments(lowering, assignments);
    lowering->block = outer;
    return body == NULL ? NULL : block;
}

/* (if first-test first-arm (if second-test second-arm ...)) */
static IrNode *lower_arms(Lowering *lowering, Join *join, Syntax *const *arms, size_t count,
                          IrNode *subject) {
    if (count == 0 || arms[0]->children[0] == NULL) {
        return lower_path(lowering, join, count == 0 ? NULL : usm_body(arms[0]));
    }
    IrNode *test = lower_test(lowering, arms[0], subject);
    IrNode *then = lower_path(lowering, join, usm_body(arms[0]));
    lowering->else_depth++;
    IrNode *otherwise = lower_arms(lowering, join, arms + 1, count - 1, subject);
    lowering->else_depth--;
    lowering->builder.position = arms[0]->position;
    return ir_if(&lowering->builder, test, then, otherwise);
}

/* (if first-test (block first-arm (jump end))) (if second-test ...) ... (label end) */
static IrNode *lower_many_arms(Lowering *lowering, Join *join, const Syntax *cases,
                               IrNode *subject) {
    IrBuilder *builder = &lowering->builder;
    const Text end = arena_format(lowering->arena, "selected%d", ++lowering->label_count);
    IrNode *block = ir_block(builder);
    size_t index = 0;
    for (; index < cases->count && cases->children[index]->children[0] != NULL; index++) {
        IrNode *test = lower_test(lowering, cases->children[index], subject);
        IrNode *then = lower_path(lowering, join, usm_body(cases->children[index]));
        ir_append(builder, then, ir_named(builder, IR_JUMP, end));
        ir_append(builder, block, ir_if(builder, test, then, NULL));
    }
    ir_append(builder, block,
              lower_arms(lowering, join, cases->children + index, cases->count - index, subject));
    return ir_append(builder, block, ir_named(builder, IR_LABEL, end));
}

static IrNode *lower_select(Lowering *lowering, Join *join, const Syntax *select) {
    const Syntax *cases = select->children[1];
    IrNode *subject = usm_lower_value(lowering, select->children[0]);
    if (subject->kind == IR_OPERATION) {
        subject = usm_temporary(lowering, subject, subject->type);
    }
    if ((size_t)lowering->else_depth + cases->count > DEEPEST_ELSE) {
        return lower_many_arms(lowering, join, cases, subject);
    }
    return lower_arms(lowering, join, cases->children, cases->count, subject);
}

/* Bounds are read once, so the body must not be able to change one. */
static IrNode *lower_bound(Lowering *lowering, const Syntax *bounds, size_t index, int32_t usual) {
    if (index >= bounds->count) {
        return usm_int32(lowering, usual);
    }
    IrNode *value = usm_lower_value(lowering, bounds->children[index]);
    if (value->type != TYPE_INT32) {
        value = IR_APPLY(&lowering->builder, OP_INT32_FROM, value);
    }
    return value->kind == IR_INTEGER ? value : usm_temporary(lowering, value, TYPE_INT32);
}

static IrNode *lower_loop(Lowering *lowering, Join *join, const Syntax *loop) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *head = loop->children[0];
    IrNode *enter = NULL;
    IrNode *again = NULL;
    if (loop->kind == USM_WHILE) {
        enter = lower_condition(lowering, head, NULL);
    } else if (head->count != 0 || loop->children[1] != NULL) {
        IrNode *limit = lower_bound(lowering, head, 0, INT32_MAX);
        IrNode *start = lower_bound(lowering, head, 1, 1);
        IrNode *step = lower_bound(lowering, head, 2, 1);
        builder->position = loop->position;
        IrNode *counter = loop->children[1] == NULL
                              ? usm_temporary(lowering, NULL, TYPE_INT32)
                              : usm_assigned_variable(lowering, loop->children[1]->text);
        enter = IR_APPLY(builder, OP_INT32_COUNT, counter, start, step, limit);
        again = IR_APPLY(builder, OP_INT32_ADVANCE, counter, step, limit);
    }
    VECTOR_PUSH(&lowering->loops, join);
    IrNode *body = lower_path(lowering, join, usm_body(loop));
    lowering->loops.count--;
    join->reached = true;
    builder->position = loop->position;
    return ir_loop(builder, enter, body, again);
}

static void lower_structure(Lowering *lowering, const Syntax *structure) {
    Join join = usm_join_open(lowering, structure);
    IrNode *node;
    if (structure->kind == USM_IF) {
        node = lower_arms(lowering, &join, (Syntax *[]){(Syntax *)structure}, 1, NULL);
    } else if (structure->kind == USM_SELECT) {
        node = lower_select(lowering, &join, structure);
    } else {
        node = lower_loop(lowering, &join, structure);
    }
    if (node != NULL) {
        usm_append(lowering, node);
    }
    usm_join_close(lowering, &join);
}

void usm_lower_return(Lowering *lowering, const Syntax *statement) {
    IrBuilder *builder = &lowering->builder;
    IrNode *result = NULL;
    usm_lower_phrase(lowering, statement);
    builder->position = statement->position;
    if (lowering->function->convention == CONVENTION_STACK) {
        usm_spill(lowering);
    } else if (lowering->pending.count == 1) {
        result = usm_remove(lowering, 1);
    } else {
        usm_settle(lowering);
        for (size_t index = 0; lowering->pending.count != 0; index++) {
            IrNode *value = usm_remove(lowering, lowering->pending.count);
            usm_emit(lowering, ir_assign(builder, usm_result_variable(lowering, index), value));
        }
    }
    if (result != NULL || statement != lowering->function->definition->children[2]) {
        usm_append(lowering, ir_return(builder, result));
    }
    lowering->reachable = false;
}

static void lower_statement(Lowering *lowering, const Syntax *statement) {
    usm_lower_comments(lowering, statement->position.line);
    lowering->builder.position = statement->position;
    if (statement->kind == USM_PHRASE) {
        usm_lower_phrase(lowering, statement);
    } else if (statement->kind == USM_RETURN) {
        usm_lower_return(lowering, statement);
    } else if (statement->kind == USM_BREAK) {
        const size_t loop = lowering->loops.count - (size_t)statement->detail;
        usm_join_arrive(lowering, lowering->loops.items[loop]);
        usm_append(lowering, ir_leave(&lowering->builder, IR_BREAK, statement->detail));
    } else if (statement->kind != USM_FUNCTION) {
        lower_structure(lowering, statement);
    }
}

/* Where a source statement starts in the block, and how many temporaries there were by then. */
typedef struct Mark {
    uint32_t index;
    int64_t temporaries;
} Mark;

typedef VECTOR(Mark) Marks;

/* A temporary keeps its register until its block ends. So the latest statements are given a block
 * of their own as soon as no pending value uses a temporary that they declare. */
static void end_temporaries(Lowering *lowering, Marks *marks) {
    int64_t newest = 0;
    for (size_t index = 0; index < lowering->pending.count; index++) {
        const int64_t used = lowering->pending.items[index].newest;
        newest = used > newest ? used : newest;
    }
    IrNode *block = lowering->block;
    uint32_t start = block->count;
    while (marks->count != 0 && VECTOR_LAST(marks).temporaries >= newest) {
        start = marks->items[--marks->count].index;
    }
    for (uint32_t index = start; index < block->count; index++) {
        if (block->children[index]->kind == IR_LET) {
            IrNode *inner = ir_node(&lowering->builder, IR_BLOCK, block->children + start,
                                    block->count - start);
            block->count = start;
            usm_append(lowering, inner);
            return;
        }
    }
}

void usm_lower_statements(Lowering *lowering, const Syntax *block) {
    Marks marks = {0};
    for (size_t index = 0; index < block->count && lowering->reachable; index++) {
        end_temporaries(lowering, &marks);
        VECTOR_PUSH(&marks, (Mark){lowering->block->count, lowering->builder.temporary_count});
        lower_statement(lowering, block->children[index]);
    }
    VECTOR_FREE(&marks);
}
