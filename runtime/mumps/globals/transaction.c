/* TSTART, TCOMMIT, TROLLBACK and TRESTART. The store keeps the globals and the locks; this file
 * keeps the rest of what a restart restores. */
#include "runtime/mumps/globals/database.h"

#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/number.h"

enum {
    /* After this many restarts a transaction keeps other writers out, so that it must succeed. */
    OPTIMISTIC_RESTARTS = 3,
    /* A transaction that cannot restart keeps them out through waits that add up to this. */
    SHORT_WAIT_MILLISECONDS = 250
};

typedef enum Restartability {
    RESTART_NEVER,
    RESTART_WITH_NAMES,
    RESTART_WITH_ALL
} Restartability;

size_t globals_transaction_level(const MumpsGlobals *globals) {
    return store_depth(globals->home.store);
}

static void forbid_restart(Transaction *transaction) {
    if (transaction->checkpoint != NULL) {
        vm_checkpoint_free(transaction->checkpoint);
        transaction->checkpoint = NULL;
    }
}

static void drop_locals(Transaction *transaction, size_t kept) {
    while (transaction->locals.count > kept) {
        value_release(transaction->locals.items[--transaction->locals.count]);
    }
}

void transaction_clear(Transaction *transaction) {
    forbid_restart(transaction);
    drop_locals(transaction, 0);
    transaction->restarts = 0;
    transaction->milliseconds_waited = 0;
}

static void begin_outermost(MumpsGlobals *globals) {
    const Transaction *transaction = &globals->transaction;
    const bool optimistic =
        transaction->checkpoint != NULL && transaction->restarts < OPTIMISTIC_RESTARTS;
    store_begin(globals->home.store, optimistic ? ISOLATION_SERIAL : ISOLATION_EXCLUSIVE);
}

bool transaction_outlasts_wait(MumpsGlobals *globals, int64_t milliseconds) {
    Transaction *transaction = &globals->transaction;
    if (globals_transaction_level(globals) == 0 || milliseconds < 0) {
        return false;
    }
    if (transaction->checkpoint != NULL) {
        return transaction->restarts >= OPTIMISTIC_RESTARTS;
    }
    if (milliseconds > SHORT_WAIT_MILLISECONDS - transaction->milliseconds_waited) {
        return false;
    }
    transaction->milliseconds_waited += milliseconds + 1;
    return true;
}

static bool is_batch(const Value *identifier) {
    if (!value_is_string(identifier)) {
        return false;
    }
    const Text text = string_text(identifier);
    return text_equal(text, TEXT("BATCH")) || text_equal_ignoring_case(text, TEXT("BATCH")) ||
           text_equal_ignoring_case(text, TEXT("BA"));
}

static Frame *owning_frame(const Vm *vm) {
    Frame *frame = vm->frame;
    while (frame->kind == FRAME_INLINE) {
        frame--;
    }
    return frame;
}

NATIVE(transaction_start) {
    MumpsGlobals *globals = globals_of(vm);
    Transaction *transaction = &globals->transaction;
    const Restartability restartability = (Restartability)mumps_integer(vm, in[0]);
    const size_t level = globals_transaction_level(globals);
    if (level == LIMIT_TRANSACTION_LEVEL) {
        vm_raise(vm, "ZTPTOODEEP", "transactions cannot nest more than %d deep",
                 LIMIT_TRANSACTION_LEVEL);
    }
    Frame *frame = owning_frame(vm);
    frame->watched = true;
    transaction->frame_levels[level] = frame->level;
    if (level == 0 && restartability != RESTART_NEVER) {
        transaction->checkpoint = vm_checkpoint(vm);
        transaction->frame = frame;
        transaction->frame_call = frame->call;
        transaction->flag = vm->flag;
        place_copy(&transaction->reference, &globals->reference);
    }
    if (transaction->checkpoint != NULL && (restartability == RESTART_WITH_ALL || count > 2)) {
        const Value saved = count > 2 ? locals_save(vm, in + 2, count - 2) : locals_save_all(vm);
        VECTOR_PUSH(&transaction->locals, saved);
    }
    if (level == 0) {
        transaction->outermost_locals = transaction->locals.count;
        transaction->batched = is_batch(in[1]);
        begin_outermost(globals);
    } else {
        store_begin(globals->home.store, ISOLATION_SERIAL);
    }
    return value_undefined();
}

static size_t require_transaction(Vm *vm, const char *command) {
    const size_t level = globals_transaction_level(globals_of(vm));
    if (level == 0) {
        vm_raise(vm, "M44", "%s needs an open transaction", command);
    }
    return level;
}

