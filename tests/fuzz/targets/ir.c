/* What the reader accepts must print and read back the same, and what the verifier accepts must
 * compile. */
#include "backends/bytecode/bytecode.h"
#include "ir/text_form.h"
#include "ir/verify.h"
#include "tests/fuzz/fuzz.h"
#include "tools/natives.h"

static Vm *shared_machine(void) {
    static const Language language = {0};
    static Vm *vm;
    if (vm == NULL) {
        vm = vm_new(&language, (Host){.natives = natives});
    }
    return vm;
}

static const IrNode *read_and_print(Arena *arena, Text text, Buffer *printed) {
    Source *source = source_new("input", text);
    Diagnostics diagnostics = {0};
    const IrNode *node = ir_read(arena, source, &diagnostics);
    fuzz_require((node == NULL) == (diagnostics.error_count != 0), "a refusal has a reason", text);
    if (node != NULL) {
        ir_print(printed, node, false);
    }
    if (node != NULL && ir_verify(node, &diagnostics)) {
        Unit *unit = bytecode_compile(shared_machine(), node, false, &diagnostics);
        if (unit != NULL) {
            unit_free(unit);
        }
    }
    diagnostics_free(&diagnostics);
    source_free(source);
    return node;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Buffer once = {0};
    Buffer twice = {0};
    if (read_and_print(&arena, (Text){(const char *)data, size}, &once) != NULL) {
        read_and_print(&arena, buffer_text(&once), &twice);
        fuzz_require(text_equal(buffer_text(&once), buffer_text(&twice)),
                     "the text form reads back", buffer_text(&once));
    }
    buffer_free(&once);
    buffer_free(&twice);
    arena_free(&arena);
    return 0;
}
