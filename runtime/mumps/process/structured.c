/* The structured system variables, which can only be read.
 *
 * Each has a first subscript that names something: a global, a job, a lock. A variable supplies
 * only the list of those, and the nodes that stand under every one of them. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"
#include "runtime/mumps/values/subscript.h"

#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>

/* A search among names: for one that equals `from` (direction 0), or for its neighbour. */
typedef struct Seek {
    Value from; /* borrowed */
    int direction;
    Value found; /* undefined for none */
} Seek;

static void offer(void *context, Text name) {
    Seek *seek = context;
    const Value text = string_from_text(name);
    const Value key = subscript_key(&text);
    const int side = subscript_compare(&key, &seek->from);
    const bool is_candidate = seek->direction == 0
                                  ? side == 0
                                  : subscript_is_empty(&seek->from) || side * seek->direction > 0;
    if (is_candidate &&
        (!is_given(&seek->found) || subscript_compare(&key, &seek->found) * seek->direction < 0)) {
        value_replace(&seek->found, value_copy(&key));
    }
    value_release(text);
}

static void seek_characters(Vm *vm, Seek *seek) {
    offer(seek, TEXT("M"));
    if (mumps_state(vm)->settings.utf8) {
        offer(seek, TEXT("UTF-8"));
    }
}

static void seek_devices(Vm *vm, Seek *seek) {
    const DeviceStatus *device = NULL;
    for (size_t index = 0; (device = devices_at(mumps_state(vm)->devices, index)) != NULL;
         index++) {
        offer(seek, string_text(&device->name));
    }
}

static void seek_globals(Vm *vm, Seek *seek) {
    NumberText space;
    Text name = mumps_text(&seek->from, &space);
    name = text_starts_with(name, TEXT("^")) ? text_slice(name, 1, name.length) : name;
    if (seek->direction != 0) {
        seek->found = globals_order_name(vm, name, seek->direction > 0);
    } else if (routines_is_name(name) && globals_exists(vm, name)) {
        seek->found = value_copy(&seek->from);
    }
}

/* The processes of this user that run the same program as this one. */
static void seek_jobs(UNUSED Vm *vm, Seek *seek) {
    struct stat self;
    DIR *processes = stat("/proc/self/exe", &self) == 0 ? opendir("/proc") : NULL;
    for (const struct dirent *entry; processes != NULL && (entry = readdir(processes)) != NULL;) {
        char program[sizeof entry->d_name + sizeof "/proc//exe"];
        struct stat other;
        snprintf(program, sizeof program, "/proc/%s/exe", entry->d_name);
        if (entry->d_name[0] >= '1' && entry->d_name[0] <= '9' && stat(program, &other) == 0 &&
            other.st_ino == self.st_ino && other.st_dev == self.st_dev) {
            offer(seek, text_from(entry->d_name));
        }
    }
    if (processes != NULL) {
        closedir(processes);
    }
}

/* Another process's lock can be asked about, but not listed. */
static void seek_locks(Vm *vm, Seek *seek) {
    NumberText space;
    if (seek->direction == 0 && globals_is_locked(vm, mumps_text(&seek->from, &space))) {
        seek->found = value_copy(&seek->from);
        return;
    }
    Buffer *name = vm_scratch(vm);
    for (size_t index = 0; globals_held_lock(mumps_state(vm)->globals, index, name) != 0; index++) {
        offer(seek, buffer_text(name));
        name->length = 0;
    }
}

static void seek_routines(Vm *vm, Seek *seek) {
    NumberText space;
    if (seek->direction != 0) {
        routines_each(vm, offer, seek);
    } else if (mumps_find_routine(mumps_state(vm), mumps_text(&seek->from, &space),
                                  vm_scratch(vm))) {
        seek->found = value_copy(&seek->from);
    }
}

