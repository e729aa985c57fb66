/* Routines, their lines and their blocks; and the goals that are not routines.
 *
 * A block of dotted lines normally stands in the place of its DO, as a frame. One that has several
 * DOs, or none, or that lies very deep, is put aside after the last line and called by name. Either
 * way its lines' entries carry its number, so that DO and GOTO cannot enter it from outside. */
#include "frontends/mumps/lower/place.h"
#include "frontends/mumps/passes.h"

enum {
    /* Scopes and inline blocks around a line. Each line may add LIMIT_NESTING of its own. */
    DEEPEST_INLINE_BLOCK = 64
};

static const Syntax *line_at(const Lowering *lowering, size_t index) {
    return lowering->routine->children[index];
}

static void index_lines(Lowering *lowering) {
    uint32_t open[LIMIT_BLOCK_LEVEL + 1] = {0};
    uint32_t count = 0;
    int32_t level = 0;
    lowering->frames = ARENA_ARRAY(lowering->ir.arena, uint32_t, lowering->routine->count + 1);
    for (size_t index = 0; index < lowering->routine->count; index++) {
        Syntax *line = lowering->routine->children[index];
        while (level < line->detail) {
            open[++level] = ++count;
        }
        level = line->detail;
        lowering->frames[index] = open[level];
        const Syntax *label = line->children[LINE_LABEL];
        if (label != NULL && table_get(&lowering->labels, label->text) == NULL) {
            table_put(&lowering->labels, label->text, line);
        }
    }
}

static uint32_t frame_of(const Lowering *lowering, const Syntax *line) {
    return lowering->frames[line->position.line - 1];
}

bool is_label_at_hand(const Lowering *lowering, Text label) {
    const Syntax *line = table_get(&lowering->labels, label);
    return line != NULL && frame_of(lowering, line) == frame_of(lowering, lowering->line);
}

/* No label can be spelled so. */
static Text block_name(const Lowering *lowering, Block block) {
    return arena_format(lowering->ir.arena, "block %zu.%d", block.first + 1, block.level);
}

static void lower_lines(Lowering *lowering, IrNode *out, Block block);

void lower_block_call(Lowering *lowering, IrNode *out) {
    const Block block = lowering->below;
    if (block.first == block.end) {
        return;
    }
    if (!lowering->below_is_inline) {
        IrNode *name = string(lowering, block_name(lowering, block));
        emit(lowering, out,
             ir_call(&lowering->ir, IR_CALL_BLOCK, ir_target(&lowering->ir, name, NULL, NULL),
                     NULL));
        return;
    }
    const Syntax *line = lowering->line;
    const Position position = lowering->ir.position;
    const bool in_loop = lowering->in_loop;
    IrNode *body = ir_block(&lowering->ir);
    lowering->in_loop = false;
    lowering->depth++;
    lower_lines(lowering, body, block);
    lowering->depth--;
    lowering->in_loop = in_loop;
    lowering->line = line;
    lowering->ir.position = position;
    emit(lowering, out, ir_node(&lowering->ir, IR_FRAME, IR_LIST(body)));
}

static IrNode *lower_formals(Lowering *lowering, const Syntax *label) {
    if (label == NULL || label->count == 0) {
        return NULL;
    }
    IrNode *parameters = ir_node(&lowering->ir, IR_PARAMETERS, NULL, 0);
    for (size_t index = 0; index < label->children[0]->count; index++) {
        ir_append(&lowering->ir, parameters,
                  ir_variable(&lowering->ir, label->children[0]->children[index]->text));
    }
    return parameters;
}

static bool leaves(const IrNode *statement) {
    return statement->kind == IR_RETURN || statement->kind == IR_JUMP ||
           statement->kind == IR_TRANSFER || ir_is_operation(statement, OP_PROCESS_HALT);
}

/* Whether control can run off the end of what has been lowered so far, by way of code or a label.
 */
static bool falls_through(const IrNode *out) {
    for (size_t index = out->count; index-- > 0;) {
        const IrNode *statement = out->children[index];
        if (statement->kind != IR_COMMENT &&
            (statement->kind != IR_ENTRY || statement->text.length != 0)) {
            return !leaves(statement);
        }
    }
    return false;
}

/* A call of the routine itself takes the formal list that follows any opening comments. */
static const Syntax *opening_label(const Lowering *lowering) {
    for (size_t index = 0; index < lowering->routine->count; index++) {
        const Syntax *line = line_at(lowering, index);
        if (line->children[LINE_LABEL] != NULL || line->count > LINE_COMMANDS) {
            return line->children[LINE_LABEL];
        }
    }
    return NULL;
}

static void lower_head(Lowering *lowering, IrNode *out, const Syntax *line) {
    const Syntax *label = line->children[LINE_LABEL];
    const Syntax *comment = line->children[LINE_COMMENT];
    lowering->ir.position = line->position;
    IrNode *formals =
        lower_formals(lowering, line == line_at(lowering, 0) ? opening_label(lowering) : label);
    if (formals != NULL && falls_through(out)) {
        emit(lowering, out,
             ir_raise(&lowering->ir, "M11",
                      TEXT("control cannot fall into a line with a formal list")));
    }
    emit(lowering, out,
         ir_entry(&lowering->ir, label == NULL ? TEXT("") : label->text, frame_of(lowering, line),
                  formals));
    if (comment != NULL) {
        lowering->ir.position = comment->position;
        emit(lowering, out,
             ir_named(&lowering->ir, IR_COMMENT,
                      text_slice(comment->text, 1, comment->text.length)));
    }
}

