/* Keys and values within one LMDB transaction. */
#include "runtime/store/keys.h"
#include "runtime/store/lmdb/lmdb.h"

enum {
    CHANGES_BETWEEN_HEAP_LOOKS = 256,
    /* Neither an errno nor one of LMDB's codes. */
    NOT_NEAR = -1,
    /* A removal that goes on past this many keys looks for a shorter way. */
    MANY_KEYS = 256,
    /* It is shorter to empty the tree and put the rest back, if the rest is this small a part. */
    SURVIVOR_SHARE = 16,
    MOST_SURVIVING_BYTES = 16 * 1024 * 1024,
    /* It pays to begin a batch afresh once it has wasted this many pages, and some for each live
     * one. */
    NOTABLE_WASTE = 64,
    WASTE_PER_LIVE_PAGE = 4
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

static void change_all_regions(Btree *tree) {
    tree->version++;
    for (size_t at = 0; at < REGION_COUNT; at++) {
        tree->changed[at] = tree->version;
    }
}

void btree_attach(Btree *tree, size_t commit) {
    if (tree->memo == NULL) {
        tree->memo = memory_allocate_zeroed(1, sizeof *tree->memo);
    }
    tree->wasted_pages = 0;
    if (commit != tree->commit) {
        tree->commit = commit;
        change_all_regions(tree);
    }
}

/* The bytes that decide a key's region, as a word: up to four, and none after a zero. */
static inline uint32_t head_of(Text key) {
    uint32_t head = 0;
    if (LIKELY(key.length >= sizeof head)) {
        memcpy(&head, key.bytes, sizeof head);
    } else {
        memcpy(&head, key.bytes, key.length);
    }
    const uint32_t zeros = (head - 0x01010101U) & ~head & 0x80808080U;
    return head & (zeros ^ (zeros - 1));
}

static inline size_t region_of(Text key) {
    return (head_of(key) * UINT32_C(0x9E3779B1) >> 16) % REGION_COUNT;
}

static inline int choose_cursor(Btree *tree, Text key, Cursor **chosen) {
    Cursor *cursor = *chosen = &tree->cursors[region_of(key) % CURSOR_COUNT];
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

/* Goes to the first key at or after this one, if that takes at most a step. A key that differs from
 * the cursor's only at its end shows that a walk is under way. Otherwise gives NOT_NEAR. */
static inline int step_to(const Btree *tree, Cursor *cursor, Text key) {
    if (cursor->version != tree->version) {
        return NOT_NEAR;
    }
    const size_t common = keys_common(cursor->key, key);
    if (common == key.length && common == cursor->key.length) {
        return 0;
    }
    const bool just_before = common + 1 == key.length && (common == cursor->key.length ||
                                                          (unsigned char)cursor->key.bytes[common] <
                                                              (unsigned char)key.bytes[common]);
    if (!just_before) {
        return NOT_NEAR;
    }
    const int code = move(tree, cursor, key, MDB_NEXT);
    return code != 0 || keys_compare(cursor->key, key) >= 0 ? code : NOT_NEAR;
}

static int move_to(const Btree *tree, Cursor *cursor, Text key) {
    const int code = step_to(tree, cursor, key);
    return code != NOT_NEAR ? code : move(tree, cursor, key, MDB_SET_RANGE);
}

/* Finds the first key at or after this one, maybe without moving a cursor there. Then the value's
 * bytes may be NULL. */
static inline int look_up(Btree *tree, Text key, Text *found, Text *value) {
    Cursor *cursor;
    int code = choose_cursor(tree, key, &cursor);
    code = code != 0 ? code : step_to(tree, cursor, key);
    if (code == NOT_NEAR) {
        MemoSlot *slot = memo_slot(tree->memo, key);
        if (memo_recall(slot, key, tree->changed[region_of(key)], found, value)) {
            return 0;
        }
        code = move(tree, cursor, key, MDB_SET_RANGE);
        /* Then any key that could come between the two is in the same region. */
        if (code == 0 && head_of(cursor->key) == head_of(key)) {
            memo_record(slot, key, tree->version, cursor->key, cursor->value);
        }
    }
    *found = cursor->key;
    *value = cursor->value;
    return code;
}

static int find(Btree *tree, Text key, Cursor **cursor) {
    int code = choose_cursor(tree, key, cursor);
    code = code != 0 ? code : move_to(tree, *cursor, key);
    const bool exact =
        code == 0 && (*cursor)->key.length == key.length && keys_extends((*cursor)->key, key);
    return code != 0 || exact ? code : MDB_NOTFOUND;
}

int btree_get(Btree *tree, Text key, Text *value) {
    Text found;
    int code = look_up(tree, key, &found, value);
    if (code == 0 && (found.length != key.length || !keys_extends(found, key))) {
        return MDB_NOTFOUND;
    }
    if (code == 0 && value->bytes == NULL) {
        Cursor *cursor;
        code = find(tree, key, &cursor);
        *value = cursor->value;
    }
    return code;
}

static int move_before(const Btree *tree, Cursor *cursor, Text key) {
    const int code = move_to(tree, cursor, key);
    return code != 0 && code != MDB_NOTFOUND
               ? code
               : move(tree, cursor, key, code == 0 ? MDB_PREV : MDB_LAST);
}

int btree_seek(Btree *tree, Text key, Direction direction, Text *found) {
    if (direction == FORWARD) {
        return look_up(tree, key, found, &(Text){0});
    }
    Cursor *cursor;
    int code = choose_cursor(tree, key, &cursor);
    code = code != 0 ? code : move_before(tree, cursor, key);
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

static void note_change(Btree *tree, Text key) {
    tree->changed[region_of(key)] = ++tree->version;
    if (UNLIKELY(tree->version % CHANGES_BETWEEN_HEAP_LOOKS == 0)) {
        memory_tend_heap(); /* LMDB allocates each page that it changes */
    }
}

static int put_at(Btree *tree, const Cursor *cursor, Text key, Text value, unsigned flags) {
    MDB_val lmdb_key = to_lmdb(key);
    MDB_val lmdb_value = to_lmdb(value);
    note_change(tree, key);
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
    note_change(tree, cursor->key);
    return mdb_cursor_del(cursor->handle, 0);
}

static MDB_stat measure(const Btree *tree) {
    MDB_stat statistics = {0};
    mdb_stat(tree->transaction, tree->nodes, &statistics);
    return statistics;
}

static size_t count_pages(MDB_stat statistics) {
    return statistics.ms_branch_pages + statistics.ms_leaf_pages + statistics.ms_overflow_pages;
}

int btree_clear(Btree *tree) {
    MDB_txn *transaction = tree->transaction;
    btree_detach(tree);
    tree->transaction = transaction;
    change_all_regions(tree);
    return mdb_drop(transaction, tree->nodes, false);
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
    const MDB_stat statistics = measure(tree);
    /* Looking costs no more than what has been spent on removing. */
    const size_t share = statistics.ms_entries / SURVIVOR_SHARE;
    const size_t most = share < removed ? share : removed;
    WriteBuffer survivors = {0};
    int code = MDB_KEYEXIST;
    if (gather(tree, cursor, prefix, FORWARD, most, &survivors) &&
        gather(tree, cursor, prefix, BACKWARD, most, &survivors)) {
        tree->wasted_pages += count_pages(statistics);
        code = btree_clear(tree);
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

/* A root for each level, and the pages of long values. */
static size_t count_unreusable_pages(const Btree *tree) {
    const MDB_stat statistics = measure(tree);
    return statistics.ms_depth + statistics.ms_overflow_pages;
}

int btree_remove(Btree *tree, Text key, bool extensions) {
    Cursor *cursor;
    int code = extensions ? choose_cursor(tree, key, &cursor) : find(tree, key, &cursor);
    if (code != 0) {
        return code;
    }
    const size_t before = count_unreusable_pages(tree);
    code = extensions ? remove_extensions(tree, cursor, key) : remove_current(tree, cursor);
    const size_t after = code == 0 ? count_unreusable_pages(tree) : before;
    tree->wasted_pages += after < before ? before - after : 0;
    return code;
}

bool btree_is_mostly_waste(const Btree *tree) {
    if (LIKELY(tree->wasted_pages < NOTABLE_WASTE)) {
        return false;
    }
    const MDB_stat statistics = measure(tree);
    const size_t live = count_pages(statistics);
    return live * WASTE_PER_LIVE_PAGE <= tree->wasted_pages &&
           live * statistics.ms_psize <= MOST_SURVIVING_BYTES;
}

int btree_copy_all(Btree *tree, WriteBuffer *copy) {
    Cursor *cursor;
    int code = choose_cursor(tree, TEXT(""), &cursor);
    for (MDB_cursor_op step = MDB_FIRST; code == 0; step = MDB_NEXT) {
        code = move(tree, cursor, TEXT(""), step);
        if (code == 0) {
            write_buffer_add(copy, cursor->key, cursor->value);
        }
    }
    return code == MDB_NOTFOUND ? 0 : code;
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
