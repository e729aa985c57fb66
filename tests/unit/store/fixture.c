#include "tests/unit/store/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

Store *store;
static char folder[64];

const char *path_of(const char *name) {
    static char path[sizeof folder + 16];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

Store *open_store(void) {
    const char *location = getenv("PATOIS_TEST_STORE");
    return store_new(location != NULL ? location : path_of("db"), false);
}

static void set_up(void) {
    strcpy(folder, "/tmp/patois-store-XXXXXX");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    store = open_store();
    Text key;
    while (store_seek(store, TEXT("\0"), 0, FORWARD, &key) == STORE_OK) {
        const char first = key.bytes[0];
        assert_ok(store_remove(store, (Text){&first, 1}, true));
    }
    assert_ok(store_pause(store));
}

static void tear_down(void) {
    store_free(store);
    unlink(path_of("db"));
    unlink(path_of("db-lock"));
    unlink(path_of("db-held"));
    rmdir(folder);
}

int in_other_process(int (*action)(Store *other)) {
    const pid_t child = fork();
    if (child == 0) {
        Store *other = open_store();
        const int result = action(other);
        /* A server frees the locks of a closed connection a moment later. */
        _exit(store_pause(other) == STORE_OK && store_unlock_all(other) == STORE_OK ? result : 99);
    }
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status));
    return WEXITSTATUS(status);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    add_contract_tests(tests);
    add_lock_table_tests(tests);
    add_model_tests(tests);
}
