/* Keys and values within one LMDB transaction. */
#include "runtime/store/keys.h"
#include "runtime/store/lmdb/lmdb.h"

enum {
    /* A removal that goes on past this many keys looks for a shorter way. */
    MANY_KEYS = 256,
    /* It is shorter to empty the tree and put the rest back, if the rest is this small a part. */
    SURVIVOR_SHARE = 16,
    MOST_SURVIVING_BYTES = 16 * 1024 * 1024
};

/* Ends a record of the undo log, which is read backwards. The key and the value precede it. */
typedef struct UndoTrailer {
    size_t value_length;
    uint32_t key_length;
    uint32_t existed;
} UndoTrailer;

static MDB_val to_lmdb(Text text) {
    return (MDB_val){text.length, (void *)text.bytes};
}

void btree_detach(Btree *tree) {
    for (size_t at = 0; at < CURSOR_COUNT; at++) {
        if (tree->cursors[at].handle != NULL) {
            mdb_cursor_close(tree->cursors[at].handle);
            tree->cursors[at].handle = NULL;
        }
    }
    tree->transaction = NULL;
    tree->version++;
}

static inline int choose_cursor(Btree *tree, Text key, Cursor **chosen) {
    unsigned hash = 0;
    for (size_t at = 0; at < key.length && at < 4 && key.bytes[at] != 0; at++) {
        hash = hash * 5 + (unsigned char)key.bytes[at];
    }
    Cursor *cursor = *chosen = &tree->cursors[hash % CURSOR_COUNT];
    return LIKELY(cursor->handle != NULL)
               ? 0
               : mdb_cursor_open(tree->transaction, tree->nodes, &cursor->handle);
}

static inline int move(const Btree *tree, Cursor *cursor, Text key, MDB_cursor_op operation) {
    MDB_val found = to_lmdb(key);
    MDB_val value = {0};
    const int code = mdb_cursor_get(cursor->handle, &found, &value, operation);
    cursor->version = code == 0 ? tree->version : 0;
    cursor->key = (Text){found.mv_data, found.mv_size};
    cursor->value = (Text){value.mv_data, value.mv_size};
    return code;
}

/* Goes to the first key at or after this one. If that differs from the cursor's key only at its
 * end, a walk is under way and one step is likely to do. */
static int move_to(const Btree *tree, Cursor *cursor, Text key) {
    if (cursor->version == tree->version) {
        const size_t common = keys_common(cursor->key, key);
        if (common == key.length && common == cursor->key.length) {
            return 0;
        }
        const bool just_before =
            common + 1 == key.length &&
            (common == cursor->key.length ||
             (unsigned char)cursor->key.bytes[common] < (unsigned char)key.bytes[common]);
        if (just_before) {
            const int code = move(tree, cursor, key, MDB_NEXT);
            if (code != 0 || keys_compare(cursor->key, key) >= 0) {
                return code;
            }
        }
    }
    return move(tree, cursor, key, MDB_SET_RANGE);
}

static int find(Btree *tree, Text key, Cursor **cursor) {
    int code = choose_cursor(tree, key, cursor);
    code = code != 0 ? code : move_to(tree, *cursor, key);
    const bool exact =
        code == 0 && (*cursor)->key.length == key.length && keys_extends((*cursor)->key, key);
    return code != 0 || exact ? code : MDB_NOTFOUND;
}

int btree_get(Btree *tree, Text key, Text *value) {
    Cursor *cursor;
    const int code = find(tree, key, &cursor);
    *value = cursor->value;
    return code;
}

static int move_before(const Btree *tree, Cursor *cursor, Text key) {
    const int code = move_to(tree, cursor, key);
    return code != 0 && code != MDB_NOTFOUND
               ? code
               : move(tree, cursor, key, code == 0 ? MDB_PREV : MDB_LAST);
}

int btree_seek(Btree *tree, Text key, Direction direction, Text *found) {
    Cursor *cursor;
    int code = choose_cursor(tree, key, &cursor);
    if (code == 0) {
        code = direction == FORWARD ? move_to(tree, cursor, key) : move_before(tree, cursor, key);
    }
    *found = cursor->key;
    return code;
}

static void log_old_value(Btree *tree, Text key, const Text *value) {
    if (tree->undo != NULL) {
        const UndoTrailer trailer = {value == NULL ? 0 : value->length, (uint32_t)key.length,
                                     value != NULL};
        buffer_append(tree->undo, key);
        buffer_append(tree->undo, value == NULL ? TEXT("") : *value);
        buffer_append(tree->undo, (Text){(const char *)&trailer, sizeof trailer});
    }
}

static int put_at(Btree *tree, const Cursor *cursor, Text key, Text value, unsigned flags) {
    MDB_val lmdb_key = to_lmdb(key);
    MDB_val lmdb_value = to_lmdb(value);
    tree->version++;
    return mdb_cursor_put(cursor->handle, &lmdb_key, &lmdb_value, flags);
}

