/* A hash table from text to pointers, with open addressing. A zeroed Table is empty.
 * Keys are borrowed: each must outlive its row. No value is NULL. */
#ifndef PATOIS_BASE_TABLE_H
#define PATOIS_BASE_TABLE_H

#include "runtime/base/text.h"

typedef struct TableRow {
    Text key;
    uint64_t hash;
    void *value; /* NULL in a vacant row */
} TableRow;

typedef struct Table {
    TableRow *rows;
    size_t count;
    size_t capacity; /* zero or a power of two */
} Table;

/* NULL if the key is absent. */
void *table_get(const Table *table, Text key);
void table_put(Table *table, Text key, void *value);
void table_remove(Table *table, Text key);

/* Each value in no set order, then NULL. Start with *cursor at 0. */
void *table_next(const Table *table, size_t *cursor);

/* Empties it, keeping its room. */
void table_clear(Table *table);
void table_free(Table *table);

#endif
