/* A loop over a list of values and ranges. The IR has it as one loop whose condition is a small
 * machine, which is right but hard to read:
 *
 *     (or (and (less phase 1) (block (assign phase 1) (assign i a) 1))                     a value
 *         (if (less phase 2) (block (assign phase 2) ... (count i start step limit)) ...))  a range
 *
 * A list of values becomes a count that picks each in turn, and a short loop over any other list is
 * written out once for each item. */
#include "backends/source/import/importer.h"

enum {
    MOST_ITEMS = 256,
    LARGEST_COPIES = 240 /* nodes, in all copies of a body */
};

typedef struct List {
    const IrNode *items[MOST_ITEMS]; /* the blocks that begin them */
    size_t count;
    size_t ranges;
} List;

static const IrNode *last_of(const IrNode *node) {
    return node->children[node->count - 1];
}

static bool is_range(const IrNode *item) {
    return ir_is_operation(last_of(item), OP_DECIMAL_COUNT);
}

static bool read_list(const IrNode *node, List *list) {
    if (node->kind == IR_OR) {
        return read_list(node->children[0], list) && read_list(node->children[1], list);
    }
    if ((node->kind != IR_AND && node->kind != IR_IF) || list->count == MOST_ITEMS ||
        !ir_is_operation(node->children[0], OP_DECIMAL_LESS) ||
        node->children[0]->children[0]->kind != IR_TEMPORARY) {
        return false;
    }
    const IrNode *item = node->children[1];
    if (item->kind != IR_BLOCK || item->count < 2 || item->children[0]->kind != IR_ASSIGN ||
        !ir_equal(item->children[0]->children[0], node->children[0]->children[0])) {
        return false;
    }
    list->items[list->count++] = item;
    list->ranges += node->kind == IR_IF;
    return node->kind == IR_IF ? is_range(item) : last_of(item)->kind == IR_INTEGER;
}

static size_t size_of(const IrNode *node) {
    size_t size = node->kind == IR_LOOP ? LARGEST_COPIES / 4 : 1;
    for (size_t i = 0; i < node->count; i++) {
        size += size_of(node->children[i]);
    }
    return size;
}

/* Without the phase. Each range gets a step and a limit of its own. */
static void begin_item(Importer *importer, const IrNode *item) {
    for (size_t i = 1; i + 1 < item->count; i++) {
        IrNode statement = *item->children[i];
        if (statement.kind == IR_ASSIGN && statement.children[0]->kind == IR_TEMPORARY) {
            statement.kind = IR_LET;
        }
        import_statement(importer, &statement);
    }
}

static Term *pick_item(Importer *importer, const List *list, size_t index, Symbol *turn) {
    Arena *arena = importer->arena;
    Block *outer = importer->block;
    Block block = {term_leaf(arena, TERM_SEQUENCE), NULL};
    importer->block = &block;
    begin_item(importer, list->items[index]);
    importer->block = outer;
    if (index + 1 == list->count) {
        return block.statements;
    }
    Term *is_due =
        APPLY(arena, P_EQUAL, term_variable(arena, turn), term_integer(arena, (int64_t)index + 1));
    return term_if(arena, is_due, block.statements, pick_item(importer, list, index + 1, turn));
}

static Term *new_count(Importer *importer, Symbol *counter, Term **bounds, Term *body) {
    Term *count = term_new(importer->arena, TERM_COUNT, bounds, 3);
    count->label = translation_label(importer->translation);
    count->symbol = counter;
    term_append(importer->arena, count, body);
    return count;
}

bool import_list_loop(Importer *importer, const IrNode *loop, const LoopLabels *labels) {
    Arena *arena = importer->arena;
    List *list = ARENA_NEW(arena, List);
    if (!ir_is_none(loop->children[2]) || !read_list(loop->children[0], list) ||
        (list->ranges > 0 && list->count * size_of(loop->children[1]) > LARGEST_COPIES)) {
        return false;
    }
    Block *outer = importer->block;
    Block block = {term_leaf(arena, TERM_SEQUENCE), NULL};
    importer->block = &block;
    if (list->ranges == 0) {
        Symbol *turn = translation_temporary(importer->translation, importer->routine, "turn");
        Term *bounds[] = {term_integer(arena, 1), term_integer(arena, 1),
                          term_integer(arena, (int64_t)list->count)};
        Term *body = SEQUENCE(arena, pick_item(importer, list, 0, turn));
        term_append(arena, body, import_turn(importer, loop, labels));
        import_emit(importer, new_count(importer, turn, bounds, body));
    }
    for (size_t i = 0; list->ranges > 0 && i < list->count; i++) {
        const LoopLabels own = {labels->end, translation_label(importer->translation),
                                labels->outer};
        const IrNode *range = last_of(list->items[i]);
        begin_item(importer, list->items[i]);
        Term **bounds =
            is_range(list->items[i]) ? import_values(importer, range->children + 1, 3) : NULL;
        Term *body = import_turn(importer, loop, &own);
        import_emit(importer, bounds == NULL
                                  ? body
                                  : new_count(importer, import_place(importer, range->children[0]),
                                              bounds, body));
    }
    importer->block = outer;
    import_emit(importer, term_scope(arena, labels->end, block.statements));
    return true;
}
