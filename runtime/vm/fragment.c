/* Text that is compiled while the program runs, and the cache of it.
 *
 * A text is first sought by itself. One for an inline frame is then sought by its shape, which
 * leaves out some literals: the shape's code takes them in registers. A text that keeps coming back
 * gets code of its own after all, in which they are constants and fold.
 *
 * The cache is bounded by count and by size. When it is full, everything that is not running or
 * pinned goes at once: that needs no bookkeeping on a hit, and what is hot soon comes back. */
#include "runtime/vm/frame.h"

enum {
    MOST_CACHED_BYTES = 8 * 1024 * 1024,
    /* Compiling costs about as much as this many uses of a shape. */
    USES_BEFORE_COMPILING = 32,
    MOST_INSTANCES = 1024
};

typedef struct Fragment {
    Text key; /* the goal, then a space and the text or a line feed and the shape */
    Unit *unit;
} Fragment;

/* A text, as its shape and its literals. */
typedef struct Instance {
    Unit *unit;
    uint32_t uses;
    uint32_t count;
    Value literals[];
} Instance;

typedef struct FragmentCache {
    Table units;
    VECTOR(Fragment) fragments;
    size_t added_count; /* since the last sweep */
    size_t added_bytes;
    Table instances;
    Arena instance_memory;
    Buffer key;
    Buffer shape_key;
} FragmentCache;

void vm_unlink_fragments(Vm *vm) {
    for (size_t index = 0; vm->fragments != NULL && index < vm->fragments->fragments.count;
         index++) {
        unit_unlink(vm->fragments->fragments.items[index].unit);
    }
}

static void release_literals(const Value *literals, size_t count) {
    for (size_t index = 0; index < count; index++) {
        value_release(literals[index]);
    }
}

static void forget_instances(FragmentCache *cache) {
    size_t cursor = 0;
    for (const Instance *instance; (instance = table_next(&cache->instances, &cursor)) != NULL;) {
        release_literals(instance->literals, instance->count);
    }
    table_clear(&cache->instances);
    arena_free(&cache->instance_memory);
}

static void pin_running(Vm *vm, bool pinned) {
    for (const Frame *frame = vm->frame; frame != vm->frames; frame--) {
        frame->unit->pins += pinned ? 1 : UINT32_MAX;
    }
}

