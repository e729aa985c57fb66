/* Every row of the table of built-ins has a test and a reference entry. */
#include "frontends/exalt/builtins.h"
#include "frontends/exalt/frontend.h"
#include "runtime/base/file.h"
#include "tests/unit/exalt/parts.h"
#include "tools/program.h"

#include <glob.h>
#include <stdlib.h>

/* Marks the rows that the program beside this expected output uses. */
static void note_uses(const char *output_path, bool *used) {
    Buffer path = {0};
    buffer_format(&path, "%.*s.exl", (int)(strlen(output_path) - strlen(".out")), output_path);
    Program program;
    ck_assert_ptr_null(program_open(&program, dialect_named("exalt"), NULL, buffer_string(&path)));
    const Syntax *tree = exalt_parse(&program.compilation);
    if (program.diagnostics.error_count == 0) {
        exalt_lower(&program.compilation, tree, used);
    }
    program_close(&program);
    buffer_free(&path);
}

START_TEST(every_builtin_is_used_by_a_case) {
    bool *used = memory_allocate_zeroed(exalt_builtin_count, sizeof *used);
    glob_t outputs;
    ck_assert_int_eq(glob(TESTS_FOLDER "/cases/exalt/*.out", 0, NULL, &outputs), 0);
    for (size_t index = 0; index < outputs.gl_pathc; index++) {
        note_uses(outputs.gl_pathv[index], used);
    }
    Buffer unused = {0};
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        if (exalt_builtins[index].form != NULL && !used[index]) {
            buffer_format(&unused, "  %s", exalt_builtins[index].form);
        }
    }
    ck_assert_msg(unused.length == 0, "no case uses:%s", buffer_string(&unused));
    buffer_free(&unused);
    globfree(&outputs);
    memory_free(used);
}
END_TEST

START_TEST(every_builtin_is_described) {
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        ck_assert_msg(exalt_builtin_description(&exalt_builtins[index])[0] != '\0',
                      "%s has no description", exalt_builtins[index].form);
    }
}
END_TEST

START_TEST(the_reference_page_is_current) {
    const char *path = TESTS_FOLDER "/../docs/exalt-reference.md";
    Buffer wanted = {0};
    Buffer page = {0};
    exalt_reference(&wanted);
    if (getenv("PATOIS_REWRITE") != NULL) {
        ck_assert(file_replace(path, buffer_text(&wanted)));
    }
    ck_assert(file_read(path, &page));
    ck_assert_msg(text_equal(buffer_text(&page), buffer_text(&wanted)),
                  "%s is out of date: run this test with PATOIS_REWRITE=1", path);
    buffer_free(&wanted);
    buffer_free(&page);
}
END_TEST

void add_builtin_tests(TCase *tests) {
    tcase_add_test(tests, every_builtin_is_used_by_a_case);
    tcase_add_test(tests, every_builtin_is_described);
    tcase_add_test(tests, the_reference_page_is_current);
}
