/* None of these raises an error, so they need no machine. */
#include "runtime/mumps/values/quote.h"
#include "runtime/mumps/values/subscript.h"
#include "tests/unit/mumps_values/parts.h"

static bool is_canonical(const char *text) {
    Value number;
    return number_parse_canonical(text_from(text), &number);
}

START_TEST(canonical_text_is_recognised_exactly) {
    static const char *const numbers[] = {"0",
                                          "-1",
                                          ".5",
                                          "-.05",
                                          "10.01",
                                          "999999999999999999",
                                          "1000000000000000000",
                                          ".123456789012345678",
                                          ".0000000000000000000000000000000000000000001",
                                          "10000000000000000000000000000000000000000000000"};
    static const char *const strings[] = {"",
                                          "-",
                                          ".",
                                          "-0",
                                          "00",
                                          "01",
                                          "0.5",
                                          "1.",
                                          "1.0",
                                          ".0",
                                          "+1",
                                          "--1",
                                          "1E2",
                                          "1 ",
                                          "1.2.3",
                                          "1000000000000000001",
                                          ".1234567890123456789",
                                          "100000000000000000.0",
                                          ".00000000000000000000000000000000000000000001",
                                          "100000000000000000000000000000000000000000000000"};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        ck_assert_msg(is_canonical(numbers[i]), "%s", numbers[i]);
    }
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        ck_assert_msg(!is_canonical(strings[i]), "%s", strings[i]);
    }
}
END_TEST

static Value random_number(uint64_t *state) {
    int64_t mantissa = 0;
    for (uint32_t digits = random_below(state, NUMBER_DIGITS + 1); digits > 0; digits--) {
        mantissa = mantissa * 10 + random_below(state, 10);
    }
    return number_make(NULL, random_below(state, 2) ? mantissa : -mantissa,
                       (int)random_below(state, 80) - 55);
}

START_TEST(each_number_has_one_form_and_one_text) {
    uint64_t state = 1;
    for (int i = 0; i < 20000; i++) {
        const Value number = random_number(&state);
        NumberText space;
        const Text text = number_text(number, &space);
        const Value parsed = number_parse(NULL, text);
        Value canonical;
        REQUIRE(number_parse_canonical(text, &canonical));
        REQUIRE(value_identical(&parsed, &number) && value_identical(&canonical, &number));
    }
}
END_TEST

START_TEST(subscripts_collate_in_order) {
    const Text texts[] = {TEXT(""),
                          TEXT("-1000000000000000000000"),
                          TEXT("-2"),
                          TEXT("-.5"),
                          TEXT("0"),
                          TEXT(".001"),
                          TEXT("9"),
                          TEXT("10"),
                          TEXT("\0"),
                          TEXT("\0\0"),
                          TEXT("01"),
                          TEXT("abcdef"),
                          TEXT("abcdefg"),
                          TEXT("abcdefghijklmn"),
                          TEXT("abcdefghijklmno"),
                          TEXT("abcdefh"),
                          TEXT("\xFF")};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        for (size_t j = 0; j < COUNT_OF(texts); j++) {
            const Value strings[] = {string_from_text(texts[i]), string_from_text(texts[j])};
            const Value keys[] = {subscript_key(&strings[0]), subscript_key(&strings[1])};
            const int order = subscript_compare(&keys[0], &keys[1]);
            REQUIRE((order < 0) == (i < j) && (order > 0) == (i > j));
            value_release(strings[0]);
            value_release(strings[1]);
        }
    }
}
END_TEST

START_TEST(any_bytes_survive_quoting) {
    static const char alphabet[] = "a\"1._$\n\0\xC3\xA9\xC2\x85\xE2\x80\xA8\xFF";
    uint64_t state = 2;
    Buffer quoted = {0};
    Buffer read = {0};
    for (int i = 0; i < 20000; i++) {
        char bytes[8];
        const Text text = {bytes, random_below(&state, sizeof bytes)};
        for (size_t j = 0; j < text.length; j++) {
            bytes[j] = alphabet[random_below(&state, sizeof alphabet - 1)];
        }
        const QuoteStyle style = (QuoteStyle)(i % 3);
        quoted.length = read.length = 0;
        quote_text(&quoted, text, style);
        Text rest = buffer_text(&quoted);
        REQUIRE(quote_read(&rest, &read, style == QUOTE_ZWR_UTF8));
        REQUIRE(rest.length == 0 && text_equal(buffer_text(&read), text));
    }
    buffer_free(&quoted);
    buffer_free(&read);
}
END_TEST

void add_number_tests(TCase *tests) {
    tcase_add_test(tests, canonical_text_is_recognised_exactly);
    tcase_add_test(tests, each_number_has_one_form_and_one_text);
    tcase_add_test(tests, subscripts_collate_in_order);
    tcase_add_test(tests, any_bytes_survive_quoting);
}
