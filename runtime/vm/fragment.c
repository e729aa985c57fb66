/* The cache of text that was compiled while the program ran.
 *
 * It is bounded by count and by size. When it is full, everything that is not running or pinned
 * goes at once: that needs no bookkeeping on a hit, and what is still hot soon comes back. */
#include "runtime/vm/machine.h"

enum {
    MOST_CACHED_BYTES = 8 * 1024 * 1024
};

typedef struct Fragment {
    Text key; /* the goal, a space and the text */
    Unit *unit;
} Fragment;

typedef struct FragmentCache {
    Table by_key;
    VECTOR(Fragment) fragments;
    size_t added_count; /* since the last sweep */
    size_t added_bytes;
    Buffer key;
} FragmentCache;

void vm_unlink_fragments(Vm *vm) {
    for (size_t index = 0; vm->fragments != NULL && index < vm->fragments->fragments.count;
         index++) {
        unit_unlink(vm->fragments->fragments.items[index].unit);
    }
}

static void pin_running(Vm *vm, bool pinned) {
    for (const Frame *frame = vm->frame; frame != vm->frames; frame--) {
        frame->unit->pins += pinned ? 1 : UINT32_MAX;
    }
}

static void sweep(Vm *vm) {
    FragmentCache *cache = vm->fragments;
    size_t kept = 0;
    table_free(&cache->by_key);
    pin_running(vm, true);
    for (size_t index = 0; index < cache->fragments.count; index++) {
        const Fragment fragment = cache->fragments.items[index];
        if (fragment.unit->pins == 0) {
            unit_free(fragment.unit);
        } else {
            cache->fragments.items[kept++] = fragment;
            table_put(&cache->by_key, fragment.key, fragment.unit);
        }
    }
    pin_running(vm, false);
    cache->fragments.count = kept;
    cache->added_count = 0;
    cache->added_bytes = 0;
    vm_unlink_fragments(vm);
    for (size_t index = 0; index < vm->units.count; index++) {
        unit_unlink(vm->units.items[index]);
    }
}

static Text make_key(FragmentCache *cache, Text goal, Text text) {
    cache->key.length = 0;
    buffer_append(&cache->key, goal);
    buffer_append_byte(&cache->key, ' ');
    buffer_append(&cache->key, text);
    return buffer_text(&cache->key);
}

static Unit *add_fragment(Vm *vm, Text goal) {
    FragmentCache *cache = vm->fragments;
    if (cache->added_count >= LIMIT_CACHED_FRAGMENTS || cache->added_bytes >= MOST_CACHED_BYTES) {
        sweep(vm);
    }
    const Text key = buffer_text(&cache->key);
    Unit *unit = vm->host.compile(vm->host.context, vm, text_slice(key, 0, goal.length),
                                  text_slice(key, goal.length + 1, key.length));
    unit->is_fragment = true;
    const Fragment fragment = {arena_copy(&unit->arena, key), unit};
    VECTOR_PUSH(&cache->fragments, fragment);
    table_put(&cache->by_key, fragment.key, unit);
    cache->added_count++;
    cache->added_bytes += key.length;
    return unit;
}

Unit *vm_fragment(Vm *vm, Text goal, Text text) {
    if (vm->fragments == NULL) {
        vm->fragments = memory_allocate_zeroed(1, sizeof *vm->fragments);
    }
    Unit *unit = table_get(&vm->fragments->by_key, make_key(vm->fragments, goal, text));
    return unit != NULL ? unit : add_fragment(vm, goal);
}

void vm_free_fragments(Vm *vm) {
    FragmentCache *cache = vm->fragments;
    if (cache == NULL) {
        return;
    }
    for (size_t index = 0; index < cache->fragments.count; index++) {
        unit_free(cache->fragments.items[index].unit);
    }
    VECTOR_FREE(&cache->fragments);
    table_free(&cache->by_key);
    buffer_free(&cache->key);
    memory_free(cache);
}
