/* Operations that combine a typed array's elements: reductions and products. Their operators are
 * known, so each becomes loops with the operator in line. */
#include "backends/source/import/typed.h"

/* One of the operations on scalars, or else the function that an operand names. */
typedef struct Operator {
    Text name;
    Operation operation;
    const char *identity; /* the result for no elements; NULL if that is an error */
} Operator;

static Operator operator_named(Text name) {
    static const struct {
        const char *name;
        Operation operation;
        const char *identity;
    } known[] = {
        {"+", OP_NUMBER_ADD, "0"},
        {"-", OP_NUMBER_SUBTRACT, NULL},
        {"*", OP_NUMBER_MULTIPLY, "1"},
        {"/", OP_NUMBER_DIVIDE, NULL},
        {"^", OP_NUMBER_POWER, NULL},
        {"&AND", OP_BITS_AND, "-1"},
        {"&OR", OP_BITS_OR, "0"},
        {"&XOR", OP_BITS_XOR, "0"},
        {"<", OP_COMPARE_LESS, NULL},
        {">", OP_COMPARE_GREATER, NULL},
        {"=", OP_COMPARE_EQUAL, NULL},
        {"&NE", OP_COMPARE_NOT_EQUAL, NULL},
        {"&LE", OP_COMPARE_LESS_EQUAL, NULL},
        {"&GE", OP_COMPARE_GREATER_EQUAL, NULL},
        {"_MAX", OP_NUMBER_MAXIMUM, NULL},
        {"_MIN", OP_NUMBER_MINIMUM, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (text_is(name, known[i].name)) {
            return (Operator){name, known[i].operation, known[i].identity};
        }
    }
    return (Operator){name, OPERATION_COUNT, NULL};
}

static Typed combine(Importer *importer, const Operator *by, Typed left, Typed right) {
    Typed operands[] = {left, right};
    if (by->operation != OPERATION_COUNT) {
        return scalar_apply(importer, by->operation, operands, 2);
    }
    Site site = {.module = importer->site.module, .returns_value = true};
    link_find(&site, by->name);
    const Typed result = typed_call(importer, site, operands, 2);
    return result.form.rank > 0 ? typed_refuse(importer, "an operator that gives arrays") : result;
}

static Term *number(Importer *importer, int64_t integer) {
    return term_integer(importer->arena, integer);
}

/* Which element is in this row and column. */
static Term *cell(Importer *importer, const Term *row, const Term *width, const Term *column) {
    if (term_is_text(row, "1") || (term_is_text(width, "1") && term_is_text(column, "1"))) {
        return import_again(importer, term_is_text(row, "1") ? column : row);
    }
    Term *before = typed_index_arithmetic(importer, P_SUBTRACT, import_again(importer, row),
                                          number(importer, 1));
    before = typed_index_arithmetic(importer, P_MULTIPLY, before, import_again(importer, width));
    return typed_index_arithmetic(importer, P_ADD, before, import_again(importer, column));
}

/* A running total of the terms of a loop that is open. */
typedef struct Fold {
    const Operator *by;
    const ArrayLoop *loop;
    Typed total;
    Typed term;
} Fold;

static Typed fold_arm(Importer *importer, int which, const void *context) {
    const Fold *fold = context;
    const Typed term = {import_again(importer, fold->term.term), fold->term.form};
    return which == 0
               ? term
               : combine(importer, fold->by,
                         (Typed){import_again(importer, fold->total.term), fold->total.form}, term);
}

/* The type of the total is that of the terms, unless the operator gives another. */
static IrType total_type(Importer *importer, const Operator *by, IrType type) {
    Block *outer = importer->block;
    importer->block = &(Block){term_leaf(importer->arena, TERM_SEQUENCE), NULL};
    const IrType given = combine(importer, by, typed_scalar(number(importer, 1), type),
                                 typed_scalar(number(importer, 1), type))
                             .form.type;
    importer->block = outer;
    return scalar_common_type(type, given);
}

/* Adds this turn's term to a new total, which is set up before the loop; and gives the total. */
static Typed fold_in(Importer *importer, const ArrayLoop *loop, const Operator *by, Typed term) {
    Arena *arena = importer->arena;
    Symbol *total = translation_temporary(importer->translation, importer->routine, "total");
    const IrType type =
        by->identity != NULL ? term.form.type : total_type(importer, by, term.form.type);
    Fold fold = {by, loop, typed_scalar(term_variable(arena, total), type), term};
    Typed next;
    Term *start = scalar_empty(importer, type);
    if (by->identity != NULL) {
        start = import_text(importer,
                            type == TYPE_LOGICAL && *by->identity == '-' ? "1" : by->identity);
        next = fold_arm(importer, 1, &fold);
    } else {
        fold.term.term = import_hold(importer, term.term);
        Term *is_first = APPLY(arena, P_EQUAL, typed_array_loop_index(importer, loop),
                               import_again(importer, loop->count->children[0]));
        next = typed_choose(importer, is_first, fold_arm, &fold);
    }
    import_emit(importer, term_assign(arena, total, scalar_convert(importer, next, type)));
    term_append(arena, loop->outer->statements, term_assign(arena, total, start));
    return fold.total;
}

static void need_terms(Importer *importer, const Operator *by, const Term *count) {
    int64_t known;
    if (by->identity == NULL && !(term_to_integer(count, &known) && known > 0)) {
        typed_signal_if(importer, APPLY(importer->arena, P_EQUAL, import_again(importer, count),
                                        number(importer, 0)));
    }
}

/* The lines of elements along one dimension of an array. */
typedef struct Lanes {
    Typed array;
    Term *axis;
    Term *length;
    Term *stride;   /* NULL along the last dimension */
    ArrayLoop loop; /* over the lanes, if there can be more than one */
    Term *lane;
    Typed results; /* one for each lane */
} Lanes;

static bool has_lanes(Importer *importer, Typed array) {
    if (array.form.rank == SOME_RANK) {
        typed_refuse(importer, "this operation on an array of unknown rank");
    }
    return array.form.rank != 0 && array.form.rank != SOME_RANK;
}

static Term *shape_without(Importer *importer, Typed array, const Term *axis) {
    return array.form.rank <= 1
               ? import_text(importer, "")
               : SUPPORT(importer->translation, "resized", typed_array_shape(importer, array),
                         import_again(importer, axis), import_text(importer, ""));
}

/* Statements go into a loop over the lanes until lanes_close. */
static void lanes_open(Importer *importer, Lanes *lanes, Typed array, Typed axis) {
    Translation *translation = importer->translation;
    const int rank = array.form.rank;
    *lanes = (Lanes){.array = array, .axis = number(importer, rank), .lane = number(importer, 1)};
    if (axis.form.type == TYPE_VOID) {
        lanes->length = import_hold(importer, typed_array_extent(importer, array, rank - 1));
    } else {
        lanes->axis =
            import_hold(importer, typed_checked(importer, APPLY(importer->arena, P_WITHIN,
                                                                scalar_whole(importer, axis),
                                                                number(importer, rank))));
        lanes->length =
            import_hold(importer, SUPPORT(translation, "extent", typed_array_shape(importer, array),
                                          import_again(importer, lanes->axis)));
        lanes->stride =
            import_hold(importer, SUPPORT(translation, "stride", typed_array_shape(importer, array),
                                          import_again(importer, lanes->axis)));
    }
    if (rank > 1) {
        lanes->results = typed_array_new(importer, TYPE_VOID, rank - 1);
        typed_array_set_shape(importer, lanes->results,
                              shape_without(importer, array, lanes->axis));
        typed_array_loop_open(importer, &lanes->loop, NULL,
                              typed_array_size(importer, lanes->results));
        lanes->lane = typed_array_loop_index(importer, &lanes->loop);
    }
}

static Term *lanes_place(Importer *importer, const Lanes *lanes, const ArrayLoop *along) {
    Term *at = typed_array_loop_index(importer, along);
    return lanes->stride == NULL
               ? cell(importer, lanes->lane, lanes->length, at)
               : SUPPORT(importer->translation, "lane", import_again(importer, lanes->lane), at,
                         import_again(importer, lanes->length),
                         import_again(importer, lanes->stride));
}

/* Gives the lanes' results, of which this is one; it is void if they have none. */
static Typed lanes_close(Importer *importer, Lanes *lanes, Typed result) {
    if (lanes->array.form.rank == 1) {
        return result;
    }
    if (result.form.type != TYPE_VOID) {
        typed_array_store(importer, &lanes->results, import_again(importer, lanes->lane), result);
    }
    typed_array_loop_close(importer, &lanes->loop);
    return lanes->results;
}

static Typed reduce_by(Importer *importer, const Operator *by, Typed array, Typed axis,
                       bool keeps_partial) {
    if (!has_lanes(importer, array)) {
        return array;
    }
    Typed partial = typed_array_new(importer, TYPE_VOID, array.form.rank);
    memcpy(partial.form.extents, array.form.extents, sizeof array.form.extents);
    if (keeps_partial) {
        typed_array_set_shape(importer, partial, typed_array_shape(importer, array));
    }
    Lanes lanes;
    ArrayLoop along;
    lanes_open(importer, &lanes, array, axis);
    if (!keeps_partial) {
        need_terms(importer, by, lanes.length);
    }
    typed_array_loop_open(importer, &along, NULL, import_again(importer, lanes.length));
    const Typed total =
        fold_in(importer, &along, by,
                typed_array_at(importer, array, lanes_place(importer, &lanes, &along)));
    if (keeps_partial) {
        typed_array_store(importer, &partial, lanes_place(importer, &lanes, &along), total);
    }
    typed_array_loop_close(importer, &along);
    const Typed totals = lanes_close(importer, &lanes, keeps_partial ? (Typed){0} : total);
    return keeps_partial ? partial : totals;
}

static Typed reduce(Importer *importer, const IrNode *node) {
    const Operator by = operator_named(node->children[0]->text);
    const Typed *operands = typed_values(importer, node->children + 1, node->count - 1U);
    return reduce_by(importer, &by, operands[0], operands[1], node->operation == OP_ARRAY_SCAN);
}

static Typed all(Importer *importer, const IrNode *node) {
    const Operator by = operator_named(TEXT("&AND"));
    Typed array = typed_value(importer, node->children[0]);
    if (array.form.rank == 0) {
        return array;
    }
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, array));
    const Typed total =
        fold_in(importer, &loop, &by,
                typed_array_at(importer, array, typed_array_loop_index(importer, &loop)));
    typed_array_loop_close(importer, &loop);
    return total;
}

