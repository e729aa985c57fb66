/* The process's databases: finding them, committing to them, and waiting for them. */
#include "runtime/mumps/globals/database.h"

#include "runtime/base/file.h"
#include "runtime/mumps/values/number.h"

/* Appends a name that is the same for every path to one file, even if that does not exist yet.
 * False if its folder does not exist either. */
static bool identify(Buffer *out, const char *location) {
    char resolved[PATH_MAX];
    const bool found = store_is_url(location) || file_resolve(location, resolved);
    if (found) {
        buffer_append_string(out, store_is_url(location) ? location : resolved);
    }
    return found;
}

static Store *add_database(MumpsGlobals *globals, const char *location) {
    const Database database = {memory_copy_string(location),
                               store_new(location, globals->mumps->settings.sync)};
    VECTOR_PUSH(&globals->databases, database);
    return database.store;
}

MumpsGlobals *globals_new(Mumps *mumps) {
    MumpsGlobals *globals = memory_allocate_zeroed(1, sizeof *globals);
    globals->mumps = mumps;
    globals->home = (Environment){string_empty(), add_database(globals, mumps->settings.database)};
    globals->reference.environment = &globals->home;
    return globals;
}

void globals_free(MumpsGlobals *globals) {
    if (globals == NULL) {
        return;
    }
    ticker_stop(&globals->ticker);
    transaction_clear(&globals->transaction);
    VECTOR_FREE(&globals->transaction.locals);
    for (size_t at = 0; at < globals->environments.count; at++) {
        value_release(globals->environments.items[at]->name);
        memory_free(globals->environments.items[at]);
    }
    for (size_t at = 0; at < globals->databases.count; at++) {
        store_free(globals->databases.items[at].store);
        memory_free(globals->databases.items[at].location);
    }
    VECTOR_FREE(&globals->environments);
    VECTOR_FREE(&globals->databases);
    buffer_free(&globals->text);
    memory_free(globals);
}

/* Environments */

Value globals_qualify(Vm *vm, const Value *environment, const Value *name) {
    NumberText space;
    const Text text = mumps_text(environment, &space);
    if (text.length == 0) {
        return value_copy(name);
    }
    if (text.length >= PATH_MAX || memchr(text.bytes, 0, text.length) != NULL) {
        vm_raise(vm, "M26", "an environment must be a database's path or URL");
    }
    Text ignored;
    const Text plain = string_text(name);
    Value result = string_from_text(text_starts_with(plain, TEXT("^")) ? TEXT("^|") : TEXT("|"));
    string_append(&result, text);
    string_append(&result, TEXT("|"));
    string_append(&result, database_split_name(plain, &ignored));
    return result;
}

Text database_split_name(Text name, Text *environment) {
    name = text_slice(name, text_starts_with(name, TEXT("^")), name.length);
    *environment = TEXT("");
    const char *end = name.length < 2 ? NULL : memrchr(name.bytes + 1, '|', name.length - 1);
    if (end == NULL) {
        return name;
    }
    *environment = text_slice(name, 1, (size_t)(end - name.bytes));
    return text_slice(name, environment->length + 2, name.length);
}

/* NULL if there is no such folder. */
static Store *find_store(MumpsGlobals *globals, const char *location) {
    Buffer wanted = {0};
    Buffer known = {0};
    Store *store = NULL;
    const bool possible = identify(&wanted, location);
    for (size_t at = 0; possible && store == NULL && at < globals->databases.count; at++) {
        known.length = 0;
        identify(&known, globals->databases.items[at].location);
        if (text_equal(buffer_text(&known), buffer_text(&wanted))) {
            store = globals->databases.items[at].store;
        }
    }
    if (possible && store == NULL) {
        store = add_database(globals, buffer_string(&wanted));
    }
    buffer_free(&wanted);
    buffer_free(&known);
    return store;
}

