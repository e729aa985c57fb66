/* What runtime/store/store.h promises between processes. */
#include "tests/unit/store/fixture.h"

#include "runtime/base/buffer.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define PARENT TEXT("a\0")
#define CHILD TEXT("a\0b\0")
#define GRANDCHILD TEXT("a\0b\0c\0")
#define SIBLING TEXT("a\0c\0")

static bool holds(Store *in, Text key, Text expected) {
    Text value;
    return store_get(in, key, &value) == STORE_OK && text_equal(value, expected);
}

static int read_k(Store *other) {
    Text value;
    return store_get(other, TEXT("k"), &value) == STORE_OK ? value.bytes[0] : 0;
}

static int write_k(Store *other) {
    return store_put(other, TEXT("k"), TEXT("o"));
}

static int write_z(Store *other) {
    return store_put(other, TEXT("z"), TEXT("o"));
}

/* A bit for each name that it could lock. */
static int try_family(Store *other) {
    const Text names[] = {PARENT, CHILD, GRANDCHILD, SIBLING};
    int taken = 0;
    for (size_t at = 0; at < COUNT_OF(names); at++) {
        taken |= (store_lock(other, names[at]) == STORE_OK) << at;
    }
    return taken;
}

enum {
    ONLY_SIBLING = 8,
    WHOLE_FAMILY = 15
};

START_TEST(others_see_a_batch_once_it_is_flushed) {
    assert_ok(store_put(store, TEXT("k"), TEXT("1")));
    ck_assert_int_eq(in_other_process(read_k), 0);
    assert_ok(store_flush(store));
    ck_assert_int_eq(in_other_process(read_k), '1');
}
END_TEST

START_TEST(a_flush_in_a_transaction_commits_only_what_came_before) {
    assert_ok(store_put(store, TEXT("k"), TEXT("1")));
    store_begin(store, ISOLATION_SERIAL);
    assert_ok(store_put(store, TEXT("k"), TEXT("2")));
    assert_ok(store_flush(store));
    ck_assert_int_eq(in_other_process(read_k), '1');
    ck_assert(holds(store, TEXT("k"), TEXT("2")));
    assert_ok(store_commit(store));
    assert_ok(store_flush(store));
    ck_assert_int_eq(in_other_process(read_k), '2');
}
END_TEST

START_TEST(a_paused_transaction_survives_an_unrelated_update) {
    store_begin(store, ISOLATION_EXCLUSIVE);
    ck_assert_int_eq(read_k(store), 0);
    assert_ok(store_put(store, TEXT("k"), TEXT("1")));
    assert_ok(store_pause(store));
    assert_ok(in_other_process(write_z));
    assert_ok(store_commit(store));
    ck_assert(holds(store, TEXT("k"), TEXT("1")) && holds(store, TEXT("z"), TEXT("o")));
}
END_TEST

START_TEST(a_changed_value_is_a_conflict) {
    store_begin(store, ISOLATION_SERIAL);
    ck_assert_int_eq(read_k(store), 0);
    assert_ok(store_put(store, TEXT("y"), TEXT("1")));
    assert_ok(store_pause(store));
    assert_ok(in_other_process(write_k));
    ck_assert_int_eq(store_commit(store), STORE_CONFLICT);
    ck_assert_int_eq(store_put(store, TEXT("y"), TEXT("2")), STORE_CONFLICT);
    assert_ok(store_rollback(store, 0));
    ck_assert_int_eq(store_get(store, TEXT("y"), &(Text){0}), STORE_ABSENT);
}
END_TEST

START_TEST(a_new_key_in_a_searched_range_is_a_conflict) {
    Text found;
    store_begin(store, ISOLATION_SERIAL);
    ck_assert_int_eq(store_seek(store, TEXT("a"), 0, FORWARD, &found), STORE_ABSENT);
    assert_ok(store_pause(store));
    assert_ok(in_other_process(write_k));
    ck_assert_int_eq(store_commit(store), STORE_CONFLICT);
}
END_TEST

START_TEST(a_snapshot_stays_as_it_was) {
    assert_ok(store_put(store, TEXT("k"), TEXT("1")));
    assert_ok(store_pause(store));
    store_begin(store, ISOLATION_SNAPSHOT);
    ck_assert_int_eq(read_k(store), '1');
    assert_ok(in_other_process(write_k));
    ck_assert_int_eq(read_k(store), '1');
    assert_ok(store_rollback(store, 0));
    ck_assert_int_eq(read_k(store), 'o');
}
END_TEST

START_TEST(a_read_after_a_lock_is_fresh) {
    ck_assert_int_eq(read_k(store), 0);
    assert_ok(in_other_process(write_k));
    assert_ok(store_lock(store, CHILD));
    ck_assert_int_eq(read_k(store), 'o');
}
END_TEST

START_TEST(a_swap_needs_the_expected_value) {
    assert_ok(store_swap(store, TEXT("k"), NULL, TEXT("1")));
    ck_assert_int_eq(store_swap(store, TEXT("k"), NULL, TEXT("2")), STORE_ABSENT);
    assert_ok(store_pause(store));
    assert_ok(in_other_process(write_k));
    ck_assert_int_eq(store_swap(store, TEXT("k"), &TEXT("1"), TEXT("2")), STORE_ABSENT);
    assert_ok(store_swap(store, TEXT("k"), &TEXT("o"), TEXT("3")));
    ck_assert_int_eq(read_k(store), '3');
}
END_TEST