/* Characters into a string, and bits into an INTEGER. */
static Typed gather(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    const bool packs = node->operation == OP_BITS_PACK;
    const IrType type = packs ? TYPE_INT64 : TYPE_TEXT;
    const Typed array = typed_value(importer, node->children[0]);
    if (array.form.type != (packs ? TYPE_LOGICAL : TYPE_TEXT)) {
        return typed_refuse_mixture(importer);
    }
    if (!has_lanes(importer, array)) {
        return typed_scalar(array.term, type);
    }
    Lanes lanes;
    ArrayLoop along;
    Symbol *total = translation_temporary(importer->translation, importer->routine, "total");
    lanes_open(importer, &lanes, array, (Typed){0});
    import_emit(importer, term_assign(arena, total, scalar_empty(importer, type)));
    typed_array_loop_open(importer, &along, NULL, import_again(importer, lanes.length));
    Term *item = typed_array_at(importer, array, lanes_place(importer, &lanes, &along)).term;
    import_emit(importer, term_assign(arena, total,
                                      SUPPORT(importer->translation, packs ? "pushbit" : "join",
                                              term_variable(arena, total), item)));
    typed_array_loop_close(importer, &along);
    return lanes_close(importer, &lanes, typed_scalar(term_variable(arena, total), type));
}

