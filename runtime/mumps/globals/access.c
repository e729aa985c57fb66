/* Reading and writing one node. */
#include "runtime/mumps/globals/database.h"

#include "runtime/mumps/values/subscript.h"

QuoteStyle globals_quote_style(const MumpsGlobals *globals) {
    return globals->mumps->settings.utf8 ? QUOTE_ZWR_UTF8 : QUOTE_ZWR;
}

void place_quote(const MumpsGlobals *globals, Buffer *out, const Environment *environment,
                 Text key) {
    const QuoteStyle style = globals_quote_style(globals);
    buffer_append_byte(out, '^');
    if (environment != &globals->home) {
        buffer_append_byte(out, '|');
        quote_value(out, &environment->name, style);
        buffer_append_byte(out, '|');
    }
    buffer_append(out, key_take_name(&key));
    key_quote_subscripts(out, key, style);
}

/* Without the environment, which may hold a password. */
static const char *describe(MumpsGlobals *globals, const Place *place) {
    globals->text.length = 0;
    key_quote(&globals->text, key_text(&place->key), globals_quote_style(globals));
    return buffer_string(&globals->text);
}

void raise_key_too_long(Vm *vm, Text name) {
    vm_raise(vm, "ZGVSUBOFLOW", "the name and subscripts of %.*s need more than %d bytes",
             TEXT_ARGUMENTS(name), LIMIT_KEY_LENGTH);
}

static COLD _Noreturn void reject_long_key(MumpsGlobals *globals, Place *place) {
    Text key = {place->key.bytes, LIMIT_KEY_LENGTH};
    place->key.length = place->key.parent = 0;
    globals->text.length = 0;
    buffer_append_byte(&globals->text, '^');
    buffer_append(&globals->text, key_take_name(&key));
    raise_key_too_long(globals->mumps->vm, buffer_text(&globals->text));
}

/* Follows an empty subscript, a naked reference that may hold one, or another environment. */
static COLD void check_unusual(MumpsGlobals *globals, const Place *place, Access access) {
    Vm *vm = globals->mumps->vm;
    const size_t end = access == ACCESS_SEARCH ? place->key.parent : place->key.length;
    if (memmem(place->key.bytes, end, KEY_EMPTY_SUBSCRIPT, sizeof KEY_EMPTY_SUBSCRIPT) != NULL) {
        vm_raise(vm, "ZNULSUBSC", "a global's subscript cannot be empty: %s",
                 describe(globals, place));
    }
    if (access != ACCESS_WRITE) {
        database_require(globals, place);
    } else if (place->environment->store != globals->home.store &&
               store_depth(globals->home.store) != 0) {
        vm_raise(vm, "ZTPMIXUP", "a transaction can change only the default database");
    }
}

/* Gives whether the place needs check_unusual. */
static inline bool start_place(MumpsGlobals *globals, Place *place, const GlobalNode *node) {
    Text name = string_text(node->name);
    if (name.length <= 1) {
        if (place->key.parent == 0) {
            vm_raise(globals->mumps->vm, "M1",
                     "a naked reference needs an earlier global reference with subscripts");
        }
        place->key.length = place->key.parent;
        return place->unusual;
    }
    place->unusual = name.bytes[1] == '|';
    if (UNLIKELY(place->unusual)) {
        Text environment;
        name = database_split_name(name, &environment);
        place->environment = database_environment(globals, environment);
    } else {
        name = text_slice(name, 1, name.length);
        place->environment = &globals->home;
    }
    if (!key_start(&place->key, name)) {
        raise_key_too_long(globals->mumps->vm, TEXT("a global"));
    }
    return place->unusual;
}

void place_locate(MumpsGlobals *globals, Place *place, const GlobalNode *node, Access access) {
    bool unusual = start_place(globals, place, node);
    for (size_t at = 0; at < node->count; at++) {
        if (UNLIKELY(subscript_is_empty(node->subscripts[at]))) {
            unusual |= access != ACCESS_SEARCH || at + 1 != node->count;
            place->unusual |= unusual;
        }
        if (UNLIKELY(!key_cache_append(&globals->key_cache, &place->key, node->subscripts[at]))) {
            reject_long_key(globals, place);
        }
    }
    if (UNLIKELY(unusual) && access != ACCESS_NONE) {
        check_unusual(globals, place, access);
    }
}

