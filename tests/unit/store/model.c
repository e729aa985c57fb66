/* Seeded random operations on the store, compared with an array. PATOIS_TEST_SCALE multiplies their
 * number.
 *
 * The keys are the nodes of a tree of three levels, numbered in the order of their bytes, so that a
 * subtree is a run of numbers. A version stands for each value, and 0 for none. */
#include "tests/unit/store/fixture.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    LEAVES = 40,
    BRANCHES = 30,
    ROOTS = 3,
    BRANCH_SIZE = 1 + LEAVES,
    ROOT_SIZE = 1 + BRANCHES * BRANCH_SIZE,
    KEYS = ROOTS * ROOT_SIZE,
    DEEPEST = 4,
    STEPS = 1500,
    SEEDS = 4
};

typedef struct Model {
    uint64_t random;
    int position; /* most operations are near the one before */
    size_t depth;
    int versions[DEEPEST + 1][KEYS]; /* for each open transaction */
} Model;

typedef struct Node {
    char bytes[48];
    size_t length;
    size_t parent_length;
    int size; /* with its descendants */
} Node;

static int pick(Model *model, int limit) {
    model->random = model->random * UINT64_C(6364136223846793005) + 1442695040888963407;
    return (int)((model->random >> 33) % (uint64_t)limit);
}

static Node node_at(int index) {
    const int branch = index % ROOT_SIZE - 1;
    const int leaf = branch < 0 ? -1 : branch % BRANCH_SIZE - 1;
    Node node;
    snprintf(node.bytes, sizeof node.bytes, "%c%cbranch%02d%c%c%c", 'a' + index / ROOT_SIZE, 0,
             branch / BRANCH_SIZE, 0, 0x70 + leaf, 0);
    node.length = branch < 0 ? 2 : leaf < 0 ? 11 : 13;
    node.parent_length = branch < 0 ? 0 : leaf < 0 ? 2 : 11;
    node.size = branch < 0 ? ROOT_SIZE : leaf < 0 ? BRANCH_SIZE : 1;
    return node;
}

static Text text_of(const Node *node) {
    return (Text){node->bytes, node->length};
}

/* Some are empty, and some need pages of their own. */
static Text value_of(int version) {
    static char bytes[9000];
    const size_t length = version % 97 == 0 ? sizeof bytes : (size_t)version % 23;
    memset(bytes, version, length);
    return (Text){bytes, length};
}

static void put(Model *model, int index) {
    const Node node = node_at(index);
    const int version = model->versions[model->depth][index] = 1 + pick(model, 100000);
    assert_ok(store_put(store, text_of(&node), value_of(version)));
}

static void check_get(const Model *model, int index) {
    const Node node = node_at(index);
    const int version = model->versions[model->depth][index];
    Text value;
    const StoreStatus status = store_get(store, text_of(&node), &value);
    if (version == 0 ? status != STORE_ABSENT
                     : status != STORE_OK || !text_equal(value, value_of(version))) {
        ck_abort_msg("key %d has the wrong value, with status %d", index, status);
    }
}

/* Gives the key that was found, or -1. */
static int check_seek(const Model *model, int index, Direction direction, bool past, bool scoped) {
    Node node = node_at(index);
    node.bytes[node.length - 1] = (char)past;
    const int step = direction == FORWARD ? 1 : -1;
    int expected = index + (past ? node.size : 0) - (direction == BACKWARD);
    while (expected >= 0 && expected < KEYS && model->versions[model->depth][expected] == 0) {
        expected += step;
    }
    const size_t scope = scoped ? node.parent_length : 0;
    const bool inside = expected >= 0 && expected < KEYS;
    const Node wanted = node_at(inside ? expected : 0);
    const bool exists =
        inside && wanted.length >= scope && memcmp(wanted.bytes, node.bytes, scope) == 0;
    Text found;
    const StoreStatus status = store_seek(store, text_of(&node), scope, direction, &found);
    if (exists ? status != STORE_OK || !text_equal(found, text_of(&wanted))
               : status != STORE_ABSENT) {
        ck_abort_msg("a seek from key %d missed key %d, with status %d", index, expected, status);
    }
    return exists ? expected : -1;
}

static void walk(Model *model, int index) {
    const Direction direction = pick(model, 2) ? FORWARD : BACKWARD;
    const bool scoped = pick(model, 2);
    for (int steps = pick(model, 60); steps != 0 && index >= 0; steps--) {
        index = check_seek(model, index, direction, direction == FORWARD, scoped);
        if (index >= 0 && pick(model, 2)) {
            check_get(model, index);
        }
    }
}

static void remove_keys(Model *model, int index, bool extensions) {
    const Node node = node_at(index);
    memset(&model->versions[model->depth][index], 0, (extensions ? node.size : 1) * sizeof(int));
    assert_ok(store_remove(store, text_of(&node), extensions));
}

static void change_depth(Model *model) {
    const int choice = pick(model, 5);
    if (choice < 2 && model->depth < DEEPEST) {
        store_begin(store, choice ? ISOLATION_SERIAL : ISOLATION_EXCLUSIVE);
        model->depth++;
        memcpy(model->versions[model->depth], model->versions[model->depth - 1], sizeof(int[KEYS]));
    } else if (choice < 4 && model->depth != 0) {
        assert_ok(store_commit(store));
        model->depth--;
        memcpy(model->versions[model->depth], model->versions[model->depth + 1], sizeof(int[KEYS]));
    } else if (model->depth != 0) {
        model->depth = (size_t)pick(model, (int)model->depth);
        assert_ok(store_rollback(store, model->depth));
    }
    ck_assert_uint_eq(store_depth(store), model->depth);
}

static void put_many(Model *model, int index) {
    const bool ordered = pick(model, 2);
    const int root = index - index % ROOT_SIZE;
    for (int count = pick(model, pick(model, 8) == 0 ? 1500 : 60); count != 0; count--) {
        put(model, root + (ordered ? index++ % ROOT_SIZE : pick(model, ROOT_SIZE)));
    }
}

static void take_step(Model *model) {
    const int near = (model->position + KEYS + pick(model, 7) - 3) % KEYS;
    const int index = model->position = pick(model, 6) == 0 ? pick(model, KEYS) : near;
    const int choice = pick(model, 100);
    if (choice < 20) {
        put(model, index);
    } else if (choice < 25) {
        put_many(model, index);
    } else if (choice < 45) {
        check_get(model, index);
    } else if (choice < 65) {
        const int bits = pick(model, 8);
        check_seek(model, index, bits & 1 ? FORWARD : BACKWARD, bits & 2, bits & 4);
    } else if (choice < 70) {
        walk(model, index);
    } else if (choice < 82) {
        remove_keys(model, index, pick(model, 2));
    } else if (choice < 84) {
        remove_keys(model, index - index % ROOT_SIZE, true);
    } else if (choice < 95) {
        change_depth(model);
    } else {
        assert_ok(choice < 98 ? store_flush(store) : store_pause(store));
    }
}

START_TEST(the_store_agrees_with_the_model) {
    static Model model;
    const char *scale = getenv("PATOIS_TEST_SCALE");
    model = (Model){.random = (uint64_t)_i};
    for (long step = STEPS * (scale == NULL ? 1 : strtol(scale, NULL, 10)); step != 0; step--) {
        take_step(&model);
    }
    model.depth = 0;
    assert_ok(store_rollback(store, 0));
    assert_ok(store_flush(store));
    store_free(store);
    store = open_store();
    for (int index = 0; index < KEYS; index++) {
        check_get(&model, index);
    }
}
END_TEST

void add_model_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_store_agrees_with_the_model, 0, SEEDS);
}
