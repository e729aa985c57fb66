#include "backends/bytecode/bytecode.h"

typedef struct Listing {
    Buffer *out;
    const Vm *vm;
    const Unit *unit;
    Table symbols; /* by the bytes of their address */
} Listing;

static Text address_key(const void *pointer_to_address) {
    return (Text){pointer_to_address, sizeof(void *)};
}

static void show_slot(const Listing *listing, const Value *slot) {
    const uintptr_t distance = (uintptr_t)slot - (uintptr_t)listing->vm->registers;
    const Symbol *symbol = table_get(&listing->symbols, address_key(&slot));
    buffer_append_byte(listing->out, ' ');
    if (distance < LIMIT_REGISTERS * sizeof(Value)) {
        buffer_format(listing->out, "r%zu", (size_t)distance / sizeof(Value));
    } else if (symbol != NULL) {
        buffer_format(listing->out, "$%.*s", TEXT_ARGUMENTS(symbol->name));
    } else if (slot == &listing->vm->discard) {
        buffer_append_byte(listing->out, '_');
    } else {
        value_describe(listing->out, slot);
    }
}

static void show_slots(const Listing *listing, const Word *words, size_t count) {
    for (size_t index = 0; index < count; index++) {
        show_slot(listing, words[index].slot);
    }
}

static void show_target(const Listing *listing, const char *before, const Word *target) {
    buffer_format(listing->out, " %s %td", before, target - listing->unit->code.items);
}

static void show_part(const Listing *listing, const char *before, const Value *slot) {
    if (slot != NULL) {
        buffer_append_string(listing->out, before);
        show_slot(listing, slot);
    }
}

static void show_site(const Listing *listing, const CallSite *site) {
    if (site->goal.length != 0) {
        buffer_format(listing->out, " as %.*s", TEXT_ARGUMENTS(site->goal));
    }
    show_part(listing, "", site->name);
    show_part(listing, " offset", site->offset);
    show_part(listing, " in", site->module);
    for (size_t index = 0; index < site->argument_count; index++) {
        buffer_append_string(listing->out, index == 0 ? " with" : ",");
        show_part(listing, site->arguments[index].mode >= ARGUMENT_REFERENCE ? " reference" : "",
                  site->arguments[index].slot);
    }
    show_part(listing, " ->", site->result == &listing->vm->discard ? NULL : site->result);
    if (site->live_registers != 0) {
        buffer_format(listing->out, " (saves %u)", site->live_registers);
    }
}

static void show_operation(const Listing *listing, const Word *pc) {
    buffer_format(listing->out, " %s", operation_info(pc->operation)->name);
    show_slots(listing, pc + 2, pc->count);
}

static void show_branch(const Listing *listing, const Word *pc) {
    show_target(listing, pc->sense ? "-> if true," : "-> if false,", pc[1].target);
}

static void show_test(const Listing *listing, const Word *pc) {
    show_operation(listing, pc);
    if (instruction_use(pc) == TEST_YIELDS) {
        show_part(listing, pc->sense ? " ->" : " negated ->", pc[1].slot);
        return;
    }
    show_branch(listing, pc);
    buffer_append_string(listing->out, instruction_use(pc) == TEST_SETS_FLAG ? " (sets flag)" : "");
}

static void show_operands(const Listing *listing, const Word *pc) {
    switch (instruction_form(instruction_opcode(pc))) {
    case FORM_MOVE:
        show_slot(listing, pc[2].slot);
        show_part(listing, " ->", pc[1].slot);
        break;
    case FORM_BIND:
    case FORM_RESULT:
        show_slots(listing, pc + 1, instruction_length(pc) - 1);
        break;
    case FORM_JUMP:
        show_target(listing, "->", pc[1].target);
        break;
    case FORM_BRANCH:
        show_slot(listing, pc[2].slot);
        show_branch(listing, pc);
        break;
    case FORM_CALL:
        show_site(listing, pc[1].site);
        break;
    case FORM_VALUE:
        show_operation(listing, pc);
        show_part(listing, " ->", pc[1].slot == &listing->vm->discard ? NULL : pc[1].slot);
        break;
    case FORM_TEST:
        show_test(listing, pc);
        break;
    default:
        break;
    }
}

static void show_instruction(const Listing *listing, const Word *pc) {
    const Position position = unit_position(listing->unit, pc);
    buffer_format(listing->out, "%6td %4u:%-3u %*s", pc - listing->unit->code.items, position.line,
                  position.column, instruction_length(pc) > 1 ? -13 : 0,
                  instruction_name(instruction_opcode(pc)));
    show_operands(listing, pc);
    buffer_append_byte(listing->out, '\n');
}

static void show_entry(const Listing *listing, const Entry *entry) {
    if (entry->name.length != 0) {
        buffer_format(listing->out, "%.*s:", TEXT_ARGUMENTS(entry->name));
        for (size_t index = 0; index < entry->parameter_count; index++) {
            show_slot(listing, entry->parameters[index]);
        }
        buffer_append_byte(listing->out, '\n');
    }
}

void bytecode_disassemble(Buffer *out, const Vm *vm, const Unit *unit) {
    Listing listing = {.out = out, .vm = vm, .unit = unit};
    for (size_t index = 0; index < vm->symbols.count; index++) {
        table_put(&listing.symbols, address_key(&vm->symbols.items[index]),
                  vm->symbols.items[index]);
    }
    size_t entry = 0;
    const Word *end = unit->code.items + unit->code.count;
    for (const Word *pc = unit->code.items; pc != end; pc += instruction_length(pc)) {
        for (; entry < unit->entries.count && unit->entries.items[entry]->code == pc; entry++) {
            show_entry(&listing, unit->entries.items[entry]);
        }
        show_instruction(&listing, pc);
    }
    for (size_t index = 0; index < unit->handlers.count; index++) {
        const Handler *handler = &unit->handlers.items[index];
        buffer_format(out, "an error from %u up to %u goes to %u\n", handler->start, handler->end,
                      handler->handler);
    }
    table_free(&listing.symbols);
}
