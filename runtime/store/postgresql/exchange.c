/* Statements, and the round trips that carry them. */
#include "runtime/store/postgresql/postgresql.h"

#include <endian.h>

enum {
    BYTEA_TYPE = 17,
    BINARY_FORMAT = 1
};

/* A longer value is left out of a window, to bound its size. */
#define WINDOW_COLUMNS "key, CASE WHEN octet_length(value) <= 4096 THEN value END"

static const struct {
    const char *name;
    int parameters;
    bool writes;
    const char *text;
} statements[STATEMENT_COUNT] = {
    [STATEMENT_GET] = {"get", 1, false, "SELECT value FROM patois_nodes WHERE key = $1"},
    [STATEMENT_FORWARD] = {"forward", 2, false,
                           "SELECT " WINDOW_COLUMNS
                           " FROM patois_nodes WHERE key >= $1 ORDER BY key LIMIT $2"},
    [STATEMENT_BACKWARD] = {"backward", 2, false,
                            "SELECT " WINDOW_COLUMNS " FROM patois_nodes"
                            " WHERE key < $1 AND key > '' ORDER BY key DESC LIMIT $2"},
    [STATEMENT_ANY_BETWEEN] = {"any", 2, false,
                               "SELECT 1 FROM patois_nodes WHERE key BETWEEN $1 AND $2 LIMIT 1"},
    [STATEMENT_COUNT_KEYS] = {"count", 0, false,
                              "SELECT count(*) FROM patois_nodes WHERE key > ''"},
    [STATEMENT_PUT_ALL] = {"put", 2, true,
                           "INSERT INTO patois_nodes SELECT * FROM unnest($1::bytea[], $2::bytea[])"
                           " ON CONFLICT (key) DO UPDATE SET value = excluded.value"},
    [STATEMENT_INSERT] = {"insert", 2, true,
                          "INSERT INTO patois_nodes VALUES ($1, $2)"
                          " ON CONFLICT DO NOTHING RETURNING 1"},
    [STATEMENT_REPLACE] = {"replace", 3, true,
                           "UPDATE patois_nodes SET value = $2"
                           " WHERE key = $1 AND value = $3 RETURNING 1"},
    [STATEMENT_REMOVE] = {"remove", 2, true,
                          "DELETE FROM patois_nodes WHERE key >= $1 AND key < $2"},
    [STATEMENT_BEGIN] = {"begin", 0, false, "BEGIN ISOLATION LEVEL SERIALIZABLE"},
    [STATEMENT_BEGIN_SNAPSHOT] = {"snapshot", 0, false,
                                  "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"},
    [STATEMENT_EXCLUDE_WRITERS] = {"exclude", 0, false, "LOCK patois_nodes IN EXCLUSIVE MODE"},
    [STATEMENT_COMMIT] = {"commit", 0, false, "COMMIT"},
    [STATEMENT_ROLLBACK] = {"rollback", 0, false, "ROLLBACK"},
    [STATEMENT_SAVEPOINT] = {"savepoint", 0, false, "SAVEPOINT nested"},
    [STATEMENT_RELEASE] = {"release", 0, false, "RELEASE SAVEPOINT nested"},
    [STATEMENT_ROLLBACK_TO] = {"undo", 0, false, "ROLLBACK TO SAVEPOINT nested"},
    [STATEMENT_LOCK] = {"lock", 1, false, "SELECT pg_try_advisory_lock($1::int8)"},
    [STATEMENT_LOCK_SHARED] = {"share", 1, false, "SELECT pg_try_advisory_lock_shared($1::int8)"},
    [STATEMENT_UNLOCK] = {"unlock", 1, false, "SELECT pg_advisory_unlock($1::int8)"},
    [STATEMENT_UNLOCK_SHARED] = {"unshare", 1, false, "SELECT pg_advisory_unlock_shared($1::int8)"},
};

