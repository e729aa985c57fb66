/* The special variables, one row each. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/process/internal.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

enum {
    SECONDS_IN_A_DAY = 24 * 60 * 60,
    DAY_OF_THE_EPOCH = 47117, /* 1 January 1970, counted from 31 December 1840 */
    NO_SETTING = SETTING_COUNT
};

typedef struct Special {
    const char *name;
    Value (*get)(Vm *vm);                    /* NULL to read the setting */
    void (*set)(Vm *vm, const Value *value); /* NULL if it is not special in that way */
    void (*stack)(Vm *vm);                   /* likewise, for NEW */
    unsigned setting;
    bool is_writable; /* SET and NEW act on the setting */
} Special;

static DeviceStatus *current(const Vm *vm) {
    return devices_current(mumps_state(vm)->devices);
}

static Value from_buffer(const Buffer *buffer) {
    return string_from_text(buffer_text(buffer));
}

static Value get_device(Vm *vm) {
    return value_copy(&current(vm)->outcome);
}

static void set_device(Vm *vm, const Value *value) {
    value_replace(&current(vm)->outcome, value_copy(value));
}

static Value get_key(Vm *vm) {
    return value_copy(&current(vm)->key);
}

static void set_key(Vm *vm, const Value *value) {
    value_replace(&current(vm)->key, value_copy(value));
}

static int64_t coordinate(Vm *vm, const Value *value) {
    const int64_t number = mumps_integer(vm, value);
    if (number < 0 && !mumps_state(vm)->settings.gtm) {
        vm_raise(vm, "M43", "$X and $Y cannot be negative");
    }
    return number < 0 ? 0 : number;
}

static Value get_x(Vm *vm) {
    return number_make(vm, current(vm)->x, 0);
}

static void set_x(Vm *vm, const Value *value) {
    current(vm)->x = coordinate(vm, value);
}

static Value get_y(Vm *vm) {
    return number_make(vm, current(vm)->y, 0);
}

static void set_y(Vm *vm, const Value *value) {
    current(vm)->y = coordinate(vm, value);
}

static Value get_io(Vm *vm) {
    return value_copy(&current(vm)->name);
}

static Value get_principal(Vm *vm) {
    return value_copy(&devices_principal(mumps_state(vm)->devices)->name);
}

static Value get_za(Vm *vm) {
    return value_integer(current(vm)->code);
}

static Value get_zb(Vm *vm) {
    return value_copy(&current(vm)->ending);
}

static Value get_zeof(Vm *vm) {
    return value_integer(current(vm)->at_end);
}

static Value get_zkey(Vm *vm) {
    Buffer *text = vm_scratch(vm);
    devices_position(mumps_state(vm)->devices, text);
    return from_buffer(text);
}

static Value get_zclose(Vm *vm) {
    return value_integer(devices_close_status(mumps_state(vm)->devices));
}

static Value get_stack(Vm *vm) {
    return value_integer((int64_t)vm->frame->level - stack_first_level(vm));
}

static Value get_zlevel(Vm *vm) {
    return value_integer(get_stack(vm).integer + 1);
}

static Value get_estack(Vm *vm) {
    return value_integer(get_stack(vm).integer - process_of(vm)->settings[SETTING_ESTACK].integer);
}

static void new_estack(Vm *vm) {
    Value *slot = &process_of(vm)->settings[SETTING_ESTACK];
    vm_bind(vm, slot);
    *slot = get_stack(vm);
}

static void set_etrap(Vm *vm, const Value *value) {
    trap_set(vm, SETTING_ETRAP, value);
}

static void new_etrap(Vm *vm) {
    trap_new(vm, SETTING_ETRAP);
}

static void set_ztrap(Vm *vm, const Value *value) {
    trap_set(vm, SETTING_ZTRAP, value);
}

static void new_ztrap(Vm *vm) {
    trap_new(vm, SETTING_ZTRAP);
}

Native global_reference;
Native transaction_level;
Native transaction_restarts;

static Value get_reference(Vm *vm) {
    return global_reference(vm, NULL, 0);
}

static Value get_tlevel(Vm *vm) {
    return transaction_level(vm, NULL, 0);
}

static Value get_trestart(Vm *vm) {
    return transaction_restarts(vm, NULL, 0);
}

