/* The text form, the verifier and the operation table. */
#include "ir/text_form.h"
#include "ir/verify.h"
#include "tests/unit/suite.h"
#include "tools/program.h"

#include <glob.h>

typedef struct Reading {
    Arena arena;
    Diagnostics diagnostics;
    IrNode *tree;
} Reading;

static void read_text(Reading *reading, Text text) {
    Source *source = source_new("test.ir", text);
    *reading = (Reading){0};
    reading->tree = ir_read(&reading->arena, source, &reading->diagnostics);
    source_free(source);
}

static void reading_free(Reading *reading) {
    diagnostics_free(&reading->diagnostics);
    arena_free(&reading->arena);
}

static void assert_finding(const Reading *reading, const char *words) {
    ck_assert_uint_ne(reading->diagnostics.error_count, 0);
    const char *message = reading->diagnostics.list.items[0].message;
    ck_assert_msg(strstr(message, words) != NULL, "'%s' lacks '%s'", message, words);
}

static const char *const canonical[] = {
    "(assign $x (int32.add %1:int32 -7))\n",
    "(if true 0.1 1e+300)\n",
    "(return \"a\\\"b\\\\c\\x00\\xFF\")\n",
    "(assign $\"two words\":real/2 -inf)\n",
    "(call function (target \"f\" none none) (arguments none (reference $%y)))\n",
    "(evaluate:text \"goal\" inline 2.0)\n",
    "(block\n  (entry \"top\" 3 (parameters))\n  (break 2))\n",
};

START_TEST(what_was_read_prints_the_same) {
    Reading reading;
    Buffer out = {0};
    read_text(&reading, text_from(canonical[_i]));
    ck_assert_ptr_nonnull(reading.tree);
    ir_print(&out, reading.tree, false);
    ck_assert_str_eq(buffer_string(&out), canonical[_i]);
    buffer_free(&out);
    reading_free(&reading);
}
END_TEST

static const char *const misspelt[][2] = {
    {"", "a node"},
    {"(block", "')'"},
    {"(nothing)", "a kind of node"},
    {"\"open", "a closing quote"},
    {"\"\\q\"", "hexadecimal"},
    {"1:colour", "a type"},
    {"99999999999999999999", "a node"},
    {"(call sideways)", "a kind of call"},
    {"(block @1)", "a column"},
    {"1 2", "the end"},
};

START_TEST(bad_notation_is_reported) {
    Reading reading;
    read_text(&reading, text_from(misspelt[_i][0]));
    ck_assert_ptr_null(reading.tree);
    assert_finding(&reading, misspelt[_i][1]);
    reading_free(&reading);
}
END_TEST

START_TEST(nesting_is_read_up_to_its_limit) {
    Buffer text = {0};
    const size_t lists = IR_MOST_DEPTH + (size_t)_i;
    for (size_t index = 0; index < lists; index++) {
        buffer_append_string(&text, "(block ");
    }
    buffer_repeat(&text, ')', lists);
    Reading reading;
    read_text(&reading, buffer_text(&text));
    ck_assert_int_eq(reading.tree != NULL, _i == 0);
    reading_free(&reading);
    buffer_free(&text);
}
END_TEST

static const char *const invalid[][2] = {
    {"(int32.add 1)", "wrong number of children"},
    {"(assign 1 2)", "needs a variable"},
    {"(local.kill 1)", "needs a variable"},
    {"(return %1)", "not declared"},
    {"(block (block (let %1 0)) (return %1))", "not declared"},
    {"(block (let %1 0) (frame (return %1)))", "not declared"},
    {"(if true (let %1 0) none)", "directly in a block"},
    {"(loop none (break 2) none)", "no such loop"},
    {"(loop none (frame (break 1)) none)", "no such loop"},
    {"(jump \"away\")", "no such label"},
    {"(block (label \"out\") (frame (jump \"out\")))", "no such label"},
    {"(block (label \"a\") (label \"a\"))", "is taken"},
    {"(try (frame none) none)", "in a try"},
    {"(call procedure \"f\" none)", "cannot stand here"},
    {"(bind 1)", "cannot stand here"},
    {"(arguments)", "cannot stand here"},
};

START_TEST(each_rule_is_verified) {
    Buffer text = {0};
    buffer_format(&text, "(module \"m\" (function \"\" none %s))", invalid[_i][0]);
    Reading reading;
    read_text(&reading, buffer_text(&text));
    ck_assert_ptr_nonnull(reading.tree);
    ck_assert(!ir_verify(reading.tree, &reading.diagnostics));
    assert_finding(&reading, invalid[_i][1]);
    reading_free(&reading);
    buffer_free(&text);
}
END_TEST

static bool round_trips(const char *path) {
    Program program;
    ck_assert_ptr_null(program_open(&program, dialect_of_file(path), NULL, path));
    const IrNode *module = frontend_compile(program.dialect->frontend, &program.compilation);
    if (module != NULL) {
        Buffer text = {0};
        Reading reading;
        ir_print(&text, module, true);
        read_text(&reading, buffer_text(&text));
        ck_assert_msg(ir_verify(module, &program.diagnostics), "%s is invalid", path);
        ck_assert_msg(reading.tree != NULL && ir_equal(reading.tree, module), "%s differs", path);
        reading_free(&reading);
        buffer_free(&text);
    }
    program_close(&program);
    return module != NULL;
}

START_TEST(the_ir_of_every_case_is_valid_and_reads_back_equal) {
    glob_t found;
    size_t lowered = 0;
    ck_assert_int_eq(glob(TESTS_FOLDER "/cases/*/{,*/}*.{m,u,exl}", GLOB_BRACE, NULL, &found), 0);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        lowered += round_trips(found.gl_pathv[index]);
    }
    ck_assert_uint_gt(lowered, found.gl_pathc / 2);
    globfree(&found);
}
END_TEST

START_TEST(every_operation_has_its_own_name_and_a_description) {
    for (Operation operation = 0; operation < OPERATION_COUNT; operation++) {
        const OperationInfo *info = operation_info(operation);
        ck_assert_msg(operation_find(text_from(info->name)) == operation, "two of %s", info->name);
        ck_assert_str_ne(info->description, "");
        ck_assert_uint_eq(strspn(info->operands, "svrw[*"), strlen(info->operands));
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, what_was_read_prints_the_same, 0, COUNT_OF(canonical));
    tcase_add_loop_test(tests, bad_notation_is_reported, 0, COUNT_OF(misspelt));
    tcase_add_loop_test(tests, nesting_is_read_up_to_its_limit, 0, 2);
    tcase_add_loop_test(tests, each_rule_is_verified, 0, COUNT_OF(invalid));
    tcase_add_test(tests, the_ir_of_every_case_is_valid_and_reads_back_equal);
    tcase_add_test(tests, every_operation_has_its_own_name_and_a_description);
}
