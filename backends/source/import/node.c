/* Operations on the nodes of sparse arrays. A reference whose name is known is a node term, so an
 * operation on a variable and the same one on a reference have one rule. */
#include "backends/source/import/importer.h"

/* A rule's flags are how many operands follow the subscripts. */
typedef struct Operands {
    Term *node;
    Term **rest;
} Operands;

static Operands import_operands(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    const bool direct = operation_operand(node->operation, 0) != 'v';
    Term **values = import_values(importer, node->children + direct, node->count - direct);
    Term *place =
        direct ? term_node(arena, import_place(importer, node->children[0]), NULL, 0) : *values++;
    if (place->kind != TERM_NODE) { /* it has been refused */
        place = term_node(arena, importer->translation->flag, NULL, 0);
    }
    const size_t subscripts = node->count - 1 - rule->flags;
    for (size_t i = 0; i < subscripts; i++) {
        term_append(arena, place, values[i]);
    }
    place->symbol->tree |= importer->site.support;
    return (Operands){place, values + subscripts};
}

static Term *load(Importer *importer, Term *place, Term *otherwise) {
    if (place->count == 0 && (otherwise == NULL || term_is_text(otherwise, ""))) {
        Term *variable = term_variable(importer->arena, place->symbol);
        variable->implicit = otherwise != NULL;
        return variable;
    }
    return otherwise == NULL ? APPLY(importer->arena, P_FETCH, place)
                             : APPLY(importer->arena, P_LOOKUP, place, otherwise);
}

static Term *store(Importer *importer, Term *place, Term *value) {
    return place->count == 0 ? term_assign(importer->arena, place->symbol, value)
                             : APPLY(importer->arena, P_STORE, place, value);
}

static Term *get(Importer *importer, const IrNode *node, const Rule *rule) {
    const Operands operands = import_operands(importer, node, rule);
    Term *otherwise = rule->flags == 0 ? NULL : operands.rest[0];
    const bool omitted = otherwise != NULL && otherwise->kind == TERM_OMITTED;
    return load(importer, operands.node, omitted ? import_text(importer, "") : otherwise);
}

static Term *set(Importer *importer, const IrNode *node, const Rule *rule) {
    const Operands operands = import_operands(importer, node, rule);
    import_emit(importer, store(importer, operands.node, operands.rest[0]));
    return NULL;
}

static Term *data(Importer *importer, const IrNode *node, const Rule *rule) {
    return APPLY(importer->arena, P_DATA, import_operands(importer, node, rule).node);
}

static Term *kill(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    Term *place = import_operands(importer, node, rule).node;
    import_emit(importer, rule->primitive == P_KILL_VALUE ? APPLY(arena, P_KILL_VALUE, place)
                          : place->count > 0 || importer->site.support
                              ? APPLY(arena, P_KILL, place)
                              : term_assign(arena, place->symbol, term_leaf(arena, TERM_OMITTED)));
    return NULL;
}

static Term *all_others(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **names = import_values(importer, node->children, node->count);
    for (size_t i = 0; i < node->count; i++) {
        if (names[i]->kind != TERM_CONSTANT) {
            return import_refuse(importer, "a name that is built at run time cannot be translated");
        }
    }
    if (node->count > 0 && rule->primitive == P_KILL_OTHERS) {
        import_guess(
            importer, NULL, TEXT(""),
            "an exclusive KILL cannot be translated in a program that passes by reference");
    }
    import_emit(importer, term_apply(importer->arena, rule->primitive, names, node->count));
    return NULL;
}

static Term *name_of(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    if (operands[0]->kind != TERM_NODE) {
        return operands[0];
    }
    Term *name = term_constant(importer->arena, operands[0]->symbol->name);
    for (size_t i = 0; i < operands[0]->count; i++) {
        name = SUPPORT(importer->translation, "extended", name, operands[0]->children[i]);
    }
    return node->count == 1 || operands[1]->kind == TERM_OMITTED
               ? name
               : SUPPORT(importer->translation, rule->routine, name,
                         import_position(importer, operands[1]));
}

static Term *name_part(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **operands = import_values(importer, node->children, node->count);
    operands[1] = node->count > 1 ? import_position(importer, operands[1]) : NULL;
    return link_call(importer->translation, rule->routine, operands, node->count);
}

