/* Operations that only move a typed array's elements about. Each is a call of a routine in
 * support/array.m, which fills its first argument and does not care what the elements are. */
#include "backends/source/import/typed.h"

typedef enum RankRule {
    RANK_KEPT,
    RANK_VECTOR,
    RANK_RAISED,
    RANK_JOINED,
    RANK_MASKED,
    RANK_LISTED /* as many dimensions as the first operand has elements */
} RankRule;

typedef struct Arrangement {
    const char *routine;
    /* A letter for each argument: `a` an array of the elements, `b` the same but a vector if it is
     * a scalar, `m` a LOGICAL array, `v` an INTEGER array, `n` an INTEGER or "" if it is left out,
     * `e` an element or the empty one. */
    const char *arguments;
    RankRule rank;
    IrType result; /* void for the elements' type */
} Arrangement;

static const Arrangement arrangements[OPERATION_COUNT] = {
    [OP_ARRAY_RESHAPE] = {"reshape", "va", RANK_LISTED, 0},
    [OP_ARRAY_RAVEL] = {"ravel", "a", RANK_VECTOR, 0},
    [OP_ARRAY_JOIN] = {"joined", "bbn", RANK_JOINED, 0},
    [OP_ARRAY_COMPRESS] = {"compress", "ma", RANK_MASKED, 0},
    [OP_ARRAY_EXPAND] = {"expand", "mae", RANK_JOINED, 0},
    [OP_ARRAY_REVERSE] = {"reversed", "an", RANK_KEPT, 0},
    [OP_ARRAY_ROTATE] = {"rotated", "van", RANK_KEPT, 0},
    [OP_ARRAY_TRANSPOSE] = {"transposed", "a", RANK_KEPT, 0},
    [OP_ARRAY_SWAP] = {"swapped", "a", RANK_KEPT, 0},
    [OP_ARRAY_PERMUTE] = {"permuted", "va", RANK_KEPT, 0},
    [OP_STRING_SPLIT] = {"characters", "a", RANK_RAISED, TYPE_TEXT},
    [OP_BITS_UNPACK] = {"unpack", "a", RANK_RAISED, TYPE_LOGICAL},
};

static int result_rank(RankRule rule, const Typed *operands, int rank) {
    const Form first = operands[0].form;
    switch (rule) {
    case RANK_VECTOR:
        return 1;
    case RANK_RAISED:
        return rank == SOME_RANK ? rank : rank + 1;
    case RANK_JOINED:
        rank = first.rank > rank ? first.rank : rank;
        return rank == 0 ? 1 : rank;
    case RANK_MASKED:
        return first.rank == SOME_RANK ? SOME_RANK : first.rank <= 1 && rank > 1 ? rank : 1;
    case RANK_LISTED:
        if (first.rank == 0) {
            return 1;
        }
        return first.extents[0] > 0 && first.extents[0] < SOME_RANK ? (int)first.extents[0]
                                                                    : SOME_RANK;
    default:
        return rank;
    }
}

static Term *argument(Importer *importer, char letter, Typed value, IrType type) {
    const bool omitted = value.form.type == TYPE_VOID;
    if (letter == 'n') {
        return omitted ? import_text(importer, "") : scalar_whole(importer, value);
    }
    if (letter == 'e') {
        return omitted ? scalar_empty(importer, type) : scalar_convert(importer, value, type);
    }
    value = letter == 'v' ? typed_array_whole(importer, value) : value;
    const IrType wanted = letter == 'm' ? TYPE_LOGICAL : letter == 'v' ? TYPE_INT64 : type;
    return typed_array_argument(importer, letter == 'b' ? typed_array_of(importer, value) : value,
                                wanted);
}

static void fill_by(Importer *importer, const char *routine, Typed result, Term **arguments,
                    size_t count) {
    arguments[0] = typed_array_node(importer, result, NULL);
    import_emit(importer, link_call(importer->translation, routine, arguments, count));
    typed_check(importer);
}

static Typed arrange(Importer *importer, const IrNode *node) {
    const Arrangement *how = &arrangements[node->operation];
    const Typed *operands = typed_values(importer, node->children, node->count);
    const size_t count = strlen(how->arguments);
    Typed elements = {0};
    for (size_t i = 0; i < count; i++) {
        if (how->arguments[i] <= 'b') {
            const Form form = operands[i].form;
            elements.term = operands[i].term;
            elements.form.type = scalar_promoted_type(elements.form.type, form.type);
            elements.form.rank = form.rank > elements.form.rank ? form.rank : elements.form.rank;
        }
    }
    const int rank = result_rank(how->rank, operands, elements.form.rank);
    if (rank == 0) {
        return elements;
    }
    Term *arguments[4];
    for (size_t i = 0; i < count; i++) {
        arguments[i + 1] = argument(importer, how->arguments[i], operands[i], elements.form.type);
    }
    const Typed result = typed_array_new(
        importer, how->result != TYPE_VOID ? how->result : elements.form.type, rank);
    fill_by(importer, how->routine, result, arguments, count + 1);
    return result;
}

