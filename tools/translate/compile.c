#include "backends/exalt/backend.h"
#include "backends/mumps/backend.h"
#include "backends/usm/backend.h"
#include "tools/program.h"
#include "tools/translate/translate.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct Sources {
    const TranslateRequest *request;
    VECTOR(Program *) programs;
    Arena arena;
    bool has_errors;
} Sources;

static Module lower(Sources *sources, Program *program) {
    VECTOR_PUSH(&sources->programs, program);
    return (Module){program_lower(program), program->source};
}

static Module open_file(Sources *sources, const char *path, Text name) {
    const TranslateRequest *request = sources->request;
    Program *program = ARENA_NEW(&sources->arena, Program);
    const char *problem =
        program_open(program, request->from, arguments_value(request->arguments, "std"), path);
    if (problem != NULL) {
        command_error("cannot read %s: %s", path, problem);
        sources->has_errors = true;
        return (Module){0};
    }
    if (name.length > 0) {
        program->compilation.module_name = name;
    }
    const Module module = lower(sources, program);
    sources->has_errors |= module.tree == NULL;
    return module;
}

static Module find_in(Sources *sources, Text folder, Text name) {
    const char *extension = sources->request->from->extension;
    for (int spelling = 0; spelling < (name.bytes[0] == '%' ? 2 : 1); spelling++) {
        const Text path = arena_format(
            &sources->arena, "%.*s%s%c%.*s%s", TEXT_ARGUMENTS(folder),
            folder.length == 0 || folder.bytes[folder.length - 1] == '/' ? "" : "/",
            spelling == 0 ? name.bytes[0] : '_', (int)name.length - 1, name.bytes + 1, extension);
        if (access(path.bytes, F_OK) == 0) {
            return open_file(sources, path.bytes, name);
        }
    }
    return (Module){0};
}

/* Where `run` looks: the program's own folder, each -r, then PATOIS_ROUTINES. */
static Module load(void *context, Text name) {
    Sources *sources = context;
    const TranslateRequest *request = sources->request;
    if (name.length == 0 || memchr(name.bytes, '/', name.length) != NULL) {
        return (Module){0};
    }
    const char *slash = strrchr(request->path, '/');
    Module module = find_in(
        sources, (Text){request->path, slash == NULL ? 0 : (size_t)(slash + 1 - request->path)},
        name);
    size_t cursor = 0;
    for (const char *folder;
         module.source == NULL &&
         (folder = arguments_next(request->arguments, "routines", &cursor)) != NULL;) {
        module = find_in(sources, text_from(folder), name);
    }
    for (const char *list = getenv("PATOIS_ROUTINES");
         module.source == NULL && list != NULL && *list != '\0';) {
        const size_t length = strcspn(list, ":");
        module = length == 0 ? module : find_in(sources, (Text){list, length}, name);
        list += length + (list[length] != '\0');
    }
    return module;
}

static Module compile_text(Sources *sources, const Dialect *dialect, const char *name, Text goal,
                           Text text) {
    Program *program = ARENA_NEW(&sources->arena, Program);
    program_open_source(program, dialect, NULL, source_new(name, text), goal);
    return lower(sources, program);
}

static Module compile(void *context, Text goal, Text text) {
    Sources *sources = context;
    return compile_text(sources, sources->request->from, "<text>", goal, text);
}

static Module compile_support(void *context, Text name, Text text) {
    return compile_text(context, dialect_named("mumps"), name.bytes, TEXT(""), text);
}

static const Backend *backend_named(const char *name) {
    static const Backend *const backends[] = {&mumps_backend, &usm_backend, &exalt_backend};
    size_t index = 0;
    while (index + 1 < COUNT_OF(backends) && strcmp(backend_name(backends[index]), name) != 0) {
        index++;
    }
    return backends[index];
}

static void refuse(void *context, const Source *source, Position position, Text reason) {
    const Sources *sources = context;
    for (size_t i = 0; i < sources->programs.count; i++) {
        Program *program = sources->programs.items[i];
        if (program->source == source) {
            diagnostics_add(&program->diagnostics, SEVERITY_ERROR, position, "untranslatable",
                            "%.*s", TEXT_ARGUMENTS(reason));
        }
    }
}

/* A translation can pass a limit of its dialect, such as the deepest nesting. */
static bool is_within_limits(const TranslateRequest *request, Text text) {
    Program program;
    program_open_source(&program, request->to, NULL, source_new("<translation>", text), TEXT(""));
    program.compilation.checking = true;
    const bool accepted = program_lower(&program) != NULL;
    for (size_t i = 0; !accepted && i < program.diagnostics.list.count; i++) {
        const Diagnostic *finding = &program.diagnostics.list.items[i];
        if (finding->severity == SEVERITY_ERROR) {
            command_error("%s cannot be translated to %s: %s", request->path, request->to->title,
                          finding->message);
            break;
        }
    }
    program_close(&program);
    return accepted;
}

bool translate_file(const TranslateRequest *request, Buffer *out) {
    Sources sources = {.request = request};
    const Compilers compilers = {&sources, load, compile, compile_support, refuse};
    const Module module = open_file(&sources, request->path, TEXT(""));
    const bool done =
        module.tree != NULL &&
        backend_translate(backend_named(request->to->name), &compilers, module, request->name, out);
    for (size_t i = 0; i < sources.programs.count; i++) {
        Program *program = sources.programs.items[i];
        if (program->compilation.goal.length == 0) {
            diagnostics_print(&program->diagnostics, program->source);
        }
        program_close(program);
    }
    VECTOR_FREE(&sources.programs);
    arena_free(&sources.arena);
    return done && !sources.has_errors && is_within_limits(request, buffer_text(out));
}
