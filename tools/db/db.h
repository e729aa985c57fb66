/* The actions of `patois db`. Each returns an exit status, after printing any error. */
#ifndef PATOIS_TOOLS_DB_DB_H
#define PATOIS_TOOLS_DB_DB_H

#include "runtime/store/store.h"
#include "tools/arguments.h"

typedef struct DbCall {
    const Arguments *arguments;
    const char *const *operands; /* after the action's name */
    size_t count;
    const char *location;
    Store *store;
    bool utf8;
} DbCall;

int db_load(const DbCall *call);
int db_dump(const DbCall *call);
int db_verify(const DbCall *call);
int db_backup(const DbCall *call);

/* Prints why the store gave STORE_FAILED, or for STORE_ABSENT that there is no database. */
int db_failure(const DbCall *call, StoreStatus status);

#endif
