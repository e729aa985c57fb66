/* The nodes that all dialects share: variables, conditions, loops and frames. */
#include "backends/source/import/typed.h"
#include "ir/builder.h"

void import_emit(Importer *importer, Term *statement) {
    term_append(importer->arena, importer->block->statements, statement);
}

Term *import_text(Importer *importer, const char *text) {
    return term_constant(importer->arena, text_from(text));
}

Term *import_refuse(Importer *importer, const char *format, ...) {
    Translation *translation = importer->translation;
    Buffer reason = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&reason, format, arguments);
    va_end(arguments);
    const Refusal refusal = {importer->site.module.source, importer->position,
                             arena_copy(importer->arena, buffer_text(&reason))};
    buffer_free(&reason);
    bool known = false;
    for (size_t i = 0; i < translation->refusals.count; i++) {
        const Refusal *old = &translation->refusals.items[i];
        known |= old->source == refusal.source && old->position.line == refusal.position.line &&
                 text_equal(old->reason, refusal.reason);
    }
    if (!known) {
        VECTOR_PUSH(&translation->refusals, refusal);
    }
    return term_variable(importer->arena,
                         translation_temporary(translation, importer->routine, "t"));
}

void import_fail(Importer *importer, Term *condition, const char *reason) {
    Term *failure = APPLY(importer->arena, P_FAIL, import_text(importer, reason));
    import_emit(importer,
                condition == NULL ? failure : term_if(importer->arena, condition, failure, NULL));
}

static Symbol *new_temporary(Importer *importer) {
    return translation_temporary(importer->translation, importer->routine, "t");
}

Term *import_hold(Importer *importer, Term *value) {
    if (value->kind == TERM_CONSTANT || value->kind == TERM_OMITTED) {
        return value;
    }
    if (value->kind == TERM_NODE) {
        for (size_t i = 0; i < value->count; i++) {
            value->children[i] = import_hold(importer, value->children[i]);
        }
        return value;
    }
    Symbol *temporary = new_temporary(importer);
    import_emit(importer, term_assign(importer->arena, temporary, value));
    return term_variable(importer->arena, temporary);
}

Term *import_again(Importer *importer, const Term *held) {
    return term_copy(importer->arena, held);
}

void import_settle(Importer *importer, Term **values, const size_t *ends, size_t count) {
    Block *block = importer->block;
    for (size_t i = count; i-- > 0;) {
        if (ends[i] < ends[count - 1]) {
            Block spill = {term_leaf(importer->arena, TERM_SEQUENCE), NULL};
            importer->block = &spill;
            values[i] = import_hold(importer, values[i]);
            term_insert(importer->arena, block->statements, ends[i], spill.statements);
        }
    }
    importer->block = block;
}

Term **import_values(Importer *importer, IrNode *const *nodes, size_t count) {
    Term **values = ARENA_ARRAY(importer->arena, Term *, count + 3); /* room for defaults */
    size_t *ends = ARENA_ARRAY(importer->arena, size_t, count + 1);
    for (size_t i = 0; i < count; i++) {
        values[i] = import_value(importer, nodes[i]);
        ends[i] = importer->block->statements->count;
    }
    import_settle(importer, values, ends, count);
    return values;
}

static Term **temporary_slot(Importer *importer, const IrNode *temporary) {
    while (importer->temporaries->terms.count <= (size_t)temporary->number) {
        VECTOR_PUSH(&importer->temporaries->terms, NULL);
    }
    return &importer->temporaries->terms.items[temporary->number];
}

static Term *place_term(Importer *importer, const IrNode *place) {
    if (place->kind == IR_VARIABLE) {
        return term_variable(importer->arena, link_variable(importer, place->text));
    }
    Term **slot = temporary_slot(importer, place);
    if (*slot == NULL) {
        *slot = term_variable(importer->arena, new_temporary(importer));
    }
    return import_again(importer, *slot);
}

Symbol *import_place(Importer *importer, const IrNode *place) {
    return place_term(importer, place)->symbol;
}