static inline Place *locate(MumpsGlobals *globals, const GlobalNode *node, Access access) {
    place_locate(globals, &globals->reference, node, access);
    return &globals->reference;
}

bool place_get(MumpsGlobals *globals, const Place *place, Text *value) {
    Store *store = place->environment->store;
    for (int64_t since = 0;;) {
        const StoreStatus status = store_get(store, key_text(&place->key), value);
        if (database_done(globals, store, status, &since)) {
            return status == STORE_OK;
        }
    }
}

bool place_seek(MumpsGlobals *globals, Store *store, Text key, size_t scope, Direction direction,
                Text *found) {
    StoreStatus status = store_seek(store, key, scope, direction, found);
    if (UNLIKELY(status > STORE_ABSENT)) {
        /* The key may reach past the end of the reference, which is all that a wait preserves. */
        char copy[sizeof globals->reference.key.bytes];
        key.bytes = memcpy(copy, key.bytes, key.length);
        for (int64_t since = 0; !database_done(globals, store, status, &since);) {
            status = store_seek(store, key, scope, direction, found);
        }
    }
    database_keep_polling(globals);
    return status == STORE_OK;
}

void place_put(MumpsGlobals *globals, const Place *place, Text value) {
    Store *store = place->environment->store;
    int64_t since = 0;
    while (!database_done(globals, store, store_put(store, key_text(&place->key), value), &since)) {
    }
}

bool place_next(MumpsGlobals *globals, Place *place, size_t scope, Text *found) {
    Key *key = &place->key;
    key->bytes[key->length] = 0;
    return place_seek(globals, place->environment->store, (Text){key->bytes, key->length + 1},
                      scope, FORWARD, found);
}

Value globals_find(Vm *vm, const GlobalNode *node) {
    MumpsGlobals *globals = globals_of(vm);
    Text value;
    if (!place_get(globals, locate(globals, node, ACCESS_READ), &value)) {
        return value_undefined();
    }
    vm_check_length(vm, value.length);
    return string_from_text(value);
}

Value globals_get(Vm *vm, const GlobalNode *node) {
    const Value value = globals_find(vm, node);
    if (UNLIKELY(value.tag == VALUE_UNDEFINED)) {
        if (mumps_forgives_undefined(vm)) {
            return string_empty();
        }
        MumpsGlobals *globals = globals_of(vm);
        vm_raise(vm, "M7", "undefined global variable %s", describe(globals, &globals->reference));
    }
    return value;
}

void globals_set(Vm *vm, const GlobalNode *node, const Value *value) {
    MumpsGlobals *globals = globals_of(vm);
    NumberText space;
    place_put(globals, locate(globals, node, ACCESS_WRITE), mumps_text(value, &space));
}

Value globals_increment(Vm *vm, const GlobalNode *node, const Value *amount) {
    MumpsGlobals *globals = globals_of(vm);
    const Value step = mumps_number(vm, amount);
    const Place *place = locate(globals, node, ACCESS_WRITE);
    Store *store = place->environment->store;
    for (int64_t since = 0;;) {
        Text old = TEXT("");
        const bool existed = place_get(globals, place, &old);
        globals->text.length = 0;
        buffer_append(&globals->text, existed ? old : TEXT(""));
        old = buffer_text(&globals->text);
        const Value sum = number_add(vm, number_parse(vm, old), step);
        NumberText space;
        const StoreStatus status = store_swap(store, key_text(&place->key), existed ? &old : NULL,
                                              number_text(sum, &space));
        if (database_done(globals, store, status, &since) && status == STORE_OK) {
            return sum;
        }
    }
}

static void remove_node(Vm *vm, const GlobalNode *node, bool descendants) {
    MumpsGlobals *globals = globals_of(vm);
    const Place *place = locate(globals, node, ACCESS_WRITE);
    Store *store = place->environment->store;
    const Text key = key_text(&place->key);
    int64_t since = 0;
    while (!database_done(globals, store, store_remove(store, key, descendants), &since)) {
    }
}

void globals_kill(Vm *vm, const GlobalNode *node) {
    remove_node(vm, node, true);
}

void globals_kill_value(Vm *vm, const GlobalNode *node) {
    remove_node(vm, node, false);
}

int place_data(MumpsGlobals *globals, Place *place) {
    const Text key = key_text(&place->key);
    Text found;
    if (!place_seek(globals, place->environment->store, key, key.length, FORWARD, &found)) {
        return 0;
    }
    if (found.length != key.length) {
        return 10;
    }
    return place_next(globals, place, key.length, &found) ? 11 : 1;
}

