/* Strings, and searches in strings and vectors. */
#include "runtime/exalt/characters.h"
#include "runtime/exalt/collections.h"

enum {
    /* The bookmark of a long string whose characters have been counted. */
    COUNTED = 0x45584C54
};

/* The operand's text. It must be a string. */
static Text text_at(Vm *vm, const Mapping *mapping, Value *const *in, size_t count, size_t index) {
    if (!value_is_string(in[index])) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    return string_text(in[index]);
}

#define TEXT_AT(index) text_at(vm, mapping, in, count, (index))

static size_t length_of(const Value *string) {
    if (string->tag != VALUE_STRING) {
        return characters_count(string_text(string));
    }
    Bookmark *bookmark = &string->string->bookmark;
    if (bookmark->key != COUNTED) {
        *bookmark = (Bookmark){COUNTED, (uint32_t)characters_count(string_text(string)), 0};
    }
    return bookmark->index;
}

static size_t offset_of(const Value *string, size_t characters) {
    const Text text = string_text(string);
    return length_of(string) == text.length ? characters : characters_skip(text, characters);
}

static Value joined(Vm *vm, const Text *parts, size_t count) {
    size_t length = 0;
    for (size_t index = 0; index < count; index++) {
        length += parts[index].length;
    }
    vm_check_length(vm, length);
    Value string;
    char *bytes = string_create(&string, length);
    for (size_t index = 0; index < count; index++) {
        bytes = mempcpy(bytes, parts[index].bytes, parts[index].length);
    }
    return string;
}

ELEMENTWISE(string_join, "?+", STRING) {
    if (kind_of(*in[0]) == KIND_PATH || kind_of(*in[1]) == KIND_PATH) {
        return path_join(vm, *in[0], *in[1]);
    }
    return joined(vm, (Text[]){TEXT_AT(0), TEXT_AT(1)}, 2);
}

ELEMENTWISE(string_length, "_LEN", INTEGER) {
    TEXT_AT(0);
    return value_integer((int64_t)length_of(in[0]));
}

ELEMENTWISE(string_trim, "a comparison", STRING) {
    Text text = TEXT_AT(0);
    while (text.length != 0 && text.bytes[text.length - 1] == ' ') {
        text.length--;
    }
    return string_from_text(text);
}

ELEMENTWISE(string_character, "_CHAR", STRING) {
    const int64_t code = exalt_whole(vm, *in[0], "a character's code");
    if (code < 0 || code > LAST_CHARACTER || (code >= 0xD800 && code <= 0xDFFF)) {
        EXALT_ERROR(vm, "no character has the code %lld", (long long)code);
    }
    Buffer *text = vm_scratch(vm);
    characters_append(text, (uint32_t)code);
    return string_from_text(buffer_text(text));
}

ELEMENTWISE(string_code, "_CODE", INTEGER) {
    size_t offset = 0;
    if (TEXT_AT(0).length == 0) {
        EXALT_ERROR(vm, "_CODE needs a character, but the string is empty");
    }
    return value_integer(characters_next(TEXT_AT(0), &offset));
}

static const Array *strings_of(Vm *vm, const char *name, Value *const *in) {
    if (kind_of(*in[0]) != KIND_STRING) {
        exalt_reject(vm, name, in, 1, NULL);
    }
    return array_from(vm, *in[0]);
}

NATIVE(exalt_string_split) {
    const size_t mark = exalt_mark(vm);
    const Array *strings = strings_of(vm, "?+", in);
    size_t width = 0;
    for (size_t row = 0; row < strings->count; row++) {
        const size_t length = length_of(&array_values(strings)[row]);
        width = length > width ? length : width;
    }
    Shape shape = array_of(*in[0]) == NULL ? (Shape){0} : strings->shape;
    shape_add(vm, &shape, (int64_t)width);
    Array *characters = array_new(vm, KIND_STRING, &shape);
    for (size_t row = 0; row < strings->count; row++) {
        Text rest = string_text(&array_values(strings)[row]);
        for (size_t column = 0; column < width; column++) {
            const size_t size = characters_skip(rest, 1);
            array_values(characters)[row * width + column] =
                string_from_text(size == 0 ? TEXT(" ") : text_slice(rest, 0, size));
            rest = text_slice(rest, size, rest.length);
        }
    }
    return array_finish(vm, mark, characters);
}

NATIVE(exalt_string_from_characters) {
    const size_t mark = exalt_mark(vm);
    const Array *characters = strings_of(vm, "_SFC", in);
    Shape shape = characters->shape;
    const size_t width = shape.lengths[--shape.rank];
    Array *strings = array_new(vm, KIND_STRING, &shape);
    for (size_t row = 0; row < strings->count; row++) {
        Buffer *text = vm_scratch(vm);
        for (size_t column = 0; column < width; column++) {
            buffer_append(text, string_text(&array_values(characters)[row * width + column]));
            vm_check_length(vm, text->length);
        }
        array_values(strings)[row] = string_from_text(buffer_text(text));
    }
    return array_finish(vm, mark, strings);
}