static void seek_systems(Vm *vm, Seek *seek) {
    const Value system = special_value(vm, TEXT("SYSTEM"));
    offer(seek, string_text(&system));
    value_release(system);
}

typedef struct Structured {
    const char *name;
    void (*seek)(Vm *vm, Seek *seek);
    const char *attributes[3]; /* second subscripts, then NULL */
} Structured;

static const Structured variables[] = {
    {"CHARACTER", seek_characters, {"COLLATE", "IDENT"}},
    {"DEVICE", seek_devices, {"CHARACTER"}},
    {"GLOBAL", seek_globals, {"CHARACTER", "COLLATE"}},
    {"JOB", seek_jobs, {"CHARACTER"}},
    {"LOCK", seek_locks, {NULL}},
    {"ROUTINE", seek_routines, {"CHARACTER"}},
    {"SYSTEM", seek_systems, {"CHARACTER", "COLLATE"}},
};

static const Structured *find_variable(Vm *vm, const Value *name) {
    NumberText space;
    const Text word = mumps_text(name, &space);
    for (size_t index = 0; index < COUNT_OF(variables); index++) {
        if (keyword_matches(word, variables[index].name, 1)) {
            return &variables[index];
        }
    }
    vm_raise(vm, "M60", "there is no structured system variable ^$%.*s", TEXT_ARGUMENTS(word));
}

/* Looks among the siblings of the last subscript. The result is undefined if there is none. */
static Value search(Vm *vm, const Structured *variable, Value *const *subscripts, size_t count,
                    int direction) {
    Seek seek = {subscript_key(subscripts[0]), count == 1 ? direction : 0, value_undefined()};
    variable->seek(vm, &seek);
    if (count == 1 || !is_given(&seek.found)) {
        return seek.found;
    }
    value_release(seek.found);
    seek = (Seek){subscript_key(subscripts[1]), direction, value_undefined()};
    for (const char *const *attribute = variable->attributes; count == 2 && *attribute;
         attribute++) {
        offer(&seek, text_from(*attribute));
    }
    return seek.found;
}

/* A name has "" as its value. So have the attributes that name an algorithm, since the standard's
 * own is the one in use. */
static Value fetch(Vm *vm, Value *const *operands, size_t count) {
    const Structured *variable = find_variable(vm, operands[0]);
    const Value node =
        count == 1 ? value_undefined() : search(vm, variable, operands + 1, count - 1, 0);
    if (!is_given(&node)) {
        return node;
    }
    const bool is_character_set = count == 3 && text_is(string_text(&node), "CHARACTER");
    value_release(node);
    return is_character_set ? special_value(vm, TEXT("ZCHSET")) : string_empty();
}

NATIVE(structured_value) {
    const Value value = fetch(vm, in, count);
    if (!is_given(&value)) {
        Buffer *subscripts = vm_scratch(vm);
        quote_subscripts(subscripts, in + 1, count - 1, listing_style(vm));
        vm_raise(vm, "M60", "^$%s%s is undefined", find_variable(vm, in[0])->name,
                 buffer_string(subscripts));
    }
    return value;
}

NATIVE(structured_get) {
    const Value value = fetch(vm, in + 1, count - 1);
    if (is_given(&value)) {
        return value;
    }
    return is_given(in[0]) ? value_copy(in[0]) : string_empty();
}

NATIVE(structured_data) {
    const Value value = fetch(vm, in, count);
    const bool exists = is_given(&value);
    value_release(value);
    if (count == 1 || !exists) {
        return value_integer(count == 1 ? 10 : 0);
    }
    return value_integer(count == 2 && find_variable(vm, in[0])->attributes[0] != NULL ? 11 : 1);
}

NATIVE(structured_order) {
    const int direction = is_given(in[0]) ? subscript_direction(vm, in[0]) : 1;
    const Value next = search(vm, find_variable(vm, in[1]), in + 2, count - 2, direction);
    return is_given(&next) ? next : string_empty();
}
