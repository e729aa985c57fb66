/* Finding the code that a target names. A call site remembers the answer, until a module is
 * replaced or the fragment cache is swept. */
#include "runtime/vm/frame.h"

#include <inttypes.h>

enum {
    /* Checking a direct call takes time in the square of this. */
    MOST_DIRECT_ARGUMENTS = 64
};

static const char *module_noun(const Vm *vm) {
    return vm->language->module_noun != NULL ? vm->language->module_noun : "module";
}

static const char *entry_noun(const Vm *vm) {
    return vm->language->entry_noun != NULL ? vm->language->entry_noun : "function";
}

void vm_add_module(Vm *vm, Unit *unit) {
    if (table_get(&vm->modules, unit->name) != NULL) {
        table_remove(&vm->modules, unit->name);
        for (size_t index = 0; index < vm->units.count; index++) {
            unit_unlink(vm->units.items[index]);
        }
        vm_unlink_fragments(vm);
    }
    table_put(&vm->modules, unit->name, unit);
    VECTOR_PUSH(&vm->units, unit);
}

Unit *vm_find_module(Vm *vm, Text name) {
    Unit *unit = table_get(&vm->modules, name);
    if (unit == NULL && vm->host.load != NULL) {
        unit = vm->host.load(vm->host.context, vm, name);
        if (unit != NULL) {
            vm_add_module(vm, unit);
        }
    }
    return unit;
}

static const Unit *target_unit(Vm *vm, const Value *module) {
    char space[INTEGER_TEXT_SIZE];
    const Text name = module != NULL ? name_text(module, space) : TEXT("");
    const Unit *unit = module != NULL ? vm_find_module(vm, name) : vm->frame->routine;
    if (unit == NULL) {
        vm_fault(vm, FAULT_NO_MODULE, "there is no %s named '%.*s'", module_noun(vm),
                 TEXT_ARGUMENTS(name));
    }
    return unit;
}

static const Entry *named_entry(Vm *vm, const Unit *unit, const Value *name) {
    char space[INTEGER_TEXT_SIZE];
    const Text text = name_text(name, space);
    const Entry *entry = unit_find_entry(unit, text);
    if (entry == NULL) {
        vm_fault(vm, FAULT_NO_ENTRY, "there is no %s '%.*s'%s%.*s", entry_noun(vm),
                 TEXT_ARGUMENTS(text), unit->name.length != 0 ? " in " : "",
                 TEXT_ARGUMENTS(unit->name));
    }
    return entry;
}

static const Entry *entry_after(Vm *vm, const Unit *unit, uint32_t line, int64_t offset) {
    if (offset < 0) {
        vm_fault(vm, FAULT_NEGATIVE_OFFSET, "a line's offset cannot be negative, as %" PRId64 " is",
                 offset);
    }
    const uint64_t wanted = (uint64_t)offset + line;
    const Entry *entry = unit_entry_on_line(unit, (int64_t)wanted);
    if (entry == NULL) {
        vm_fault(vm, FAULT_NO_ENTRY, "the %s %.*s has no line %" PRIu64, module_noun(vm),
                 TEXT_ARGUMENTS(unit->name), wanted);
    }
    return entry;
}

const Entry *vm_find_entry(Vm *vm, const Value *name, const Value *offset, const Value *module) {
    const Unit *unit = target_unit(vm, module);
    if (name != NULL && !(value_is_string(name) && string_text(name).length == 0)) {
        const Entry *entry = named_entry(vm, unit, name);
        return offset == NULL ? entry : entry_after(vm, unit, entry->line, offset->integer);
    }
    if (offset != NULL) {
        return entry_after(vm, unit, 0, offset->integer);
    }
    const Entry *first_line = unit_entry_on_line(unit, 1);
    return first_line != NULL ? first_line : unit->entries.items[0];
}

void vm_check_arguments(Vm *vm, const Entry *entry, size_t count) {
    const Text name = entry->name.length != 0 ? entry->name : entry->unit->name;
    if (!entry->has_parameters) {
        vm_fault(vm, FAULT_NO_PARAMETERS,
                 "%.*s has no list of parameters, so it takes no arguments", TEXT_ARGUMENTS(name));
    }
    if (count > entry->parameter_count) {
        vm_fault(vm, FAULT_TOO_MANY_ARGUMENTS, "%.*s has %u parameter%s, but was given %zu",
                 TEXT_ARGUMENTS(name), entry->parameter_count,
                 entry->parameter_count == 1 ? "" : "s", count);
    }
}

