/* The store on PostgreSQL: the table patois_nodes, whose row with the empty key holds the format.
 *
 * The connection is always in pipeline mode. Statements are queued, and an exchange sends them all
 * and waits for the answers: one round trip, and outside a transaction one atomic commit. Puts wait
 * in a buffer and travel with the next exchange, as two arrays. Reads fetch a window of rows, which
 * grows while a scan uses it up. */
#ifndef PATOIS_STORE_POSTGRESQL_POSTGRESQL_H
#define PATOIS_STORE_POSTGRESQL_POSTGRESQL_H

#include "runtime/store/backend.h"
#include "runtime/store/write_buffer.h"

#include <libpq-fe.h>

#define LIBPQ_FUNCTIONS(FUNCTION)                                                                  \
    FUNCTION(PQclear)                                                                              \
    FUNCTION(PQconnectdbParams)                                                                    \
    FUNCTION(PQconninfoFree)                                                                       \
    FUNCTION(PQconninfoParse)                                                                      \
    FUNCTION(PQenterPipelineMode)                                                                  \
    FUNCTION(PQerrorMessage)                                                                       \
    FUNCTION(PQexec)                                                                               \
    FUNCTION(PQexitPipelineMode)                                                                   \
    FUNCTION(PQfinish)                                                                             \
    FUNCTION(PQgetResult)                                                                          \
    FUNCTION(PQgetisnull)                                                                          \
    FUNCTION(PQgetlength)                                                                          \
    FUNCTION(PQgetvalue)                                                                           \
    FUNCTION(PQntuples)                                                                            \
    FUNCTION(PQpipelineSync)                                                                       \
    FUNCTION(PQputCopyData)                                                                        \
    FUNCTION(PQputCopyEnd)                                                                         \
    FUNCTION(PQresultErrorField)                                                                   \
    FUNCTION(PQresultStatus)                                                                       \
    FUNCTION(PQsendPrepare)                                                                        \
    FUNCTION(PQsendQueryPrepared)                                                                  \
    FUNCTION(PQsetNoticeProcessor)                                                                 \
    FUNCTION(PQstatus)                                                                             \
    FUNCTION(PQtransactionStatus)

typedef struct Libpq {
#define FUNCTION(name) __typeof__(name) *(name);
    LIBPQ_FUNCTIONS(FUNCTION)
#undef FUNCTION
} Libpq;

typedef enum Statement {
    STATEMENT_NONE,
    STATEMENT_GET,
    STATEMENT_FORWARD,
    STATEMENT_BACKWARD,
    STATEMENT_ANY_BETWEEN,
    STATEMENT_COUNT_KEYS,
    STATEMENT_PUT_ALL,
    STATEMENT_INSERT,
    STATEMENT_REPLACE,
    STATEMENT_REMOVE,
    STATEMENT_BEGIN,
    STATEMENT_BEGIN_SNAPSHOT,
    STATEMENT_EXCLUDE_WRITERS,
    STATEMENT_COMMIT,
    STATEMENT_ROLLBACK,
    STATEMENT_SAVEPOINT,
    STATEMENT_RELEASE,
    STATEMENT_ROLLBACK_TO,
    STATEMENT_LOCK,
    STATEMENT_LOCK_SHARED,
    STATEMENT_UNLOCK,
    STATEMENT_UNLOCK_SHARED,
    STATEMENT_COUNT
} Statement;

/* Parameters are in binary form. */
typedef struct Request {
    Statement statement;
    Text parameters[3];
} Request;

/* Rows that were read ahead: every key from `origin` on in one direction, as far as they go. */
typedef struct Window {
    PGresult *rows;
    bool valid;
    Direction direction;
    Buffer origin;
    int count;
    int limit; /* with fewer rows than this, there are no more */
    int used;  /* the row that was found last */
    uint64_t epoch;
    int64_t fetched;
} Window;

typedef struct Postgresql {
    Store store;
    char *url;
    Libpq libpq;
    PGconn *connection; /* or NULL */
    bool broken;        /* a statement could not be queued */
    bool committing;    /* the queued statements would make updates permanent */
    PGresult *result;   /* of the last statement of the latest exchange */
    size_t depth;
    bool bulk;
    WriteBuffer pending;
    Buffer keys;
    Buffer values;
    Window window;
    Buffer missed;      /* the key of the last get that no window had */
    unsigned ascending; /* how many such keys in a row were above the one before */
} Postgresql;

/* connection.c */

/* Does nothing if there is a connection. */
StoreStatus postgresql_connect(Postgresql *postgresql);
void postgresql_disconnect(Postgresql *postgresql);

/* Reports the error in `result`, or else the connection's. One that is lost is closed, and the
 * next access makes another. */
StoreStatus postgresql_fail(Postgresql *postgresql, const PGresult *result, bool lost);

/* exchange.c */

void postgresql_queue(Postgresql *postgresql, const Request *request);

/* Sends what is queued. After an error the server has no transaction. */
StoreStatus postgresql_await(Postgresql *postgresql);

StoreStatus postgresql_prepare(Postgresql *postgresql);

/* Sends the pending puts and then the request, and leaves its answer in `result`. */
StoreStatus postgresql_exchange(Postgresql *postgresql, const Request *request);

/* Sends the pending puts of a bulk load. */
StoreStatus postgresql_copy(Postgresql *postgresql);

Text postgresql_field(const Postgresql *postgresql, const PGresult *result, int row, int column);

/* window.c */

StoreStatus postgresql_get(Store *store, Text key, Text *value);
StoreStatus postgresql_seek(Store *store, Text key, size_t scope, Direction direction, Text *found);

/* Call it when this key changes. */
void window_note_put(Postgresql *postgresql, Text key);

#endif