static Term *shape_of(Importer *importer, Typed value) {
    return value.form.rank == 0 ? import_text(importer, "") : typed_array_shape(importer, value);
}

/* A result with a row for each of one shape's elements, and a column for each of another's. */
typedef struct Grid {
    Typed result;
    Term *width;
    Term *row;
    Term *column;
    ArrayLoop loops[2];
} Grid;

static void grid_open(Importer *importer, Grid *grid, Term *rows, Term *columns, int rank) {
    Translation *translation = importer->translation;
    Term *shapes[] = {import_hold(importer, rows), import_hold(importer, columns)};
    Term **indexes[] = {&grid->row, &grid->column};
    grid->result = typed_array_new(importer, TYPE_VOID, rank > SOME_RANK ? SOME_RANK : rank);
    if (rank > 0) {
        typed_array_set_shape(importer, grid->result,
                              SUPPORT(translation, "crossed", import_again(importer, shapes[0]),
                                      import_again(importer, shapes[1])));
    }
    grid->width = term_is_text(shapes[1], "")
                      ? number(importer, 1)
                      : import_hold(importer, SUPPORT(translation, "size", shapes[1]));
    for (size_t i = 0; i < 2; i++) {
        grid->loops[i].count = NULL;
        *indexes[i] = number(importer, 1);
        if (!term_is_text(shapes[i], "")) {
            typed_array_loop_open(importer, &grid->loops[i], NULL,
                                  i == 0 ? SUPPORT(translation, "size", shapes[0])
                                         : import_again(importer, grid->width));
            *indexes[i] = typed_array_loop_index(importer, &grid->loops[i]);
        }
    }
}

