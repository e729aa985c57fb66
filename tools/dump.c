#include "backends/bytecode/bytecode.h"
#include "ir/text_form.h"
#include "tools/commands.h"
#include "tools/program.h"
#include "tools/session.h"

#include <stdio.h>

typedef struct Dump {
    const Arguments *arguments;
    Program program;
    Buffer out;
} Dump;

static int dump_tokens(Dump *dump) {
    dump->program.compilation.token_listing = &dump->out;
    dump->program.compilation.checking = true;
    dump->program.dialect->frontend->parse(&dump->program.compilation);
    return STATUS_OK;
}

static int dump_tree(Dump *dump) {
    const Frontend *frontend = dump->program.dialect->frontend;
    dump->program.compilation.checking = true;
    frontend_print_syntax(&dump->out, frontend, frontend->parse(&dump->program.compilation));
    return STATUS_OK;
}

static int dump_ir(Dump *dump) {
    const IrNode *module = program_lower(&dump->program);
    if (module != NULL) {
        ir_print(&dump->out, module, arguments_value(dump->arguments, "positions") != NULL);
    }
    return STATUS_OK;
}

static int dump_bytecode(Dump *dump) {
    Session session;
    const int status = session_open(&session, dump->program.dialect, dump->arguments, NULL);
    if (status != STATUS_OK) {
        return status;
    }
    const IrNode *module = session_lower(&session, &dump->program);
    Unit *unit = module == NULL ? NULL
                                : bytecode_compile(session.vm, module, session.optimise,
                                                   &dump->program.diagnostics);
    if (unit != NULL) {
        bytecode_disassemble(&dump->out, session.vm, unit);
        vm_add_module(session.vm, unit);
    }
    return session_close(&session, STATUS_OK);
}

typedef struct Stage {
    const char *name;
    int (*dump)(Dump *dump);
} Stage;

static const Stage *find_stage(const char *name) {
    static const Stage stages[] = {
        {"tokens", dump_tokens}, {"ast", dump_tree}, {"ir", dump_ir}, {"bytecode", dump_bytecode}};
    for (size_t index = 0; index < COUNT_OF(stages); index++) {
        if (strcmp(stages[index].name, name) == 0) {
            return &stages[index];
        }
    }
    return NULL;
}

static int dump_file(const Arguments *arguments, const Stage *stage, const char *path) {
    const Dialect *dialect = dialect_choose(arguments, path);
    if (dialect == NULL || !operand_is_readable(path)) {
        return STATUS_USAGE;
    }
    Dump dump = {.arguments = arguments};
    const char *problem =
        program_open(&dump.program, dialect, arguments_value(arguments, "std"), path);
    if (problem != NULL) {
        return command_error("cannot read %s: %s", path, problem);
    }
    int status = stage->dump(&dump);
    fwrite(buffer_text(&dump.out).bytes, 1, dump.out.length, stdout);
    if (dump.program.diagnostics.error_count != 0) {
        diagnostics_print(&dump.program.diagnostics, dump.program.source);
        status = STATUS_FAILED;
    }
    buffer_free(&dump.out);
    program_close(&dump.program);
    return status;
}

static int dump_operations(void) {
    puts("| Operation | Operands | Result | Effect | Meaning |\n|---|---|---|---|---|");
    for (Operation operation = 0; operation < OPERATION_COUNT; operation++) {
        const OperationInfo *info = operation_info(operation);
        printf("| `%s` | %s | %s | %s | ", info->name, info->operands, ir_type_name(info->result),
               effect_name(info->effect));
        for (const char *at = info->description; *at != '\0'; at++) {
            printf(*at == '|' ? "\\%c" : "%c", *at);
        }
        puts(" |");
    }
    return STATUS_OK;
}

static int run(const Arguments *arguments) {
    const char *const *operands = arguments->operands.items;
    if (arguments->operands.count == 1 && strcmp(operands[0], "operations") == 0) {
        return dump_operations();
    }
    const Stage *stage = arguments->operands.count == 2 ? find_stage(operands[0]) : NULL;
    if (stage == NULL) {
        return usage_error(arguments, "give a stage (tokens, ast, ir or bytecode) and one file");
    }
    return dump_file(arguments, stage, operands[1]);
}

const Command command_dump = {
    .name = "dump",
    .summary = "show a program at one stage of compilation",
    .usage = "dump tokens|ast|ir|bytecode FILE\ndump operations",
    .details = "The second form prints the reference table of the IR's operations. These listings\n"
               "show Patois's insides, and change as those do.",
    .example = "patois dump ir hello.m",
    .options = (const Option[]){OPTION_DIALECT,
                                OPTION_STANDARD,
                                {"positions", 0, NULL, "give each IR node's line and column"},
                                {NULL, 0, NULL, NULL}},
    .run = run,
};
