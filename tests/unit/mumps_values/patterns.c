/* Both automata against the definition of a match, on random patterns. */
#include "runtime/mumps/state.h"
#include "runtime/mumps/values/pattern.h"
#include "tests/unit/mumps_values/parts.h"

Native pattern_class, pattern_literal, pattern_repeat, pattern_sequence, pattern_choice;

enum {
    LONGEST_TEXT = 40
};

static Value apply(Vm *vm, Native *operation, Value *operands, size_t count) {
    Value *const in[] = {operands, operands + 1, operands + 2};
    const Value result = operation(vm, in, count);
    for (size_t i = 0; i < count; i++) {
        value_release(operands[i]);
    }
    return result;
}

static Value random_pattern(Vm *vm, uint64_t *state, int depth) {
    static const char *const atoms[] = {"A", "N", "E", "AN", "a", "1", "a1", ""};
    static const int counts[] = {0, 0, 1, 1, 2, 3, 25};
    Value operands[3];
    const uint32_t kind = depth == 0 ? 0 : random_below(state, 5);
    if (kind == 0) {
        const uint32_t atom = random_below(state, COUNT_OF(atoms));
        operands[0] = string_from_text(text_from(atoms[atom]));
        return apply(vm, atom < 4 ? pattern_class : pattern_literal, operands, 1);
    }
    if (kind <= 2) {
        const int fewest = counts[random_below(state, COUNT_OF(counts) - 1)];
        const int extra = counts[random_below(state, COUNT_OF(counts))];
        operands[0] = value_integer(fewest);
        operands[1] = random_below(state, 3) ? value_integer(fewest + extra) : value_undefined();
        operands[2] = random_pattern(vm, state, depth - 1);
        return apply(vm, pattern_repeat, operands, 3);
    }
    const size_t count = 2 + random_below(state, 2);
    for (size_t i = 0; i < count; i++) {
        operands[i] = random_pattern(vm, state, depth - 1);
    }
    return apply(vm, kind == 3 ? pattern_sequence : pattern_choice, operands, count);
}

static bool fits_at(const Pattern *atom, Text text, size_t offset) {
    const Text rest = text_slice(text, offset, text.length);
    return atom->kind == PATTERN_OF_TEXT
               ? text_starts_with(rest, string_text(&atom->text))
               : rest.length != 0 && (atom->classes & pattern_class_of_byte(rest.bytes[0]));
}

/* The offsets, as bits, at which a match can end if it begins at one of `starts`. */
static uint64_t ends_of(const Pattern *pattern, Text text, uint64_t starts) {
    uint64_t ends = 0;
    if (pattern->kind == PATTERN_REPEATED) {
        for (uint32_t turns = 0; turns <= pattern->most && starts != 0; turns++) {
            if (turns >= pattern->fewest) {
                starts &= ~ends;
                ends |= starts;
            }
            starts = ends_of(pattern->parts[0], text, starts);
        }
        return ends;
    }
    for (size_t i = 0; i < pattern->count; i++) {
        ends = pattern->kind == PATTERN_BY_CHOICE
                   ? ends | ends_of(pattern->parts[i], text, starts)
                   : ends_of(pattern->parts[i], text, i == 0 ? starts : ends);
    }
    for (size_t offset = 0; pattern->count == 0 && offset <= text.length; offset++) {
        if ((starts >> offset & 1) && fits_at(pattern, text, offset)) {
            ends |= UINT64_C(1) << (offset + pattern->shortest);
        }
    }
    return ends;
}

START_TEST(automata_follow_the_definition) {
    Mumps mumps = {0};
    VmCommon common = {.state = &mumps};
    Vm *vm = (Vm *)&common;
    uint64_t state = 3;
    int matches = 0;
    for (int i = 0; i < 3000; i++) {
        const Value object = random_pattern(vm, &state, 4);
        Pattern *pattern = (Pattern *)object.object;
        for (int trial = 0; trial < 8; trial++) {
            char bytes[LONGEST_TEXT];
            const Text text = {bytes, random_below(&state, trial % 2 ? LONGEST_TEXT : 6)};
            for (size_t j = 0; j < text.length; j++) {
                bytes[j] = "a1"[random_below(&state, 2)];
            }
            const bool expected = ends_of(pattern, text, 1) >> text.length & 1;
            REQUIRE(pattern_general_match(vm, pattern, text) == expected);
            if (pattern->positions <= SMALL_POSITIONS && text.length <= pattern->small_reach) {
                REQUIRE(pattern_small_match(pattern, text) == expected);
            }
            matches += expected;
        }
        value_release(object);
    }
    ck_assert_int_gt(matches, 2000);
}
END_TEST

void add_pattern_tests(TCase *tests) {
    tcase_add_test(tests, automata_follow_the_definition);
}