/* The arms of a choice or the body of a loop, and then its value if `result` is given. */
static Term *import_arm(Importer *importer, const IrNode *node, bool repeats, Symbol *result) {
    Block *outer = importer->block;
    Block block = {term_leaf(importer->arena, TERM_SEQUENCE), repeats ? NULL : outer};
    importer->block = &block;
    if (result == NULL) {
        import_statement(importer, node);
    } else {
        Term *value = import_value(importer, node);
        if (value->kind == TERM_NODE) {
            value =
                import_refuse(importer, "a name that is chosen at run time cannot be translated");
        }
        if (value->kind != TERM_OMITTED) {
            import_emit(importer, term_assign(importer->arena, result, value));
        }
    }
    importer->block = outer;
    return block.statements;
}

Term *import_body(Importer *importer, const IrNode *node, bool repeats) {
    return import_arm(importer, node, repeats, NULL);
}

static bool reads_flag(const IrNode *node) {
    bool reads = node->kind == IR_CALL || node->kind == IR_EVALUATE ||
                 ir_is_operation(node, OP_FLAG_GET) || ir_is_operation(node, OP_SPECIAL_GET);
    for (size_t i = 0; i < node->count && !reads; i++) {
        reads = reads_flag(node->children[i]);
    }
    return reads;
}

/* Conditions that each set the flag, as one that sets nothing; or NULL if that could be seen. */
static IrNode *without_flags(IrBuilder *builder, const IrNode *node, bool is_first) {
    if (ir_is_operation(node, OP_FLAG_SET)) {
        return is_first || !reads_flag(node) ? node->children[0] : NULL;
    }
    IrNode *left =
        node->kind == IR_AND ? without_flags(builder, node->children[0], is_first) : NULL;
    IrNode *right = left != NULL ? without_flags(builder, node->children[1], false) : NULL;
    return right != NULL ? ir_node(builder, IR_AND, IR_LIST(left, right)) : NULL;
}

static Term *import_choice(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    IrBuilder builder = {.arena = arena};
    IrNode *conditions = without_flags(&builder, node, true);
    if (conditions != NULL) {
        return import_value(importer, IR_APPLY(&builder, OP_FLAG_SET, conditions));
    }
    Symbol *result = new_temporary(importer);
    Term *condition = import_value(importer, node->children[0]);
    Term *first = import_arm(importer, node->children[1], false, result);
    Term *second = node->kind == IR_IF
                       ? import_arm(importer, node->children[2], false, result)
                       : term_assign(arena, result, term_integer(arena, node->kind == IR_OR));
    import_emit(importer, node->kind == IR_OR ? term_if(arena, condition, second, first)
                                              : term_if(arena, condition, first, second));
    return term_variable(arena, result);
}

static void import_if(Importer *importer, const IrNode *node) {
    Term *condition = import_value(importer, node->children[0]);
    Term *then = import_body(importer, node->children[1], false);
    Term *otherwise = import_body(importer, node->children[2], false);
    import_emit(importer, term_if(importer->arena, condition, then, otherwise));
}

Term *import_turn(Importer *importer, const IrNode *loop, const LoopLabels *labels) {
    importer->loops = labels;
    Term *body = import_body(importer, loop->children[1], true);
    importer->loops = labels->outer;
    return SEQUENCE(importer->arena, term_scope(importer->arena, labels->next, body));
}

static Term *leave_unless(Importer *importer, const IrNode *condition, int label) {
    Arena *arena = importer->arena;
    Block *outer = importer->block;
    Block block = {term_leaf(arena, TERM_SEQUENCE), NULL};
    importer->block = &block;
    if (!ir_is_none(condition)) {
        Term *holds = import_value(importer, condition);
        import_emit(importer, term_if(arena, term_not(arena, holds),
                                      term_marked(arena, TERM_LEAVE, label), NULL));
    }
    importer->block = outer;
    return block.statements;
}

Term *import_take_start(Importer *importer, Term *counter) {
    Term *statements = importer->block->statements;
    const Term *last = statements->count == 0 ? statements : term_last(statements);
    if (last->kind != TERM_ASSIGN || last->symbol != counter->symbol) {
        return counter;
    }
    statements->count--;
    return last->children[0];
}

