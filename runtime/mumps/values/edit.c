#include "runtime/mumps/values/edit.h"

#include "runtime/mumps/values/pieces.h"
#include "runtime/mumps/values/private.h"

bool edit_read(Vm *vm, Edit *edit, EditUnit unit, Value *const *operands) {
    edit->unit = unit == EDIT_CHARACTERS && !uses_utf8(vm) ? EDIT_BYTES : unit;
    edit->delimiter = unit == EDIT_PIECES ? value_peek(*operands++) : string_from_byte(' ');
    const int64_t first = mumps_integer(vm, operands[0]);
    edit->first = first < 1 ? 1 : first;
    edit->last = operands[1]->tag == VALUE_UNDEFINED ? first : mumps_integer(vm, operands[1]);
    edit->replacement = value_peek(operands[2]);
    return edit->first <= edit->last;
}

static Span find_span(const Edit *edit, const Value *old, Text text, Text delimiter) {
    if (edit->unit == EDIT_BYTES) {
        return span_of_bytes(text, edit->first, edit->last);
    }
    if (edit->unit == EDIT_CHARACTERS) {
        return span_of_characters(old, text, edit->first, edit->last);
    }
    if (delimiter.length == 0) {
        /* The empty delimiter never occurs, so the text is one piece. */
        return (Span){edit->first == 1 ? 0 : text.length, text.length, 0};
    }
    return span_of_pieces(old, text, delimiter, edit->first, edit->last);
}

/* The replacement, after as many copies of `filler` as there are missing parts. */
static Text pad(Vm *vm, Text filler, int64_t missing, Text replacement) {
    vm_check_length(vm, (size_t)missing);
    vm_check_length(vm, (size_t)missing * filler.length);
    Buffer *out = vm_scratch(vm);
    if (filler.length == 1) {
        buffer_repeat(out, filler.bytes[0], (size_t)missing);
    } else {
        for (int64_t i = 0; i < missing; i++) {
            buffer_append(out, filler);
        }
    }
    buffer_append(out, replacement);
    return buffer_text(out);
}

Splice edit_plan(Vm *vm, Edit *edit, const Value *old) {
    const Value empty = string_empty();
    if (old == NULL || old->tag == VALUE_UNDEFINED) {
        old = &empty;
    }
    NumberText space;
    NumberText delimiter_space;
    const Text text = mumps_text(old, &space);
    const Text delimiter = mumps_text(&edit->delimiter, &delimiter_space);
    const Span span = find_span(edit, old, text, delimiter);
    Splice splice = {span.start, span.end, mumps_text(&edit->replacement, &edit->space), {0, 0, 0}};
    if (span.missing != 0) {
        splice.replacement = pad(vm, delimiter, span.missing, splice.replacement);
    }
    vm_check_length(vm, text.length - (span.end - span.start) + splice.replacement.length);
    if (edit->unit == EDIT_PIECES && delimiter.length == 1) {
        /* Where the new piece starts, for a loop that sets one after another. */
        splice.bookmark = (Bookmark){delimiter_key(delimiter.bytes[0]), (uint32_t)edit->first - 1,
                                     (uint32_t)(span.start + (size_t)span.missing)};
    }
    return splice;
}

void edit_apply(Value *slot, const Splice *splice) {
    if (!value_is_string(slot)) {
        value_initialize(slot,
                         slot->tag == VALUE_UNDEFINED ? string_empty() : mumps_to_string(slot));
    }
    string_splice(slot, splice->start, splice->end, splice->replacement);
    if (slot->tag == VALUE_STRING) {
        slot->string->bookmark = splice->bookmark;
    }
}