int globals_data(Vm *vm, const GlobalNode *node) {
    MumpsGlobals *globals = globals_of(vm);
    return place_data(globals, locate(globals, node, ACCESS_READ));
}

/* Finds a key of the next or the previous sibling, which for a name is another global. */
static bool seek_sibling(MumpsGlobals *globals, const Place *place, bool forward, Text *found) {
    const Key *key = &place->key;
    char target[sizeof key->bytes];
    Text sought = {memcpy(target, key->bytes, key->length), key->length};
    if (forward) {
        target[key->length - 1] = 1;
    } else if (key_ends_empty(key)) {
        target[key->parent] = (char)KEY_PAST_SUBSCRIPTS;
    }
    return place_seek(globals, place->environment->store, sought, key->parent,
                      forward ? FORWARD : BACKWARD, found) &&
           found->length > key->parent;
}

static Value order(MumpsGlobals *globals, const Place *place, bool forward) {
    Text found;
    if (!seek_sibling(globals, place, forward, &found)) {
        return string_empty();
    }
    if (UNLIKELY(place->key.parent == 0)) {
        Value name = string_from_byte('^');
        string_append(&name, key_take_name(&found));
        return name;
    }
    Text rest = text_slice(found, place->key.parent, found.length);
    const Value subscript = key_take_subscript(&rest);
    key_cache_remember(&globals->key_cache, &subscript,
                       text_slice(found, place->key.parent, found.length - rest.length));
    return subscript;
}

Value globals_order(Vm *vm, const GlobalNode *node, bool forward) {
    MumpsGlobals *globals = globals_of(vm);
    return order(globals, locate(globals, node, ACCESS_SEARCH), forward);
}

Value globals_next(Vm *vm, const GlobalNode *node) {
    MumpsGlobals *globals = globals_of(vm);
    Place place;
    place_copy(&place, locate(globals, node, ACCESS_SEARCH));
    const Value end = value_integer(-1);
    if (node->count != 0) {
        const Value last = subscript_key(node->subscripts[node->count - 1]);
        if (value_identical(&last, &end)) {
            place.key.length = place.key.parent;
            key_append_text(&place.key, TEXT(""));
        }
    }
    const Value next = order(globals, &place, true);
    return subscript_is_empty(&next) ? end : next;
}

Value globals_query(Vm *vm, const GlobalNode *node, bool forward) {
    MumpsGlobals *globals = globals_of(vm);
    Place *place = locate(globals, node, ACCESS_SEARCH);
    const size_t scope = strlen(place->key.bytes) + 1;
    Text found;
    bool exists;
    if (forward) {
        exists = place_next(globals, place, scope, &found);
    } else {
        Key key;
        key_copy(&key, &place->key);
        if (key_ends_empty(&key)) {
            key.bytes[key.parent] = (char)KEY_PAST_SUBSCRIPTS;
        }
        exists =
            place_seek(globals, place->environment->store, key_text(&key), scope, BACKWARD, &found);
    }
    globals->text.length = 0;
    if (exists) {
        place_quote(globals, &globals->text, place->environment, found);
    }
    return string_from_text(buffer_text(&globals->text));
}

void globals_set_reference(Vm *vm, const GlobalNode *node) {
    MumpsGlobals *globals = globals_of(vm);
    if (node == NULL) {
        globals->reference.key.length = globals->reference.key.parent = 0;
    } else {
        locate(globals, node, ACCESS_NONE);
    }
}

bool globals_exists(Vm *vm, Text name) {
    MumpsGlobals *globals = globals_of(vm);
    Place place = {.environment = &globals->home};
    return name.length != 0 && key_name_length(name) == name.length &&
           key_start(&place.key, name) && place_data(globals, &place) != 0;
}

Value globals_order_name(Vm *vm, Text name, bool forward) {
    MumpsGlobals *globals = globals_of(vm);
    Place place = {.environment = &globals->home};
    if (!key_start(&place.key, name.length == 0 && !forward ? TEXT("\xFF") : name)) {
        raise_key_too_long(vm, TEXT("a global"));
    }
    Text found;
    return seek_sibling(globals, &place, forward, &found) ? string_from_text(key_take_name(&found))
                                                          : string_empty();
}