/* The start, step and limit of a counted loop; or NULL if it is not one. */
static Term **import_bounds(Importer *importer, const IrNode *loop) {
    const IrNode *enter = loop->children[0];
    const IrNode *again = loop->children[2];
    if (ir_is_operation(again, OP_DECIMAL_STEP)) {
        Term **bounds = import_values(importer, again->children, 2);
        bounds[0] = import_take_start(importer, bounds[0]);
        bounds[2] = term_leaf(importer->arena, TERM_OMITTED);
        return bounds;
    }
    if (ir_is_operation(again, OP_NUMBER_ADVANCE)) {
        return typed_bounds(importer, loop);
    }
    if (!ir_is_operation(enter, OP_DECIMAL_COUNT) && !ir_is_operation(enter, OP_INT32_COUNT)) {
        return NULL;
    }
    Term **bounds = import_values(importer, enter->children + 1, 3);
    if (ir_is_operation(enter, OP_INT32_COUNT) &&
        (bounds[1]->kind != TERM_CONSTANT || term_is_text(bounds[1], "0"))) {
        import_fail(importer,
                    APPLY(importer->arena, P_EQUAL, import_again(importer, bounds[1]),
                          term_integer(importer->arena, 0)),
                    "a step of zero");
    }
    return bounds;
}

static void import_loop(Importer *importer, const IrNode *loop) {
    Arena *arena = importer->arena;
    const LoopLabels labels = {translation_label(importer->translation),
                               translation_label(importer->translation), importer->loops};
    const IrNode *enter = loop->children[0];
    const IrNode *again = loop->children[2];
    if (import_list_loop(importer, loop, &labels)) {
        return;
    }
    Term **bounds = import_bounds(importer, loop);
    if (bounds != NULL) {
        Term *count = term_new(arena, TERM_COUNT, bounds, 3);
        count->label = labels.end;
        count->symbol = import_place(importer, again->children[0]);
        count->overshoots = ir_is_operation(enter, OP_INT32_COUNT);
        count->plain = importer->site.plain;
        count->symbol->name = count->symbol->temporary ? TEXT("turn") : count->symbol->name;
        term_append(arena, count, import_turn(importer, loop, &labels));
        import_emit(importer, count);
        return;
    }
    Term *test = leave_unless(importer, enter, labels.end);
    Term *body = import_turn(importer, loop, &labels);
    if (ir_is_none(again)) {
        term_insert(arena, body, 0, test);
        import_emit(importer, term_loop(arena, labels.end, term_integer(arena, 1), body));
        return;
    }
    const int inner = translation_label(importer->translation);
    term_append(arena, body, leave_unless(importer, again, labels.end));
    term_append(arena, test, term_loop(arena, inner, term_integer(arena, 1), body));
    import_emit(importer, term_scope(arena, labels.end, test));
}

static void import_leave(Importer *importer, const IrNode *node) {
    const LoopLabels *labels = importer->loops;
    for (int64_t i = 1; i < node->number && labels != NULL; i++) {
        labels = labels->outer;
    }
    if (labels != NULL) {
        import_emit(importer, term_marked(importer->arena, TERM_LEAVE,
                                          node->kind == IR_BREAK ? labels->end : labels->next));
    }
}

static void import_frame(Importer *importer, const IrNode *node) {
    const Returning outer = importer->returning;
    const int label = translation_label(importer->translation);
    importer->returning = (Returning){label, NULL, &outer};
    Term *frame =
        term_scope(importer->arena, label, import_body(importer, node->children[0], false));
    importer->returning = outer;
    frame->frame = frame->keeps_flag = !importer->site.support;
    import_emit(importer, frame);
}

static void import_return(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    const Returning *returning = &importer->returning;
    if (importer->site.signature != NULL && returning->label == 0) {
        typed_return(importer, node);
        return;
    }
    Term *value = import_value(importer, node->children[0]);
    const bool wanted =
        returning->label == 0 ? importer->site.returns_value : returning->result != NULL;
    if (wanted != (value->kind != TERM_OMITTED)) {
        import_fail(importer, NULL,
                    wanted ? "a value must be returned" : "no value may be returned");
    } else if (returning->label == 0) {
        import_emit(importer, term_new(arena, TERM_RETURN, &value, wanted));
    } else {
        if (wanted) {
            import_emit(importer, term_assign(arena, returning->result, value));
        }
        import_emit(importer, term_marked(arena, TERM_LEAVE, returning->label));
    }
}

