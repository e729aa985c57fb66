/* The string operators, and the fields of a record. */
#include "runtime/usm/state.h"

typedef struct Span {
    size_t start;
    size_t end;
} Span;

/* Every change to a string is one of these: a span gives way to some padding and then new text. */
typedef struct Edit {
    Span span;
    char pad;
    size_t pad_count;
    Text text;
} Edit;

static Value edited(Vm *vm, const Value *original, Edit edit) {
    const Text old = USM_TEXT(original);
    const Text tail = text_slice(old, edit.span.end, old.length);
    const size_t length = edit.span.start + edit.pad_count + edit.text.length + tail.length;
    vm_check_length(vm, length);
    Value result;
    char *bytes = text_copy(string_create(&result, length), text_slice(old, 0, edit.span.start));
    memset(bytes, edit.pad, edit.pad_count);
    text_copy(text_copy(bytes + edit.pad_count, edit.text), tail);
    return result;
}

static Value edit_in_place(Vm *vm, Value *variable, Edit edit) {
    if (variable->tag != VALUE_STRING) {
        value_replace(variable, edited(vm, variable, edit));
        return value_undefined();
    }
    const size_t added = edit.pad_count + edit.text.length;
    vm_check_length(vm, variable->string->length - (edit.span.end - edit.span.start) + added);
    if (edit.pad_count != 0) {
        Buffer *padded = vm_scratch(vm);
        buffer_repeat(padded, edit.pad, edit.pad_count);
        buffer_append(padded, edit.text);
        edit.text = buffer_text(padded);
    }
    string_splice(variable, edit.span.start, edit.span.end, edit.text);
    return value_undefined();
}

static size_t clamp(int64_t number, size_t most) {
    if (number < 0) {
        return 0;
    }
    return (uint64_t)number > most ? most : (size_t)number;
}

static size_t as_count(const Value *value) {
    return clamp(usm_as_number(value), INT32_MAX);
}

static Span span_within(size_t length, const Value *position, const Value *count) {
    const int64_t start = (int64_t)usm_as_number(position) - 1;
    return (Span){clamp(start, length), clamp(start + (int64_t)as_count(count), length)};
}

NATIVE(usm_string) {
    return value_is_string(in[0]) ? value_copy(in[0]) : string_from_integer(in[0]->integer);
}

NATIVE(usm_join) {
    size_t length = 0;
    for (size_t index = 0; index < count; index++) {
        length += USM_TEXT(in[index]).length;
    }
    vm_check_length(vm, length);
    Value result;
    char *bytes = string_create(&result, length);
    for (size_t index = 0; index < count; index++) {
        bytes = text_copy(bytes, USM_TEXT(in[index]));
    }
    return result;
}

NATIVE(usm_repeat) {
    const Text phrase = USM_TEXT(in[0]);
    const size_t length = phrase.length * as_count(in[1]);
    vm_check_length(vm, length);
    Value result;
    char *bytes = string_create(&result, length);
    for (const char *end = bytes + length; bytes < end;) {
        bytes = text_copy(bytes, phrase);
    }
    return result;
}

NATIVE(usm_length) {
    return value_integer((int64_t)USM_TEXT(in[0]).length);
}

NATIVE(usm_position) {
    const Text phrase = USM_TEXT(in[0]);
    const Text text = USM_TEXT(in[1]);
    const char *found = memmem(text.bytes, text.length, phrase.bytes, phrase.length);
    return value_integer(found == NULL ? 0 : found - text.bytes + 1);
}

NATIVE(usm_get) {
    const Text text = USM_TEXT(in[0]);
    const Span span = span_within(text.length, in[1], in[2]);
    return span.end - span.start == 1 ? string_from_byte((unsigned char)text.bytes[span.start])
                                      : string_from_text(text_slice(text, span.start, span.end));
}

static Edit deleting(const Value *original, const Value *position, const Value *count) {
    return (Edit){.span = span_within(USM_TEXT(original).length, position, count),
                  .text = TEXT("")};
}

NATIVE(usm_delete) {
    return edited(vm, in[0], deleting(in[0], in[1], in[2]));
}

NATIVE(usm_cut) {
    Value *variable = vm_read(vm, in[0]);
    return edit_in_place(vm, variable, deleting(variable, in[1], in[2]));
}

static Edit inserting(const Value *original, const Value *position, const Value *count) {
    const size_t start = span_within(USM_TEXT(original).length, position, count).start;
    return (Edit){{start, start}, ' ', as_count(count), TEXT("")};
}

NATIVE(usm_insert) {
    return edited(vm, in[0], inserting(in[0], in[1], in[2]));
}