START_TEST(a_lock_covers_ancestors_and_descendants_until_its_count_is_zero) {
    assert_ok(store_lock(store, CHILD));
    assert_ok(store_lock(store, CHILD));
    assert_ok(store_unlock(store, CHILD));
    ck_assert_int_eq(in_other_process(try_family), ONLY_SIBLING);
    assert_ok(store_lock(store, PARENT));
    ck_assert_int_eq(in_other_process(try_family), 0);
    assert_ok(store_unlock(store, PARENT));
    ck_assert_int_eq(in_other_process(try_family), ONLY_SIBLING);
    assert_ok(store_unlock(store, CHILD));
    ck_assert_int_eq(in_other_process(try_family), WHOLE_FAMILY);
}
END_TEST

static int see_child_alone(Store *other) {
    return store_is_locked(other, CHILD) == STORE_OK &&
           store_is_locked(other, PARENT) == STORE_ABSENT &&
           store_is_locked(other, GRANDCHILD) == STORE_ABSENT;
}

START_TEST(any_process_can_tell_which_name_is_locked) {
    assert_ok(store_lock(store, CHILD));
    ck_assert(see_child_alone(store) && in_other_process(see_child_alone));
}
END_TEST

static int lock_and_read_k(Store *other) {
    return store_lock(other, CHILD) == STORE_OK ? read_k(other) : '-';
}

START_TEST(a_lock_is_not_passed_on_before_its_updates) {
    assert_ok(store_lock(store, CHILD));
    assert_ok(store_put(store, TEXT("k"), TEXT("1")));
    assert_ok(store_unlock(store, CHILD));
    ck_assert_int_ne(in_other_process(lock_and_read_k), 0);
    assert_ok(store_flush(store));
    ck_assert_int_eq(in_other_process(lock_and_read_k), '1');
}
END_TEST

START_TEST(a_transaction_keeps_its_locks_and_a_rollback_restores_them) {
    assert_ok(store_lock(store, SIBLING));
    store_begin(store, ISOLATION_SERIAL);
    assert_ok(store_lock(store, CHILD));
    assert_ok(store_unlock_all(store));
    assert_ok(store_pause(store));
    ck_assert_int_eq(in_other_process(try_family), 0);
    assert_ok(store_rollback(store, 0));
    ck_assert_ptr_null(store_find_lock(store, CHILD));
    ck_assert_int_eq(store_find_lock(store, SIBLING)->count, 1);
    ck_assert_int_eq(in_other_process(try_family), 6);
}
END_TEST

START_TEST(a_killed_process_leaves_no_lock_no_turn_and_no_part_of_a_transaction) {
    const pid_t child = fork();
    if (child == 0) {
        Store *other = open_store();
        store_lock(other, PARENT);
        store_begin(other, ISOLATION_EXCLUSIVE);
        write_k(other);
        read_k(other);
        raise(SIGKILL);
    }
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    while (store_lock(store, CHILD) == STORE_BUSY) {
        store_wait(store, 0);
    }
    ck_assert_int_eq(read_k(store), 0);
    assert_ok(write_z(store));
    assert_ok(store_flush(store));
}
END_TEST

START_TEST(the_longest_key_holds_a_large_value) {
    Buffer bytes = {0};
    for (size_t at = 0; at < 2 * 1024 * 1024; at++) {
        buffer_append_byte(&bytes, (char)(at % 251));
    }
    const Text key = {bytes.bytes + 1, LIMIT_KEY_LENGTH};
    assert_ok(store_put(store, key, buffer_text(&bytes)));
    assert_ok(store_pause(store));
    ck_assert(holds(store, key, buffer_text(&bytes)));
    buffer_free(&bytes);
}
END_TEST

START_TEST(a_bulk_load_adds_replaces_and_rolls_back) {
    const Text values[] = {TEXT("1"), TEXT("2"), TEXT("3")};
    for (size_t round = 0; round < COUNT_OF(values); round++) {
        store_begin(store, ISOLATION_BULK);
        assert_ok(store_put(store, TEXT("k"), TEXT("overwritten")));
        assert_ok(store_put(store, TEXT("k"), values[round]));
        assert_ok(round < 2 ? store_commit(store) : store_rollback(store, 0));
        assert_ok(store_pause(store));
        ck_assert_int_eq(in_other_process(read_k), round == 0 ? '1' : '2');
    }
}
END_TEST

void add_contract_tests(TCase *tests) {
    tcase_add_test(tests, others_see_a_batch_once_it_is_flushed);
    tcase_add_test(tests, a_flush_in_a_transaction_commits_only_what_came_before);
    tcase_add_test(tests, a_paused_transaction_survives_an_unrelated_update);
    tcase_add_test(tests, a_changed_value_is_a_conflict);
    tcase_add_test(tests, a_new_key_in_a_searched_range_is_a_conflict);
    tcase_add_test(tests, a_snapshot_stays_as_it_was);
    tcase_add_test(tests, a_read_after_a_lock_is_fresh);
    tcase_add_test(tests, a_swap_needs_the_expected_value);
    tcase_add_test(tests, a_lock_covers_ancestors_and_descendants_until_its_count_is_zero);
    tcase_add_test(tests, any_process_can_tell_which_name_is_locked);
    tcase_add_test(tests, a_lock_is_not_passed_on_before_its_updates);
    tcase_add_test(tests, a_transaction_keeps_its_locks_and_a_rollback_restores_them);
    tcase_add_test(tests, a_killed_process_leaves_no_lock_no_turn_and_no_part_of_a_transaction);
    tcase_add_test(tests, the_longest_key_holds_a_large_value);
    tcase_add_test(tests, a_bulk_load_adds_replaces_and_rolls_back);
}