/* The last triple goes first, so that dropping a dimension does not renumber the others. */
static Typed section(Importer *importer, const IrNode *node) {
    const Typed *operands = typed_values(importer, node->children, node->count);
    Typed array = operands[0];
    if (array.form.rank == 0 || array.form.rank == SOME_RANK) {
        return typed_refuse(importer, "a section of a value of unknown rank");
    }
    for (size_t end = node->count; end >= 4 && array.form.rank > 0; end -= 3) {
        const Typed *triple = &operands[end - 3];
        Term *arguments[5] = {NULL, typed_array_node(importer, array, NULL)};
        for (size_t i = 0; i < 3; i++) {
            arguments[i + 2] = argument(importer, 'n', triple[i], TYPE_INT64);
        }
        array = typed_array_new(importer, array.form.type,
                                array.form.rank - (triple[1].form.type == TYPE_VOID));
        fill_by(importer, "section", array, arguments, COUNT_OF(arguments));
    }
    return array.form.rank > 0 ? array : typed_array_only(importer, array);
}

static Typed invert(Importer *importer, const IrNode *node) {
    const Typed matrices = typed_values(importer, node->children, node->count)[0];
    const IrType type = scalar_promoted_type(TYPE_REAL, matrices.form.type);
    if (matrices.form.rank == 0) {
        typed_signal(importer, TEXT("ERR"));
        return matrices;
    }
    const Typed result = typed_array_new(importer, type, matrices.form.rank);
    fill_by(importer, type == TYPE_REAL ? "invert" : "cinvert", result,
            (Term *[]){NULL, typed_array_argument(importer, matrices, type)}, 2);
    return result;
}

static Typed shape(Importer *importer, const IrNode *node) {
    const Typed array = typed_value(importer, node->children[0]);
    if (array.form.rank == 0) {
        import_hold(importer, array.term);
        return typed_scalar(term_integer(importer->arena, 1), TYPE_INT64);
    }
    Term *text = typed_array_shape(importer, array);
    if (array.form.rank == 1) {
        return typed_scalar(typed_array_size(importer, array), TYPE_INT64);
    }
    if (node->operation == OP_ARRAY_SHAPE_SUM) {
        return typed_scalar(SUPPORT(importer->translation, "extents", text), TYPE_INT64);
    }
    /* Of an unknown rank it may be a scalar, which a vector of one stands in for. */
    Typed result =
        typed_array_new(importer, TYPE_INT64, array.form.rank == SOME_RANK ? SOME_RANK : 1);
    result.form.extents[0] = array.form.rank == SOME_RANK ? 0 : array.form.rank;
    fill_by(importer, "dimensions", result, (Term *[]){NULL, text}, 2);
    return result;
}

static Typed iota(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    const Typed *ends = typed_values(importer, node->children, node->count);
    Term *before = term_integer(arena, 0);
    int64_t first = 1;
    if (node->count == 2) {
        before = scalar_whole(importer, ends[0]);
        before = term_to_integer(before, &first)
                     ? term_integer(arena, first - 1)
                     : import_hold(importer,
                                   APPLY(arena, P_LONG_SUBTRACT, before, term_integer(arena, 1)));
    }
    Term *length = scalar_whole(importer, ends[node->count - 1]);
    Typed result = typed_array_new(importer, TYPE_INT64, 1);
    int64_t last;
    if (before->kind == TERM_CONSTANT && term_to_integer(length, &last) && last >= first &&
        last - first < MOST_ELEMENTS) {
        result.form.extents[0] = last - first + 1;
        length = typed_array_shape(importer, result);
    } else {
        if (node->count == 2) {
            length = SUPPORT(importer->translation, "longexcess", length,
                             import_again(importer, before));
        }
        length = typed_checked(importer, SUPPORT(importer->translation, "possible", length));
    }
    typed_array_set_shape(importer, result, length);
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, result));
    Term *value = typed_array_loop_index(importer, &loop);
    value = term_is_text(before, "0") ? value : APPLY(arena, P_LONG_ADD, value, before);
    typed_array_store(importer, &result, typed_array_loop_index(importer, &loop),
                      typed_scalar(value, TYPE_INT64));
    typed_array_loop_close(importer, &loop);
    return result;
}

/* Of each element sought: a position, or whether there is one. */
static Typed search_one(Importer *importer, Typed *sought, size_t count, const void *among) {
    (void)count;
    const Typed *array = among;
    Term *value = scalar_comparable(importer, sought[0], array->form.type);
    return typed_scalar(
        SUPPORT(importer->translation, "indexof", typed_array_node(importer, *array, NULL), value),
        TYPE_INT64);
}

static Typed contained(Importer *importer, Typed *sought, size_t count, const void *among) {
    Term *position = search_one(importer, sought, count, among).term;
    return typed_scalar(
        APPLY(importer->arena, P_GREATER, position, term_integer(importer->arena, 0)),
        TYPE_LOGICAL);
}