static Value get_quit(Vm *vm) {
    return value_integer(stack_host(vm)->kind == FRAME_FUNCTION);
}

static Value get_zposition(Vm *vm) {
    Buffer *text = vm_scratch(vm);
    stack_append_place(text, stack_position(vm));
    return from_buffer(text);
}

typedef struct SavedTest {
    Object object;
    Vm *vm;
    bool truth;
} SavedTest;

static void restore_test(Object *object) {
    ((SavedTest *)object)->vm->flag = ((SavedTest *)object)->truth;
}

static Value get_test(Vm *vm) {
    return value_integer(vm->flag);
}

static void new_test(Vm *vm) {
    static const ObjectClass class = {"saved $TEST", restore_test};
    SavedTest *saved = object_new(&class, sizeof *saved);
    saved->vm = vm;
    saved->truth = vm->flag;
    vm_defer(vm, value_object(&saved->object));
}

static Value read_clock(Vm *vm, bool in_full) {
    struct timespec now;
    struct tm local;
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &local);
    const long long seconds = now.tv_sec + local.tm_gmtoff;
    Buffer *text = vm_scratch(vm);
    buffer_format(text, "%lld,%lld", seconds / SECONDS_IN_A_DAY + DAY_OF_THE_EPOCH,
                  seconds % SECONDS_IN_A_DAY);
    if (in_full) {
        buffer_format(text, ",%ld,%ld", now.tv_nsec / 1000, -local.tm_gmtoff);
    }
    return from_buffer(text);
}

static Value get_horolog(Vm *vm) {
    return read_clock(vm, false);
}

static Value get_zhorolog(Vm *vm) {
    return read_clock(vm, true);
}

static Value get_zut(UNUSED Vm *vm) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return value_integer((int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000);
}

static Value get_job(Vm *vm) {
    return value_integer(process_of(vm)->identifier);
}

/* Patois sets no limit of its own on local variables. */
static Value get_storage(UNUSED Vm *vm) {
    return value_integer(INT32_MAX);
}

static Value get_used_storage(UNUSED Vm *vm) {
    const struct mallinfo2 heap = mallinfo2();
    return value_integer((int64_t)(heap.uordblks + heap.hblkhd));
}

/* The number is a vendor's: 47 is GT.M's, and 999 belongs to nobody. */
static Value get_system(Vm *vm) {
    return string_from_text(mumps_state(vm)->settings.gtm ? TEXT("47,Patois") : TEXT("999,Patois"));
}

static Value get_zversion(Vm *vm) {
    struct utsname host = {0};
    uname(&host);
    Buffer *text = vm_scratch(vm);
    if (mumps_state(vm)->settings.gtm) {
        buffer_format(text, "GT.M V7.0-005 %s %s Patois " PATOIS_VERSION, host.sysname,
                      host.machine);
    } else {
        buffer_format(text, "Patois " PATOIS_VERSION " %s %s", host.sysname, host.machine);
    }
    return from_buffer(text);
}

static Value get_zchset(Vm *vm) {
    return string_from_text(mumps_state(vm)->settings.utf8 ? TEXT("UTF-8") : TEXT("M"));
}

static Value get_zpatnumeric(UNUSED Vm *vm) {
    return string_from_byte('M');
}

static Value get_zmode(Vm *vm) {
    return string_from_text(process_of(vm)->start.is_job ? TEXT("OTHER") : TEXT("INTERACTIVE"));
}

static Value get_zininterrupt(Vm *vm) {
    return value_integer(process_of(vm)->in_interrupt);
}

static Value get_zdirectory(Vm *vm) {
    Path folder;
    if (getcwd(folder.name, sizeof folder.name) == NULL) {
        system_raise(vm, errno, "find", TEXT("the working folder"));
    }
    Buffer *text = vm_scratch(vm);
    buffer_format(text, "%s%s", folder.name, folder.name[1] == '\0' ? "" : "/");
    return from_buffer(text);
}

static void set_zdirectory(Vm *vm, const Value *value) {
    system_require_trust(vm, "SET $ZDIRECTORY");
    NumberText space;
    Path folder;
    path_from_text(vm, &folder, mumps_text(value, &space));
    routines_anchor_folders(vm);
    if (chdir(folder.name) != 0) {
        vm_raise(vm, "ZSETZDIR", "cannot change to the folder %s: %s", folder.name,
                 strerror(errno));
    }
}

