#include "tools/shape.h"

#include "backends/bytecode/bytecode.h"

size_t shape_lift(void *context, Text text, Buffer *shape, Value *literals) {
    Session *session = context;
    LiftedLiteral lifted[LIMIT_LIFTED_LITERALS];
    arena_reset(&session->shape_memory);
    const size_t count = session->dialect->frontend->lift(&session->shape_memory, text, lifted);
    const char *copied = text.bytes;
    for (size_t index = 0; index < count; index++) {
        literals[index] = bytecode_constant(session->vm, lifted[index].value);
        if (literals[index].tag == VALUE_UNDEFINED) {
            while (index > 0) {
                value_release(literals[--index]);
            }
            return 0;
        }
        const Text spelling = lifted[index].spelling;
        buffer_append(shape, (Text){copied, (size_t)(spelling.bytes - copied)});
        buffer_append_byte(shape, '?');
        copied = spelling.bytes + spelling.length;
    }
    buffer_append(shape, text_slice(text, (size_t)(copied - text.bytes), text.length));
    return count;
}

Unit *shape_compile(void *context, Text goal, Text text, Text shape) {
    Session *session = context;
    LiftedLiteral lifted[LIMIT_LIFTED_LITERALS];
    Program program;
    program_open_source(&program, session->dialect, session->standard, source_new("<text>", text),
                        goal);
    program.compilation.lifted = lifted;
    program.compilation.lifted_count =
        session->dialect->frontend->lift(&program.arena, program.source->text, lifted);
    const IrNode *module = session_lower(session, &program);
    /* A literal that became no parameter has been built into the code, or into an error in it. */
    for (size_t index = 0; index < program.compilation.lifted_count; index++) {
        module = lifted[index].is_used ? module : NULL;
    }
    Unit *unit =
        module == NULL ? NULL : bytecode_compile(session->vm, module, true, &program.diagnostics);
    if (unit != NULL) {
        unit->source = source_new("<text>", shape);
    }
    program_close(&program);
    return unit;
}
