/* The backend's methods for updates, transactions and locks. */
#include "runtime/store/postgresql/postgresql.h"

#include <endian.h>

static StoreStatus run(Postgresql *postgresql, Statement statement) {
    return postgresql_exchange(postgresql, &(Request){.statement = statement});
}

static void queue(Postgresql *postgresql, Statement statement) {
    postgresql_queue(postgresql, &(Request){.statement = statement});
}

static StoreStatus exists(Store *store) {
    return postgresql_connect((Postgresql *)store);
}

static StoreStatus flush(Store *store) {
    Postgresql *postgresql = (Postgresql *)store;
    if (write_buffer_is_empty(&postgresql->pending)) {
        return STORE_OK;
    }
    return postgresql->bulk ? postgresql_copy(postgresql) : run(postgresql, STATEMENT_NONE);
}

static StoreStatus put(Store *store, Text key, Text value) {
    Postgresql *postgresql = (Postgresql *)store;
    if (postgresql_connect(postgresql) != STORE_OK) {
        return STORE_FAILED;
    }
    window_note_put(postgresql, key);
    store->dirty |= postgresql->depth == 0;
    return write_buffer_add(&postgresql->pending, key, value) ? flush(store) : STORE_OK;
}

static StoreStatus swap(Store *store, Text key, const Text *expected, Text value) {
    Postgresql *postgresql = (Postgresql *)store;
    postgresql->window.valid = false;
    const Request request = {expected == NULL ? STATEMENT_INSERT : STATEMENT_REPLACE,
                             {key, value, expected == NULL ? TEXT("") : *expected}};
    const StoreStatus status = postgresql_exchange(postgresql, &request);
    return status == STORE_OK && postgresql->libpq.PQntuples(postgresql->result) == 0 ? STORE_ABSENT
                                                                                      : status;
}

static StoreStatus remove_keys(Store *store, Text key, bool extensions) {
    Postgresql *postgresql = (Postgresql *)store;
    char end[LIMIT_KEY_LENGTH + 1];
    memcpy(end, key.bytes, key.length);
    end[key.length] = 0;
    end[key.length - 1] = (char)(end[key.length - 1] + extensions);
    postgresql->window.valid = false;
    return postgresql_exchange(
        postgresql, &(Request){STATEMENT_REMOVE, {key, {end, key.length + !extensions}}});
}

static StoreStatus count_keys(Store *store, size_t *count) {
    Postgresql *postgresql = (Postgresql *)store;
    const StoreStatus status = run(postgresql, STATEMENT_COUNT_KEYS);
    if (status == STORE_OK) {
        uint64_t encoded;
        memcpy(&encoded, postgresql_field(postgresql, postgresql->result, 0, 0).bytes,
               sizeof encoded);
        *count = be64toh(encoded);
    }
    return status;
}

/* The outermost one only queues its statements: they travel with the first access. */
static StoreStatus begin(Store *store, Isolation isolation) {
    Postgresql *postgresql = (Postgresql *)store;
    if (postgresql->depth != 0) {
        const StoreStatus status = run(postgresql, STATEMENT_SAVEPOINT);
        postgresql->depth += status == STORE_OK;
        return status;
    }
    if (postgresql_connect(postgresql) != STORE_OK || flush(store) != STORE_OK) {
        return STORE_FAILED;
    }
    queue(postgresql, isolation == ISOLATION_SNAPSHOT ? STATEMENT_BEGIN_SNAPSHOT : STATEMENT_BEGIN);
    if (isolation == ISOLATION_EXCLUSIVE || isolation == ISOLATION_BULK) {
        queue(postgresql, STATEMENT_EXCLUDE_WRITERS);
    }
    postgresql->depth = 1;
    postgresql->bulk = isolation == ISOLATION_BULK;
    postgresql->window.valid = false;
    return STORE_OK;
}

