/* Modules, functions and their entries. */
#include "backends/bytecode/compiler.h"

static void compile_parameters(Compiler *compiler, const IrNode *list, Entry *entry) {
    entry->has_parameters = true;
    entry->parameter_count = list->count;
    entry->parameters = ARENA_ARRAY(&compiler->unit->arena, Value *, list->count);
    for (size_t index = 0; index < list->count; index++) {
        const IrNode *parameter = list->children[index];
        entry->parameters[index] = parameter->kind == IR_TEMPORARY
                                       ? temporary_declare(compiler, parameter)
                                       : place_slot(compiler, parameter);
    }
}

/* Of a function or an entry node. */
static Entry *add_entry(Compiler *compiler, const IrNode *node, Label label) {
    Unit *unit = compiler->unit;
    Entry *entry = ARENA_NEW(&unit->arena, Entry);
    entry->unit = unit;
    entry->name = node->text.length == 0 ? TEXT("") : arena_copy(&unit->arena, node->text);
    entry->line = node->position.line;
    entry->block = (uint32_t)node->number;
    if (!ir_is_none(node->children[0])) {
        compile_parameters(compiler, node->children[0], entry);
    }
    VECTOR_PUSH(&unit->entries, entry);
    VECTOR_PUSH(&compiler->entry_labels, label);
    label_place(compiler, label);
    return entry;
}

static void index_by_line(Unit *unit, Entry *entry) {
    while (unit->lines.count < entry->line) {
        VECTOR_PUSH(&unit->lines, NULL);
    }
    if (entry->line != 0 && unit->lines.items[entry->line - 1] == NULL) {
        unit->lines.items[entry->line - 1] = entry;
    }
}

/* The first entry of a name has it, though the program's own name gives way. */
static bool is_name_free(const Unit *unit, Text name) {
    const Entry *holder = table_get(&unit->named_entries, name);
    return name.length != 0 && (holder == NULL || holder == unit->entries.items[0]);
}

void compile_entry(Compiler *compiler, const IrNode *node) {
    Unit *unit = compiler->unit;
    const bool takes_name = is_name_free(unit, node->text);
    Entry *entry = add_entry(compiler, node,
                             takes_name ? label_named(compiler, node->text) : label_new(compiler));
    if (takes_name) {
        table_put(&unit->named_entries, entry->name, entry);
    }
    index_by_line(unit, entry);
}

static void compile_function(Compiler *compiler, const IrNode *node) {
    Unit *unit = compiler->unit;
    const size_t start = unit->code.count;
    const bool takes_name = is_name_free(unit, node->text);
    compiler_enter(compiler, node);
    compiler->next_register = 0;
    compiler->temporaries.count = 0;
    Entry *entry = add_entry(compiler, node, label_new(compiler));
    if (takes_name) {
        table_put(&unit->named_entries, entry->name, entry);
    }
    if (node->children[1]->kind == IR_BLOCK) {
        compile_block(compiler, node->children[1], &compiler->vm->discard, 0);
    } else {
        compile_statement(compiler, node->children[1]);
    }
    if (unit->code.count != start) {
        compiler->position = VECTOR_LAST(&unit->landmarks).position;
    }
    emit(compiler, (Word){.opcode = OPCODE_RETURN});
    table_free(&compiler->named_labels);
}

static void compiler_free(Compiler *compiler) {
    VECTOR_FREE(&compiler->labels);
    VECTOR_FREE(&compiler->jumps);
    VECTOR_FREE(&compiler->entry_labels);
    VECTOR_FREE(&compiler->temporaries);
    VECTOR_FREE(&compiler->loops);
    VECTOR_FREE(&compiler->operands);
    arena_free(&compiler->scratch);
}

Unit *bytecode_compile(Vm *vm, const IrNode *module, bool optimise, Diagnostics *diagnostics) {
    Unit *unit = memory_allocate_zeroed(1, sizeof *unit);
    unit->name = arena_copy(&unit->arena, module->text);
    Compiler compiler = {.vm = vm, .unit = unit, .diagnostics = diagnostics, .optimise = optimise};
    for (size_t index = 0; index < module->count; index++) {
        if (module->children[index]->kind == IR_FUNCTION) {
            compile_function(&compiler, module->children[index]);
        }
    }
    labels_resolve(&compiler);
    compiler_free(&compiler);
    if (compiler.failed) {
        unit_free(unit);
        return NULL;
    }
    if (unit->register_count > vm->registers_used) {
        vm->registers_used = unit->register_count;
    }
    vm->has_handlers = vm->has_handlers || unit->handlers.count != 0;
    return unit;
}
