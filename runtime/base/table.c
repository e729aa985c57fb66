#include "runtime/base/table.h"

#include "runtime/base/memory.h"

enum {
    SMALLEST_CAPACITY = 16
};

/* The key's row, or the vacant one where it would go. */
static TableRow *find_row(const Table *table, Text key, uint64_t hash) {
    const size_t mask = table->capacity - 1;
    for (size_t index = hash & mask;; index = (index + 1) & mask) {
        TableRow *row = &table->rows[index];
        if (row->value == NULL || (row->hash == hash && text_equal(row->key, key))) {
            return row;
        }
    }
}

static void grow(Table *table) {
    const Table old = *table;
    const size_t capacity = old.capacity == 0 ? SMALLEST_CAPACITY : old.capacity * 2;
    table->rows = memory_allocate_zeroed(capacity, sizeof *table->rows);
    table->capacity = capacity;
    for (size_t index = 0; index < old.capacity; index++) {
        const TableRow *row = &old.rows[index];
        if (row->value != NULL) {
            *find_row(table, row->key, row->hash) = *row;
        }
    }
    memory_free(old.rows);
}

void *table_get(const Table *table, Text key) {
    return table->count == 0 ? NULL : find_row(table, key, text_hash(key))->value;
}

void table_put(Table *table, Text key, void *value) {
    if (table->count * 2 >= table->capacity) {
        grow(table);
    }
    const uint64_t hash = text_hash(key);
    TableRow *row = find_row(table, key, hash);
    table->count += row->value == NULL;
    *row = (TableRow){key, hash, value};
}

void table_remove(Table *table, Text key) {
    if (table->count == 0) {
        return;
    }
    TableRow *row = find_row(table, key, text_hash(key));
    if (row->value == NULL) {
        return;
    }
    row->value = NULL;
    table->count--;
    /* The rows that probed past the hole are placed again, so no tombstone is needed. */
    const size_t mask = table->capacity - 1;
    for (size_t index = (size_t)(row - table->rows + 1) & mask; table->rows[index].value != NULL;
         index = (index + 1) & mask) {
        const TableRow moved = table->rows[index];
        table->rows[index].value = NULL;
        *find_row(table, moved.key, moved.hash) = moved;
    }
}

void *table_next(const Table *table, size_t *cursor) {
    while (*cursor < table->capacity) {
        void *value = table->rows[(*cursor)++].value;
        if (value != NULL) {
            return value;
        }
    }
    return NULL;
}

void table_clear(Table *table) {
    if (table->count != 0) {
        memset(table->rows, 0, table->capacity * sizeof *table->rows);
        table->count = 0;
    }
}

void table_free(Table *table) {
    memory_free(table->rows);
    *table = (Table){0};
}