int btree_put(Btree *tree, Text key, Text value) {
    Cursor *cursor;
    const int code = find(tree, key, &cursor);
    if (code != 0 && code != MDB_NOTFOUND) {
        return code;
    }
    log_old_value(tree, key, code == 0 ? &cursor->value : NULL);
    return put_at(tree, cursor, key, value, code == 0 ? MDB_CURRENT : 0);
}

int btree_put_all(Btree *tree, WriteBuffer *puts) {
    write_buffer_sort(puts);
    int code = 0;
    for (size_t at = 0; at < puts->puts.count && code == 0; at++) {
        const Text key = write_buffer_key(puts, at);
        Cursor *cursor;
        code = choose_cursor(tree, key, &cursor);
        code = code != 0 ? code : put_at(tree, cursor, key, write_buffer_value(puts, at), 0);
    }
    write_buffer_clear(puts);
    return code;
}

static int remove_current(Btree *tree, const Cursor *cursor) {
    log_old_value(tree, cursor->key, &cursor->value);
    tree->version++;
    return mdb_cursor_del(cursor->handle, 0);
}

/* Copies the keys that lie on one side of those with the prefix. False if there are too many. */
static bool gather(const Btree *tree, Cursor *cursor, Text prefix, Direction direction, size_t most,
                   WriteBuffer *survivors) {
    int code = move(tree, cursor, prefix, direction == FORWARD ? MDB_FIRST : MDB_LAST);
    while (code == 0 && !keys_extends(cursor->key, prefix)) {
        if (survivors->puts.count == most ||
            survivors->bytes.length + cursor->value.length > MOST_SURVIVING_BYTES) {
            return false;
        }
        write_buffer_add(survivors, cursor->key, cursor->value);
        code = move(tree, cursor, prefix, direction == FORWARD ? MDB_NEXT : MDB_PREV);
    }
    return code == 0;
}

/* LMDB removes keys one at a time, but empties a tree a page at a time. Removes the keys with this
 * prefix, of which there is at least one; or gives MDB_KEYEXIST if too many others would stay. */
static int rebuild_without(Btree *tree, Cursor *cursor, Text prefix, size_t removed) {
    MDB_stat statistics;
    int code = mdb_stat(tree->transaction, tree->nodes, &statistics);
    if (code != 0) {
        return code;
    }
    /* Looking costs no more than what has been spent on removing. */
    const size_t share = statistics.ms_entries / SURVIVOR_SHARE;
    const size_t most = share < removed ? share : removed;
    WriteBuffer survivors = {0};
    code = MDB_KEYEXIST;
    if (gather(tree, cursor, prefix, FORWARD, most, &survivors) &&
        gather(tree, cursor, prefix, BACKWARD, most, &survivors)) {
        MDB_txn *transaction = tree->transaction;
        btree_detach(tree);
        tree->transaction = transaction;
        code = mdb_drop(transaction, tree->nodes, false);
        code = code != 0 ? code : btree_put_all(tree, &survivors);
    }
    write_buffer_free(&survivors);
    return code;
}

static int remove_extensions(Btree *tree, Cursor *cursor, Text prefix) {
    size_t removed = 0;
    size_t next_look = MANY_KEYS;
    int code = move_to(tree, cursor, prefix);
    while (code == 0 && keys_extends(cursor->key, prefix)) {
        if (removed == next_look && tree->undo == NULL) {
            next_look *= 8;
            code = rebuild_without(tree, cursor, prefix, removed);
            if (code != MDB_KEYEXIST) {
                return code;
            }
            code = move(tree, cursor, prefix, MDB_SET_RANGE);
        } else {
            removed++;
            code = remove_current(tree, cursor);
            code = code != 0 ? code : move(tree, cursor, prefix, MDB_NEXT);
        }
    }
    if (code != 0 && code != MDB_NOTFOUND) {
        return code;
    }
    return removed == 0 ? MDB_NOTFOUND : 0;
}

int btree_remove(Btree *tree, Text key, bool extensions) {
    Cursor *cursor;
    const int code = extensions ? choose_cursor(tree, key, &cursor) : find(tree, key, &cursor);
    if (code != 0) {
        return code;
    }
    return extensions ? remove_extensions(tree, cursor, key) : remove_current(tree, cursor);
}

int btree_undo(Btree *tree, size_t mark) {
    Buffer *log = tree->undo;
    tree->undo = NULL;
    int code = 0;
    while (log->length > mark && code == 0) {
        UndoTrailer trailer;
        memcpy(&trailer, log->bytes + log->length - sizeof trailer, sizeof trailer);
        log->length -= sizeof trailer + trailer.value_length + trailer.key_length;
        const Text key = {log->bytes + log->length, trailer.key_length};
        const Text value = {key.bytes + key.length, trailer.value_length};
        code = trailer.existed ? btree_put(tree, key, value) : btree_remove(tree, key, false);
    }
    tree->undo = log;
    return code;
}