/* A string, divided round some of its characters. */
typedef struct Span {
    Text before;
    Text inside;
    Text after;
    size_t length; /* of the inside, in characters */
} Span;

/* From (string, first, last), or if `is_counted` (string, first, count). */
static Span span_of(Vm *vm, const Mapping *mapping, Value *const *in, size_t count,
                    bool is_counted) {
    const Text text = TEXT_AT(0);
    const int64_t length = (int64_t)length_of(in[0]);
    const int64_t given[] = {exalt_whole(vm, *in[1], "a position"),
                             exalt_whole(vm, *in[2], is_counted ? "a count" : "a position")};
    const int64_t first = given[0] < 1 && !is_counted ? given[0] + length : given[0];
    const bool starts_inside = first >= 1 && first <= length + 1;
    int64_t size = given[1];
    if (!is_counted && starts_inside) {
        const int64_t last = given[1] < 1 ? given[1] + length : given[1];
        size = last < first ? 0 : last - first + 1;
    }
    if (!starts_inside || size < 0 || size > length + 1 - first) {
        EXALT_ERROR(vm, "%s(...,%lld,%lld) is outside a STRING of %lld character(s)", mapping->name,
                    (long long)given[0], (long long)given[1], (long long)length);
    }
    const size_t start = offset_of(in[0], (size_t)first - 1);
    const size_t end = offset_of(in[0], (size_t)(first - 1 + size));
    return (Span){text_slice(text, 0, start), text_slice(text, start, end),
                  text_slice(text, end, text.length), (size_t)size};
}

static Value spliced(Vm *vm, Span span, Text replacement) {
    return joined(vm, (Text[]){span.before, replacement, span.after}, 3);
}

static Value overwritten(Vm *vm, Span span, Text replacement) {
    const size_t mark = exalt_mark(vm);
    const Value padded = exalt_hold(vm, exalt_pad(vm, replacement, span.length));
    return exalt_settle(vm, mark, spliced(vm, span, string_text(&padded)));
}

ELEMENTWISE(string_between, "_SS", STRING) {
    return string_from_text(span_of(vm, mapping, in, count, false).inside);
}

ELEMENTWISE(string_middle, "_MID", STRING) {
    return string_from_text(span_of(vm, mapping, in, count, true).inside);
}

ELEMENTWISE(string_put_between, "_SS", STRING) {
    return overwritten(vm, span_of(vm, mapping, in, count, false), TEXT_AT(3));
}

ELEMENTWISE(string_put_middle, "_MID", STRING) {
    return overwritten(vm, span_of(vm, mapping, in, count, true), TEXT_AT(3));
}

ELEMENTWISE(string_splice_between, "_SBS", STRING) {
    return spliced(vm, span_of(vm, mapping, in, count, false), TEXT_AT(3));
}

ELEMENTWISE(string_splice_middle, "_AREA", STRING) {
    return spliced(vm, span_of(vm, mapping, in, count, true), TEXT_AT(3));
}

static const char *find(Text text, Text sought) {
    return memmem(text.bytes, text.length, sought.bytes, sought.length);
}

/* A search over an array misses if it does for any element. */
static Value search(Vm *vm, const char *name, Scalar *function, Kind least, Value *const *in,
                    size_t count) {
    exalt_state(vm)->missed = false;
    return exalt_map(vm, &(Mapping){name, function, least, NULL, NULL}, in, count);
}

static Value locate(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    const Text text = TEXT_AT(0);
    const char *found = find(text, TEXT_AT(1));
    exalt_state(vm)->missed |= found == NULL;
    return value_integer(found == NULL ? 0
                                       : 1 + (int64_t)characters_count(text_slice(
                                                 text, 0, (size_t)(found - text.bytes))));
}

NATIVE(exalt_string_locate) {
    return search(vm, "_LOC", locate, KIND_INTEGER, in, count);
}

static Value replace(Vm *vm, const Mapping *mapping, Value *const *in, size_t count, bool every) {
    const Text old = TEXT_AT(1);
    const Text new = TEXT_AT(2);
    if (old.length == 0) {
        EXALT_ERROR(vm, "%s cannot replace the empty string", mapping->name);
    }
    if (kind_of(*in[0]) == KIND_PATH) {
        return path_replace(vm, *in[0], old, new, every);
    }
    Text rest = TEXT_AT(0);
    Buffer *out = vm_scratch(vm);
    const char *found = find(rest, old);
    exalt_state(vm)->missed |= found == NULL;
    while (found != NULL) {
        const size_t start = (size_t)(found - rest.bytes);
        buffer_append(out, text_slice(rest, 0, start));
        buffer_append(out, new);
        vm_check_length(vm, out->length);
        rest = text_slice(rest, start + old.length, rest.length);
        found = every ? find(rest, old) : NULL;
    }
    return joined(vm, (Text[]){buffer_text(out), rest}, 2);
}

