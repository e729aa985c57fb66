/* patois db dump, verify and backup. Each reads one snapshot. */
#include "tools/db/db.h"

#include "runtime/base/limits.h"
#include "runtime/base/output.h"
#include "runtime/mumps/globals/export.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* Visits keys in order. */
typedef struct Scan {
    const DbCall *call;
    Key key;
    size_t scope;
    bool started;
    Text value;
    int status; /* of the command, once the scan has ended */
} Scan;

static Scan scan_from(const DbCall *call, const Key *prefix) {
    Scan scan = {.call = call, .scope = prefix->length};
    key_copy(&scan.key, prefix);
    return scan;
}

static bool stop_at_damage(Scan *scan, const char *problem) {
    Buffer place = {0};
    key_quote(&place, key_text(&scan->key), QUOTE_ZWR);
    scan->status = command_error("the database is damaged: %s, near %s", problem,
                                 scan->started ? buffer_string(&place) : "its start");
    buffer_free(&place);
    return false;
}

static bool scan_next(Scan *scan) {
    Store *store = scan->call->store;
    Key *key = &scan->key;
    key->bytes[key->length] = 0;
    const Text sought = {key->bytes, key->length + (scan->started || key->length == 0)};
    Text found;
    StoreStatus status = store_seek(store, sought, scan->scope, FORWARD, &found);
    if (status == STORE_OK) {
        if (found.length > LIMIT_KEY_LENGTH || text_compare(found, sought) < 0) {
            return stop_at_damage(scan, "a key is out of order");
        }
        key_assign(key, found);
        scan->started = true;
        status = store_get(store, key_text(key), &scan->value);
        if (status == STORE_ABSENT ||
            (status == STORE_OK && scan->value.length > LIMIT_STRING_LENGTH)) {
            return stop_at_damage(scan, "a value cannot be read");
        }
    }
    if (status > STORE_ABSENT) {
        scan->status = db_failure(scan->call, status);
    }
    return status == STORE_OK;
}

static int begin_snapshot(const DbCall *call) {
    const StoreStatus status = store_exists(call->store);
    if (status != STORE_OK) {
        return db_failure(call, status);
    }
    store_begin(call->store, ISOLATION_SNAPSHOT);
    return STATUS_OK;
}

/* Makes the prefix of the keys that an operand such as A, ^A(1) or ^A* selects. */
static const char *parse_selection(const char *operand, bool utf8, Key *prefix) {
    Buffer text = {0};
    buffer_format(&text, "^%s", operand + (operand[0] == '^'));
    const bool wild = text.bytes[text.length - 1] == '*';
    text.length -= wild;
    prefix->length = 1;
    const char *problem =
        wild && text.length == 1 ? NULL : export_parse_reference(buffer_text(&text), utf8, prefix);
    prefix->length -= wild;
    buffer_free(&text);
    return problem;
}

static int dump_selection(const DbCall *call, const Key *prefix, Output *output) {
    Buffer line = {0};
    Scan scan = scan_from(call, prefix);
    while (output->error == 0 && scan_next(&scan)) {
        line.length = 0;
        export_write_node(&line, key_text(&scan.key), scan.value, call->utf8);
        output_write(output, buffer_text(&line));
    }
    buffer_free(&line);
    return scan.status;
}

int db_dump(const DbCall *call) {
    Key prefix = {0};
    for (size_t at = 0; at < call->count; at++) {
        const char *problem = parse_selection(call->operands[at], call->utf8, &prefix);
        if (problem != NULL) {
            return usage_error(call->arguments, "cannot dump %s: %s", call->operands[at], problem);
        }
    }
    int status = begin_snapshot(call);
    if (status != STATUS_OK) {
        return status;
    }
    Output output = output_open(STDOUT_FILENO);
    export_write_header(&output.pending, call->utf8);
    if (call->count == 0) {
        status = dump_selection(call, &prefix, &output);
    }
    for (size_t at = 0; at < call->count && status == STATUS_OK; at++) {
        parse_selection(call->operands[at], call->utf8, &prefix);
        status = dump_selection(call, &prefix, &output);
    }
    if (output_close(&output)) {
        return status;
    }
    return output.error == EPIPE
               ? STATUS_FAILED
               : command_error("cannot write the dump: %s", strerror(output.error));
}

int db_verify(const DbCall *call) {
    const int status = begin_snapshot(call);
    if (status != STATUS_OK) {
        return status;
    }
    Scan scan = scan_from(call, &(Key){0});
    Buffer copy = {0};
    size_t nodes = 0;
    for (; scan_next(&scan) && (key_is_valid(key_text(&scan.key)) ||
                                stop_at_damage(&scan, "a key is not that of a node"));
         nodes++) {
        /* This reads every page of a long value. */
        copy.length = 0;
        buffer_append(&copy, scan.value);
    }
    buffer_free(&copy);
    size_t expected;
    if (scan.status != STATUS_OK) {
        return scan.status;
    }
    if (store_count(call->store, &expected) != STORE_OK) {
        return db_failure(call, STORE_FAILED);
    }
    if (nodes != expected) {
        return command_error("the database is damaged: %zu of its %zu nodes can be reached", nodes,
                             expected);
    }
    printf("ok: %zu node%s\n", nodes, nodes == 1 ? "" : "s");
    return fflush(stdout) == 0 ? STATUS_OK : command_error("cannot write: %s", strerror(errno));
}

int db_backup(const DbCall *call) {
    const char *path = call->operands[0];
    struct stat existing;
    if (store_is_url(path) || strcmp(path, "-") == 0) {
        return usage_error(call->arguments, "a backup is a file; use dump for any other copy");
    }
    /* It might be a database that is in use, or the only earlier backup. */
    if (lstat(path, &existing) == 0 && !(S_ISREG(existing.st_mode) && existing.st_size == 0)) {
        return command_error("%s exists; remove it, or give the backup another name", path);
    }
    const StoreStatus status = store_backup(call->store, path);
    return status == STORE_OK ? STATUS_OK : db_failure(call, status);
}
