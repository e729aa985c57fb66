#include "runtime/base/arena.h"

#include "runtime/base/buffer.h"
#include "runtime/base/memory.h"

/* Chunks double, so that a one-line XECUTE stays small and a long routine needs few of them. */
enum {
    FIRST_CHUNK_SIZE = 512,
    LARGEST_CHUNK_SIZE = 64 * 1024,
    ALIGNMENT = 8
};

typedef struct ArenaChunk {
    struct ArenaChunk *previous;
    size_t size;
    char bytes[];
} ArenaChunk;

static NOINLINE void add_chunk(Arena *arena, size_t needed) {
    size_t size = arena->chunks == NULL ? FIRST_CHUNK_SIZE : arena->chunks->size * 2;
    if (size > LARGEST_CHUNK_SIZE) {
        size = LARGEST_CHUNK_SIZE;
    }
    if (size < needed) {
        size = needed;
    }
    ArenaChunk *chunk = memory_allocate(sizeof *chunk + size);
    chunk->previous = arena->chunks;
    chunk->size = size;
    *arena = (Arena){chunk, memset(chunk->bytes, 0, size), size};
}

void *arena_allocate(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (UNLIKELY(size >= arena->remaining)) {
        add_chunk(arena, size);
    }
    void *block = arena->next;
    arena->next += size;
    arena->remaining -= size;
    return block;
}

Text arena_copy(Arena *arena, Text text) {
    char *bytes = arena_allocate(arena, text.length + 1);
    if (text.length != 0) {
        memcpy(bytes, text.bytes, text.length);
    }
    return (Text){bytes, text.length};
}

Text arena_format(Arena *arena, const char *format, ...) {
    Buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&buffer, format, arguments);
    va_end(arguments);
    const Text text = arena_copy(arena, buffer_text(&buffer));
    buffer_free(&buffer);
    return text;
}

static void *copy_list(Arena *arena, const void *pointers, size_t count, size_t needed) {
    size_t room = 2;
    while (room < needed) {
        room *= 2;
    }
    const void **list = ARENA_ARRAY(arena, const void *, room);
    if (count != 0) {
        memcpy(list, pointers, count * sizeof *list);
    }
    return list;
}

void *arena_list(Arena *arena, const void *pointers, size_t count) {
    return count == 0 ? NULL : copy_list(arena, pointers, count, count);
}

void *arena_list_grow(Arena *arena, void *list, size_t count) {
    const bool full = count != 1 && (count & (count - 1)) == 0;
    return full ? copy_list(arena, list, count, count + 1) : list;
}

void arena_reset(Arena *arena) {
    ArenaChunk *newest = arena->chunks;
    if (newest == NULL) {
        return;
    }
    memset(newest->bytes, 0, newest->size - arena->remaining);
    arena->chunks = newest->previous;
    arena_free(arena);
    newest->previous = NULL;
    *arena = (Arena){newest, newest->bytes, newest->size};
}

void arena_free(Arena *arena) {
    while (arena->chunks != NULL) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        memory_free(chunk);
    }
    *arena = (Arena){0};
}
