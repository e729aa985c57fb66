/* Reading and replacing parts of typed arrays. */
#include "backends/source/import/typed.h"

/* Which node holds an element. */
static Term *place_of(Importer *importer, Typed array, const Typed *subscripts, size_t count) {
    if (array.form.rank == 0 ||
        (array.form.rank != SOME_RANK && (size_t)array.form.rank != count)) {
        return typed_refuse(importer, "a wrong number of subscripts").term;
    }
    if (array.form.rank == SOME_RANK) {
        import_hold(importer, typed_checked(importer, SUPPORT(importer->translation, "ranked",
                                                              typed_array_shape(importer, array),
                                                              term_integer(importer->arena,
                                                                           (int64_t)count))));
    }
    Term *place = NULL;
    for (size_t i = 0; i < count; i++) {
        Term *index = typed_checked(importer, APPLY(importer->arena, P_WITHIN,
                                                    scalar_whole(importer, subscripts[i]),
                                                    typed_array_extent(importer, array, (int)i)));
        if (place != NULL) {
            place = typed_index_arithmetic(importer, P_SUBTRACT, place,
                                           term_integer(importer->arena, 1));
            index = typed_index_arithmetic(
                importer, P_ADD,
                typed_index_arithmetic(importer, P_MULTIPLY, place,
                                       typed_array_extent(importer, array, (int)i)),
                index);
        }
        place = index;
    }
    return place;
}

static Typed element(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    return typed_array_at(importer, operands[0],
                          place_of(importer, operands[0], operands + 1, node->count - 1));
}

static Typed set_element(Importer *importer, const IrNode *node) {
    Typed *operands = typed_operands(importer, node->children, node->count, true);
    Term *place = place_of(importer, operands[0], operands + 2, node->count - 2);
    if (operands[0].form.rank > 0) {
        typed_array_store(importer, &operands[0], place, operands[1]);
    }
    return typed_scalar(term_leaf(importer->arena, TERM_OMITTED), TYPE_VOID);
}

static Typed checked(Importer *importer, Typed *subscript, UNUSED size_t count,
                     const void *vector) {
    return typed_scalar(place_of(importer, *(const Typed *)vector, subscript, 1), TYPE_INT64);
}

/* Gives the nodes that subscripts select, as an array of their shape. */
static Typed selection(Importer *importer, Typed array, const Typed *subscripts, size_t count) {
    if (array.form.rank == 1 && count == 1 && subscripts[0].form.rank > 0) {
        return typed_array_map(importer, (Typed[]){subscripts[0]}, 1, checked, &array);
    }
    Typed places = typed_array_new(importer, TYPE_INT64, 0);
    if (array.form.rank == 0) {
        return typed_refuse(importer, "subscripts of what is not an array");
    }
    import_emit(importer,
                SUPPORT(importer->translation, "origin", typed_array_node(importer, places, NULL),
                        typed_array_shape(importer, array),
                        term_integer(importer->arena, (int64_t)count)));
    for (size_t i = 0; i < count; i++) {
        typed_check(importer);
        Typed subscript = subscripts[i];
        Term *length = SUPPORT(importer->translation, "extent", typed_array_shape(importer, array),
                               term_integer(importer->arena, (int64_t)i + 1));
        const int added = subscript.form.type == TYPE_VOID ? 1 : subscript.form.rank;
        places.form.rank =
            places.form.rank + added > SOME_RANK ? SOME_RANK : places.form.rank + added;
        Term *node = typed_array_node(importer, places, NULL);
        import_emit(importer, subscript.form.type == TYPE_VOID
                                  ? SUPPORT(importer->translation, "pickall", node, length)
                              : added == 0 ? SUPPORT(importer->translation, "pickone", node, length,
                                                     scalar_whole(importer, subscript))
                                           : SUPPORT(importer->translation, "pick", node, length,
                                                     typed_array_whole(importer, subscript).term));
    }
    typed_check(importer);
    return places;
}