static void check_call(Vm *vm, const CallSite *site, const Entry *entry) {
    if (entry->block != 0 && site->kind != FRAME_BLOCK) {
        vm_fault(vm, FAULT_CALL_INTO_FRAME,
                 "line %u of %.*s is inside a block, and cannot be called", entry->line,
                 TEXT_ARGUMENTS(entry->unit->name));
    }
    if (site->has_arguments) {
        vm_check_arguments(vm, entry, site->argument_count);
    }
}

static void check_transfer(Vm *vm, const Entry *entry) {
    const Frame *host = frame_host(vm);
    const Entry *here = unit_entry_on_line(host->unit, vm_frame_position(vm, host).line);
    if (here == NULL || here->unit != entry->unit || here->block != entry->block) {
        vm_fault(vm, FAULT_TRANSFER_INTO_FRAME,
                 "line %u of %.*s is inside another block, and cannot be reached from here",
                 entry->line, TEXT_ARGUMENTS(entry->unit->name));
    }
}

enum {
    PART_NAME,
    PART_OFFSET,
    PART_MODULE,
    PART_COUNT
};

static bool seen_before(const CallSite *site, const Value *const *parts) {
    for (size_t index = 0; index < PART_COUNT; index++) {
        if (parts[index] != NULL && !string_equal(parts[index], &site->seen[index])) {
            return false;
        }
    }
    return true;
}

static void remember(CallSite *site, const Value *const *parts) {
    for (size_t index = 0; index < PART_COUNT; index++) {
        if (parts[index] != NULL) {
            value_replace(&site->seen[index], value_copy(parts[index]));
        }
    }
}

static const Entry *look_up(Vm *vm, const Value *const *parts) {
    const Unit *running = vm->frame->unit;
    if (running->is_fragment && parts[PART_NAME] != NULL && parts[PART_MODULE] == NULL &&
        value_is_string(parts[PART_NAME])) {
        const Entry *own = unit_find_entry(running, string_text(parts[PART_NAME]));
        if (own != NULL && own != running->entries.items[0]) {
            return own;
        }
    }
    return vm_find_entry(vm, parts[PART_NAME], parts[PART_OFFSET], parts[PART_MODULE]);
}

static bool binds_in_order(const CallSite *site, const Entry *entry) {
    if (site->argument_count > MOST_DIRECT_ARGUMENTS) {
        return false;
    }
    for (size_t index = 0; index < site->argument_count; index++) {
        const Argument *argument = &site->arguments[index];
        for (size_t earlier = 0; earlier < index; earlier++) {
            if (argument->slot == entry->parameters[earlier]) {
                return false;
            }
        }
        if (argument->mode == ARGUMENT_NAMED_REFERENCE) {
            return false;
        }
    }
    return true;
}

static void make_direct(Vm *vm, CallSite *site, const Entry *entry) {
    const uint32_t parameters = parameters_bound(site, entry);
    uint32_t in_registers = 0;
    while (in_registers < parameters &&
           entry->parameters[in_registers] == &vm->registers[in_registers]) {
        in_registers++;
    }
    for (size_t index = 0; index < site->argument_count; index++) {
        site->arguments[index].parameter = entry->parameters[index];
    }
    site->direct = (DirectCall){
        .scope = vm->frame->routine,
        .unit = entry->unit,
        .code = entry->code,
        .unset = parameters == 0 ? NULL : entry->parameters + site->argument_count,
        .unset_count = parameters - site->argument_count,
        .first_saved = in_registers,
        .binding_count = parameters + site->live_registers,
    };
}

static const Value *read_part(Vm *vm, Value *slot) {
    return slot == NULL ? NULL : vm_operand(vm, slot);
}

const Entry *vm_link(Vm *vm, const Word *pc) {
    CallSite *site = pc[1].site;
    const bool is_transfer = pc->opcode == OPCODE_TRANSFER;
    const Value *const parts[PART_COUNT] = {read_part(vm, site->name), read_part(vm, site->offset),
                                            read_part(vm, site->module)};
    if (site->entry != NULL && site->scope == vm->frame->routine &&
        (!site->computed || seen_before(site, parts))) {
        return site->entry;
    }
    const Entry *entry = look_up(vm, parts);
    if (is_transfer && entry->block != 0 && !vm->may_enter_blocks) {
        /* Whether this is allowed depends on where it is made from, so it is not remembered. */
        check_transfer(vm, entry);
        return entry;
    }
    if (!is_transfer) {
        check_call(vm, site, entry);
    }
    site->direct.scope = NULL;
    site->entry = entry;
    site->scope = vm->frame->routine;
    if (site->computed) {
        remember(site, parts);
    } else if (!entry->unit->is_fragment && binds_in_order(site, entry)) {
        make_direct(vm, site, entry);
    }
    return entry;
}
