/* patois db: moving M's globals in and out of a database, and looking after it. */
#include "tools/db/db.h"

#include "tools/commands.h"

#include <stdlib.h>
#include <strings.h>

typedef struct Action {
    const char *name;
    size_t least_operands;
    size_t most_operands;
    const char *operands; /* for a complaint */
    int (*run)(const DbCall *call);
} Action;

static const Action actions[] = {
    {"load", 1, SIZE_MAX, "one or more files, or - for standard input", db_load},
    {"dump", 0, SIZE_MAX, "", db_dump},
    {"verify", 0, 0, "no operand; name the database with --db", db_verify},
    {"backup", 1, 1, "the name of the copy", db_backup},
};

int db_failure(const DbCall *call, StoreStatus status) {
    return status == STORE_ABSENT ? command_error("there is no database %s", call->location)
                                  : command_error("%s", store_error(call->store));
}

/* For an option with two values, of which `usual` is the default. */
static bool read_choice(const Arguments *arguments, const char *name, const char *usual,
                        const char *other, bool *is_other) {
    const char *value = arguments_value(arguments, name);
    *is_other = value != NULL && strcasecmp(value, other) == 0;
    if (value != NULL && !*is_other && strcasecmp(value, usual) != 0) {
        usage_error(arguments, "--%s takes %s or %s, and not '%s'", name, usual, other, value);
        return false;
    }
    return true;
}

static int run_action(const Arguments *arguments, const Action *action) {
    DbCall call = {.arguments = arguments,
                   .operands = arguments->operands.items + 1,
                   .count = arguments->operands.count - 1,
                   .location = arguments_value(arguments, "db")};
    if (call.count < action->least_operands || call.count > action->most_operands) {
        return usage_error(arguments, "%s takes %s", action->name, action->operands);
    }
    bool unsynced;
    if (!read_choice(arguments, "sync", "on", "off", &unsynced) ||
        !read_choice(arguments, "charset", "m", "utf-8", &call.utf8)) {
        return STATUS_USAGE;
    }
    call.location = call.location != NULL ? call.location : getenv("PATOIS_DB");
    call.location = call.location != NULL && call.location[0] != '\0' ? call.location : "patois.db";
    call.store = store_new(call.location, !unsynced);
    const int status = action->run(&call);
    store_free(call.store);
    return status;
}

static int run_db(const Arguments *arguments) {
    for (size_t at = 0; arguments->operands.count != 0 && at < COUNT_OF(actions); at++) {
        if (strcmp(arguments->operands.items[0], actions[at].name) == 0) {
            return run_action(arguments, &actions[at]);
        }
    }
    return usage_error(arguments, "expected load, dump, verify or backup");
}

static const Option options[] = {
    {"db", 0, "PATH|URL", "the database; the default is PATOIS_DB, or else ./patois.db"},
    {"sync", 0, "on|off", "off is faster, and safe against a killed process but not power loss"},
    {"charset", 0, "m|utf-8", "whether $C() in an export holds bytes or code points"},
    {"routines", 'r', "DIR", "where load unpacks routines; the default is the working folder"},
    {0},
};

const Command command_db = {
    .name = "db",
    .summary = "Load, dump, verify or back up M's database",
    .usage = "db load FILE...\ndb dump [GLOBAL...]\ndb verify\ndb backup DEST",
    .details = "load reads ZWR and GO exports, and RO routine archives. A file with a bad line\n"
               "loads nothing. dump writes ZWR: all globals, or those such as ^A, ^A(1) and ^A*.\n"
               "dump, verify and backup see one moment's state, and keep no writer waiting.",
    .example = "patois db load --db clinic.db patients.zwr",
    .options = options,
    .run = run_db,
};
