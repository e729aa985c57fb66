/* The encoding of keys. */
#include "runtime/mumps/globals/key.h"

#include "runtime/mumps/values/subscript.h"
#include "tests/unit/suite.h"

static Key key_of(Text subscript) {
    Key key;
    ck_assert(key_start(&key, TEXT("A")) && key_append_text(&key, subscript));
    return key;
}

/* The examples of docs/database.md. */
START_TEST(format_version_1_has_these_bytes) {
    const Text rows[][2] = {
        {TEXT("0"), TEXT("A\0\x80\0")},          {TEXT("1"), TEXT("A\0\xA1\x02\0")},
        {TEXT("100"), TEXT("A\0\xA2\x02\0")},    {TEXT("1234.5"), TEXT("A\0\xA2\x0D\x23\x33\0")},
        {TEXT(".001"), TEXT("A\0\x9F\x0B\0")},   {TEXT("-1"), TEXT("A\0\x5F\xFD\xFF\0")},
        {TEXT("01"), TEXT("A\0\xF0\x30\x31\0")}, {TEXT("x\0\1"), TEXT("A\0\xF0x\1\1\1\2\0")},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const Key key = key_of(rows[at][0]);
        ck_assert_msg(text_equal(key_text(&key), rows[at][1]), "row %zu differs", at);
    }
}
END_TEST

static unsigned pick(uint64_t *random, unsigned limit) {
    *random = *random * UINT64_C(6364136223846793005) + 1442695040888963407;
    return (unsigned)((*random >> 33) % limit);
}

/* Mostly a canonical number of any magnitude; few digits make near misses likely. */
static Value random_subscript(uint64_t *random) {
    Buffer text = {0};
    const unsigned shape = pick(random, 4);
    const size_t zeros = pick(random, 2) ? pick(random, 3) : pick(random, 44);
    buffer_repeat(&text, '-', pick(random, 2));
    buffer_repeat(&text, '.', shape == 0);
    buffer_repeat(&text, '0', shape == 0 ? zeros : 0);
    for (unsigned count = 1 + pick(random, pick(random, 2) ? 3 : 19); count != 0; count--) {
        const char *alphabet = shape == 3 ? "\0\1\2\xFF" : "0199";
        buffer_append_byte(&text, alphabet[pick(random, 4)]);
        buffer_repeat(&text, '.', shape == 2 && count == 2);
    }
    buffer_repeat(&text, '0', shape == 1 ? zeros : 0);
    const Value string = string_from_text(buffer_text(&text));
    buffer_free(&text);
    const Value form = subscript_key(&string);
    const Value subscript = value_copy(&form);
    value_release(string);
    return subscript;
}

static int sign(int order) {
    return (order > 0) - (order < 0);
}

START_TEST(byte_order_is_collation_and_decoding_gives_the_subscript_back) {
    uint64_t random = 1;
    Value previous = value_integer(0);
    Key previous_key = key_of(TEXT("0"));
    for (int round = 0; round < 100000; round++) {
        const Value subscript = random_subscript(&random);
        Key key;
        key_start(&key, TEXT("A"));
        key_append(&key, &subscript);
        Text rest = text_slice(key_text(&key), key.parent, key.length);
        const Value decoded = key_take_subscript(&rest);
        if (!string_equal(&decoded, &subscript) || !key_is_valid(key_text(&key)) ||
            sign(text_compare(key_text(&previous_key), key_text(&key))) !=
                sign(subscript_compare(&previous, &subscript))) {
            ck_abort_msg("round %d differs", round);
        }
        value_release(decoded);
        value_replace(&previous, subscript);
        key_copy(&previous_key, &key);
    }
    value_release(previous);
}
END_TEST

START_TEST(a_key_can_fill_its_limit_and_no_more) {
    char bytes[LIMIT_KEY_LENGTH];
    memset(bytes, 'x', sizeof bytes);
    const size_t longest = LIMIT_KEY_LENGTH - 4;
    Key key = key_of((Text){bytes, longest});
    ck_assert_uint_eq(key.length, LIMIT_KEY_LENGTH);
    ck_assert(!key_append_text(&key, TEXT("-123456789.123456789")));
    ck_assert(key_start(&key, TEXT("A")) && !key_append_text(&key, (Text){bytes, longest + 1}));
    memset(bytes, 0, sizeof bytes);
    ck_assert(key_start(&key, TEXT("A")) && !key_append_text(&key, (Text){bytes, longest}));
}
END_TEST

START_TEST(other_bytes_are_not_valid_keys) {
    const Text keys[] = {TEXT("A"),
                         TEXT("1\0"),
                         TEXT("A\0\1\0"),
                         TEXT("A\0\xF0\x31\0"),
                         TEXT("A\0\xA1\x02\x01\0"),
                         TEXT("A\0\xEF\x02\0"),
                         TEXT("A\0\x5F\xFD\0")};
    for (size_t at = 0; at < COUNT_OF(keys); at++) {
        ck_assert_msg(!key_is_valid(keys[at]), "key %zu passed", at);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, format_version_1_has_these_bytes);
    tcase_add_test(tests, byte_order_is_collation_and_decoding_gives_the_subscript_back);
    tcase_add_test(tests, a_key_can_fill_its_limit_and_no_more);
    tcase_add_test(tests, other_bytes_are_not_valid_keys);
}