static void sweep(Vm *vm) {
    FragmentCache *cache = vm->fragments;
    size_t kept = 0;
    forget_instances(cache);
    table_clear(&cache->units);
    pin_running(vm, true);
    for (size_t index = 0; index < cache->fragments.count; index++) {
        const Fragment fragment = cache->fragments.items[index];
        if (fragment.unit->pins == 0) {
            unit_free(fragment.unit);
        } else {
            cache->fragments.items[kept++] = fragment;
            table_put(&cache->units, fragment.key, fragment.unit);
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

static Unit *add_unit(Vm *vm, Text key, Unit *unit) {
    FragmentCache *cache = vm->fragments;
    if (cache->added_count >= LIMIT_CACHED_FRAGMENTS || cache->added_bytes >= MOST_CACHED_BYTES) {
        sweep(vm);
    }
    unit->is_fragment = true;
    const Fragment fragment = {arena_copy(&unit->arena, key), unit};
    VECTOR_PUSH(&cache->fragments, fragment);
    table_put(&cache->units, fragment.key, unit);
    cache->added_count++;
    cache->added_bytes += key.length;
    return unit;
}

static void begin_key(Buffer *key, Text goal, char separator) {
    key->length = 0;
    buffer_append(key, goal);
    buffer_append_byte(key, separator);
}

static Text after_goal(Text key, Text goal) {
    return text_slice(key, goal.length + 1, key.length);
}

static Text make_key(Vm *vm, Text goal, Text text) {
    if (vm->fragments == NULL) {
        vm->fragments = memory_allocate_zeroed(1, sizeof *vm->fragments);
    }
    begin_key(&vm->fragments->key, goal, ' ');
    buffer_append(&vm->fragments->key, text);
    return buffer_text(&vm->fragments->key);
}

static Unit *compile(Vm *vm, Text goal, Text key) {
    return add_unit(vm, key, vm->host.compile(vm->host.context, vm, goal, after_goal(key, goal)));
}

Unit *vm_fragment(Vm *vm, Text goal, Text text) {
    const Text key = make_key(vm, goal, text);
    Unit *unit = table_get(&vm->fragments->units, key);
    return unit != NULL ? unit : compile(vm, goal, key);
}

static Unit *shape_unit(Vm *vm, Text goal, Text text) {
    const Text key = buffer_text(&vm->fragments->shape_key);
    Unit *unit = table_get(&vm->fragments->units, key);
    if (unit != NULL) {
        return unit;
    }
    unit = vm->host.compile_shape(vm->host.context, goal, text, after_goal(key, goal));
    return unit == NULL ? NULL : add_unit(vm, key, unit);
}

static Instance *add_instance(Vm *vm, Text goal, Text key) {
    FragmentCache *cache = vm->fragments;
    const Text text = after_goal(key, goal);
    Value literals[LIMIT_LIFTED_LITERALS];
    begin_key(&cache->shape_key, goal, '\n');
    const size_t count = vm->host.lift(vm->host.context, text, &cache->shape_key, literals);
    Unit *unit = count == 0 ? NULL : shape_unit(vm, goal, text);
    if (unit == NULL || unit->entries.items[0]->parameter_count != count) {
        release_literals(literals, count);
        return NULL;
    }
    if (cache->instances.count == MOST_INSTANCES) {
        forget_instances(cache);
    }
    Instance *instance =
        arena_allocate(&cache->instance_memory, sizeof *instance + count * sizeof(Value));
    *instance = (Instance){.unit = unit, .count = (uint32_t)count};
    memcpy(instance->literals, literals, count * sizeof(Value));
    table_put(&cache->instances, arena_copy(&cache->instance_memory, key), instance);
    return instance;
}

/* NULL if the text is to have code of its own. */
static const Instance *find_instance(Vm *vm, const CallSite *site, Text key) {
    if (site->kind != FRAME_INLINE || vm->host.lift == NULL) {
        return NULL;
    }
    Instance *instance = table_get(&vm->fragments->instances, key);
    if (instance == NULL) {
        return add_instance(vm, site->goal, key);
    }
    return ++instance->uses < USES_BEFORE_COMPILING ? instance : NULL;
}

static const Word *enter(Vm *vm, const Word *pc, Unit *unit) {
    const CallSite *site = pc[1].site;
    frame_reserve(vm, site->live_registers);
    frame_push(vm, pc, site->kind, unit, site->live_registers);
    return unit->code.items;
}

static const Word *enter_instance(Vm *vm, const Word *pc, const Instance *instance) {
    const Word *code = enter(vm, pc, instance->unit);
    for (size_t index = 0; index < instance->count; index++) {
        value_replace(&vm->registers[index], value_copy(&instance->literals[index]));
    }
    return code;
}

const Word *vm_evaluate(Vm *vm, const Word *pc) {
    vm->pc = pc;
    CallSite *site = pc[1].site;
    const Value *value = vm_operand(vm, site->name);
    if (site->entry != NULL && string_equal(value, site->seen)) {
        return enter(vm, pc, site->entry->unit);
    }
    char space[INTEGER_TEXT_SIZE];
    const Text key = make_key(vm, site->goal, name_text(value, space));
    Unit *unit = table_get(&vm->fragments->units, key);
    if (unit == NULL) {
        const Instance *instance = find_instance(vm, site, key);
        if (instance != NULL) {
            return enter_instance(vm, pc, instance);
        }
        unit = compile(vm, site->goal, key);
    }
    site->entry = unit->entries.items[0];
    value_replace(site->seen, value_copy(value));
    return enter(vm, pc, unit);
}

void vm_free_fragments(Vm *vm) {
    FragmentCache *cache = vm->fragments;
    if (cache == NULL) {
        return;
    }
    forget_instances(cache);
    for (size_t index = 0; index < cache->fragments.count; index++) {
        unit_free(cache->fragments.items[index].unit);
    }
    VECTOR_FREE(&cache->fragments);
    table_free(&cache->units);
    table_free(&cache->instances);
    buffer_free(&cache->key);
    buffer_free(&cache->shape_key);
    memory_free(cache);
}
