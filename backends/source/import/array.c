/* Typed arrays. Element-wise operations become one loop for a whole expression; those that only
 * rearrange elements are calls of support/array.m. */
#include "backends/source/import/typed.h"

#include <inttypes.h>

Typed typed_array_new(Importer *importer, IrType type, int rank) {
    Symbol *symbol = translation_temporary(importer->translation, importer->routine, "array");
    symbol->tree = true;
    return (Typed){term_node(importer->arena, symbol, NULL, 0), {.type = type, .rank = rank}};
}

static bool is_known(Form form) {
    return form.extents[0] != 0;
}

Term *typed_array_shape(Importer *importer, Typed array) {
    if (!is_known(array.form)) {
        return term_variable(importer->arena, array.term->symbol);
    }
    Text shape = arena_format(importer->arena, "%" PRId64, array.form.extents[0]);
    for (int i = 1; i < array.form.rank; i++) {
        shape = arena_format(importer->arena, "%s,%" PRId64, shape.bytes, array.form.extents[i]);
    }
    return term_constant(importer->arena, shape);
}

Term *typed_array_size(Importer *importer, Typed array) {
    int64_t size = 1;
    for (int i = 0; is_known(array.form) && i < array.form.rank; i++) {
        size *= array.form.extents[i];
    }
    return is_known(array.form)
               ? term_integer(importer->arena, size)
               : SUPPORT(importer->translation, array.form.rank == 1 ? "small" : "size",
                         typed_array_shape(importer, array));
}

Term *typed_array_extent(Importer *importer, Typed array, int axis) {
    if (is_known(array.form) || array.form.rank == 1) {
        return array.form.rank == 1 ? typed_array_size(importer, array)
                                    : term_integer(importer->arena, array.form.extents[axis]);
    }
    return SUPPORT(importer->translation, "extent", typed_array_shape(importer, array),
                   term_integer(importer->arena, axis + 1));
}

Term *typed_array_node(Importer *importer, Typed array, Term *index) {
    return term_node(importer->arena, array.term->symbol, &index, index != NULL);
}

/* A scalar stands for each element. */
Typed typed_array_at(Importer *importer, Typed array, Term *index) {
    return typed_scalar(array.form.rank == 0 ? import_again(importer, array.term)
                                             : APPLY(importer->arena, P_FETCH,
                                                     typed_array_node(importer, array, index)),
                        array.form.type);
}

void typed_array_set_shape(Importer *importer, Typed array, Term *shape) {
    import_emit(importer, term_assign(importer->arena, array.term->symbol, shape));
}

/* An array of no type yet takes the value's. */
void typed_array_store(Importer *importer, Typed *array, Term *index, Typed value) {
    array->form.type = array->form.type == TYPE_VOID ? value.form.type : array->form.type;
    Term *term = scalar_convert(importer, value, array->form.type);
    import_emit(importer,
                APPLY(importer->arena, P_STORE, typed_array_node(importer, *array, index), term));
}

void typed_array_loop_open(Importer *importer, ArrayLoop *loop, Term *first, Term *last) {
    Arena *arena = importer->arena;
    loop->block = (Block){term_leaf(arena, TERM_SEQUENCE), NULL};
    loop->outer = importer->block;
    loop->count = term_new(arena, TERM_COUNT,
                           TERM_LIST(first != NULL ? first : term_integer(arena, 1),
                                     term_integer(arena, 1), last, loop->block.statements));
    loop->count->label = translation_label(importer->translation);
    loop->count->symbol = translation_temporary(importer->translation, importer->routine, "at");
    loop->count->plain = true;
    importer->block = &loop->block;
}

Term *typed_array_loop_index(Importer *importer, const ArrayLoop *loop) {
    return term_variable(importer->arena, loop->count->symbol);
}

void typed_array_loop_close(Importer *importer, const ArrayLoop *loop) {
    importer->block = loop->outer;
    import_emit(importer, loop->count);
}

/* Elements that may each be INTEGER or REAL end as one type. */
static Typed unified(Importer *importer, Typed array) {
    if (array.form.type == TYPE_MIXED) {
        import_emit(importer, SUPPORT(importer->translation, "unify",
                                      typed_array_node(importer, array, NULL)));
    }
    return array;
}

