#include "runtime/vm/machine.h"

_Static_assert((int)OPCODE_COUNT <= (int)TEST_SETS_FLAG, "the top bits of an opcode are a TestUse");

static const struct {
    const char *name;
    InstructionForm form;
} instructions[] = {
#define INSTRUCTION(identifier, name, form) {#name, FORM_##form},
#include "runtime/vm/instructions.def"
#undef INSTRUCTION
};

const char *instruction_name(Opcode opcode) {
    return instructions[opcode].name;
}

InstructionForm instruction_form(Opcode opcode) {
    return instructions[opcode].form;
}

size_t instruction_length(const Word *instruction) {
    static const uint8_t fixed_words[] = {
        [FORM_BARE] = 1,   [FORM_EXIT] = 1,   [FORM_MOVE] = 3, [FORM_BIND] = 1,  [FORM_JUMP] = 2,
        [FORM_BRANCH] = 3, [FORM_RESULT] = 2, [FORM_CALL] = 2, [FORM_VALUE] = 2, [FORM_TEST] = 2,
    };
    return fixed_words[instruction_form(instruction_opcode(instruction))] +
           (size_t)instruction->count;
}

void unit_free(Unit *unit) {
    for (size_t index = 0; index < unit->constants.count; index++) {
        value_release(*unit->constants.items[index]);
    }
    source_free(unit->source);
    VECTOR_FREE(&unit->code);
    VECTOR_FREE(&unit->entries);
    VECTOR_FREE(&unit->lines);
    VECTOR_FREE(&unit->landmarks);
    VECTOR_FREE(&unit->handlers);
    VECTOR_FREE(&unit->sites);
    VECTOR_FREE(&unit->constants);
    table_free(&unit->named_entries);
    arena_free(&unit->arena);
    memory_free(unit);
}

void unit_unlink(Unit *unit) {
    for (size_t index = 0; index < unit->sites.count; index++) {
        unit->sites.items[index]->entry = NULL;
        unit->sites.items[index]->direct.scope = NULL;
    }
}

Position unit_position(const Unit *unit, const Word *instruction) {
    const size_t offset = (size_t)(instruction - unit->code.items);
    size_t low = 0;
    size_t high = unit->landmarks.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (unit->landmarks.items[middle].offset <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low == 0 ? (Position){0, 0} : unit->landmarks.items[low - 1].position;
}

const Entry *unit_find_entry(const Unit *unit, Text name) {
    const Entry *entry = NULL;
    for (; unit != NULL && entry == NULL; unit = unit->earlier) {
        entry = table_get(&unit->named_entries, name);
    }
    return entry;
}

const Entry *unit_entry_on_line(const Unit *unit, int64_t line) {
    return line >= 1 && (uint64_t)line <= unit->lines.count ? unit->lines.items[line - 1] : NULL;
}

const Entry *unit_named_entry_before(const Unit *unit, uint32_t line) {
    for (uint32_t earlier = line; earlier > 0; earlier--) {
        const Entry *entry = unit_entry_on_line(unit, earlier);
        if (entry != NULL && entry->name.length != 0) {
            return entry;
        }
    }
    const Entry *best = NULL;
    for (size_t index = 0; unit->lines.count == 0 && index < unit->entries.count; index++) {
        const Entry *entry = unit->entries.items[index];
        if (entry->name.length != 0 && entry->line <= line &&
            (best == NULL || entry->line >= best->line)) {
            best = entry;
        }
    }
    return best;
}