static Value get_zroutines(Vm *vm) {
    Buffer *text = vm_scratch(vm);
    routines_append_folders(vm, text);
    return from_buffer(text);
}

static void set_zroutines(Vm *vm, const Value *value) {
    system_require_trust(vm, "SET $ZROUTINES");
    NumberText space;
    routines_set_folders(vm, mumps_text(value, &space));
}

/* Of a URL only the scheme, since the rest may hold a password. */
static Value get_zgbldir(Vm *vm) {
    const char *database = mumps_state(vm)->settings.database;
    const char *rest = strstr(database, "://");
    return string_from_text(rest == NULL ? text_from(database)
                                         : (Text){database, (size_t)(rest - database) + 1});
}

static void set_zgbldir(Vm *vm, const Value *value) {
    NumberText space;
    const Text wanted = mumps_text(value, &space);
    const Value present = get_zgbldir(vm);
    const bool stays = wanted.length == 0 || text_equal(wanted, string_text(&present));
    value_release(present);
    if (!stays) {
        vm_raise(vm, "ZUNIMPLOP", "SET $ZGBLDIR is not supported: use --db, or ^|\"file\"|NAME");
    }
}

static void new_zgbldir(UNUSED Vm *vm) {
    /* It cannot change, so there is nothing to put back. */
}

#define COMPUTED(name, get, set)                                                                   \
    { name, get, set, NULL, NO_SETTING, false }
