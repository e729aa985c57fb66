#include "tools/session.h"

#include "backends/bytecode/bytecode.h"
#include "frontends/source/reader.h"
#include "runtime/base/file.h"
#include "tools/conform/coverage.h"
#include "tools/natives.h"
#include "tools/program.h"
#include "tools/shape.h"

#include <stdlib.h>
#include <unistd.h>

const Option session_options[] = {
    OPTION_DIALECT,
    OPTION_STANDARD,
    {"restricted", 0, NULL, "no shell, pipes, sockets or jobs; no files outside this folder"},
    {NULL, 0, NULL, NULL},
};

IrNode *session_lower(const Session *session, Program *program) {
    program->compilation.reduced_rules = session->reduced_rules;
    IrNode *module = program_lower(program);
    if (module != NULL && session->optimise && session->dialect->optimise != NULL) {
        module = session->dialect->optimise(&program->arena, module);
    }
    return module;
}

/* Gives the source to the unit. NULL if there are errors among the program's diagnostics. */
static Unit *compile(Session *session, Program *program) {
    IrNode *module = session_lower(session, program);
    Unit *unit = module == NULL ? NULL
                                : bytecode_compile(session->vm, module, session->optimise,
                                                   &program->diagnostics);
    if (unit != NULL) {
        unit->source = program->source;
        program->source = NULL;
    }
    return unit;
}

/* For code that a running program asks for, whose first error is that program's to handle. */
static Unit *compile_or_raise(Session *session, Program *program) {
    Vm *vm = session->vm;
    Unit *unit = compile(session, program);
    if (unit != NULL) {
        program_close(program);
        return unit;
    }
    diagnostics_sort(&program->diagnostics);
    const Diagnostic *error = program->diagnostics.list.items;
    while (error->severity != SEVERITY_ERROR) {
        error++;
    }
    vm->error.code.length = 0;
    vm->error.message.length = 0;
    buffer_append_string(&vm->error.code, error->code);
    buffer_format(&vm->error.message, "%s, at %s:%u:%u", error->message, program->source->name,
                  error->position.line, diagnostic_column(program->source, error->position));
    program_close(program);
    vm_raise_again(vm);
}

static Unit *load_from_library(Session *session, Text name) {
    const Dialect *dialect = session->dialect;
    const Text *text = dialect->library_module == NULL ? NULL : dialect->library_module(name);
    if (text == NULL) {
        return NULL;
    }
    Program program;
    program_open_source(&program, dialect, NULL, source_new("<library>", *text), TEXT(""));
    program.compilation.module_name = name;
    return compile_or_raise(session, &program);
}

static Unit *load_module(void *context, Vm *vm, Text name) {
    Session *session = context;
    const Dialect *dialect = session->dialect;
    Buffer *path = &session->module_path;
    path->length = 0;
    if (dialect->find_module == NULL || !dialect->find_module(session, name, path)) {
        return load_from_library(session, name);
    }
    Program program;
    const char *problem = program_open(&program, dialect, session->standard, buffer_string(path));
    if (problem != NULL) {
        vm_fault(vm, FAULT_NO_MODULE, "cannot read %s: %s", buffer_string(path), problem);
    }
    program.compilation.module_name = name;
    return compile_or_raise(session, &program);
}

static Unit *compile_fragment(void *context, UNUSED Vm *vm, Text goal, Text text) {
    Session *session = context;
    Program program;
    program_open_source(&program, session->dialect, session->standard, source_new("<text>", text),
                        goal);
    return compile_or_raise(session, &program);
}

static void free_session(Session *session) {
    vm_free(session->vm);
    buffer_free(&session->module_path);
    arena_free(&session->shape_memory);
    coverage_detach(session->dialect, session->reduced_rules);
}