/* The lines from `first` on that are deeper than the block's own. */
static Block block_within(const Lowering *lowering, Block outer, size_t first) {
    size_t end = first;
    while (end < outer.end && line_at(lowering, end)->detail > outer.level) {
        end++;
    }
    return (Block){first, end, outer.level + 1};
}

static void put_aside(Lowering *lowering, Block block) {
    if (block.first != block.end) {
        VECTOR_PUSH(&lowering->aside, block);
    }
}

static void lower_lines(Lowering *lowering, IrNode *out, Block block) {
    Block below = block_within(lowering, block, block.first);
    put_aside(lowering, below);
    for (size_t index = below.end; index < block.end; index = below.end) {
        const Syntax *line = line_at(lowering, index);
        below = block_within(lowering, block, index + 1);
        lowering->line = line;
        lowering->below = below;
        lowering->below_is_inline = below.first != below.end && line_block_calls(line) == 1 &&
                                    lowering->depth + line->count < DEEPEST_INLINE_BLOCK;
        if (!lowering->below_is_inline) {
            put_aside(lowering, below);
        }
        lower_head(lowering, out, line);
        lower_commands(lowering, out, LINE_COMMANDS);
    }
}

static void lower_routine(Lowering *lowering, IrNode *out) {
    index_lines(lowering);
    lower_lines(lowering, out, (Block){0, lowering->routine->count, 0});
    for (size_t index = 0; index < lowering->aside.count; index++) {
        const Block block = lowering->aside.items[index];
        emit(lowering, out, ir_return(&lowering->ir, NULL));
        lowering->ir.position = (Position){0, 0};
        emit(lowering, out, ir_entry(&lowering->ir, block_name(lowering, block), 1, NULL));
        lower_lines(lowering, out, block);
    }
}

/* The end of $ETRAP's code: QUIT:$QUIT "" QUIT. */
static IrNode *lower_trap_exit(Lowering *lowering) {
    IrNode *quit = APPLY(OP_SPECIAL_GET, string(lowering, TEXT("QUIT")));
    return ir_if(&lowering->ir, APPLY(OP_DECIMAL_TRUTH, quit),
                 ir_return(&lowering->ir, string(lowering, TEXT(""))), NULL);
}

static IrNode *lower_value_goal(Lowering *lowering, GoalKind goal, const Syntax *node) {
    if (node->kind == SYNTAX_ERROR) {
        return lower_error(lowering, node);
    }
    switch (goal) {
    case GOAL_REFERENCE:
        return place_reference(lowering, lower_place(lowering, node));
    case GOAL_PATTERN:
        return lower_pattern(lowering, node);
    case GOAL_NAME:
    case GOAL_LABEL:
        return lower_name(lowering, goal, node);
    case GOAL_TEXT:
        return lower_text_argument(lowering, node);
    default:
        return lower_value(lowering, node);
    }
}

static void lower_fragment(Lowering *lowering, IrNode *out, GoalKind goal) {
    const Syntax *line = line_at(lowering, 0);
    lowering->line = line;
    if (goal >= GOAL_EXPRESSION && goal != GOAL_ARGUMENTS) {
        /* Only a label can be empty. */
        const Syntax *node = line->count == LINE_COMMANDS ? NULL : line->children[line->count - 1];
        IrNode *value =
            node == NULL ? string(lowering, TEXT("")) : lower_value_goal(lowering, goal, node);
        emit(lowering, out, ir_return(&lowering->ir, value));
        return;
    }
    lower_commands(lowering, out, LINE_COMMANDS);
    if (goal == GOAL_TRAP) {
        emit(lowering, out, lower_trap_exit(lowering));
    } else if (goal == GOAL_ZTRAP) {
        emit(lowering, out, apply_alone(lowering, OP_ERROR_RETRY));
    }
}

IrNode *mumps_lower(Compilation *compilation, const Syntax *routine) {
    Lowering lowering = {.ir = {.arena = compilation->arena, .position = routine->position},
                         .compilation = compilation,
                         .routine = routine,
                         .short_circuits = levels_named(compilation->standard) == IN_GTM};
    const GoalKind goal = goal_named(compilation->goal).kind;
    IrNode *parameters = lifted_parameters(&lowering);
    IrNode *body = ir_block(&lowering.ir);
    if (goal <= GOAL_PROMPT) {
        lower_routine(&lowering, body);
    } else {
        lower_fragment(&lowering, body, goal);
    }
    table_free(&lowering.labels);
    VECTOR_FREE(&lowering.aside);
    lowering.ir.position = routine->position;
    return ir_append(&lowering.ir, ir_named(&lowering.ir, IR_MODULE, compilation->module_name),
                     ir_function(&lowering.ir, TEXT(""), parameters, body));
}
