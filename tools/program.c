#include "tools/program.h"

#include "frontends/source/reader.h"
#include "ir/verify.h"

static Text file_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return dot != NULL ? (Text){name, (size_t)(dot - name)} : text_from(name);
}

void program_open_source(Program *program, const Dialect *dialect, const char *standard,
                         Source *source, Text goal) {
    *program = (Program){.dialect = dialect, .source = source};
    Text name = goal.length == 0 ? file_stem(source->name) : TEXT("");
    if (goal.length == 0 && dialect->name_module != NULL) {
        name = dialect->name_module(&program->arena, name);
    }
    program->compilation = (Compilation){.arena = &program->arena,
                                         .source = source,
                                         .diagnostics = &program->diagnostics,
                                         .module_name = name,
                                         .goal = goal,
                                         .standard = standard};
}

const char *program_open(Program *program, const Dialect *dialect, const char *standard,
                         const char *path) {
    const bool keep_legacy_bytes = standard != NULL && dialect->byte_standard != NULL &&
                                   strcmp(standard, dialect->byte_standard) == 0;
    const char *problem = NULL;
    Source *source = source_read(path, keep_legacy_bytes, &problem);
    if (source == NULL) {
        return problem;
    }
    program_open_source(program, dialect, standard, source, TEXT(""));
    return NULL;
}

IrNode *program_lower(Program *program) {
    IrNode *module = frontend_compile(program->dialect->frontend, &program->compilation);
#ifndef NDEBUG
    if (module != NULL && !ir_verify(module, &program->diagnostics)) {
        return NULL;
    }
#endif
    return module;
}

void program_close(Program *program) {
    diagnostics_free(&program->diagnostics);
    arena_free(&program->arena);
    source_free(program->source);
}
