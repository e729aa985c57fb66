/* Whole subtrees: walking them and merging them. Each step seeks afresh from the last key, so the
 * tree may change in between. */
#include "runtime/mumps/globals/database.h"

enum {
    /* The shortest subscript takes two bytes. */
    MOST_SUBSCRIPTS = LIMIT_KEY_LENGTH / 2,
    STEPS_BETWEEN_INTERRUPTS = 4096
};

/* A node in full, and its value. It is an object so that an error in the visitor releases it. */
typedef struct DecodedNode {
    Object object;
    Value name;
    Value value;
    size_t count;
    Value *subscripts;
    Value **pointers; /* to each of them */
} DecodedNode;

static void drop_subscripts(DecodedNode *decoded, size_t kept) {
    while (decoded->count > kept) {
        value_release(decoded->subscripts[--decoded->count]);
    }
}

static void destroy_decoded(Object *object) {
    DecodedNode *decoded = (DecodedNode *)object;
    drop_subscripts(decoded, 0);
    memory_free(decoded->subscripts);
    memory_free((void *)decoded->pointers);
    value_release(decoded->name);
    value_release(decoded->value);
}

static const ObjectClass decoded_class = {"global node", destroy_decoded};

static void add_subscripts(DecodedNode *decoded, Text encoded) {
    for (; encoded.length != 0 && decoded->count < MOST_SUBSCRIPTS; decoded->count++) {
        decoded->subscripts[decoded->count] = key_take_subscript(&encoded);
        decoded->pointers[decoded->count] = &decoded->subscripts[decoded->count];
    }
}

/* The result is held by the machine. */
static DecodedNode *decode(Vm *vm, const Place *place) {
    DecodedNode *decoded = object_new(&decoded_class, sizeof *decoded);
    vm_hold(vm, value_object(&decoded->object));
    decoded->subscripts = memory_allocate(MOST_SUBSCRIPTS * sizeof *decoded->subscripts);
    decoded->pointers = memory_allocate(MOST_SUBSCRIPTS * sizeof *decoded->pointers);
    Text key = key_text(&place->key);
    decoded->name = string_from_byte('^');
    string_append(&decoded->name, key_take_name(&key));
    value_replace(&decoded->name, globals_qualify(vm, &place->environment->name, &decoded->name));
    add_subscripts(decoded, key);
    return decoded;
}

void globals_resolve(Vm *vm, const GlobalNode *node, GlobalVisitor *visit, void *context) {
    if (string_text(node->name).length > 1) {
        visit(vm, context, node, NULL);
        return;
    }
    MumpsGlobals *globals = globals_of(vm);
    Place place;
    place_copy(&place, &globals->reference);
    place_locate(globals, &place, node, ACCESS_NONE);
    const DecodedNode *decoded = decode(vm, &place);
    visit(vm, context, &(GlobalNode){&decoded->name, decoded->pointers, decoded->count}, NULL);
    value_release(vm_unhold(vm));
}

/* Moves the place on to the next node below its first `root` bytes. */
static bool advance(MumpsGlobals *globals, Place *place, size_t root) {
    Text found;
    if (!place_next(globals, place, root, &found) || found.length > LIMIT_KEY_LENGTH) {
        return false;
    }
    key_assign(&place->key, found);
    return true;
}

void globals_walk(Vm *vm, const GlobalNode *node, GlobalVisitor *visit, void *context) {
    MumpsGlobals *globals = globals_of(vm);
    place_locate(globals, &globals->reference, node, ACCESS_READ);
    Place place;
    place_copy(&place, &globals->reference);
    DecodedNode *decoded = decode(vm, &place);
    const size_t root = place.key.length;
    const size_t root_count = decoded->count;
    size_t steps = 0;
    do {
        if (++steps % STEPS_BETWEEN_INTERRUPTS == 0) {
            database_take_interrupts(globals);
        }
        Text value;
        if (place_get(globals, &place, &value)) {
            vm_check_length(vm, value.length);
            value_replace(&decoded->value, string_from_text(value));
            drop_subscripts(decoded, root_count);
            add_subscripts(decoded, text_slice(key_text(&place.key), root, place.key.length));
            visit(vm, context, &(GlobalNode){&decoded->name, decoded->pointers, decoded->count},
                  &decoded->value);
        }
    } while (advance(globals, &place, root));
    value_release(vm_unhold(vm));
}

/* Nodes are copied a group at a time: all the reads, and then all the writes, which a store can
 * then send together. A group is a series of these, each followed by its subscripts and value. */
typedef struct Copied {
    size_t subscripts_length;
    size_t value_length;
} Copied;

enum {
    GROUP_SIZE = 256 * 1024
};

/* Starts at the place, and leaves it at the first node that did not fit. False if there is none. */
static bool read_group(MumpsGlobals *globals, Place *place, size_t root, Value *group) {
    do {
        Text value;
        if (string_text(group).length > GROUP_SIZE) {
            return true;
        }
        if (place_get(globals, place, &value)) {
            const Copied copied = {place->key.length - root, value.length};
            string_append(group, (Text){(const char *)&copied, sizeof copied});
            string_append(group, (Text){place->key.bytes + root, copied.subscripts_length});
            string_append(group, value);
        }
    } while (advance(globals, place, root));
    return false;
}

static void write_group(MumpsGlobals *globals, Place *place, size_t root, Text group) {
    for (size_t at = 0; at < group.length;) {
        Copied copied;
        memcpy(&copied, group.bytes + at, sizeof copied);
        const Text subscripts = {group.bytes + at + sizeof copied, copied.subscripts_length};
        const Text value = {subscripts.bytes + subscripts.length, copied.value_length};
        at += sizeof copied + subscripts.length + value.length;
        place->key.length = root;
        if (!key_append_encoded(&place->key, subscripts)) {
            raise_key_too_long(globals->mumps->vm, TEXT("a merged node"));
        }
        place_put(globals, place, value);
    }
}

static bool overlap(const Place *one, const Place *other) {
    const size_t length = one->key.length < other->key.length ? one->key.length : other->key.length;
    return one->environment->store == other->environment->store &&
           memcmp(one->key.bytes, other->key.bytes, length) == 0;
}

void globals_merge(Vm *vm, const GlobalNode *target, const GlobalNode *source) {
    MumpsGlobals *globals = globals_of(vm);
    Place from;
    Place to;
    place_locate(globals, &globals->reference, source, ACCESS_READ);
    place_copy(&from, &globals->reference);
    place_locate(globals, &globals->reference, target, ACCESS_WRITE);
    place_copy(&to, &globals->reference);
    const size_t source_root = from.key.length;
    const size_t target_root = to.key.length;
    if (overlap(&from, &to)) {
        if (source_root != target_root && place_data(globals, &from) != 0) {
            vm_raise(vm, "M19", "MERGE cannot copy a tree into itself or onto an ancestor");
        }
        return;
    }
    DecodedNode *holder = decode(vm, &from);
    for (bool more = true; more;) {
        value_replace(&holder->value, string_empty());
        more = read_group(globals, &from, source_root, &holder->value);
        write_group(globals, &to, target_root, string_text(&holder->value));
        if (more) {
            database_take_interrupts(globals);
        }
    }
    value_release(vm_unhold(vm));
}
