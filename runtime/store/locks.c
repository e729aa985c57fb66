#include "runtime/store/backend.h"

enum {
    /* With this many holds, released ones no longer wait: a backend has room for only so many. */
    MANY_HOLDS = 8192
};

/* A name that is held, or is on the path to one. */
typedef struct Hold {
    StoreLock lock;
    struct Hold *parent;
    uint64_t id;
    size_t children;  /* holds that have this one as their parent */
    size_t kept;      /* releases that wait for the end of the transaction */
    unsigned granted; /* LockMode bits */
    bool in_surplus;
    char name[];
} Hold;

/* FNV-1a. Processes of different releases must agree on it. */
static uint64_t lock_id(Text name) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t at = 0; at < name.length; at++) {
        hash = (hash ^ (unsigned char)name.bytes[at]) * UINT64_C(0x100000001B3);
    }
    return hash;
}

static void add_surplus(Locks *locks, Hold *hold) {
    if (!hold->in_surplus) {
        hold->in_surplus = true;
        VECTOR_PUSH(&locks->surplus, hold);
    }
}

static Hold *find_or_add(Locks *locks, Text name) {
    Hold *hold = table_get(&locks->holds, name);
    if (hold != NULL) {
        return hold;
    }
    hold = memory_allocate_zeroed(1, sizeof *hold + name.length);
    memcpy(hold->name, name.bytes, name.length);
    hold->lock.name = (Text){hold->name, name.length};
    hold->id = lock_id(name);
    const char *end = memrchr(name.bytes, 0, name.length - 1);
    if (end != NULL) {
        hold->parent = find_or_add(locks, text_slice(name, 0, (size_t)(end + 1 - name.bytes)));
        hold->parent->children++;
    }
    table_put(&locks->holds, hold->lock.name, hold);
    return hold;
}

static StoreStatus grant(Store *store, Hold *hold, LockMode mode) {
    if (hold->granted & mode) {
        return STORE_OK;
    }
    StoreStatus status = hold->parent == NULL ? STORE_OK : grant(store, hold->parent, LOCK_SHARED);
    if (status == STORE_OK) {
        status = store->backend->set_lock(store, hold->id, hold->granted, hold->granted | mode);
    }
    if (status == STORE_OK) {
        hold->granted |= mode;
    }
    return status;
}

static StoreStatus trim(Store *store, Hold *hold) {
    Locks *locks = &store->locks;
    const unsigned needed = (hold->lock.count + hold->kept != 0 ? LOCK_EXCLUSIVE : 0) |
                            (hold->children != 0 ? LOCK_SHARED : 0);
    const unsigned before = hold->granted;
    const uint64_t id = hold->id;
    hold->granted &= needed;
    hold->in_surplus = false;
    if (needed == 0) {
        if (hold->parent != NULL && --hold->parent->children == 0) {
            add_surplus(locks, hold->parent);
        }
        table_remove(&locks->holds, hold->lock.name);
        memory_free(hold);
    }
    return (before & ~needed) == 0 ? STORE_OK
                                   : store->backend->set_lock(store, id, before, before & needed);
}

StoreStatus locks_trim(Store *store) {
    Locks *locks = &store->locks;
    StoreStatus status = STORE_OK;
    while (locks->surplus.count != 0 && status == STORE_OK) {
        status = trim(store, locks->surplus.items[--locks->surplus.count]);
    }
    return status;
}

/* Passes released locks on now, unless they can wait for the batch that they guard. */
static StoreStatus pass_on(Store *store) {
    if (store->depth != 0) {
        return store->dirty ? STORE_OK : locks_trim(store);
    }
    if (store->hurry) {
        store->hurry = false;
        return store_yield(store);
    }
    const bool can_wait =
        store->dirty && store->backend->contended != NULL && store->locks.holds.count < MANY_HOLDS;
    return store->locks.surplus.count == 0 || can_wait ? STORE_OK : store_flush(store);
}

static void note_change(Store *store, Hold *hold, bool taken) {
    if (store->depth == 0) {
        hold->lock.count_outside = hold->lock.count;
    } else {
        VECTOR_PUSH(&store->locks.changes, (LockChange){hold, store->depth, taken});
    }
}

StoreStatus store_lock(Store *store, Text name) {
    store->epoch++;
    Hold *hold = find_or_add(&store->locks, name);
    const StoreStatus status = grant(store, hold, LOCK_EXCLUSIVE);
    if (status == STORE_OK) {
        hold->lock.count++;
        note_change(store, hold, true);
        return STORE_OK;
    }
    add_surplus(&store->locks, hold);
    return status == STORE_BUSY && !store->dirty && locks_trim(store) != STORE_OK ? STORE_FAILED
                                                                                  : status;
}