int session_open(Session *session, const Dialect *dialect, const Arguments *arguments,
                 const char *program_path) {
    const char *optimise = getenv("PATOIS_OPTIMISE");
    const bool has_arguments =
        strcmp(arguments->command, "run") == 0 && arguments->operands.count > 1;
    *session = (Session){
        .dialect = dialect,
        .arguments = arguments,
        .standard = arguments_value(arguments, "std"),
        .program_path = program_path,
        .program_arguments = has_arguments ? arguments->operands.items + 1 : NULL,
        .program_argument_count = has_arguments ? arguments->operands.count - 1 : 0,
        .restricted = arguments_value(arguments, "restricted") != NULL,
        .optimise = optimise == NULL || strcmp(optimise, "0") != 0,
        .reduced_rules = coverage_attach(dialect),
    };
    const bool lifts = session->optimise && dialect->frontend->lift != NULL;
    session->vm = vm_new(dialect->language, (Host){.context = session,
                                                   .natives = natives,
                                                   .load = load_module,
                                                   .compile = compile_fragment,
                                                   .lift = lifts ? shape_lift : NULL,
                                                   .compile_shape = lifts ? shape_compile : NULL});
    const int status = dialect->start(session);
    if (status != STATUS_OK) {
        free_session(session);
    }
    return status;
}

/* Says nothing of a failure that was already the program's error. */
static bool flush_output(Session *session, bool was_reported) {
    Output *output = vm_output(session->vm);
    if (output_flush(output)) {
        return true;
    }
    if (!was_reported && output->error != 0) {
        command_error("cannot write to standard output: %s", strerror(output->error));
    }
    return false;
}

int session_close(Session *session, int status) {
    Output *output = vm_output(session->vm);
    const bool was_reported = session->output_failure_reported;
    const bool finished = session->dialect->finish(session);
    output->before_flush = NULL;
    const bool flushed = flush_output(session, was_reported || !finished);
    free_session(session);
    return finished && flushed ? status : STATUS_FAILED;
}

static Unit *compile_or_print(Session *session, Program *program) {
    Unit *unit = compile(session, program);
    if (unit == NULL) {
        diagnostics_print(&program->diagnostics, program->source);
    } else {
        vm_add_module(session->vm, unit);
    }
    program_close(program);
    return unit;
}

Unit *session_compile_file(Session *session, const char *path) {
    Program program;
    const char *problem = program_open(&program, session->dialect, session->standard, path);
    if (problem != NULL) {
        command_error("cannot read %s: %s", path, problem);
        return NULL;
    }
    return compile_or_print(session, &program);
}

Unit *session_compile_text(Session *session, const char *name, Text text) {
    Buffer contents = {0};
    const char *problem = NULL;
    buffer_append(&contents, text);
    Source *source = source_decode(name, &contents, true, &problem);
    buffer_free(&contents);
    if (source == NULL) {
        command_error("cannot read %s: %s", name, problem);
        return NULL;
    }
    Program program;
    program_open_source(&program, session->dialect, session->standard, source,
                        TEXT(GOAL_INTERACTIVE));
    program.compilation.earlier = session->earlier;
    Unit *unit = compile_or_print(session, &program);
    if (unit != NULL) {
        unit->earlier = session->latest_text;
        session->latest_text = unit;
    }
    return unit;
}

int session_run(Session *session, Unit *unit) {
    Vm *vm = session->vm;
    const Frame *const base = vm->frame;
    const Word *const caller = vm->pc;
    const Outcome outcome = vm_run(vm, unit->entries.items[0], NULL, 0);
    if (outcome != OUTCOME_FAILED) {
        return outcome == OUTCOME_HALTED ? vm->exit_status : STATUS_OK;
    }
    Buffer report = {0};
    session->output_failure_reported = vm_output(vm)->error != 0;
    output_flush(vm_output(vm));
    vm_report(vm, &report, diagnostic_wants_colour(STDERR_FILENO));
    file_write_all(STDERR_FILENO, buffer_text(&report));
    buffer_free(&report);
    while (vm->frame > base) {
        vm_pop_frame(vm);
    }
    vm->pc = caller;
    return STATUS_FAILED;
}