static Term *replaced(Importer *importer, Term *value, const char *from, const char *to) {
    value = import_hold(importer, value);
    return term_select(importer->arena,
                       APPLY(importer->arena, P_EQUAL, value, import_text(importer, from)),
                       import_text(importer, to), import_again(importer, value));
}

static Term *next(Importer *importer, const IrNode *node, const Rule *rule) {
    Term *parent = import_hold(importer, import_operands(importer, node, rule).node);
    if (parent->count == 0) {
        return import_refuse(importer, "$NEXT of variables' names cannot be translated");
    }
    Term *from = replaced(importer, parent->children[--parent->count], "-1", "");
    return replaced(importer,
                    APPLY(importer->arena, P_ORDER, parent, from, term_integer(importer->arena, 1)),
                    "", "-1");
}

static Term *order(Importer *importer, const IrNode *node, const Rule *rule) {
    const Operands operands = import_operands(importer, node, rule);
    Term *direction = operands.rest[0];
    if (operands.node->count == 0) {
        return import_refuse(importer, "$ORDER of variables' names cannot be translated");
    }
    Term *parts[] = {operands.node, operands.node->children[--operands.node->count],
                     direction->kind == TERM_OMITTED ? term_integer(importer->arena, 1)
                                                     : direction};
    return import_apply(importer, P_ORDER, parts, 3);
}

static Term *query(Importer *importer, const IrNode *node, const Rule *rule) {
    const Operands operands = import_operands(importer, node, rule);
    if (operands.rest[0]->kind != TERM_OMITTED && !term_is_text(operands.rest[0], "1")) {
        return import_refuse(importer, "$QUERY backwards cannot be translated");
    }
    return APPLY(importer->arena, P_QUERY, operands.node);
}

static Term *increment(Importer *importer, const IrNode *node, const Rule *rule) {
    const Operands operands = import_operands(importer, node, rule);
    Term *place = import_hold(importer, operands.node);
    Term *amount = operands.rest[0]->kind == TERM_OMITTED ? term_integer(importer->arena, 1)
                                                          : operands.rest[0];
    Term *old = load(importer, import_again(importer, place), import_text(importer, ""));
    Term *sum = import_hold(importer, APPLY(importer->arena, P_ADD, old, amount));
    import_emit(importer, store(importer, place, sum));
    return import_again(importer, sum);
}

/* (..., [delimiter,] first, last or none, value). An empty range leaves the node as it was. */
static Term *set_part(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    const Operands operands = import_operands(importer, node, rule);
    Term *arguments[5] = {
        load(importer, import_hold(importer, operands.node), import_text(importer, ""))};
    Term **range = arguments + rule->flags - 2;
    for (size_t i = 1; i <= rule->flags; i++) {
        Term *operand = operands.rest[i - 1];
        const bool bound = &arguments[i] == range || &arguments[i] == range + 1;
        arguments[i] =
            operand->kind == TERM_OMITTED
                ? import_again(importer, range[0])
                : import_hold(importer, bound ? import_position(importer, operand) : operand);
    }
    Term *value = link_call(importer->translation, rule->routine, arguments, rule->flags + 1);
    Term *statement = store(importer, import_again(importer, operands.node), value);
    int64_t first;
    int64_t last;
    if (!term_to_integer(range[0], &first) || !term_to_integer(range[1], &last) || last < first ||
        last < 1) {
        Term *empty =
            APPLY(arena, P_LESS, import_again(importer, range[1]), term_integer(arena, 1));
        if (!term_equal(range[0], range[1])) {
            empty = APPLY(arena, P_OR, empty,
                          APPLY(arena, P_LESS, import_again(importer, range[1]),
                                import_again(importer, range[0])));
        }
        statement = term_if(arena, term_not(arena, empty), statement, NULL);
    }
    import_emit(importer, statement);
    return NULL;
}

static Term *is_past(Importer *importer, const Term *value, const Term *step, const Term *limit) {
    Arena *arena = importer->arena;
    Term *above =
        APPLY(arena, P_GREATER, import_again(importer, value), import_again(importer, limit));
    Term *below =
        APPLY(arena, P_LESS, import_again(importer, value), import_again(importer, limit));
    if (step->kind == TERM_CONSTANT) {
        return step->text.bytes[0] == '-' ? below : above;
    }
    return term_select(arena,
                       APPLY(arena, P_LESS, import_again(importer, step), term_integer(arena, 0)),
                       below, above);
}