static Typed grid_close(Importer *importer, Grid *grid, Typed element) {
    if (grid->result.form.rank == 0) {
        return element;
    }
    typed_array_store(importer, &grid->result, cell(importer, grid->row, grid->width, grid->column),
                      element);
    for (size_t i = 2; i-- > 0;) {
        if (grid->loops[i].count != NULL) {
            typed_array_loop_close(importer, &grid->loops[i]);
        }
    }
    return grid->result;
}

static Typed *held_values(Importer *importer, IrNode *const *nodes) {
    Typed *operands = typed_values(importer, nodes, 2);
    for (size_t i = 0; i < 2; i++) {
        operands[i].term = import_hold(importer, operands[i].term);
    }
    return operands;
}

static Typed outer(Importer *importer, const IrNode *node) {
    const Operator by = operator_named(node->children[0]->text);
    const Typed *sides = held_values(importer, node->children + 1);
    Grid grid;
    grid_open(importer, &grid, shape_of(importer, sides[0]), shape_of(importer, sides[1]),
              sides[0].form.rank + sides[1].form.rank);
    const Typed left = typed_array_at(importer, sides[0], import_again(importer, grid.row));
    const Typed right = typed_array_at(importer, sides[1], import_again(importer, grid.column));
    return grid_close(importer, &grid, combine(importer, &by, left, right));
}

/* An index from 1, taken apart by a width: the row that it is in, and the column. */
static void divide_index(Importer *importer, const Term *index, const Term *width, Term **row,
                         Term **column) {
    Term **parts[] = {row, column};
    for (size_t i = 0; i < 2; i++) {
        Term *before = typed_index_arithmetic(importer, P_SUBTRACT, import_again(importer, index),
                                              number(importer, 1));
        before = typed_index_arithmetic(importer, i == 0 ? P_QUOTIENT : P_MODULO, before,
                                        import_again(importer, width));
        *parts[i] = import_hold(
            importer, typed_index_arithmetic(importer, P_ADD, before, number(importer, 1)));
    }
}

/* The length of a dimension, counted back from the last; 1 if there is none. */
static Term *late_extent(Importer *importer, Typed array, int back) {
    return array.form.rank <= back
               ? number(importer, 1)
               : import_hold(importer,
                             typed_array_extent(importer, array, array.form.rank - 1 - back));
}

/* Dimensions before the last two make a stack of matrices, which are multiplied in pairs. */
static Typed stacked_inner(Importer *importer, const Operator *sum, const Operator *times,
                           const Typed *sides, const Term *length) {
    const int ranks[] = {sides[0].form.rank, sides[1].form.rank};
    Typed result = typed_array_new(importer, TYPE_VOID,
                                   (ranks[0] > ranks[1] ? ranks[0] : ranks[1]) -
                                       (ranks[0] == 1 || ranks[1] == 1));
    Term *shape =
        SUPPORT(importer->translation, "multiplied", typed_array_shape(importer, sides[0]),
                typed_array_shape(importer, sides[1]));
    typed_array_set_shape(importer, result, typed_checked(importer, shape));
    const Term *height = late_extent(importer, sides[0], 1);
    const Term *width = ranks[1] == 1 ? number(importer, 1) : late_extent(importer, sides[1], 0);
    ArrayLoop each;
    ArrayLoop along;
    typed_array_loop_open(importer, &each, NULL, typed_array_size(importer, result));
    Term *line, *column, *matrix, *row;
    divide_index(importer, typed_array_loop_index(importer, &each), width, &line, &column);
    divide_index(importer, line, height, &matrix, &row);
    need_terms(importer, sum, length);
    typed_array_loop_open(importer, &along, NULL, import_again(importer, length));
    const Term *at = typed_array_loop_index(importer, &along);
    const Typed left =
        typed_array_at(importer, sides[0], cell(importer, ranks[0] > 2 ? line : row, length, at));
    const Typed right = typed_array_at(
        importer, sides[1],
        cell(importer, ranks[1] > 2 ? cell(importer, matrix, length, at) : at, width, column));
    const Typed total = fold_in(importer, &along, sum, combine(importer, times, left, right));
    typed_array_loop_close(importer, &along);
    typed_array_store(importer, &result, typed_array_loop_index(importer, &each), total);
    typed_array_loop_close(importer, &each);
    return result;
}