NATIVE(transaction_commit) {
    MumpsGlobals *globals = globals_of(vm);
    Store *store = globals->home.store;
    require_transaction(vm, "TCOMMIT");
    StoreStatus status;
    int64_t since = 0;
    do {
        status = store_commit(store);
        if (store_depth(store) == 0) {
            transaction_clear(&globals->transaction);
        }
    } while (!database_done(globals, store, status, &since));
    if (store_depth(store) == 0 && !globals->transaction.batched) {
        database_check(globals, store, store_flush(store));
    }
    return value_undefined();
}

static void roll_back(MumpsGlobals *globals, size_t level) {
    if (level == 0) {
        transaction_clear(&globals->transaction);
    }
    globals_set_reference(globals->mumps->vm, NULL);
    database_check(globals, globals->home.store, store_rollback(globals->home.store, level));
}

NATIVE(transaction_rollback) {
    const int64_t level = (int64_t)require_transaction(vm, "TROLLBACK");
    const int64_t asked =
        count == 0 || in[0]->tag == VALUE_UNDEFINED ? 0 : mumps_integer(vm, in[0]);
    const int64_t target = asked < 0 ? level + asked : asked;
    if (target < 0 || target > level) {
        vm_raise(vm, "ZINVROLLBKLVL", "cannot roll back to level %lld when $TLEVEL is %lld",
                 (long long)target, (long long)level);
    }
    if (target != level) {
        roll_back(globals_of(vm), (size_t)target);
    }
    return value_undefined();
}

/* A run that fails, as at a prompt, ends its frames without telling us. */
static bool can_restart(const Vm *vm, const Transaction *transaction) {
    return transaction->checkpoint != NULL && transaction->frame <= vm->frame &&
           transaction->frame->watched && transaction->frame->call == transaction->frame_call;
}

static _Noreturn void restart(MumpsGlobals *globals) {
    Vm *vm = globals->mumps->vm;
    Transaction *transaction = &globals->transaction;
    const StoreStatus status = store_rollback(globals->home.store, 0);
    if (status != STORE_OK) {
        transaction_clear(transaction);
        database_check(globals, globals->home.store, status);
    }
    vm_restore(vm, transaction->checkpoint);
    for (size_t at = transaction->locals.count; at-- != 0;) {
        locals_restore(vm, &transaction->locals.items[at]);
    }
    drop_locals(transaction, transaction->outermost_locals);
    vm->flag = transaction->flag;
    place_copy(&globals->reference, &transaction->reference);
    transaction->restarts++;
    begin_outermost(globals);
    vm_resume(vm);
}

NATIVE(transaction_restart) {
    MumpsGlobals *globals = globals_of(vm);
    require_transaction(vm, "TRESTART");
    if (!can_restart(vm, &globals->transaction)) {
        vm_raise(vm, "M27", "this transaction cannot restart: its TSTART has no restart argument");
    }
    restart(globals);
}

void transaction_conflict(MumpsGlobals *globals) {
    Vm *vm = globals->mumps->vm;
    if (can_restart(vm, &globals->transaction)) {
        restart(globals);
    }
    vm_raise(
        vm, "M27",
        "another process changed what this transaction had read while it waited, and it cannot "
        "restart; roll it back, or give its TSTART a restart argument");
}

/* Gives whether the frame had started a transaction that is still open. */
static bool abandon(Vm *vm, const Frame *frame) {
    MumpsGlobals *globals = globals_of(vm);
    Transaction *transaction = &globals->transaction;
    bool abandoned = false;
    for (size_t level = globals_transaction_level(globals); level-- != 0;) {
        if (transaction->frame_levels[level] == frame->level && frame->kind != FRAME_INLINE) {
            transaction->frame_levels[level] = UINT32_MAX;
            abandoned = true;
            if (level == 0) {
                forbid_restart(transaction);
            }
        }
    }
    return abandoned;
}

void globals_frame_abandoned(Vm *vm, const Frame *frame) {
    abandon(vm, frame);
}

void globals_frame_returned(Vm *vm, const Frame *frame) {
    /* A transaction may span the lines typed at a prompt, and the end of a program undoes it. */
    if (abandon(vm, frame) && !frame->is_first) {
        vm_raise(vm, "M42", "QUIT left a transaction open that was started at this level");
    }
}

NATIVE(transaction_level) {
    return value_integer((int64_t)globals_transaction_level(globals_of(vm)));
}

NATIVE(transaction_restarts) {
    return value_integer(globals_of(vm)->transaction.restarts);
}