/* A failure to send shows when the answers are collected. */
void postgresql_queue(Postgresql *postgresql, const Request *request) {
    const Statement statement = request->statement;
    const char *values[COUNT_OF(request->parameters)];
    int lengths[COUNT_OF(request->parameters)];
    int formats[COUNT_OF(request->parameters)];
    for (int at = 0; at < statements[statement].parameters; at++) {
        values[at] = request->parameters[at].length == 0 ? "" : request->parameters[at].bytes;
        lengths[at] = (int)request->parameters[at].length;
        formats[at] = BINARY_FORMAT;
    }
    postgresql->committing |=
        statement == STATEMENT_COMMIT || (statements[statement].writes && postgresql->depth == 0);
    postgresql->broken |= !postgresql->libpq.PQsendQueryPrepared(
        postgresql->connection, statements[statement].name, statements[statement].parameters,
        values, lengths, formats, BINARY_FORMAT);
}

static void append_16(Buffer *out, uint16_t number) {
    number = htobe16(number);
    buffer_append(out, (Text){(const char *)&number, sizeof number});
}

static void append_32(Buffer *out, uint32_t number) {
    number = htobe32(number);
    buffer_append(out, (Text){(const char *)&number, sizeof number});
}

static void append_counted(Buffer *out, Text text) {
    append_32(out, (uint32_t)text.length);
    buffer_append(out, text);
}

static Text encode_array(Buffer *out, const WriteBuffer *puts,
                         Text (*element)(const WriteBuffer *puts, size_t index)) {
    /* One dimension, no nulls, the type, the length and the first index. */
    const uint32_t header[] = {1, 0, BYTEA_TYPE, (uint32_t)puts->puts.count, 1};
    out->length = 0;
    for (size_t at = 0; at < COUNT_OF(header); at++) {
        append_32(out, header[at]);
    }
    for (size_t at = 0; at < puts->puts.count; at++) {
        append_counted(out, element(puts, at));
    }
    return buffer_text(out);
}

/* In key order, so that two batches cannot deadlock. */
static void queue_puts(Postgresql *postgresql) {
    WriteBuffer *puts = &postgresql->pending;
    if (!write_buffer_is_empty(puts)) {
        write_buffer_sort(puts);
        const Request request = {STATEMENT_PUT_ALL,
                                 {encode_array(&postgresql->keys, puts, write_buffer_key),
                                  encode_array(&postgresql->values, puts, write_buffer_value)}};
        postgresql_queue(postgresql, &request);
    }
}

/* Gives the first error, or else the last result. *complete says whether all answers came. */
static PGresult *collect(Postgresql *postgresql, bool *complete) {
    const Libpq *libpq = &postgresql->libpq;
    PGresult *kept = NULL;
    const bool sent = !postgresql->broken && libpq->PQpipelineSync(postgresql->connection);
    postgresql->broken = *complete = false;
    /* One NULL follows each statement's result. Two mean that nothing more will come. */
    for (int gaps = 0; sent && !*complete && gaps < 2;) {
        PGresult *result = libpq->PQgetResult(postgresql->connection);
        gaps = result == NULL ? gaps + 1 : 0;
        *complete = result != NULL && libpq->PQresultStatus(result) == PGRES_PIPELINE_SYNC;
        const bool failed = kept != NULL && libpq->PQresultStatus(kept) == PGRES_FATAL_ERROR;
        if (result == NULL || *complete || failed) {
            libpq->PQclear(result);
        } else {
            libpq->PQclear(kept);
            kept = result;
        }
    }
    return kept;
}

/* Class 40 is a transaction that the server rolled back, except for an unknown outcome. */
static bool is_conflict(const Postgresql *postgresql, const PGresult *result) {
    const char *state = postgresql->libpq.PQresultErrorField(result, PG_DIAG_SQLSTATE);
    return state != NULL && (strcmp(state, "40001") == 0 || strcmp(state, "40P01") == 0);
}

/* After an error, the server accepts nothing until its transaction has been ended. */
static bool abandon_transaction(Postgresql *postgresql) {
    bool complete = true;
    if (postgresql->libpq.PQtransactionStatus(postgresql->connection) != PQTRANS_IDLE) {
        postgresql_queue(postgresql, &(Request){.statement = STATEMENT_ROLLBACK});
        postgresql->libpq.PQclear(collect(postgresql, &complete));
    }
    return complete;
}

StoreStatus postgresql_await(Postgresql *postgresql) {
    const Libpq *libpq = &postgresql->libpq;
    bool complete;
    libpq->PQclear(postgresql->result);
    postgresql->result = collect(postgresql, &complete);
    const PGresult *result = postgresql->result;
    if (!complete) {
        return postgresql_fail(postgresql, result, true);
    }
    postgresql->committing = false;
    if (result == NULL || libpq->PQresultStatus(result) != PGRES_FATAL_ERROR) {
        return STORE_OK;
    }
    const bool lost = !abandon_transaction(postgresql);
    return is_conflict(postgresql, result) && !lost && !postgresql->bulk
               ? STORE_CONFLICT
               : postgresql_fail(postgresql, result, lost);
}