static Typed inner(Importer *importer, const IrNode *node) {
    const bool is_matrix = node->operation == OP_MATRIX_MULTIPLY;
    const Operator sum = operator_named(is_matrix ? TEXT("+") : node->children[0]->text);
    const Operator times = operator_named(is_matrix ? TEXT("*") : node->children[1]->text);
    const Typed *sides = held_values(importer, node->children + node->count - 2);
    if (!has_lanes(importer, sides[0]) || !has_lanes(importer, sides[1])) {
        return typed_refuse(importer, "an inner product of what may not be two arrays");
    }
    const int rank = sides[0].form.rank;
    Term *length = import_hold(importer, typed_array_extent(importer, sides[0], rank - 1));
    typed_array_agree(importer, import_again(importer, length),
                      typed_array_extent(importer, sides[1],
                                         sides[1].form.rank > 2 ? sides[1].form.rank - 2 : 0));
    if (rank > 2 || sides[1].form.rank > 2) {
        return stacked_inner(importer, &sum, &times, sides, length);
    }
    Grid grid;
    ArrayLoop along;
    grid_open(importer, &grid, shape_without(importer, sides[0], number(importer, rank)),
              shape_without(importer, sides[1], number(importer, 1)),
              rank + sides[1].form.rank - 2);
    need_terms(importer, &sum, length);
    typed_array_loop_open(importer, &along, NULL, import_again(importer, length));
    const Term *at = typed_array_loop_index(importer, &along);
    const Typed left = typed_array_at(importer, sides[0], cell(importer, grid.row, length, at));
    const Typed right =
        typed_array_at(importer, sides[1], cell(importer, at, grid.width, grid.column));
    const Typed total = fold_in(importer, &along, &sum, combine(importer, &times, left, right));
    typed_array_loop_close(importer, &along);
    return grid_close(importer, &grid, total);
}

/* result(i) is the sum of a(k) times b(i+1-k), for each k at which both exist. */
static Typed polynomial(Importer *importer, const IrNode *node) {
    const Operator sum = operator_named(node->children[0]->text);
    const Operator times = operator_named(node->children[1]->text);
    const Typed *sides = typed_values(importer, node->children + 2, 2);
    const Typed a = typed_array_of(importer, sides[0]);
    const Typed b = typed_array_of(importer, sides[1]);
    if (!has_lanes(importer, a) || !has_lanes(importer, b)) {
        return a;
    }
    Typed result =
        typed_array_new(importer, TYPE_VOID, a.form.rank > b.form.rank ? a.form.rank : b.form.rank);
    Term *shape = SUPPORT(importer->translation, "convolved", typed_array_shape(importer, a),
                          typed_array_shape(importer, b));
    typed_array_set_shape(importer, result, typed_checked(importer, shape));
    Term *lengths[] = {late_extent(importer, a, 0), late_extent(importer, b, 0)};
    ArrayLoop each;
    ArrayLoop along;
    typed_array_loop_open(importer, &each, NULL, typed_array_size(importer, result));
    Term *row = number(importer, 1);
    Term *degree = typed_array_loop_index(importer, &each);
    if (result.form.rank > 1) {
        divide_index(importer, typed_array_loop_index(importer, &each),
                     late_extent(importer, result, 0), &row, &degree);
    }
    Term *after = typed_index_arithmetic(importer, P_ADD, import_again(importer, degree),
                                         number(importer, 1));
    Term *first = typed_index_arithmetic(importer, P_SUBTRACT, import_again(importer, after),
                                         import_again(importer, lengths[1]));
    first = import_hold(importer, SUPPORT(importer->translation, "held", first, number(importer, 1),
                                          import_again(importer, lengths[0])));
    typed_array_loop_open(importer, &along, first,
                          SUPPORT(importer->translation, "held", degree, number(importer, 1),
                                  import_again(importer, lengths[0])));
    const Term *at = typed_array_loop_index(importer, &along);
    const Term *other =
        typed_index_arithmetic(importer, P_SUBTRACT, after, import_again(importer, at));
    const Typed left = typed_array_at(
        importer, a, cell(importer, a.form.rank > 1 ? row : number(importer, 1), lengths[0], at));
    const Typed right = typed_array_at(
        importer, b,
        cell(importer, b.form.rank > 1 ? row : number(importer, 1), lengths[1], other));
    const Typed total = fold_in(importer, &along, &sum, combine(importer, &times, left, right));
    typed_array_loop_close(importer, &along);
    typed_array_store(importer, &result, typed_array_loop_index(importer, &each), total);
    typed_array_loop_close(importer, &each);
    return result;
}