static bool has_array(const Typed *operands, size_t count) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= operands[i].form.rank > 0;
    }
    return found;
}

Typed typed_array_map(Importer *importer, Typed *operands, size_t count, Element *element,
                      const void *context) {
    if (!has_array(operands, count)) {
        return element(importer, operands, count, context);
    }
    Typed result = {0};
    Term *shape = NULL;
    for (size_t i = 0; i < count; i++) {
        if (operands[i].form.rank == 0) {
            operands[i].term = import_hold(importer, operands[i].term);
            continue;
        }
        Term *own = typed_array_shape(importer, operands[i]);
        shape = shape == NULL || term_equal(shape, own)
                    ? own
                    : SUPPORT(importer->translation, "same", shape, own);
        result.form =
            result.form.rank == 0 || is_known(operands[i].form) ? operands[i].form : result.form;
    }
    result.term = typed_array_new(importer, 0, 0).term;
    result.form.type = TYPE_VOID;
    typed_array_set_shape(importer, result, typed_checked(importer, shape));
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, result));
    Typed *elements = ARENA_ARRAY(importer->arena, Typed, count);
    for (size_t i = 0; i < count; i++) {
        elements[i] =
            typed_array_at(importer, operands[i], typed_array_loop_index(importer, &loop));
    }
    typed_array_store(importer, &result, typed_array_loop_index(importer, &loop),
                      element(importer, elements, count, context));
    typed_array_loop_close(importer, &loop);
    return unified(importer, result);
}

static Typed converted(Importer *importer, Typed *operands, size_t count, const void *type) {
    (void)count;
    return typed_scalar(scalar_convert(importer, operands[0], *(const IrType *)type),
                        *(const IrType *)type);
}

Typed typed_array_convert(Importer *importer, Typed array, IrType type) {
    return array.form.type == type ? array : typed_array_map(importer, &array, 1, converted, &type);
}

static Typed made_whole(Importer *importer, Typed *operands, UNUSED size_t count,
                        UNUSED const void *context) {
    return typed_scalar(scalar_whole(importer, operands[0]), TYPE_INT64);
}

Typed typed_array_whole(Importer *importer, Typed array) {
    return array.form.type == TYPE_INT64 ? array
                                         : typed_array_map(importer, &array, 1, made_whole, NULL);
}

static Typed shown(Importer *importer, Typed *operands, size_t count, const void *context) {
    (void)count;
    (void)context;
    return typed_scalar(scalar_show(importer, operands[0]), TYPE_TEXT);
}

Term *typed_array_show(Importer *importer, Typed array) {
    if (array.form.type != TYPE_INT64 && array.form.type != TYPE_TEXT) {
        array = typed_array_map(importer, &array, 1, shown, NULL);
    }
    return SUPPORT(importer->translation, array.form.rank == 1 ? "showvector" : "show",
                   typed_array_node(importer, array, NULL));
}

/* A scalar as a vector of one. */
Typed typed_array_of(Importer *importer, Typed value) {
    if (value.form.rank > 0) {
        return value;
    }
    Typed array = typed_array_new(importer, value.form.type, 1);
    array.form.extents[0] = 1;
    typed_array_set_shape(importer, array, term_integer(importer->arena, 1));
    typed_array_store(importer, &array, term_integer(importer->arena, 1), value);
    return array;
}

Term *typed_array_argument(Importer *importer, Typed value, IrType type) {
    Typed array = typed_array_convert(importer, value, type);
    if (value.form.rank == 0) {
        const Typed element = array;
        array = typed_array_new(importer, type, 1);
        typed_array_set_shape(importer, array, import_text(importer, ""));
        typed_array_store(importer, &array, term_integer(importer->arena, 1), element);
    }
    return typed_array_node(importer, array, NULL);
}

Typed typed_array_copy(Importer *importer, Typed array) {
    const Typed copy = {typed_array_new(importer, 0, 0).term, array.form};
    import_emit(importer, APPLY(importer->arena, P_MERGE, typed_array_node(importer, copy, NULL),
                                array.term));
    return copy;
}

