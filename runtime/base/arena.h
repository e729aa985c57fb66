/* Memory that is given out in pieces and freed all at once. A zeroed Arena is empty. */
#ifndef PATOIS_BASE_ARENA_H
#define PATOIS_BASE_ARENA_H

#include "runtime/base/text.h"

typedef struct Arena {
    struct ArenaChunk *chunks;
    char *next;
    size_t remaining;
} Arena;

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate((arena), sizeof(Type) * (count)))

/* Zeroed, and aligned for pointers, integers and doubles. */
void *arena_allocate(Arena *arena, size_t size);

/* Both results have a NUL after their last byte. */
Text arena_copy(Arena *arena, Text text);
Text arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

/* Lists of pointers that need no capacity field: a list's room is its count, rounded up to a power
 * of two. arena_list copies one in; arena_list_grow returns it with room for one more. */
void *arena_list(Arena *arena, const void *pointers, size_t count);
void *arena_list_grow(Arena *arena, void *list, size_t count);

/* Ends all its pieces, but keeps some memory for the next ones. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#endif