static Typed located(Importer *importer, Typed *sought, size_t count, const void *among) {
    Arena *arena = importer->arena;
    Typed position = search_one(importer, sought, count, among);
    if (importer->handler != 0) {
        Symbol *missed = link_support_symbol(importer->translation, "%missed");
        position.term = import_hold(importer, position.term);
        Term *absent =
            APPLY(arena, P_EQUAL, import_again(importer, position.term), term_integer(arena, 0));
        import_emit(importer, term_if(arena, absent,
                                      term_assign(arena, missed, term_integer(arena, 1)), NULL));
    }
    return position;
}

static Typed comparable(Importer *importer, Typed *operands, size_t count, const void *type) {
    (void)count;
    const IrType wanted = *(const IrType *)type;
    return typed_scalar(scalar_comparable(importer, operands[0], wanted), wanted);
}

/* An array whose elements are equal to a value of this type exactly when their texts are. */
static Typed searchable(Importer *importer, Typed array, IrType other) {
    const IrType promoted = scalar_promoted_type(array.form.type, other);
    const IrType type = promoted == TYPE_MIXED ? TYPE_REAL : promoted;
    if (type == TYPE_COMPLEX || type != array.form.type) {
        array = typed_array_map(importer, &array, 1, comparable, &type);
    }
    return (Typed){typed_array_argument(importer, array, type), {.type = type, .rank = 1}};
}

static Typed search(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, 2);
    const bool locates = node->operation == OP_ARRAY_LOCATE;
    if (operands[1].form.rank == 0 && operands[1].form.type == TYPE_TEXT) {
        return typed_refuse(importer, "a string that stands for a path");
    }
    const Typed among = searchable(importer, operands[1], operands[0].form.type);
    if (locates && importer->handler != 0) {
        import_emit(importer, term_assign(importer->arena,
                                          link_support_symbol(importer->translation, "%missed"),
                                          term_integer(importer->arena, 0)));
    }
    return typed_array_map(importer, operands, 1, locates ? located : contained, &among);
}

/* (subject, first start, last start, end, patterns...) gives the number of the earliest pattern. */
static Typed scan(Importer *importer, const IrNode *node) {
    enum {
        FIRST_PATTERN = 4
    };
    Arena *arena = importer->arena;
    Typed *operands = typed_values(importer, node->children, node->count);
    const bool in_vector = operands[0].form.rank > 0;
    IrType type = operands[0].form.type;
    for (size_t i = FIRST_PATTERN; i < node->count; i++) {
        type = scalar_promoted_type(type, operands[i].form.type);
    }
    Term *held[FIRST_PATTERN] = {in_vector ? searchable(importer, operands[0], type).term
                                           : import_hold(importer, operands[0].term)};
    for (size_t i = 1; i < FIRST_PATTERN; i++) {
        held[i] = operands[i].form.type == TYPE_VOID
                      ? term_integer(arena, i == 1 ? 1 : MOST_ELEMENTS)
                      : import_hold(importer, scalar_whole(importer, operands[i]));
    }
    Symbol *which = translation_temporary(importer->translation, importer->routine, "which");
    Symbol *best = translation_temporary(importer->translation, importer->routine, "best");
    import_emit(importer, term_assign(arena, which, term_integer(arena, 0)));
    import_emit(importer, term_assign(arena, best, term_integer(arena, MOST_ELEMENTS)));
    for (size_t i = FIRST_PATTERN; i < node->count; i++) {
        Term *pattern = in_vector ? searchable(importer, operands[i], type).term
                                  : scalar_convert(importer, operands[i], TYPE_TEXT);
        Term *at = import_hold(
            importer,
            SUPPORT(importer->translation, in_vector ? "firstrun" : "earliest",
                    import_again(importer, held[0]), import_again(importer, held[1]),
                    import_again(importer, held[2]), import_again(importer, held[3]), pattern));
        Term *sooner =
            APPLY(arena, P_AND, APPLY(arena, P_GREATER, at, term_integer(arena, 0)),
                  APPLY(arena, P_LESS, import_again(importer, at), term_variable(arena, best)));
        Term *note = SEQUENCE(
            arena, term_assign(arena, best, import_again(importer, at)),
            term_assign(arena, which, term_integer(arena, (int64_t)(i - FIRST_PATTERN) + 1)));
        import_emit(importer, term_if(arena, sooner, note, NULL));
    }
    return typed_scalar(term_variable(arena, which), TYPE_INT64);
}

TypedRule *arrange_rule(Operation operation) {
    static TypedRule *const rules[OPERATION_COUNT] = {
        [OP_ARRAY_SECTION] = section, [OP_MATRIX_INVERT] = invert, [OP_ARRAY_SHAPE] = shape,
        [OP_ARRAY_SHAPE_SUM] = shape, [OP_ARRAY_IOTA] = iota,      [OP_ARRAY_LOCATE] = search,
        [OP_SET_CONTAINS] = search,   [OP_STRING_SCAN] = scan,
    };
    return arrangements[operation].routine != NULL ? arrange : rules[operation];
}