NATIVE(usm_widen) {
    Value *variable = vm_read(vm, in[0]);
    return edit_in_place(vm, variable, inserting(variable, in[1], in[2]));
}

static Edit overwriting(const Value *original, const Value *position, Text text) {
    const size_t length = USM_TEXT(original).length;
    const int64_t start = (int64_t)clamp((int64_t)usm_as_number(position) - 1, INT32_MAX);
    const Span span = {clamp(start, length), clamp(start + (int64_t)text.length, length)};
    return (Edit){span, ' ', (size_t)start - span.start, text};
}

NATIVE(usm_put) {
    return edited(vm, in[0], overwriting(in[0], in[1], USM_TEXT(in[2])));
}

NATIVE(usm_set) {
    Value *variable = vm_read(vm, in[0]);
    return edit_in_place(vm, variable, overwriting(variable, in[1], USM_TEXT(in[2])));
}

size_t usm_as_index(Vm *vm, const Value *value, const char *noun) {
    const int32_t number = usm_as_number(value);
    if (number < 0) {
        usm_raise(vm, USM_BAD_VALUE, "a %s cannot be negative, and this is %d", noun, number);
    }
    return (size_t)number;
}

/* Moves the mark forward to field `number`, or as far as there are fields, and gives that field. */
static Span seek_field(Text record, Bookmark *mark, size_t number) {
    if (mark->key != '|' || mark->index > number) {
        *mark = (Bookmark){.key = '|', .index = 1, .offset = 0};
    }
    for (;;) {
        const char *bar = memchr(record.bytes + mark->offset, '|', record.length - mark->offset);
        const size_t end = bar == NULL ? record.length : (size_t)(bar - record.bytes);
        if (bar == NULL || mark->index == number) {
            return (Span){mark->offset, end};
        }
        mark->index++;
        mark->offset = (uint32_t)end + 1;
    }
}

Text usm_field(Text record, size_t number) {
    Bookmark mark = {0};
    const Span span = seek_field(record, &mark, number);
    return mark.index == number ? text_slice(record, span.start, span.end) : TEXT("");
}

/* The field, or the last one if there are too few; *missing says by how many. */
static Span find_field(const Value *record, size_t number, size_t *missing) {
    Bookmark own = {0};
    Bookmark *mark = record->tag == VALUE_STRING ? &record->string->bookmark : &own;
    const Span span = seek_field(USM_TEXT(record), mark, number);
    *missing = number - mark->index;
    return span;
}

NATIVE(usm_field_count) {
    const Text record = USM_TEXT(in[0]);
    int64_t fields = 1;
    for (size_t at = 0; at < record.length; at++) {
        fields += record.bytes[at] == '|';
    }
    return value_integer(fields);
}

NATIVE(usm_field_get) {
    const size_t number = usm_as_index(vm, in[1], "field's number");
    if (number == 0) {
        return usm_field_count(vm, in, 1);
    }
    size_t missing;
    const Span span = find_field(in[0], number, &missing);
    return missing != 0 ? string_empty()
                        : string_from_text(text_slice(USM_TEXT(in[0]), span.start, span.end));
}

static Edit resizing(Vm *vm, const Value *record, const Value *count) {
    const size_t fields = usm_as_index(vm, count, "count of fields");
    size_t missing = 0;
    const size_t kept = fields == 0 ? 0 : find_field(record, fields, &missing).end;
    return (Edit){{kept, USM_TEXT(record).length}, '|', missing, TEXT("")};
}

NATIVE(usm_field_resize) {
    return edited(vm, in[0], resizing(vm, in[0], in[1]));
}

static Edit replacing(const Value *record, size_t number, Text text) {
    size_t missing;
    Span span = find_field(record, number, &missing);
    span.start = missing != 0 ? span.end : span.start;
    return (Edit){span, '|', missing, text};
}

NATIVE(usm_field_put) {
    const size_t number = usm_as_index(vm, in[1], "field's number");
    return edited(vm, in[0],
                  number == 0 ? resizing(vm, in[0], in[2])
                              : replacing(in[0], number, USM_TEXT(in[2])));
}

NATIVE(usm_field_set) {
    Value *record = vm_read(vm, in[0]);
    const size_t number = usm_as_index(vm, in[1], "field's number");
    if (number == 0) {
        return edit_in_place(vm, record, resizing(vm, record, in[2]));
    }
    const Edit edit = replacing(record, number, USM_TEXT(in[2]));
    edit_in_place(vm, record, edit);
    /* The field starts where it did, so filling a record in order takes linear time. */
    if (record->tag == VALUE_STRING) {
        record->string->bookmark =
            (Bookmark){'|', (uint32_t)number, (uint32_t)(edit.span.start + edit.pad_count)};
    }
    return value_undefined();
}