static void import_assign(Importer *importer, const IrNode *node) {
    const IrNode *place = node->children[0];
    if (importer->site.signature != NULL) {
        typed_assign(importer, node);
        return;
    }
    Term *value = import_value(importer, node->children[1]);
    if (node->kind == IR_LET) {
        *temporary_slot(importer, place) = NULL;
    }
    if (value->kind == TERM_NODE && place->kind == IR_TEMPORARY) {
        *temporary_slot(importer, place) = import_hold(importer, value);
    } else if (value->kind != TERM_OMITTED) {
        Term *store = term_assign(importer->arena, import_place(importer, place), value);
        const Position start = importer->site.function->position;
        store->implicit = term_is_text(value, "0") && node->position.line == start.line &&
                          node->position.column == start.column;
        import_emit(importer, store);
    }
}

/* What follows a jump is left out until something can jump to it, so it cannot be refused. */
static void import_sequence(Importer *importer, const IrNode *node, size_t count) {
    bool reachable = true;
    for (size_t i = 0; i < count; i++) {
        const IrNode *child = node->children[i];
        reachable |= child->kind == IR_LABEL ||
                     (child->kind == IR_ENTRY && import_is_target(importer, child));
        if (reachable || child->kind == IR_COMMENT || child->kind == IR_BLOCK) {
            import_statement(importer, child);
        }
        reachable &= child->kind != IR_RETURN && child->kind != IR_JUMP && child->kind != IR_BREAK;
    }
}

static void import_entry(Importer *importer, const IrNode *entry) {
    if (import_is_target(importer, entry)) {
        import_emit(importer,
                    term_marked(importer->arena, TERM_LABEL, import_entry_label(importer, entry)));
    }
}

static void import_comment(Importer *importer, const IrNode *node) {
    Term *comment = term_leaf(importer->arena, TERM_COMMENT);
    comment->text = node->text;
    const bool is_blank =
        strspn(arena_copy(importer->arena, node->text).bytes, " ") == node->text.length;
    if (is_blank && importer->block->statements->count == 0) {
        return;
    }
    if (!importer->site.support || node->position.line == importer->site.entry->position.line) {
        import_emit(importer, comment);
    }
}

static void import_bind(Importer *importer, const IrNode *node) {
    for (size_t i = 0; i < node->count && !importer->site.support; i++) {
        import_emit(importer,
                    term_bind(importer->arena, import_place(importer, node->children[i])));
    }
}

/* Why a family of operations has no rules, by the start of their names. */
static const char *refusal_reason(const char *name) {
    static const char *const reasons[][2] = {
        {"global.", "globals"},
        {"reference.global", "globals"},
        {"reference.naked", "globals"},
        {"reference.external", "globals"},
        {"lock.", "locks"},
        {"transaction.", "transactions"},
        {"process.job", "jobs"},
        {"device.", "devices and READ"},
        {"special.", "this special variable"},
        {"structured.", "structured system variables"},
        {"routine.", "this command"},
        {"process.hang", "HANG"},
        {"process.", "this command"},
        {"host.", "access to the host"},
        {"decimal.random", "$RANDOM"},
        {"terminal.", "the terminal's devices"},
        {"set.", "sets"},
        {"path.", "paths"},
        {"list.", "lists"},
        {"mutable.", "MUTABLE values"},
        {"address.", "addresses"},
        {"math.", "special functions and random numbers"},
        {"number.", "quaternions"},
        {"wide.", "multi-precision integers"},
        {"condition.", "the condition FLU"},
    };
    for (size_t i = 0; i < COUNT_OF(reasons); i++) {
        if (text_starts_with(text_from(name), text_from(reasons[i][0]))) {
            return reasons[i][1];
        }
    }
    return "this operation";
}