StoreStatus postgresql_prepare(Postgresql *postgresql) {
    for (Statement statement = STATEMENT_NONE + 1; statement < STATEMENT_COUNT; statement++) {
        postgresql->broken |=
            !postgresql->libpq.PQsendPrepare(postgresql->connection, statements[statement].name,
                                             statements[statement].text, 0, NULL);
    }
    return postgresql_await(postgresql);
}

StoreStatus postgresql_exchange(Postgresql *postgresql, const Request *request) {
    StoreStatus status = postgresql_connect(postgresql);
    if (status != STORE_OK) {
        return status;
    }
    /* Outside a transaction a conflict has applied nothing, so all of it is sent again. */
    do {
        queue_puts(postgresql);
        if (request->statement != STATEMENT_NONE) {
            postgresql_queue(postgresql, request);
        }
        status = postgresql_await(postgresql);
    } while (status == STORE_CONFLICT && postgresql->depth == 0);
    write_buffer_clear(&postgresql->pending);
    postgresql->store.dirty = false;
    if (status == STORE_CONFLICT) {
        postgresql->depth = 0;
        postgresql->window.valid = false;
    }
    return status;
}

static Text encode_rows(Buffer *out, const WriteBuffer *puts) {
    out->length = 0;
    /* The signature, no flags and no extension. */
    buffer_append(out, TEXT("PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0"));
    for (size_t at = 0; at < puts->puts.count; at++) {
        append_16(out, 2);
        append_counted(out, write_buffer_key(puts, at));
        append_counted(out, write_buffer_value(puts, at));
    }
    append_16(out, UINT16_MAX);
    return buffer_text(out);
}

/* COPY cannot run in a pipeline. */
static StoreStatus copy_rows(Postgresql *postgresql, Text rows) {
    const Libpq *libpq = &postgresql->libpq;
    PGconn *connection = postgresql->connection;
    libpq->PQexitPipelineMode(connection);
    PGresult *result = libpq->PQexec(connection, "COPY patois_nodes FROM STDIN (FORMAT binary)");
    if (libpq->PQresultStatus(result) == PGRES_COPY_IN) {
        libpq->PQclear(result);
        libpq->PQputCopyData(connection, rows.bytes, (int)rows.length);
        libpq->PQputCopyEnd(connection, NULL);
        result = libpq->PQgetResult(connection);
        libpq->PQclear(libpq->PQgetResult(connection));
    }
    const bool connected = libpq->PQenterPipelineMode(connection);
    const StoreStatus status =
        connected && libpq->PQresultStatus(result) == PGRES_COMMAND_OK
            ? STORE_OK
            : postgresql_fail(postgresql, result, !connected || !abandon_transaction(postgresql));
    libpq->PQclear(result);
    return status;
}

/* COPY can only add rows, so it takes the puts only if their range of keys is vacant. */
StoreStatus postgresql_copy(Postgresql *postgresql) {
    WriteBuffer *puts = &postgresql->pending;
    if (write_buffer_is_empty(puts)) {
        return STORE_OK;
    }
    write_buffer_sort(puts);
    const Request probe = {
        STATEMENT_ANY_BETWEEN,
        {write_buffer_key(puts, 0), write_buffer_key(puts, puts->puts.count - 1)}};
    postgresql_queue(postgresql, &probe);
    StoreStatus status = postgresql_await(postgresql);
    if (status == STORE_OK) {
        status = postgresql->libpq.PQntuples(postgresql->result) == 0
                     ? copy_rows(postgresql, encode_rows(&postgresql->values, puts))
                     : postgresql_exchange(postgresql, &(Request){.statement = STATEMENT_NONE});
    }
    write_buffer_clear(puts);
    return status;
}

Text postgresql_field(const Postgresql *postgresql, const PGresult *result, int row, int column) {
    return (Text){postgresql->libpq.PQgetvalue(result, row, column),
                  (size_t)postgresql->libpq.PQgetlength(result, row, column)};
}
