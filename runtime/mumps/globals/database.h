/* What the files of this folder share: the process's databases, and the way to reach them.
 *
 * Every access first encodes its node into `reference`, which is thus both the key of the access
 * and, for the next one, the naked indicator. */
#ifndef PATOIS_MUMPS_GLOBALS_DATABASE_H
#define PATOIS_MUMPS_GLOBALS_DATABASE_H

#include "runtime/base/vector.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/globals/key_cache.h"
#include "runtime/store/ticker.h"
#include "runtime/vm/vm.h"

enum {
    /* Transactions inside one another. GT.M allows 126. */
    LIMIT_TRANSACTION_LEVEL = 255,
    /* Databases that one process names. */
    LIMIT_DATABASES = 64
};

/* A database as an extended reference names it. Several may share a store. */
typedef struct Environment {
    Value name; /* a string; empty for the default */
    Store *store;
} Environment;

typedef struct Database {
    char *location;
    Store *store;
} Database;

typedef struct Place {
    const Environment *environment;
    bool unusual; /* it has an environment, or may have an empty subscript before the last */
    Key key;      /* empty if there is no reference */
} Place;

typedef struct Transaction {
    /* For each level, the level of the frame that started it; UINT32_MAX once that has ended. */
    uint32_t frame_levels[LIMIT_TRANSACTION_LEVEL];
    bool batched;
    unsigned restarts;
    int64_t milliseconds_waited;
    /* What a restart goes back to. */
    Checkpoint *checkpoint; /* NULL if it cannot restart */
    const Frame *frame;
    const Word *frame_call;
    bool flag;
    VECTOR(Value) locals;    /* saved by each TSTART */
    size_t outermost_locals; /* how many of them the outermost saved */
    Place reference;
} Transaction;

struct MumpsGlobals {
    Mumps *mumps;
    Environment home;
    VECTOR(Environment *) environments; /* the others */
    VECTOR(Database) databases;         /* the default one first */
    Ticker ticker;
    Buffer text;
    KeyCache key_cache;
    Transaction transaction;
    Place reference;
};

static inline MumpsGlobals *globals_of(const Vm *vm) {
    return mumps_state(vm)->globals;
}

/* database.c */

/* Splits "^|environment|A", "^A" or "A". The environment is empty if there is none. */
Text database_split_name(Text name, Text *environment);

const Environment *database_environment(MumpsGlobals *globals, Text name);

/* Raises M26 if the place is in a database, not the default one, that does not exist. */
void database_require(MumpsGlobals *globals, const Place *place);

/* Deals with a status beyond STORE_ABSENT. It returns only after STORE_BUSY, when it is time to
 * try again. *since starts at 0. */
void database_recover(MumpsGlobals *globals, Store *store, StoreStatus status, int64_t *since);

/* For an operation that takes long: lets the timer commit, and Ctrl-C and Ctrl-Z act. */
void database_take_interrupts(MumpsGlobals *globals);

/* For a call that cannot be busy. */
void database_check(MumpsGlobals *globals, Store *store, StoreStatus status);

/* Follows every use of a store. */
static inline void database_keep_polling(MumpsGlobals *globals) {
    if (UNLIKELY(!globals->ticker.armed)) {
        ticker_arm(&globals->ticker, vm_interrupt);
    }
}

/* Whether the call that gave this status is done. Otherwise it must be made again. */
static inline bool database_done(MumpsGlobals *globals, Store *store, StoreStatus status,
                                 int64_t *since) {
    database_keep_polling(globals);
    if (LIKELY(status <= STORE_ABSENT)) {
        return true;
    }
    database_recover(globals, store, status, since);
    return false;
}

/* access.c */

typedef enum Access {
    ACCESS_READ,
    ACCESS_WRITE,
    ACCESS_SEARCH, /* a read whose last subscript may be empty */
    ACCESS_NONE    /* any may be */
} Access;

/* Makes the place, which holds the naked indicator, that of the node. */
void place_locate(MumpsGlobals *globals, Place *place, const GlobalNode *node, Access access);

static inline void place_copy(Place *to, const Place *from) {
    to->environment = from->environment;
    to->unusual = from->unusual;
    key_copy(&to->key, &from->key);
}

/* Each gives whether there is one. */
bool place_get(MumpsGlobals *globals, const Place *place, Text *value);
bool place_seek(MumpsGlobals *globals, Store *store, Text key, size_t scope, Direction direction,
                Text *found);
bool place_next(MumpsGlobals *globals, Place *place, size_t scope, Text *found);

int place_data(MumpsGlobals *globals, Place *place);
void place_put(MumpsGlobals *globals, const Place *place, Text value);

/* Appends a key as $NAME would. */
void place_quote(const MumpsGlobals *globals, Buffer *out, const Environment *environment,
                 Text key);
QuoteStyle globals_quote_style(const MumpsGlobals *globals);

_Noreturn void raise_key_too_long(Vm *vm, Text name);

/* transaction.c */

/* Restarts the transaction, or raises an error if it cannot. */
_Noreturn void transaction_conflict(MumpsGlobals *globals);

/* Whether the transaction should keep others from writing through a wait of this length. */
bool transaction_outlasts_wait(MumpsGlobals *globals, int64_t milliseconds);

void transaction_clear(Transaction *transaction);

#endif