static Term *import_operation(Importer *importer, const IrNode *node) {
    static const Rule *(*const families[])(Operation) = {decimal_rule, node_rule, word_rule};
    if (importer->site.signature != NULL && typed_knows(node->operation)) {
        return typed_term(importer, node);
    }
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const Rule *rule = families[i](node->operation);
        if (rule != NULL) {
            return rule->import(importer, node, rule);
        }
    }
    const char *name = operation_info(node->operation)->name;
    return import_refuse(importer, "%s cannot be translated to %s (%s)", refusal_reason(name),
                         importer->translation->backend->title, name);
}

static Term *import_constant(Importer *importer, Text text) {
    if (!importer->translation->backend->has_nul && text.length > 0 &&
        memchr(text.bytes, 0, text.length) != NULL) {
        return import_refuse(importer, "a string with the character 0 cannot be translated to %s",
                             importer->translation->backend->title);
    }
    return term_constant(importer->arena, text);
}

static Term *import_expression(Importer *importer, const IrNode *node) {
    switch (node->kind) {
    case IR_NONE:
        return term_leaf(importer->arena, TERM_OMITTED);
    case IR_INTEGER:
    case IR_LOGICAL:
        return term_integer(importer->arena, node->number);
    case IR_REAL:
        return typed_term(importer, node);
    case IR_STRING:
        return import_constant(importer, node->text);
    case IR_VARIABLE:
    case IR_TEMPORARY:
        return place_term(importer, node);
    case IR_OPERATION:
        return import_operation(importer, node);
    case IR_NOT:
        return term_not(importer->arena, import_value(importer, node->children[0]));
    case IR_AND:
    case IR_OR:
    case IR_IF:
        return import_choice(importer, node);
    case IR_BLOCK:
        import_sequence(importer, node, node->count - (node->count > 0));
        return node->count == 0 ? NULL : import_value(importer, node->children[node->count - 1]);
    case IR_CALL:
        return importer->site.signature != NULL ? typed_term(importer, node)
                                                : import_call(importer, node);
    case IR_EVALUATE:
        return import_evaluate(importer, node);
    default:
        import_statement(importer, node);
        return NULL;
    }
}

static Position enter_node(Importer *importer, const IrNode *node) {
    const Position outer = importer->position;
    if (node->position.line != 0 && importer->evaluation == NULL) {
        importer->position = node->position;
    }
    return outer;
}

Term *import_value(Importer *importer, const IrNode *node) {
    const Position outer = enter_node(importer, node);
    Term *value = import_expression(importer, node);
    importer->position = outer;
    return value != NULL ? value : term_leaf(importer->arena, TERM_OMITTED);
}

static void discard(Importer *importer, const IrNode *node) {
    Term *value = import_value(importer, node);
    if (value->kind != TERM_OMITTED &&
        !(term_is_atom(value) && term_impact(value) == IMPACT_PURE)) {
        import_hold(importer, value);
    }
}

void import_statement(Importer *importer, const IrNode *node) {
    static void (*const importers[IR_KIND_COUNT])(Importer *, const IrNode *) = {
        [IR_COMMENT] = import_comment,   [IR_ENTRY] = import_entry,    [IR_LET] = import_assign,
        [IR_ASSIGN] = import_assign,     [IR_BIND] = import_bind,      [IR_LOOP] = import_loop,
        [IR_BREAK] = import_leave,       [IR_CONTINUE] = import_leave, [IR_FRAME] = import_frame,
        [IR_TRANSFER] = import_transfer, [IR_RETURN] = import_return,  [IR_TRY] = typed_try,
    };
    const Position outer = enter_node(importer, node);
    if (importers[node->kind] != NULL) {
        importers[node->kind](importer, node);
    } else if (node->kind == IR_BLOCK) {
        import_sequence(importer, node, node->count);
    } else if (node->kind == IR_IF) {
        import_if(importer, node);
    } else if (node->kind == IR_LABEL) {
        import_emit(importer,
                    term_marked(importer->arena, TERM_LABEL, import_label(importer, node->text)));
    } else if (node->kind == IR_JUMP) {
        import_jump(importer, node->text);
    } else {
        discard(importer, node);
    }
    importer->position = outer;
}