const Environment *database_environment(MumpsGlobals *globals, Text name) {
    if (name.length == 0) {
        return &globals->home;
    }
    for (size_t at = 0; at < globals->environments.count; at++) {
        if (text_equal(string_text(&globals->environments.items[at]->name), name)) {
            return globals->environments.items[at];
        }
    }
    Vm *vm = globals->mumps->vm;
    if (globals->mumps->settings.restricted) {
        vm_raise(vm, "ZRESTRICTEDOP", "a restricted program cannot name another database");
    }
    if (globals->environments.count == LIMIT_DATABASES) {
        vm_raise(vm, "M26", "a process cannot name more than %d environments", LIMIT_DATABASES);
    }
    globals->text.length = 0;
    buffer_append(&globals->text, name);
    Store *store = find_store(globals, buffer_string(&globals->text));
    if (store == NULL) {
        vm_raise(vm, "M26", "there is no database %.*s", TEXT_ARGUMENTS(name));
    }
    Environment *environment = memory_allocate(sizeof *environment);
    *environment = (Environment){string_from_text(name), store};
    VECTOR_PUSH(&globals->environments, environment);
    return environment;
}

void database_require(MumpsGlobals *globals, const Place *place) {
    Store *store = place->environment->store;
    const StoreStatus status = store == globals->home.store ? STORE_OK : store_exists(store);
    database_check(globals, store, status);
    if (status == STORE_ABSENT) {
        const Text name = string_text(&place->environment->name);
        vm_raise(globals->mumps->vm, "M26", "there is no database %.*s", TEXT_ARGUMENTS(name));
    }
}

/* Commits */

/* Output that is still in its buffer may report updates that have just been lost. */
static const char *explain_failure(MumpsGlobals *globals, Store *store) {
    if (store_take_loss(store)) {
        vm_output(globals->mumps->vm)->pending.length = 0;
    }
    return store_error(store);
}

/* NULL, or the first failure. */
static const char *for_each_store(MumpsGlobals *globals, StoreStatus (*action)(Store *store)) {
    const char *problem = NULL;
    for (size_t at = 0; at < globals->databases.count; at++) {
        Store *store = globals->databases.items[at].store;
        if (action(store) == STORE_FAILED) {
            const char *failure = explain_failure(globals, store);
            problem = problem == NULL ? failure : problem;
        }
    }
    return problem;
}

static void raise_if(Vm *vm, const char *problem) {
    if (problem != NULL) {
        vm_raise(vm, GLOBALS_ERROR, "%s", problem);
    }
}

const char *globals_commit(MumpsGlobals *globals) {
    return for_each_store(globals, store_publish);
}

static StoreStatus finish_store(Store *store) {
    StoreStatus status = store_rollback(store, 0);
    status = status != STORE_OK ? status : store_pause(store);
    return status != STORE_OK ? status : store_unlock_all(store);
}

const char *globals_finish(MumpsGlobals *globals) {
    ticker_stop(&globals->ticker);
    transaction_clear(&globals->transaction);
    return for_each_store(globals, finish_store);
}

void globals_before_wait(Vm *vm, int64_t milliseconds) {
    MumpsGlobals *globals = globals_of(vm);
    const bool hold_on = transaction_outlasts_wait(globals, milliseconds);
    raise_if(vm, for_each_store(globals, hold_on ? store_flush : store_pause));
}

void globals_poll(Vm *vm) {
    MumpsGlobals *globals = globals_of(vm);
    if (!ticker_take(&globals->ticker)) {
        return;
    }
    for (size_t at = 0; at < globals->databases.count; at++) {
        Store *store = globals->databases.items[at].store;
        const StoreStatus status = store_poll(store);
        if (status != STORE_OK) {
            ticker_arm(&globals->ticker, vm_interrupt);
        }
        if (status == STORE_FAILED) {
            raise_if(vm, explain_failure(globals, store));
        }
    }
}

void database_check(MumpsGlobals *globals, Store *store, StoreStatus status) {
    if (status == STORE_CONFLICT) {
        transaction_conflict(globals);
    }
    if (status == STORE_FAILED) {
        raise_if(globals->mumps->vm, explain_failure(globals, store));
    }
}

/* An interrupt may run M code, but the access in hand still needs its key. */
void database_take_interrupts(MumpsGlobals *globals) {
    Vm *vm = globals->mumps->vm;
    Place reference;
    place_copy(&reference, &globals->reference);
    vm->language->poll(vm);
    place_copy(&globals->reference, &reference);
}

void database_recover(MumpsGlobals *globals, Store *store, StoreStatus status, int64_t *since) {
    Vm *vm = globals->mumps->vm;
    database_check(globals, store, status);
    if (*since == 0) {
        *since = store_clock();
        raise_if(vm, for_each_store(globals, store_pause));
    }
    store_wait(store, store_clock() - *since);
    database_take_interrupts(globals);
}
