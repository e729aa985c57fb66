#include "runtime/store/backend.h"
#include "runtime/store/draft.h"

#include <errno.h>
#include <unistd.h>

enum {
    KEYS_PER_COMMIT = 1 << 20
};

/* Returns the store that failed, or NULL. Nobody else knows the copy, so it is never busy. */
static Store *copy_keys(Store *store, Store *copy) {
    char next[LIMIT_KEY_LENGTH + 1] = "";
    Text key = {next, 1};
    /* This also creates a copy that stays empty. */
    store_begin(copy, ISOLATION_BULK);
    if (store_commit(copy) != STORE_OK) {
        return copy;
    }
    for (size_t count = 1;; count++) {
        Text found;
        Text value;
        const StoreStatus status = store_seek(store, key, 0, FORWARD, &found);
        if (status != STORE_OK) {
            return status != STORE_ABSENT ? store : store_flush(copy) != STORE_OK ? copy : NULL;
        }
        key.length = found.length < LIMIT_KEY_LENGTH ? found.length : LIMIT_KEY_LENGTH;
        memcpy(next, found.bytes, key.length);
        if (store_get(store, key, &value) != STORE_OK) {
            return store;
        }
        if (store_put(copy, key, value) != STORE_OK ||
            (count % KEYS_PER_COMMIT == 0 && store_flush(copy) != STORE_OK)) {
            return copy;
        }
        next[key.length++] = 0;
    }
}

static StoreStatus copy_to(Store *store, const char *path) {
    Store *copy = store_new(path, false);
    store_begin(store, ISOLATION_SNAPSHOT);
    const Store *failed = copy_keys(store, copy);
    store_rollback(store, 0);
    if (failed == copy) {
        store_fail(store, "cannot copy it to %s", store_error(copy));
    }
    store_free(copy);
    Buffer lock_path = {0};
    buffer_format(&lock_path, "%s-lock", path);
    unlink(buffer_string(&lock_path));
    buffer_free(&lock_path);
    return failed == NULL ? STORE_OK : STORE_FAILED;
}

StoreStatus store_backup(Store *store, const char *path) {
    StoreStatus status = store_exists(store);
    if (status != STORE_OK) {
        return status;
    }
    Draft draft;
    int code = draft_open(&draft, path, 0600);
    if (code == 0 && store->backend->backup != NULL) {
        status = store->backend->backup(store, path, draft.descriptor);
    } else if (code == 0) {
        /* The copy has replaced the empty file, so the descriptor must follow for the sync. */
        status = copy_to(store, draft.path);
        draft_reopen(&draft);
    }
    if (code == 0) {
        code = draft_close(&draft, status == STORE_OK ? 0 : ECANCELED, true);
    }
    return code == 0 || status != STORE_OK
               ? status
               : store_fail(store, "cannot copy it to %s: %s", path, strerror(code));
}