Typed typed_array_only(Importer *importer, Typed array) {
    array.form.rank = 1;
    return typed_array_at(importer, array, term_integer(importer->arena, 1));
}

void typed_array_agree(Importer *importer, Term *left, Term *right) {
    if (!term_equal(left, right)) {
        typed_signal_if(importer,
                        term_not(importer->arena, APPLY(importer->arena, P_EQUAL, left, right)));
    }
}

static bool is_fused(const IrNode *node) {
    return node->kind == IR_OPERATION && node->rank > 0 && scalar_knows(node->operation);
}

static void gather_leaves(Arena *arena, const IrNode *node, IrNode ***leaves, size_t *count) {
    for (size_t i = 0; i < node->count; i++) {
        if (is_fused(node->children[i])) {
            gather_leaves(arena, node->children[i], leaves, count);
        } else {
            *leaves = (IrNode **)arena_list_grow(arena, (void *)*leaves, *count);
            (*leaves)[(*count)++] = node->children[i];
        }
    }
}

static Typed apply_fused(Importer *importer, const IrNode *node, Typed **leaves) {
    Typed *operands = ARENA_ARRAY(importer->arena, Typed, node->count);
    for (size_t i = 0; i < node->count; i++) {
        operands[i] = is_fused(node->children[i]) ? apply_fused(importer, node->children[i], leaves)
                                                  : *(*leaves)++;
    }
    return scalar_apply(importer, node->operation, operands, node->count);
}

static Typed fused(Importer *importer, Typed *operands, size_t count, const void *node) {
    (void)count;
    return apply_fused(importer, node, &operands);
}

Typed typed_array_each(Importer *importer, const IrNode *node) {
    IrNode **leaves = NULL;
    size_t count = 0;
    gather_leaves(importer->arena, node, &leaves, &count);
    Typed *operands = typed_values(importer, leaves, count);
    return typed_array_map(importer, operands, count, fused, node);
}

typedef struct Choice {
    Typed *operands; /* conditions and values, then the default */
    size_t count;
} Choice;

static Typed chosen(Importer *importer, Typed *operands, size_t count, const void *context);

static Typed choice_arm(Importer *importer, int which, const void *context) {
    const Choice *choice = context;
    return which == 0 ? choice->operands[1]
                      : chosen(importer, choice->operands + 2, choice->count - 2, NULL);
}

static Typed chosen(Importer *importer, Typed *operands, size_t count, const void *context) {
    (void)context;
    if (count > 1) {
        return typed_choose(importer, operands[0].term, choice_arm, &(Choice){operands, count});
    }
    if (operands[0].form.type == TYPE_VOID) {
        typed_signal(importer, TEXT("ERR"));
    }
    return operands[0];
}

static Typed choose(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    return typed_array_map(importer, operands, node->count, chosen, NULL);
}

Term *typed_index_arithmetic(Importer *importer, Primitive primitive, Term *left, Term *right) {
    Term *term = APPLY(importer->arena, primitive, left, right);
    term->plain = true;
    return term;
}

static Typed filled(Importer *importer, Form form, Term *shape, Typed value) {
    Typed array = {typed_array_new(importer, 0, 0).term, form};
    value =
        typed_scalar(import_hold(importer, scalar_convert(importer, value, form.type)), form.type);
    typed_array_set_shape(importer, array, shape);
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, array));
    typed_array_store(importer, &array, typed_array_loop_index(importer, &loop), value);
    typed_array_loop_close(importer, &loop);
    return array;
}

static Typed fill(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    Form form = {.type = operands[0].form.type, .rank = (int)node->count - 1};
    bool known = form.rank <= MOST_KNOWN_EXTENTS;
    int64_t size = 1;
    Term *shape = NULL;
    for (int i = 0; i < form.rank; i++) {
        Term *parts[] = {shape, import_text(importer, ","),
                         scalar_whole(importer, operands[i + 1])};
        known = known && term_to_integer(parts[2], &form.extents[i]) && form.extents[i] > 0 &&
                form.extents[i] <= MOST_ELEMENTS / size;
        size *= known ? form.extents[i] : 1;
        parts[1] = shape == NULL ? NULL : import_apply(importer, P_JOIN, parts, 2);
        shape = shape == NULL ? parts[2] : import_apply(importer, P_JOIN, parts + 1, 2);
    }
    form.extents[0] = known ? form.extents[0] : 0;
    shape =
        known ? shape : typed_checked(importer, SUPPORT(importer->translation, "possible", shape));
    return filled(importer, form, shape, operands[0]);
}

