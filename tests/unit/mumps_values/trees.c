/* One level of a local array, against a plain table of which keys are present. */
#include "runtime/mumps/values/subscript.h"
#include "runtime/mumps/values/tree.h"
#include "tests/unit/mumps_values/parts.h"

#include <stdio.h>

enum {
    MOST_KEYS = 6000,
    MILLION = 1000000
};

typedef struct Model {
    int count;
    Value keys[MOST_KEYS]; /* in order */
    bool present[MOST_KEYS];
} Model;

/* Integers from below zero with a few fractions among them, then short and long strings. */
static Value key_of_rank(int rank, int count) {
    if (rank < count / 2) {
        return number_make(NULL, (rank - 3) * 10 + (rank % 16 == 7 ? 5 : 0), -1);
    }
    char text[40];
    (void)snprintf(text, sizeof text, "k%05d%s", rank, rank % 3 ? "" : " and a long tail");
    return string_from_text(text_from(text));
}

static void check_step(Tree *tree, const Model *model, int rank, int direction) {
    int next = rank + direction;
    while (next >= 0 && next < model->count && !model->present[next]) {
        next += direction;
    }
    Value key = rank >= 0 && rank < model->count ? model->keys[rank] : value_undefined();
    const Value *slot = tree_step(tree, &key, direction);
    if (next < 0 || next >= model->count) {
        REQUIRE(slot == NULL);
    } else {
        REQUIRE(slot != NULL && slot->integer == next && string_equal(&key, &model->keys[next]));
    }
}

static void check_all(Tree *tree, const Model *model) {
    bool empty = true;
    for (int rank = 0; rank < model->count; rank++) {
        REQUIRE((tree_find(tree, model->keys[rank]) != NULL) == model->present[rank]);
        if (model->present[rank]) {
            empty = false;
            check_step(tree, model, rank, 1);
        }
    }
    check_step(tree, model, -1, 1);
    check_step(tree, model, model->count, -1);
    REQUIRE(tree_is_empty(tree) == empty);
}

/* Phases of growth and of decline, with and without $ORDER among the changes. */
static void run_phase(Tree *tree, Model *model, uint64_t *state) {
    const uint32_t inserts = random_below(state, 11);
    const bool ordering = random_below(state, 2);
    for (uint32_t turns = random_below(state, 4 * model->count); turns > 0; turns--) {
        const int rank = (int)random_below(state, model->count);
        model->present[rank] = random_below(state, 10) < inserts;
        if (model->present[rank]) {
            *tree_place(tree, model->keys[rank]) = value_integer(rank);
        } else {
            tree_remove(tree, model->keys[rank]);
        }
        if (ordering) {
            check_step(tree, model, rank, random_below(state, 2) ? 1 : -1);
        }
    }
}

START_TEST(trees_follow_the_model) {
    static const int sizes[] = {6, 24, 100, 700, MOST_KEYS};
    static Model model;
    static Model earlier;
    uint64_t state = 4;
    model = (Model){.count = sizes[_i]};
    for (int rank = 0; rank < model.count; rank++) {
        model.keys[rank] = key_of_rank(rank, model.count);
    }
    Object *tree = &tree_new()->object;
    for (int phase = 0; phase < 12 + 6000 / model.count; phase++) {
        Object *shared = phase % 4 == 3 ? tree : NULL;
        if (shared != NULL) {
            shared->counted.references++;
            earlier = model;
        }
        run_phase(tree_unshare(&tree), &model, &state);
        check_all((Tree *)tree, &model);
        if (shared != NULL) {
            check_all((Tree *)shared, &earlier);
            object_release(shared);
        }
    }
    object_release(tree);
    for (int rank = 0; rank < model.count; rank++) {
        value_release(model.keys[rank]);
    }
}
END_TEST

static size_t bytes_reserved(const Tree *tree) {
    size_t bytes = tree->dense.capacity * sizeof(Value) + tree->dense.capacity / 7 +
                   tree->sparse.capacity * sizeof(Child);
    const SparseIndex *index = tree->sparse.index;
    for (size_t i = 0; index != NULL && i < index->order.blocks.count; i++) {
        bytes += (index->order.blocks.items[i]->capacity + 8) * sizeof(uint32_t);
    }
    return bytes + (index != NULL ? (index->mask + 1) * sizeof(uint32_t) : 0);
}

START_TEST(a_million_children_take_under_64_bytes_each) {
    static const int strides[] = {1, 2, -1, 1000, 0};
    uint64_t state = 5;
    Tree *tree = tree_new();
    for (int64_t i = 1; i <= MILLION; i++) {
        int64_t key = strides[_i] < 0 ? MILLION - i : i * strides[_i];
        if (strides[_i] == 0) {
            key = random_below(&state, 1000 * MILLION);
        }
        *tree_place(tree, value_integer(key)) = value_integer(i);
    }
    Value first = value_undefined();
    ck_assert_ptr_nonnull(tree_step(tree, &first, 1));
    ck_assert_uint_lt(bytes_reserved(tree), 64 * (size_t)MILLION);
    object_release(&tree->object);
}
END_TEST

/* Taking the first of a queue again and again: a scan over the gap that this leaves, or a sort
 * after each insertion, would not end within the time limit. */
START_TEST(a_queue_is_not_quadratic) {
    const int64_t stride = _i == 0 ? 1 : 1000;
    const int64_t length = 100000;
    Tree *tree = tree_new();
    for (int64_t i = 0; i < 3 * length; i++) {
        *tree_place(tree, value_integer(i * stride)) = value_integer(i);
        if (i >= length) {
            Value key = value_undefined();
            REQUIRE(tree_step(tree, &key, 1)->integer == i - length);
            tree_remove(tree, key);
        }
    }
    object_release(&tree->object);
}
END_TEST

void add_tree_tests(TCase *tests) {
    tcase_add_loop_test(tests, trees_follow_the_model, 0, 5);
    tcase_add_loop_test(tests, a_million_children_take_under_64_bytes_each, 0, 5);
    tcase_add_loop_test(tests, a_queue_is_not_quadratic, 0, 2);
}
