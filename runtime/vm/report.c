/* A run-time error as the user sees it. */
#include "runtime/base/diagnostic.h"
#include "runtime/vm/machine.h"

enum {
    INNERMOST_FRAMES_SHOWN = 12,
    OUTERMOST_FRAMES_SHOWN = 4,
    FRAGMENT_BYTES_SHOWN = 72
};

static void name_function(Buffer *out, const Vm *vm, const Frame *frame) {
    const Word *instruction = vm_frame_instruction(vm, frame);
    const Unit *unit = frame->unit;
    Text name = TEXT("");
    for (size_t index = 0; index < unit->entries.count; index++) {
        const Entry *entry = unit->entries.items[index];
        if (entry->code <= instruction && entry->name.length != 0) {
            name = entry->name;
        }
    }
    buffer_append(out, name.length != 0 ? name : TEXT("the program"));
}

static void show_frame(Buffer *out, const Vm *vm, const Frame *frame) {
    const Position position = vm_frame_position(vm, frame);
    const Source *source = frame->unit->source;
    buffer_append_string(out, "  in ");
    if (frame->unit->is_fragment) {
        const Text text = source_line(source, position.line);
        const bool is_long = text.length > FRAGMENT_BYTES_SHOWN;
        buffer_append_string(out, "the text ");
        buffer_append_quoted(out, is_long ? text_slice(text, 0, FRAGMENT_BYTES_SHOWN) : text);
        buffer_append_string(out, is_long ? "...\n" : "\n");
        return;
    }
    if (vm->language->name_place != NULL && frame->unit->name.length != 0) {
        vm->language->name_place(out, frame->unit, position.line);
    } else {
        name_function(out, vm, frame);
    }
    buffer_format(out, " (%s:%u)\n", source->name, position.line);
}

static void show_stack(Buffer *out, const Vm *vm) {
    const size_t depth = (size_t)(vm->frame - vm->frames);
    for (size_t index = depth; index > 0; index--) {
        if (depth - index == INNERMOST_FRAMES_SHOWN && index > OUTERMOST_FRAMES_SHOWN + 1) {
            buffer_format(out, "  ... %zu more\n", index - OUTERMOST_FRAMES_SHOWN);
            index = OUTERMOST_FRAMES_SHOWN;
        }
        show_frame(out, vm, &vm->frames[index]);
    }
}

/* The innermost frame with a place in a file, which is the place that an editor can open. */
static const Frame *frame_to_blame(const Vm *vm) {
    for (const Frame *frame = vm->frame; frame != vm->frames; frame--) {
        if (!frame->unit->is_fragment) {
            return frame;
        }
    }
    return vm->frame;
}

void vm_report(Vm *vm, Buffer *out, bool colour) {
    const char *code = buffer_string(&vm->error.code);
    const char *message = buffer_string(&vm->error.message);
    if (vm->frame == vm->frames) {
        buffer_format(out, "patois: error: %s [%s]\n", message, code);
        return;
    }
    const Frame *frame = frame_to_blame(vm);
    const Diagnostic diagnostic = {SEVERITY_ERROR, vm_frame_position(vm, frame), code, message};
    diagnostic_render(out, &diagnostic, frame->unit->source, colour);
    show_stack(out, vm);
}
