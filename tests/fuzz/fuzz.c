#include "tests/fuzz/fuzz.h"

#include "backends/bytecode/bytecode.h"
#include "frontends/source/reader.h"
#include "ir/verify.h"
#include "tools/check/examine.h"
#include "tools/session.h"

#include <stdio.h>
#include <stdlib.h>

void fuzz_require(bool kept, const char *promise, Text detail) {
    if (!kept) {
        fprintf(stderr, "broken promise: %s\n%.*s\n", promise, TEXT_ARGUMENTS(detail));
        abort();
    }
}

static void render_findings(const Program *program, Buffer *out) {
    for (size_t index = 0; index < program->diagnostics.list.count; index++) {
        const Diagnostic *finding = &program->diagnostics.list.items[index];
        out->length = 0;
        diagnostic_render(out, finding, program->source, false);
        fuzz_require(strcmp(finding->code, "ir") != 0, "lowering gives valid IR", buffer_text(out));
    }
}

static void close_program(Program *program) {
    Buffer findings = {0};
    render_findings(program, &findings);
    buffer_free(&findings);
    program_close(program);
}

/* At a level that depends on the text, so that every level is tried. */
static void check(const Dialect *dialect, Text text) {
    size_t levels = 0;
    while (dialect->frontend->standards[levels] != NULL) {
        levels++;
    }
    Program program;
    program_open_source(&program, dialect, dialect->frontend->standards[text.length % (levels + 1)],
                        source_new("input", text), TEXT(""));
    program.compilation.portability = true;
    examine_program(&program);
    close_program(&program);
}

static bool format(const Dialect *dialect, Text text, Buffer *out) {
    Program program;
    program_open_source(&program, dialect, NULL, source_new("input", text), TEXT(""));
    const Syntax *tree = dialect->frontend->parse(&program.compilation);
    if (program.diagnostics.error_count == 0) {
        dialect->frontend->format(&program.compilation, tree, SPELLING_FULL, out);
    }
    const bool formatted = program.diagnostics.error_count == 0;
    close_program(&program);
    return formatted;
}

static void format_twice(const Dialect *dialect, Text text) {
    Buffer once = {0};
    Buffer twice = {0};
    if (dialect->frontend->format != NULL && format(dialect, text, &once)) {
        fuzz_require(format(dialect, buffer_text(&once), &twice) &&
                         text_equal(buffer_text(&once), buffer_text(&twice)),
                     "formatting is idempotent", buffer_text(&once));
    }
    buffer_free(&once);
    buffer_free(&twice);
}

/* Under AddressSanitizer a machine takes far longer to make than an input to compile, so one serves
 * for the whole process. */
static Session *shared_session(const Dialect *dialect) {
    static const Arguments arguments = {.command = "dump"};
    static Session session;
    if (session.vm == NULL) {
        fuzz_require(session_open(&session, dialect, &arguments, NULL) == STATUS_OK,
                     "a session opens", TEXT(""));
    }
    return &session;
}

static void compile(const Dialect *dialect, Text text, Text goal) {
    const Session *session = shared_session(dialect);
    Program program;
    program_open_source(&program, dialect, NULL, source_new("input", text), goal);
    const IrNode *module = session_lower(session, &program);
    if (module != NULL && ir_verify(module, &program.diagnostics)) {
        Unit *unit = bytecode_compile(session->vm, module, true, &program.diagnostics);
        if (unit != NULL) {
            unit_free(unit);
        }
    }
    close_program(&program);
}

void fuzz_program(const char *dialect_name, const char *const *goals, size_t goal_count,
                  Text input) {
    const Dialect *dialect = dialect_named(dialect_name);
    if (input.length != 0 && (unsigned char)input.bytes[0] < goal_count) {
        compile(dialect, text_slice(input, 1, input.length),
                text_from(goals[(unsigned char)input.bytes[0]]));
        return;
    }
    Buffer contents = {0};
    buffer_append(&contents, input);
    const char *problem = NULL;
    Source *source = source_decode("input", &contents, false, &problem);
    buffer_free(&contents);
    if (source != NULL) {
        check(dialect, source->text);
        format_twice(dialect, source->text);
        compile(dialect, source->text, TEXT(""));
        source_free(source);
    }
}