static StoreStatus commit(Store *store) {
    Postgresql *postgresql = (Postgresql *)store;
    if (postgresql->depth > 1) {
        queue(postgresql, STATEMENT_RELEASE);
        postgresql->depth--;
        return STORE_OK;
    }
    StoreStatus status = postgresql->bulk ? flush(store) : STORE_OK;
    status = status != STORE_OK ? status : run(postgresql, STATEMENT_COMMIT);
    postgresql->depth = 0;
    postgresql->bulk = postgresql->window.valid = false;
    return status;
}

static StoreStatus rollback(Store *store, size_t depth) {
    Postgresql *postgresql = (Postgresql *)store;
    write_buffer_clear(&postgresql->pending);
    postgresql->bulk = postgresql->window.valid = false;
    if (depth == 0) {
        const StoreStatus status = run(postgresql, STATEMENT_ROLLBACK);
        postgresql->depth = 0;
        return status == STORE_CONFLICT ? STORE_OK : status;
    }
    for (; postgresql->depth > depth; postgresql->depth--) {
        queue(postgresql, STATEMENT_ROLLBACK_TO);
        queue(postgresql, STATEMENT_RELEASE);
    }
    return STORE_OK;
}

static void rest(Store *store) {
    ((Postgresql *)store)->window.valid = false;
}

/* The pending puts stay behind: they are no concern of a lock that is taken, and a lock is released
 * only when there are none outside a transaction. */
static StoreStatus set_lock(Store *store, uint64_t id, unsigned from, unsigned to) {
    static const Statement taking[] = {
        [LOCK_SHARED] = STATEMENT_LOCK_SHARED, [LOCK_EXCLUSIVE] = STATEMENT_LOCK};
    static const Statement releasing[] = {
        [LOCK_SHARED] = STATEMENT_UNLOCK_SHARED, [LOCK_EXCLUSIVE] = STATEMENT_UNLOCK};
    Postgresql *postgresql = (Postgresql *)store;
    if (postgresql_connect(postgresql) != STORE_OK) {
        return STORE_FAILED;
    }
    const uint64_t encoded = htobe64(id);
    for (unsigned mode = LOCK_SHARED; mode <= LOCK_EXCLUSIVE; mode++) {
        if ((from ^ to) & mode) {
            postgresql_queue(postgresql, &(Request){to & mode ? taking[mode] : releasing[mode],
                                                    {{(const char *)&encoded, sizeof encoded}}});
        }
    }
    const StoreStatus status = postgresql_await(postgresql);
    if (status == STORE_CONFLICT) {
        /* A lock call cannot conflict, so a statement queued before it did, and it has not run. */
        return postgresql_fail(postgresql, postgresql->result, true);
    }
    return status == STORE_OK && (to & ~from) != 0 &&
                   postgresql_field(postgresql, postgresql->result, 0, 0).bytes[0] == 0
               ? STORE_BUSY
               : status;
}

static void free_postgresql(Store *store) {
    Postgresql *postgresql = (Postgresql *)store;
    postgresql_disconnect(postgresql);
    if (postgresql->result != NULL || postgresql->window.rows != NULL) {
        postgresql->libpq.PQclear(postgresql->result);
        postgresql->libpq.PQclear(postgresql->window.rows);
    }
    buffer_free(&postgresql->window.origin);
    buffer_free(&postgresql->missed);
    write_buffer_free(&postgresql->pending);
    buffer_free(&postgresql->keys);
    buffer_free(&postgresql->values);
    memory_free(postgresql->url);
}

static const Backend backend = {
    .exists = exists,
    .get = postgresql_get,
    .seek = postgresql_seek,
    .put = put,
    .swap = swap,
    .remove = remove_keys,
    .count = count_keys,
    .begin = begin,
    .commit = commit,
    .rollback = rollback,
    .flush = flush,
    .rest = rest,
    .set_lock = set_lock,
    .free = free_postgresql,
};

Store *postgresql_store_new(const char *url) {
    Postgresql *postgresql = memory_allocate_zeroed(1, sizeof *postgresql);
    postgresql->store.backend = &backend;
    postgresql->store.name = memory_copy_string("on PostgreSQL");
    postgresql->url = memory_copy_string(url);
    return &postgresql->store;
}