static Typed initialize(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    int64_t next = 1;
    for (size_t i = 1; i + 1 < node->count; i += 2) {
        const int64_t last = next + node->children[i]->number - 1;
        Term *end = typed_checked(importer, APPLY(importer->arena, P_WITHIN,
                                                  term_integer(importer->arena, last),
                                                  typed_array_size(importer, operands[0])));
        ArrayLoop loop;
        if (last == next) {
            typed_array_store(importer, &operands[0], end, operands[i + 1]);
        } else if (last > next) {
            operands[i + 1].term = import_hold(importer, operands[i + 1].term);
            typed_array_loop_open(importer, &loop, term_integer(importer->arena, next), end);
            typed_array_store(importer, &operands[0], typed_array_loop_index(importer, &loop),
                              operands[i + 1]);
            typed_array_loop_close(importer, &loop);
        }
        next = last + 1;
    }
    return operands[0];
}

static Typed conform(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, 2);
    const Form form = operands[1].form;
    if (form.rank == 0) {
        return operands[0].form.rank == 0 ? operands[0]
                                          : typed_refuse(importer, "an array given to a scalar");
    }
    Term *shape = typed_array_shape(importer, operands[1]);
    if (operands[0].form.rank == 0) {
        return filled(importer, form, shape, operands[0]);
    }
    typed_array_agree(importer, typed_array_shape(importer, operands[0]), shape);
    return (Typed){typed_array_convert(importer, operands[0], form.type).term, form};
}

static Typed make(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    IrType type = node->count == 0 ? TYPE_INT64 : operands[0].form.type;
    for (size_t i = 0; i < node->count; i++) {
        type = scalar_promoted_type(type, operands[i].form.type);
    }
    const int inner = node->count == 0 ? 0 : operands[0].form.rank;
    Typed array = typed_array_new(importer, type, inner == SOME_RANK ? inner : inner + 1);
    array.form.extents[0] = inner == 0 ? node->count : 0;
    typed_array_set_shape(importer, array,
                          term_integer(importer->arena, inner == 0 ? node->count : 0));
    for (size_t i = 0; i < node->count; i++) {
        if ((operands[i].form.rank > 0) != (inner > 0)) {
            return typed_refuse(importer, "an array of both scalars and arrays");
        }
        if (inner == 0) {
            typed_array_store(importer, &array, term_integer(importer->arena, (int64_t)i + 1),
                              operands[i]);
        } else {
            import_emit(importer, SUPPORT(importer->translation, "addrow",
                                          typed_array_node(importer, array, NULL),
                                          typed_array_convert(importer, operands[i], type).term));
            typed_check(importer);
        }
    }
    return unified(importer, array);
}

/* _CF keeps its terms in a MUTABLE array, which it only adds numbers to and reads. */
static Typed push(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, 2);
    if (operands[0].form.rank == 1) {
        typed_array_set_shape(importer, operands[0],
                              typed_index_arithmetic(importer, P_ADD,
                                                     typed_array_size(importer, operands[0]),
                                                     term_integer(importer->arena, 1)));
        typed_array_store(importer, &operands[0], typed_array_size(importer, operands[0]),
                          operands[1]);
    }
    return typed_scalar(term_leaf(importer->arena, TERM_OMITTED), TYPE_VOID);
}

TypedRule *typed_array_rule(Operation operation) {
    static TypedRule *const rules[OPERATION_COUNT] = {
        [OP_MUTABLE_PUSH] = push,     [OP_ARRAY_FILL] = fill, [OP_ARRAY_INITIALIZE] = initialize,
        [OP_ARRAY_CONFORM] = conform, [OP_ARRAY_MAKE] = make, [OP_ARRAY_CHOOSE] = choose,
    };
    return rules[operation];
}