#define STORED(name, is_writable)                                                                  \
    { #name, NULL, NULL, NULL, SETTING_##name, is_writable }

/* In order of name. */
static const Special specials[] = {
    COMPUTED("DEVICE", get_device, set_device),
    {"ECODE", NULL, trap_set_ecode, NULL, SETTING_ECODE, false},
    {"ESTACK", get_estack, NULL, new_estack, NO_SETTING, false},
    {"ETRAP", NULL, set_etrap, new_etrap, SETTING_ETRAP, false},
    COMPUTED("HOROLOG", get_horolog, NULL),
    COMPUTED("IO", get_io, NULL),
    COMPUTED("JOB", get_job, NULL),
    COMPUTED("KEY", get_key, set_key),
    COMPUTED("PRINCIPAL", get_principal, NULL),
    COMPUTED("QUIT", get_quit, NULL),
    COMPUTED("REFERENCE", get_reference, NULL),
    COMPUTED("STACK", get_stack, NULL),
    COMPUTED("STORAGE", get_storage, NULL),
    COMPUTED("SYSTEM", get_system, NULL),
    {"TEST", get_test, NULL, new_test, NO_SETTING, false},
    COMPUTED("TLEVEL", get_tlevel, NULL),
    COMPUTED("TRESTART", get_trestart, NULL),
    COMPUTED("X", get_x, set_x),
    COMPUTED("Y", get_y, set_y),
    COMPUTED("ZA", get_za, NULL),
    COMPUTED("ZALLOCSTOR", get_used_storage, NULL),
    COMPUTED("ZB", get_zb, NULL),
    COMPUTED("ZCHSET", get_zchset, NULL),
    COMPUTED("ZCLOSE", get_zclose, NULL),
    STORED(ZCMDLINE, true),
    STORED(ZCOMPILE, true),
    STORED(ZCSTATUS, false),
    STORED(ZDATEFORM, false),
    COMPUTED("ZDIRECTORY", get_zdirectory, set_zdirectory),
    COMPUTED("ZEOF", get_zeof, NULL),
    STORED(ZERROR, true),
    {"ZGBLDIR", get_zgbldir, set_zgbldir, new_zgbldir, NO_SETTING, false},
    COMPUTED("ZHOROLOG", get_zhorolog, NULL),
    COMPUTED("ZININTERRUPT", get_zininterrupt, NULL),
    STORED(ZINTERRUPT, true),
    COMPUTED("ZIO", get_io, NULL),
    STORED(ZJOB, false),
    COMPUTED("ZKEY", get_zkey, NULL),
    COMPUTED("ZLEVEL", get_zlevel, NULL),
    STORED(ZMAXTPTIME, false),
    COMPUTED("ZMODE", get_zmode, NULL),
    COMPUTED("ZPATNUMERIC", get_zpatnumeric, NULL),
    COMPUTED("ZPIN", get_principal, NULL),
    COMPUTED("ZPOSITION", get_zposition, NULL),
    COMPUTED("ZPOUT", get_principal, NULL),
    STORED(ZPROMPT, true),
    COMPUTED("ZREALSTOR", get_used_storage, NULL),
    COMPUTED("ZROUTINES", get_zroutines, set_zroutines),
    STORED(ZSOURCE, true),
    STORED(ZSTATUS, true),
    STORED(ZSTEP, true),
    STORED(ZSYSTEM, false),
    {"ZTRAP", NULL, set_ztrap, new_ztrap, SETTING_ZTRAP, false},
    COMPUTED("ZUSEDSTOR", get_used_storage, NULL),
    COMPUTED("ZUT", get_zut, NULL),
    COMPUTED("ZVERSION", get_zversion, NULL),
    STORED(ZYERROR, true),
};

void special_initialize(MumpsProcess *process) {
    static const ProcessSetting zeroes[] = {SETTING_ESTACK, SETTING_ZDATEFORM, SETTING_ZJOB,
                                            SETTING_ZMAXTPTIME, SETTING_ZSYSTEM};
    Value *settings = process->settings;
    for (size_t index = 0; index < SETTING_COUNT; index++) {
        settings[index] = string_empty();
    }
    for (size_t index = 0; index < COUNT_OF(zeroes); index++) {
        settings[zeroes[index]] = value_integer(0);
    }
    settings[SETTING_ZCSTATUS] = value_integer(1);
    settings[SETTING_ZINTERRUPT] = string_from_text(TEXT("IF $ZJOBEXAM()"));
    settings[SETTING_ZSTEP] = string_from_byte('B');
    for (size_t index = 0; index < process->start.argument_count; index++) {
        string_append(&settings[SETTING_ZCMDLINE], index == 0 ? TEXT("") : TEXT(" "));
        string_append(&settings[SETTING_ZCMDLINE], text_from(process->start.arguments[index]));
    }
    process->identifier = getpid();
}

static int compare_name(const void *name, const void *special) {
    return text_compare(*(const Text *)name, text_from(((const Special *)special)->name));
}

static const Special *find(Vm *vm, Text name) {
    const Special *special =
        bsearch(&name, specials, COUNT_OF(specials), sizeof *specials, compare_name);
    if (special == NULL) {
        vm_raise(vm, "M8", "the special variable $%.*s is not supported", TEXT_ARGUMENTS(name));
    }
    return special;
}

static const Special *find_cached(Vm *vm, Value *cache, const Value *name) {
    if (UNLIKELY(!is_given(cache))) {
        *cache = value_integer(find(vm, string_text(name)) - specials);
    }
    return &specials[cache->integer];
}

static Value value_of(Vm *vm, const Special *special) {
    return special->get != NULL ? special->get(vm)
                                : value_copy(&process_of(vm)->settings[special->setting]);
}

Value special_value(Vm *vm, Text name) {
    return value_of(vm, find(vm, name));
}

void special_list(Vm *vm, Buffer *out) {
    for (const Special *special = specials; special != specials + COUNT_OF(specials); special++) {
        const Value value = value_of(vm, special);
        buffer_format(out, "$%s=", special->name);
        quote_value(out, &value, listing_style(vm));
        buffer_append_byte(out, '\n');
        value_release(value);
    }
}

NATIVE(special_get) {
    return value_of(vm, find_cached(vm, in[0], in[1]));
}

NATIVE(special_set) {
    const Special *special = find_cached(vm, in[0], in[1]);
    if (special->set != NULL) {
        special->set(vm, in[2]);
    } else if (special->is_writable) {
        value_replace(&process_of(vm)->settings[special->setting], mumps_to_string(in[2]));
    } else {
        vm_raise(vm, "ZSVNOSET", "$%s cannot be set", special->name);
    }
    return value_undefined();
}

NATIVE(special_new) {
    const Special *special = find(vm, string_text(in[0]));
    if (special->stack != NULL) {
        special->stack(vm);
    } else if (special->is_writable) {
        Value *slot = &process_of(vm)->settings[special->setting];
        vm_bind(vm, slot);
        *slot = value_copy(&vm->binding_top[-1].saved);
    } else {
        vm_raise(vm, "ZSVNONEW", "NEW does not apply to $%s", special->name);
    }
    return value_undefined();
}