static Typed apply(Importer *importer, Operation operation, Typed left, Typed right) {
    return scalar_apply(importer, operation, (Typed[]){left, right}, 2);
}

/* Horner's rule. The radices line up with the digits at their ends, and the first is not used. */
static Typed encode(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    const Typed *sides = held_values(importer, node->children);
    const Typed radices = sides[0];
    const Typed digits = typed_array_of(importer, sides[1]);
    if (!has_lanes(importer, digits) || radices.form.rank > 1) {
        return typed_refuse(importer, "&EN with operands of these ranks");
    }
    Lanes lanes;
    ArrayLoop along;
    Symbol *total = translation_temporary(importer->translation, importer->routine, "total");
    const IrType type = scalar_promoted_type(radices.form.type, digits.form.type);
    lanes_open(importer, &lanes, digits, (Typed){0});
    import_emit(importer, term_assign(arena, total, number(importer, 0)));
    typed_array_loop_open(importer, &along, NULL, import_again(importer, lanes.length));
    Typed radix = radices;
    if (radices.form.rank > 0) {
        Term *place =
            SUPPORT(importer->translation, "radixplace", typed_array_size(importer, radices),
                    import_again(importer, lanes.length), typed_array_loop_index(importer, &along));
        radix = typed_array_at(importer, radices, typed_checked(importer, place));
    }
    const Typed shifted =
        apply(importer, OP_NUMBER_MULTIPLY, typed_scalar(term_variable(arena, total), type), radix);
    const Typed next =
        apply(importer, OP_NUMBER_ADD, shifted,
              typed_array_at(importer, digits, lanes_place(importer, &lanes, &along)));
    import_emit(importer, term_assign(arena, total, scalar_convert(importer, next, type)));
    typed_array_loop_close(importer, &along);
    return lanes_close(importer, &lanes, typed_scalar(term_variable(arena, total), type));
}

/* From the last digit back; the first takes all that is left. */
static Typed decode(Importer *importer, const IrNode *node) {
    const Typed *sides = held_values(importer, node->children);
    const Typed radices = typed_array_of(importer, sides[0]);
    const IrType type = scalar_promoted_type(radices.form.type, sides[1].form.type);
    if (radices.form.rank > 1 || (type != TYPE_INT64 && type != TYPE_REAL)) {
        return typed_refuse(importer, "&DE with such operands");
    }
    const int rank = sides[1].form.rank == SOME_RANK ? SOME_RANK : sides[1].form.rank + 1;
    Typed result = typed_array_new(importer, type, rank);
    result.form.extents[0] = rank == 1 ? radices.form.extents[0] : 0;
    Term *arguments[] = {typed_array_node(importer, result, NULL),
                         typed_array_argument(importer, radices, type),
                         typed_array_argument(importer, sides[1], type)};
    import_emit(importer, link_call(importer->translation,
                                    type == TYPE_REAL ? "realdigits" : "digits", arguments, 3));
    typed_check(importer);
    return result;
}

TypedRule *product_rule(Operation operation) {
    static TypedRule *const rules[OPERATION_COUNT] = {
        [OP_ARRAY_REDUCE] = reduce,
        [OP_ARRAY_SCAN] = reduce,
        [OP_ARRAY_ALL] = all,
        [OP_STRING_FROM_CHARACTERS] = gather,
        [OP_BITS_PACK] = gather,
        [OP_ARRAY_OUTER] = outer,
        [OP_ARRAY_INNER] = inner,
        [OP_MATRIX_MULTIPLY] = inner,
        [OP_ARRAY_POLYNOMIAL] = polynomial,
        [OP_ARRAY_ENCODE] = encode,
        [OP_ARRAY_DECODE] = decode,
    };
    return rules[operation];
}
