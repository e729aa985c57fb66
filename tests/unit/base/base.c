/* Tables, arenas, text, encodings and string values. */
#include "runtime/base/arena.h"
#include "runtime/base/diagnostic.h"
#include "runtime/base/encoding.h"
#include "runtime/base/table.h"
#include "runtime/value/string.h"
#include "tests/unit/suite.h"

enum {
    KEY_COUNT = 2000,
    LONGEST_TEXT = 40
};

static const char alphabet[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

START_TEST(a_table_keeps_the_rows_that_probed_past_a_removed_one) {
    static Text keys[KEY_COUNT];
    Arena arena = {0};
    Table table = {0};
    for (size_t index = 0; index < KEY_COUNT; index++) {
        keys[index] = arena_format(&arena, "key%zu", index);
        table_put(&table, keys[index], &keys[index]);
    }
    for (size_t index = 0; index < KEY_COUNT; index += 3) {
        table_remove(&table, keys[index]);
    }
    for (size_t index = 0; index < KEY_COUNT; index++) {
        ck_assert_ptr_eq(table_get(&table, keys[index]), index % 3 == 0 ? NULL : &keys[index]);
    }
    ck_assert_uint_eq(table.count, KEY_COUNT - (KEY_COUNT + 2) / 3);
    table_free(&table);
    arena_free(&arena);
}
END_TEST

START_TEST(an_arena_list_keeps_its_members_as_it_grows) {
    Arena arena = {0};
    const char **list = NULL;
    for (size_t count = 0; count < sizeof alphabet; count++) {
        list = arena_list_grow(&arena, (void *)list, count);
        list[count] = &alphabet[count];
    }
    for (size_t index = 0; index < sizeof alphabet; index++) {
        ck_assert_ptr_eq(list[index], &alphabet[index]);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(text_copy_writes_exactly_its_length) {
    char target[LONGEST_TEXT + 1] = {0};
    const Text text = {alphabet, (size_t)_i};
    ck_assert_ptr_eq(text_copy(target, text), target + _i);
    ck_assert(text_equal(text_from(target), text));
}
END_TEST

START_TEST(the_extreme_integers_become_text) {
    char space[INTEGER_TEXT_SIZE];
    ck_assert(text_is(text_from_integer(INT64_MIN, space), "-9223372036854775808"));
    ck_assert(text_is(text_from_integer(INT64_MAX, space), "9223372036854775807"));
    ck_assert(text_is(text_from_integer(0, space), "0"));
}
END_TEST

START_TEST(a_string_has_one_form_however_it_was_made) {
    const Text text = {alphabet, (size_t)_i};
    Value whole = string_from_text(text);
    Value grown = string_empty();
    for (size_t index = 0; index < text.length; index++) {
        string_append(&grown, text_slice(text, index, index + 1));
    }
    Value cut = string_from_text(text_from(alphabet));
    string_splice(&cut, text.length, strlen(alphabet), TEXT(""));
    ck_assert_int_eq(whole.tag, _i <= SHORT_STRING_CAPACITY ? VALUE_SHORT_STRING : VALUE_STRING);
    ck_assert(string_equal(&whole, &grown));
    ck_assert(string_equal(&whole, &cut));
    value_release(whole);
    value_release(grown);
    value_release(cut);
}
END_TEST

START_TEST(changing_a_shared_string_leaves_the_other_holder_alone) {
    Value original = string_from_text(text_from(alphabet));
    Value changed = value_copy(&original);
    string_splice(&changed, 1, strlen(alphabet) - 1, text_slice(string_text(&changed), 0, 2));
    ck_assert(text_is(string_text(&original), alphabet));
    ck_assert(text_is(string_text(&changed), "aabZ"));
    value_release(original);
    value_release(changed);
}
END_TEST

START_TEST(each_encoding_is_recognised_and_survives_a_round_trip) {
    const Text text = TEXT("write \"caf\xC3\xA9 \xE2\x82\xAC\"\n");
    Buffer contents = {0};
    buffer_append(&contents, text);
    ck_assert_ptr_null(encoding_encode(&contents, (Encoding)_i));
    ck_assert_int_eq(encoding_detect(buffer_text(&contents)), _i);
    ck_assert_ptr_null(encoding_decode(&contents, (Encoding)_i));
    ck_assert(text_equal(buffer_text(&contents), text));
    buffer_free(&contents);
}
END_TEST

START_TEST(the_caret_stands_under_its_character) {
    Source *source = source_new("a.m", TEXT("first\n\"\xC3\xA9\"+x\n"));
    Buffer out = {0};
    diagnostic_render(&out, &(Diagnostic){SEVERITY_ERROR, {2, 6}, "M6", "no x"}, source, false);
    const char *text = buffer_string(&out);
    ck_assert_ptr_eq(strstr(text, "a.m:2:5: error: no x [M6]\n"), text);
    const char *line = strchr(text, '\n') + 1;
    const char *caret_line = strchr(line, '\n') + 1;
    ck_assert_int_eq(strchr(caret_line, '^') - caret_line, strchr(line, 'x') - line - 1);
    buffer_free(&out);
    source_free(source);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_table_keeps_the_rows_that_probed_past_a_removed_one);
    tcase_add_test(tests, an_arena_list_keeps_its_members_as_it_grows);
    tcase_add_loop_test(tests, text_copy_writes_exactly_its_length, 0, LONGEST_TEXT);
    tcase_add_test(tests, the_extreme_integers_become_text);
    tcase_add_loop_test(tests, a_string_has_one_form_however_it_was_made, 0, LONGEST_TEXT);
    tcase_add_test(tests, changing_a_shared_string_leaves_the_other_holder_alone);
    tcase_add_loop_test(tests, each_encoding_is_recognised_and_survives_a_round_trip, 0,
                        ENCODING_WINDOWS_1252 + 1);
    tcase_add_test(tests, the_caret_stands_under_its_character);
}