StoreStatus store_cancel_lock(Store *store, Text name) {
    if (store->depth == 0) {
        return store_unlock(store, name);
    }
    Hold *hold = table_get(&store->locks.holds, name);
    if (hold != NULL && hold->lock.count != 0) {
        store->locks.changes.count--;
        hold->lock.count--;
        add_surplus(&store->locks, hold);
    }
    return pass_on(store);
}

static void release(Store *store, Hold *hold) {
    hold->lock.count--;
    note_change(store, hold, false);
    if (store->depth != 0) {
        hold->kept++;
    } else if (hold->lock.count == 0) {
        add_surplus(&store->locks, hold);
    }
}

StoreStatus store_unlock(Store *store, Text name) {
    Hold *hold = table_get(&store->locks.holds, name);
    if (hold == NULL || hold->lock.count == 0) {
        return STORE_OK;
    }
    release(store, hold);
    return pass_on(store);
}

StoreStatus store_unlock_all(Store *store) {
    size_t cursor = 0;
    for (Hold *hold; (hold = table_next(&store->locks.holds, &cursor)) != NULL;) {
        while (hold->lock.count != 0) {
            release(store, hold);
        }
    }
    return pass_on(store);
}

/* Only the holder of the name itself keeps us from sharing its hash. */
StoreStatus store_is_locked(Store *store, Text name) {
    const Hold *hold = table_get(&store->locks.holds, name);
    if (hold != NULL && (hold->granted != 0 || hold->lock.count != 0)) {
        return hold->lock.count != 0 ? STORE_OK : STORE_ABSENT;
    }
    StoreStatus status = store->backend->set_lock(store, lock_id(name), 0, LOCK_SHARED);
    if (status == STORE_OK) {
        status = store->backend->set_lock(store, lock_id(name), LOCK_SHARED, 0);
    }
    return status == STORE_BUSY ? STORE_OK : status == STORE_OK ? STORE_ABSENT : status;
}

const StoreLock *store_find_lock(const Store *store, Text name) {
    const Hold *hold = table_get(&store->locks.holds, name);
    return hold == NULL || hold->lock.count == 0 ? NULL : &hold->lock;
}

const StoreLock *store_next_lock(const Store *store, size_t *cursor) {
    const Hold *hold = table_next(&store->locks.holds, cursor);
    while (hold != NULL && hold->lock.count == 0) {
        hold = table_next(&store->locks.holds, cursor);
    }
    return hold == NULL ? NULL : &hold->lock;
}

void locks_lower_depth(Locks *locks, size_t depth) {
    for (size_t at = locks->changes.count; at != 0 && locks->changes.items[at - 1].depth > depth;) {
        locks->changes.items[--at].depth = depth;
    }
}

void locks_roll_back(Store *store, size_t depth) {
    Locks *locks = &store->locks;
    while (locks->changes.count != 0 && VECTOR_LAST(&locks->changes).depth > depth) {
        const LockChange change = locks->changes.items[--locks->changes.count];
        if (change.taken) {
            change.hold->lock.count--;
            add_surplus(locks, change.hold);
        } else {
            change.hold->lock.count++;
            change.hold->kept--;
        }
    }
}

StoreStatus locks_end_transaction(Store *store) {
    Locks *locks = &store->locks;
    while (locks->changes.count != 0) {
        Hold *hold = locks->changes.items[--locks->changes.count].hold;
        hold->kept = 0;
        hold->lock.count_outside = hold->lock.count;
        add_surplus(locks, hold);
    }
    return pass_on(store);
}

/* The holds stay until the next trim, since a caller may be looking at one. */
void locks_forget(Locks *locks) {
    size_t cursor = 0;
    for (Hold *hold; (hold = table_next(&locks->holds, &cursor)) != NULL;) {
        hold->lock.count = hold->lock.count_outside = hold->kept = 0;
        hold->granted = 0;
        add_surplus(locks, hold);
    }
    locks->changes.count = 0;
}

void locks_free(Locks *locks) {
    size_t cursor = 0;
    for (Hold *hold; (hold = table_next(&locks->holds, &cursor)) != NULL;) {
        memory_free(hold);
    }
    table_free(&locks->holds);
    VECTOR_FREE(&locks->surplus);
    VECTOR_FREE(&locks->changes);
}