static Typed picked(Importer *importer, Typed *operands, size_t count, const void *array) {
    (void)count;
    return typed_array_at(importer, *(const Typed *)array, operands[0].term);
}

static Typed picked_from_vector(Importer *importer, Typed *subscript, size_t count,
                                const void *vector) {
    return typed_array_at(importer, *(const Typed *)vector,
                          checked(importer, subscript, count, vector).term);
}

static Typed select_from(Importer *importer, Typed array, const Typed *subscripts, size_t count) {
    if (array.form.rank == 1 && count == 1 && subscripts[0].form.type != TYPE_VOID) {
        return typed_array_map(importer, (Typed[]){subscripts[0]}, 1, picked_from_vector, &array);
    }
    Typed places = selection(importer, array, subscripts, count);
    if (places.form.rank > 0) {
        return typed_array_map(importer, &places, 1, picked, &array);
    }
    return places.term->kind == TERM_NODE
               ? typed_array_at(importer, array, typed_array_only(importer, places).term)
               : places;
}

static Typed select_part(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, node->count);
    return select_from(importer, operands[0], operands + 1, node->count - 1);
}

static Typed set_selection(Importer *importer, const IrNode *node) {
    Typed *operands = typed_operands(importer, node->children, node->count, true);
    const Typed places = selection(importer, operands[0], operands + 2, node->count - 2);
    if (places.form.rank == 0) {
        return typed_refuse(importer, "a selection of unknown rank");
    }
    Typed value = operands[1];
    if (value.form.rank > 0) {
        typed_array_agree(importer, typed_array_shape(importer, value),
                          typed_array_shape(importer, places));
        const bool overlaps = value.term->symbol == operands[0].term->symbol;
        value = overlaps ? typed_array_copy(importer, value) : value;
    }
    value.term = import_hold(importer, value.term);
    ArrayLoop loop;
    typed_array_loop_open(importer, &loop, NULL, typed_array_size(importer, places));
    typed_array_store(
        importer, &operands[0],
        typed_array_at(importer, places, typed_array_loop_index(importer, &loop)).term,
        typed_array_at(importer, value, typed_array_loop_index(importer, &loop)));
    typed_array_loop_close(importer, &loop);
    return typed_scalar(term_leaf(importer->arena, TERM_OMITTED), TYPE_VOID);
}

static Typed part(Importer *importer, const IrNode *node) {
    Typed *operands = typed_values(importer, node->children, 3);
    const int rank = operands[0].form.rank;
    if (rank == 0 || rank == SOME_RANK) {
        return typed_refuse(importer, "the parts of a value of unknown rank");
    }
    typed_array_agree(importer, typed_array_extent(importer, operands[0], 0), operands[2].term);
    Typed *subscripts = ARENA_ARRAY(importer->arena, Typed, (size_t)rank);
    subscripts[0] = operands[1];
    return rank == 1 ? typed_array_at(importer, operands[0], operands[1].term)
                     : select_from(importer, operands[0], subscripts, (size_t)rank);
}

static Typed get_extent(Importer *importer, const IrNode *node) {
    const Typed array = typed_value(importer, node->children[0]);
    const int64_t axis = node->children[1]->number;
    return array.form.rank < axis
               ? typed_refuse(importer, "a wrong number of subscripts")
               : typed_scalar(typed_array_extent(importer, array, (int)axis - 1), TYPE_INT64);
}

TypedRule *subscript_rule(Operation operation) {
    static TypedRule *const rules[OPERATION_COUNT] = {
        [OP_ARRAY_ELEMENT] = element,    [OP_ARRAY_SET_ELEMENT] = set_element,
        [OP_ARRAY_SELECT] = select_part, [OP_ARRAY_SET_SELECTION] = set_selection,
        [OP_ARRAY_EXTENT] = get_extent,  [OP_ARRAY_PART] = part,
    };
    return rules[operation];
}
