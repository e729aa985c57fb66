/* Reaching the server, and saying what went wrong without giving a password away. */
#include "runtime/store/postgresql/postgresql.h"

#include "runtime/base/library.h"

#include <stdlib.h>

#define UNDEFINED_TABLE "42P01"

#define READ_FORMAT "SELECT encode(value, 'escape') FROM patois_nodes WHERE key = ''"

/* The lock keeps two first users from both creating the table. No name's lock has that number. */
#define CREATE_TABLE                                                                               \
    "SELECT pg_advisory_xact_lock(1, 1);"                                                          \
    "CREATE TABLE IF NOT EXISTS patois_nodes (key bytea PRIMARY KEY, value bytea NOT NULL);"       \
    "INSERT INTO patois_nodes VALUES ('', '" STORE_FORMAT "') ON CONFLICT DO NOTHING;"

/* The planner must not trust the statistics of a table that was empty a moment ago. */
#define SETTINGS                                                                                   \
    "SET default_transaction_isolation = 'read committed';"                                        \
    "SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off;"                        \
    "SET plan_cache_mode = force_generic_plan;"

static const char *load_libpq(Libpq *libpq) {
#define FUNCTION(name) LIBRARY_SYMBOL(libpq->name, name),
    const LibrarySymbol symbols[] = {LIBPQ_FUNCTIONS(FUNCTION)};
#undef FUNCTION
    return library_load("libpq.so.5", symbols, COUNT_OF(symbols));
}

static const char *option_value(const PQconninfoOption *options, const char *keyword) {
    while (options->keyword != NULL && strcmp(options->keyword, keyword) != 0) {
        options++;
    }
    return options->keyword == NULL || options->val == NULL ? "" : options->val;
}

/* Names the store by its host, port and database. A password with a bare @ or / would spill into
 * those, and from there into libpq's messages, so such a URL is refused. */
static bool name_store(Postgresql *postgresql) {
    PQconninfoOption *options = postgresql->libpq.PQconninfoParse(postgresql->url, NULL);
    if (options == NULL) {
        return false;
    }
    const char *port = option_value(options, "port");
    Buffer name = {0};
    buffer_format(&name, "postgresql://%s%s%s/%s", option_value(options, "host"),
                  port[0] == '\0' ? "" : ":", port, option_value(options, "dbname"));
    const bool sound =
        strchr(buffer_string(&name), '@') == NULL && strspn(port, "0123456789,") == strlen(port);
    if (sound) {
        memory_free(postgresql->store.name);
        postgresql->store.name = memory_copy_string(buffer_string(&name));
    }
    buffer_free(&name);
    postgresql->libpq.PQconninfoFree(options);
    return sound;
}

static Text first_line(const char *message) {
    return (Text){message, strcspn(message, "\n")};
}

void postgresql_disconnect(Postgresql *postgresql) {
    if (postgresql->connection != NULL) {
        postgresql->libpq.PQfinish(postgresql->connection);
        postgresql->connection = NULL;
    }
    locks_forget(&postgresql->store.locks);
}

StoreStatus postgresql_fail(Postgresql *postgresql, const PGresult *result, bool lost) {
    const Libpq *libpq = &postgresql->libpq;
    Store *store = &postgresql->store;
    const char *message =
        result == NULL ? NULL : libpq->PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    const Text reason =
        first_line(message != NULL ? message : libpq->PQerrorMessage(postgresql->connection));
    const bool unknown = lost && postgresql->committing;
    size_t cursor = 0;
    const bool had_locks = lost && store_next_lock(store, &cursor) != NULL;
    if (unknown) {
        store->dirty = false;
        store->loss = true;
    }
    store_fail(store, "%s%.*s%s%s", lost ? "the connection was lost: " : "", TEXT_ARGUMENTS(reason),
               unknown ? "; it is unknown whether the last commit was stored" : "",
               had_locks ? "; this process no longer holds its locks" : "");
    write_buffer_clear(&postgresql->pending);
    postgresql->depth = 0;
    postgresql->bulk = postgresql->committing = postgresql->window.valid = false;
    if (lost) {
        postgresql_disconnect(postgresql);
    }
    return STORE_FAILED;
}

static void ignore_notice(UNUSED void *context, UNUSED const char *message) {
}

static StoreStatus check_format(Postgresql *postgresql, const PGresult *result) {
    const Libpq *libpq = &postgresql->libpq;
    if (libpq->PQresultStatus(result) != PGRES_TUPLES_OK) {
        return postgresql_fail(postgresql, result, false);
    }
    const char *format = libpq->PQntuples(result) == 0 ? "" : libpq->PQgetvalue(result, 0, 0);
    return store_check_format(&postgresql->store, text_from(format));
}

static StoreStatus set_up(Postgresql *postgresql) {
    const Libpq *libpq = &postgresql->libpq;
    PGconn *connection = postgresql->connection;
    libpq->PQsetNoticeProcessor(connection, ignore_notice, NULL);
    /* A setting that some other server lacks is only a hint, so its error is ignored. */
    libpq->PQclear(libpq->PQexec(connection, SETTINGS));
    if (!postgresql->store.sync) {
        libpq->PQclear(libpq->PQexec(connection, "SET synchronous_commit = off"));
    }
    PGresult *result = libpq->PQexec(connection, READ_FORMAT);
    const char *state = libpq->PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (state != NULL && strcmp(state, UNDEFINED_TABLE) == 0) {
        libpq->PQclear(result);
        result = libpq->PQexec(connection, CREATE_TABLE READ_FORMAT);
    }
    const StoreStatus status = check_format(postgresql, result);
    libpq->PQclear(result);
    if (status != STORE_OK) {
        return status;
    }
    libpq->PQenterPipelineMode(connection);
    return postgresql_prepare(postgresql);
}

StoreStatus postgresql_connect(Postgresql *postgresql) {
    if (LIKELY(postgresql->connection != NULL)) {
        return STORE_OK;
    }
    Store *store = &postgresql->store;
    const Libpq *libpq = &postgresql->libpq;
    const char *problem = load_libpq(&postgresql->libpq);
    if (problem != NULL) {
        return store_fail(store, "it needs libpq 14 or later: %s", problem);
    }
    if (!name_store(postgresql)) {
        return store_fail(store, "the URL is malformed; write @, / and %% in a password as %%40, "
                                 "%%2F and %%25");
    }
    /* The URL overrides what comes before it, and libpq's environment fills in what is NULL. */
    const char *const keywords[] = {"fallback_application_name", "connect_timeout", "dbname", NULL};
    const char *const values[] = {"patois", getenv("PGCONNECT_TIMEOUT") == NULL ? "10" : NULL,
                                  postgresql->url, NULL};
    postgresql->connection = libpq->PQconnectdbParams(keywords, values, true);
    const StoreStatus status =
        libpq->PQstatus(postgresql->connection) == CONNECTION_OK
            ? set_up(postgresql)
            : store_fail(store, "%.*s",
                         TEXT_ARGUMENTS(first_line(libpq->PQerrorMessage(postgresql->connection))));
    if (status != STORE_OK) {
        postgresql_disconnect(postgresql);
    }
    return status;
}