/* One step of a loop that is not a plain count: (counter, [start,] step, [limit]). */
static Term *turn(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    const Operands operands = import_operands(importer, node, &(Rule){.flags = node->count - 1U});
    Term *counter = import_hold(importer, operands.node);
    const bool starts = rule->flags != 0;
    Term **rest = operands.rest;
    for (size_t i = 0; i + 1 < node->count; i++) {
        rest[i] = import_hold(importer, rest[i]);
    }
    Term *value =
        starts ? *rest++
               : import_hold(importer,
                             APPLY(arena, P_ADD,
                                   load(importer, import_again(importer, counter), NULL), rest[0]));
    Term *goes_on =
        node->count == 2 || rest[1]->kind == TERM_OMITTED
            ? term_integer(arena, 1)
            : import_hold(importer, term_not(arena, is_past(importer, value, rest[0], rest[1])));
    Term *update = store(importer, counter, value);
    import_emit(importer,
                starts ? update : term_if(arena, import_again(importer, goes_on), update, NULL));
    return goes_on;
}

static Term *make_reference(Importer *importer, const IrNode *node, const Rule *rule) {
    (void)rule;
    Term **values = import_values(importer, node->children, node->count);
    if (values[0]->kind != TERM_CONSTANT) {
        return import_refuse(importer, "a name that is built at run time cannot be translated");
    }
    return term_node(importer->arena, link_variable(importer, values[0]->text), values + 1,
                     node->count - 1);
}

static Term *extend(Importer *importer, const IrNode *node, const Rule *rule) {
    return import_operands(importer, node, rule).node;
}

static Term *merge(Importer *importer, const IrNode *node, const Rule *rule) {
    Term **nodes = import_values(importer, node->children, 2);
    for (size_t i = 0; i < 2 && nodes[i]->kind == TERM_NODE; i++) {
        nodes[i]->symbol->tree |= importer->site.support;
    }
    import_emit(importer, term_apply(importer->arena, rule->primitive, nodes, 2));
    return NULL;
}

const Rule *node_rule(Operation operation) {
#define BOTH(name, ...) [OP_LOCAL_##name] = {__VA_ARGS__}, [OP_REFERENCE_##name] = { __VA_ARGS__ }
    static const Rule rules[OPERATION_COUNT] = {
        BOTH(GET, get, 0, NULL, 0),
        BOTH(LOOKUP, get, 0, NULL, 1),
        BOTH(SET, set, 0, NULL, 1),
        BOTH(DATA, data, 0, NULL, 0),
        BOTH(NEXT, next, 0, NULL, 0),
        BOTH(KILL, kill, 0, NULL, 0),
        BOTH(KILL_VALUE, kill, P_KILL_VALUE, NULL, 0),
        BOTH(ORDER, order, 0, NULL, 1),
        BOTH(QUERY, query, 0, NULL, 1),
        BOTH(INCREMENT, increment, 0, NULL, 1),
        BOTH(SET_PIECE, set_part, 0, "setpiece", 4),
        BOTH(SET_EXTRACT, set_part, 0, "setextract", 3),
        [OP_DECIMAL_COUNT] = {turn, 0, NULL, 1},
        [OP_REFERENCE_COUNT] = {turn, 0, NULL, 1},
        [OP_DECIMAL_ADVANCE] = {turn, 0, NULL, 0},
        [OP_DECIMAL_STEP] = {turn, 0, NULL, 0},
        [OP_REFERENCE_ADVANCE] = {turn, 0, NULL, 0},
        [OP_NUMBER_ADVANCE] = {turn, 0, NULL, 0},
        [OP_LOCAL_KILL_EXCEPT] = {all_others, P_KILL_OTHERS, NULL, 0},
        [OP_LOCAL_BIND_EXCEPT] = {all_others, P_BIND_OTHERS, NULL, 0},
        [OP_REFERENCE_NAME] = {name_of, 0, "shortened", 0},
        [OP_NAME_LENGTH] = {name_part, 0, "qlength", 0},
        [OP_NAME_PART] = {name_part, 0, "qsubscript", 0},
        [OP_REFERENCE_LOCAL] = {make_reference, 0, NULL, 0},
        [OP_REFERENCE_EXTEND] = {extend, 0, NULL, 0},
        [OP_REFERENCE_MERGE] = {merge, P_MERGE, NULL, 0},
    };
#undef BOTH
    return RULE_LOOKUP(rules, operation);
}