static Value replace_first(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    return replace(vm, mapping, in, count, false);
}

static Value replace_all(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    return replace(vm, mapping, in, count, true);
}

NATIVE(exalt_string_replace_first) {
    return search(vm, "_RPF or _FO", replace_first, KIND_STRING, in, count);
}

NATIVE(exalt_string_replace_all) {
    return search(vm, "_RPA or _AO", replace_all, KIND_STRING, in, count);
}

static void check_counterparts(Vm *vm, const Mapping *mapping, Text from, Text to) {
    if (characters_count(from) != characters_count(to)) {
        EXALT_ERROR(vm, "%s needs as many counterparts as characters, but has %zu for %zu",
                    mapping->name, characters_count(to), characters_count(from));
    }
}

/* A table is the characters followed by their counterparts. */
ELEMENTWISE(string_table, "_TTABLE", STRING) {
    check_counterparts(vm, mapping, TEXT_AT(0), TEXT_AT(1));
    return joined(vm, (Text[]){TEXT_AT(0), TEXT_AT(1)}, 2);
}

ELEMENTWISE(string_translate, "_TLATE", STRING) {
    Text from = TEXT_AT(1);
    const size_t half = characters_skip(from, characters_count(from) / 2);
    const Text to = count == 3 ? TEXT_AT(2) : text_slice(from, half, from.length);
    from.length = count == 3 ? from.length : half;
    check_counterparts(vm, mapping, from, to);
    Buffer *out = vm_scratch(vm);
    for (Text rest = TEXT_AT(0); rest.length != 0;) {
        Text character = text_slice(rest, 0, characters_skip(rest, 1));
        rest = text_slice(rest, character.length, rest.length);
        const char *found = find(from, character);
        if (found != NULL) {
            const size_t index =
                characters_count(text_slice(from, 0, (size_t)(found - from.bytes)));
            character = text_slice(to, characters_skip(to, index), characters_skip(to, index + 1));
        }
        buffer_append(out, character);
    }
    vm_check_length(vm, out->length);
    return string_from_text(buffer_text(out));
}

/* Where the run first starts in elements [first, end) of the vector; or SIZE_MAX. */
static size_t find_run(Vm *vm, const Array *vector, size_t first, size_t end, Value pattern) {
    const size_t mark = exalt_mark(vm);
    const Array *run = array_from(vm, pattern);
    const size_t inner_mark = exalt_mark(vm);
    size_t matched = 0;
    while (matched < run->count && first + run->count <= end) {
        const bool matches =
            exalt_equal(vm, array_peek(vm, vector, first + matched), array_peek(vm, run, matched));
        first += !matches;
        matched = matches ? matched + 1 : 0;
        exalt_release(vm, inner_mark);
    }
    const bool is_found = matched == run->count;
    exalt_release(vm, mark);
    return is_found ? first : SIZE_MAX;
}

static size_t find_text(const Value *string, size_t first, size_t end, Text pattern) {
    const Text text =
        text_slice(string_text(string), offset_of(string, first), offset_of(string, end));
    const char *found = find(text, pattern);
    return found == NULL
               ? SIZE_MAX
               : first + characters_count(text_slice(text, 0, (size_t)(found - text.bytes)));
}

static size_t bound(Vm *vm, const Value *position, size_t otherwise, size_t most) {
    const int64_t whole =
        exalt_is_given(position) ? exalt_whole(vm, *position, "a position") : (int64_t)otherwise;
    return whole < 0 ? 0 : (size_t)whole < most ? (size_t)whole : most;
}

NATIVE(exalt_string_scan) {
    const Array *vector = array_of(*in[0]);
    if (vector == NULL ? !value_is_string(in[0]) : vector->shape.rank != 1) {
        exalt_reject(vm, "a scan", in, 1, "it needs a string or a vector");
    }
    const size_t length = vector != NULL ? vector->count : length_of(in[0]);
    const size_t start = bound(vm, in[1], 1, length + 1);
    const size_t first = start == 0 ? 0 : start - 1;
    const size_t end = bound(vm, in[3], length, length);
    size_t earliest = bound(vm, in[2], length + 1, length + 1);
    int64_t winner = 0;
    for (size_t index = 4; index < count && first <= end; index++) {
        if (vector == NULL && !value_is_string(in[index])) {
            exalt_reject(vm, "a scan", (Value *[]){in[0], in[index]}, 2, NULL);
        }
        const size_t found = vector != NULL ? find_run(vm, vector, first, end, *in[index])
                                            : find_text(in[0], first, end, string_text(in[index]));
        if (found < earliest) {
            earliest = found;
            winner = (int64_t)index - 3;
        }
    }
    return value_integer(winner);
}
