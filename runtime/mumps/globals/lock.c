/* LOCK. A lock's name is a key, whose first part is the name as written: "^A", "A" or "^|env|A".
 * The store that the environment names keeps the lock, under the name without it. */
#include "runtime/mumps/globals/database.h"

#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/export.h"
#include "runtime/mumps/values/number.h"

#include <stdlib.h>

Value globals_lock_name(Vm *vm, const GlobalNode *node) {
    const Text name = string_text(node->name);
    if (text_is(name, "^")) {
        vm_raise(vm, "ZLKNAMEXPECTED", "LOCK cannot take a naked reference");
    }
    Key key;
    bool fits = key_start(&key, name);
    for (size_t at = 0; fits && at < node->count; at++) {
        fits = key_append(&key, node->subscripts[at]);
    }
    if (!fits) {
        raise_key_too_long(vm, TEXT("a lock"));
    }
    return string_from_text(key_text(&key));
}

NATIVE(lock_name) {
    return globals_lock_name(vm, &(GlobalNode){in[0], in + 1, count - 1});
}

/* The name within its store lasts until the next call. */
static Store *find_lock(MumpsGlobals *globals, const Value *lock, Text *name) {
    *name = string_text(lock);
    const bool global = name->bytes[0] == '^';
    if (LIKELY(name->bytes[global] != '|')) {
        return globals->home.store;
    }
    Text subscripts = *name;
    Text environment;
    const Text plain = database_split_name(key_take_name(&subscripts), &environment);
    Store *store = database_environment(globals, environment)->store;
    globals->text.length = 0;
    buffer_format(&globals->text, "%s%.*s%c", global ? "^" : "", TEXT_ARGUMENTS(plain), 0);
    buffer_append(&globals->text, subscripts);
    *name = buffer_text(&globals->text);
    return store;
}

/* Takes all the locks, and gives NULL; or takes none, and gives the store where one is held. */
static Store *try_locks(MumpsGlobals *globals, Value *const *locks, size_t count) {
    Text name;
    for (size_t at = 0; at < count; at++) {
        /* An unknown environment must raise its error before anything is taken. */
        find_lock(globals, locks[at], &name);
    }
    for (size_t taken = 0; taken < count; taken++) {
        Store *store = find_lock(globals, locks[taken], &name);
        const StoreStatus status = store_lock(store, name);
        if (status != STORE_OK) {
            while (taken-- != 0) {
                Store *holder = find_lock(globals, locks[taken], &name);
                database_check(globals, holder, store_cancel_lock(holder, name));
            }
            database_check(globals, store, status);
            return store;
        }
    }
    return NULL;
}

/* In microseconds. */
static int64_t patience_of(Vm *vm, const Value *seconds) {
    const int64_t for_ever = INT64_MAX / 2;
    if (seconds->tag == VALUE_UNDEFINED) {
        return for_ever;
    }
    const Value number = mumps_number(vm, seconds);
    const int64_t whole = number_truncate(number);
    return whole >= INT32_MAX ? for_ever
           : whole < 0        ? 0
                       : number_truncate(number_multiply(vm, number, value_integer(1000000)));
}

NATIVE(lock_acquire) {
    MumpsGlobals *globals = globals_of(vm);
    const int64_t patience = patience_of(vm, in[0]);
    database_keep_polling(globals);
    for (int64_t since = 0;;) {
        Store *store = try_locks(globals, in + 1, count - 1);
        if (store == NULL || patience <= (since == 0 ? 0 : store_clock() - since)) {
            return value_integer(store == NULL);
        }
        if (since == 0) {
            devices_flush(vm);
        }
        database_recover(globals, store, STORE_BUSY, &since);
    }
}

static void reject_older_lock(Vm *vm) {
    vm_raise(vm, "M41", "a transaction cannot release a lock that was taken before it started");
}

/* Only a transaction that can restart must leave older locks alone, except on GT.M. */
static bool guards_locks(const MumpsGlobals *globals) {
    return globals->transaction.checkpoint != NULL ||
           (globals->mumps->settings.gtm && store_depth(globals->home.store) != 0);
}

NATIVE(lock_release) {
    MumpsGlobals *globals = globals_of(vm);
    for (size_t at = 0; at < count; at++) {
        Text name;
        Store *store = find_lock(globals, in[at], &name);
        if (guards_locks(globals) && store == globals->home.store) {
            const StoreLock *lock = store_find_lock(store, name);
            if (lock != NULL && lock->count <= lock->count_outside) {
                reject_older_lock(vm);
            }
        }
        database_check(globals, store, store_unlock(store, name));
    }
    return value_undefined();
}

NATIVE(lock_release_all) {
    MumpsGlobals *globals = globals_of(vm);
    size_t cursor = 0;
    const StoreLock *lock;
    while (guards_locks(globals) &&
           (lock = store_next_lock(globals->home.store, &cursor)) != NULL) {
        if (lock->count_outside != 0) {
            reject_older_lock(vm);
        }
    }
    for (size_t at = 0; at < globals->databases.count; at++) {
        Store *store = globals->databases.items[at].store;
        database_check(globals, store, store_unlock_all(store));
    }
    return value_undefined();
}

bool globals_is_locked(Vm *vm, Text name) {
    MumpsGlobals *globals = globals_of(vm);
    const bool global = text_starts_with(name, TEXT("^"));
    Buffer *text = &globals->text;
    text->length = 0;
    buffer_repeat(text, '^', !global);
    buffer_append(text, name);
    Key key;
    if (export_parse_reference(buffer_text(text), globals->mumps->settings.utf8, &key) != NULL) {
        return false;
    }
    text->length = global;
    buffer_append(text, key_text(&key));
    const StoreStatus status = store_is_locked(globals->home.store, buffer_text(text));
    database_check(globals, globals->home.store, status);
    return status == STORE_OK;
}

static int compare_locks(const void *left, const void *right) {
    return text_compare((*(const StoreLock *const *)left)->name,
                        (*(const StoreLock *const *)right)->name);
}

size_t globals_held_lock(const MumpsGlobals *globals, size_t index, Buffer *name) {
    VECTOR(const StoreLock *) locks = {0};
    size_t cursor = 0;
    for (const StoreLock *lock; (lock = store_next_lock(globals->home.store, &cursor)) != NULL;) {
        VECTOR_PUSH(&locks, lock);
    }
    size_t count = 0;
    if (index < locks.count) {
        qsort((void *)locks.items, locks.count, sizeof *locks.items, compare_locks);
        Text key = locks.items[index]->name;
        buffer_append(name, key_take_name(&key));
        key_quote_subscripts(name, key, globals_quote_style(globals));
        count = locks.items[index]->count;
    }
    VECTOR_FREE(&locks);
    return count;
}
