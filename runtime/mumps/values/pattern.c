/* Building patterns, and choosing the automaton for a match. */
#include "runtime/mumps/values/pattern.h"

#include "runtime/mumps/values/number.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/unicode.h"

#include <ctype.h>

/* Each class runs up to its `last` byte. Beyond ASCII these are GT.M's, which follow DEC's
 * multinational character set. */
static const struct {
    unsigned char last;
    unsigned char class;
} byte_classes[] = {
    {31, CLASS_CONTROL},  {'/', CLASS_PUNCTUATION}, {'9', CLASS_DIGIT},  {'@', CLASS_PUNCTUATION},
    {'Z', CLASS_UPPER},   {'`', CLASS_PUNCTUATION}, {'z', CLASS_LOWER},  {'~', CLASS_PUNCTUATION},
    {159, CLASS_CONTROL}, {169, CLASS_PUNCTUATION}, {170, CLASS_LOWER},  {185, CLASS_PUNCTUATION},
    {186, CLASS_LOWER},   {191, CLASS_PUNCTUATION}, {207, CLASS_UPPER},  {208, CLASS_PUNCTUATION},
    {221, CLASS_UPPER},   {222, CLASS_PUNCTUATION}, {239, CLASS_LOWER},  {240, CLASS_PUNCTUATION},
    {253, CLASS_LOWER},   {254, CLASS_PUNCTUATION}, {255, CLASS_CONTROL}};

unsigned pattern_class_of_byte(unsigned char byte) {
    size_t row = 0;
    while (byte > byte_classes[row].last) {
        row++;
    }
    return byte_classes[row].class;
}

static void destroy_pattern(Object *object) {
    Pattern *pattern = (Pattern *)object;
    value_release(pattern->text);
    for (size_t i = 0; i < pattern->count; i++) {
        object_release(&pattern->parts[i]->object);
    }
    memory_free(pattern->small);
    pattern_general_free(pattern->general);
}

static const ObjectClass pattern_object_class = {"pattern", destroy_pattern};

static uint32_t bounded(uint64_t size) {
    return size < PATTERN_UNBOUNDED ? (uint32_t)size : PATTERN_UNBOUNDED;
}

static uint32_t lesser(uint32_t left, uint32_t right) {
    return left < right ? left : right;
}

static Pattern *pattern_new(PatternKind kind, Value *const *parts, size_t count) {
    Pattern *pattern =
        object_new(&pattern_object_class, sizeof *pattern + count * sizeof(Pattern *));
    pattern->kind = kind;
    pattern->count = count;
    pattern->small_reach = PATTERN_UNBOUNDED;
    for (size_t i = 0; i < count; i++) {
        Pattern *part = (Pattern *)value_copy(parts[i]).object;
        pattern->parts[i] = part;
        pattern->positions = bounded(pattern->positions + part->positions);
        pattern->small_reach = lesser(pattern->small_reach, part->small_reach);
        pattern->shortest = kind == PATTERN_BY_CHOICE && i != 0
                                ? lesser(pattern->shortest, part->shortest)
                                : bounded(pattern->shortest + part->shortest);
    }
    return pattern;
}

NATIVE(pattern_class) {
    static const unsigned char classes_by_code[UINT8_MAX + 1] = {['A'] = CLASS_UPPER | CLASS_LOWER |
                                                                         CLASS_CASELESS_LETTER,
                                                                 ['C'] = CLASS_CONTROL,
                                                                 ['E'] = UINT8_MAX,
                                                                 ['L'] = CLASS_LOWER,
                                                                 ['N'] = CLASS_DIGIT,
                                                                 ['P'] = CLASS_PUNCTUATION,
                                                                 ['U'] = CLASS_UPPER};
    NumberText space;
    const Text codes = mumps_text(in[0], &space);
    unsigned classes = 0;
    for (size_t i = 0; i < codes.length; i++) {
        const unsigned named = classes_by_code[toupper((unsigned char)codes.bytes[i])];
        if (named == 0) {
            vm_raise(vm, "ZPATCLASS", "the pattern code %s is not A, C, E, L, N, P or U",
                     values_excerpt(vm, text_slice(codes, i, i + 1)));
        }
        classes |= named;
    }
    Pattern *pattern = pattern_new(PATTERN_OF_CLASSES, NULL, 0);
    pattern->classes = classes;
    pattern->shortest = pattern->positions = 1;
    return value_object(&pattern->object);
}

NATIVE(pattern_literal) {
    Pattern *pattern = pattern_new(PATTERN_OF_TEXT, NULL, 0);
    pattern->text = mumps_to_string(in[0]);
    pattern->shortest = pattern->positions = (uint32_t)string_text(&pattern->text).length;
    return value_object(&pattern->object);
}

NATIVE(pattern_repeat) {
    const int64_t fewest = mumps_integer(vm, in[0]);
    const int64_t most = in[1]->tag == VALUE_UNDEFINED ? INT64_MAX : mumps_integer(vm, in[1]);
    if (fewest < 0 || most < fewest) {
        vm_raise(vm, "M10", "a pattern's upper count cannot be less than its lower");
    }
    if (fewest == 1 && most == 1) {
        return value_copy(in[2]);
    }
    Pattern *pattern = pattern_new(PATTERN_REPEATED, in + 2, 1);
    pattern->fewest = pattern->shortest == 0 ? 0 : bounded((uint64_t)fewest);
    pattern->most = bounded((uint64_t)most);
    pattern->shortest = bounded((uint64_t)pattern->shortest * pattern->fewest);
    pattern->positions = bounded((uint64_t)pattern->positions * pattern_small_copies(pattern));
    if (pattern->most >= SMALL_IGNORED_BOUND) {
        pattern->small_reach = lesser(pattern->small_reach, pattern->most);
    }
    return value_object(&pattern->object);
}

NATIVE(pattern_sequence) {
    return count == 1 ? value_copy(in[0])
                      : value_object(&pattern_new(PATTERN_IN_SEQUENCE, in, count)->object);
}

NATIVE(pattern_choice) {
    return count == 1 ? value_copy(in[0])
                      : value_object(&pattern_new(PATTERN_BY_CHOICE, in, count)->object);
}

static bool suits_small(const Pattern *pattern, Text text) {
    return pattern->positions <= SMALL_POSITIONS && text.length <= pattern->small_reach;
}

static NOINLINE bool match_any(Vm *vm, const Value *value, Pattern *pattern) {
    NumberText space;
    const Text text = mumps_text(value, &space);
    if (text.length < pattern->shortest) {
        return false;
    }
    return suits_small(pattern, text) && (!uses_utf8(vm) || unicode_is_ascii(text))
               ? pattern_small_match(pattern, text)
               : pattern_general_match(vm, pattern, text);
}

NATIVE(pattern_match) {
    Pattern *pattern = (Pattern *)in[1]->object;
    if (value_is_string(in[0]) && suits_small(pattern, string_text(in[0])) && !uses_utf8(vm)) {
        return value_integer(pattern_small_match(pattern, string_text(in[0])));
    }
    return value_integer(match_any(vm, in[0], pattern));
}
