#include "tools/conform/case.h"

#include "runtime/base/encoding.h"
#include "runtime/base/file.h"
#include "tools/batch/print.h"
#include "tools/conform/difference.h"
#include "tools/conform/launch.h"
#include "tools/conform/rejection.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ERROR_LINES_SHOWN = 12,
    HIGHEST_STATUS = 255,
    /* What a shell exits with when it cannot run a command. */
    SHELL_CANNOT_EXECUTE = 126,
    SHELL_CANNOT_FIND = 127
};

const char *case_companion(Case *subject, const char *extension) {
    const Text stem = path_stem(subject->file.path);
    const char *path =
        arena_format(&subject->arena, "%.*s%s", TEXT_ARGUMENTS(stem), extension).bytes;
    return access(path, F_OK) == 0 ? path : NULL;
}

static bool expects_a_run(Case *subject) {
    return case_companion(subject, ".out") != NULL || case_companion(subject, ".err") != NULL ||
           case_companion(subject, ".status") != NULL;
}

bool case_has_expectations(const char *path) {
    Case subject = {.file.path = path};
    const bool found = expects_a_run(&subject) || case_companion(&subject, ".reject") != NULL;
    arena_free(&subject.arena);
    return found;
}

void case_fail(Case *subject, const char *format, ...) {
    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&line, format, arguments);
    va_end(arguments);
    append_legible(&subject->explanation, buffer_text(&line));
    buffer_append_byte(&subject->explanation, '\n');
    buffer_free(&line);
    subject->verdict = VERDICT_FAILED;
}

static Text read_companion(Case *subject, const char *extension, bool decoding) {
    const char *path = case_companion(subject, extension);
    if (path == NULL) {
        return (Text){0};
    }
    Buffer contents = {0};
    const char *problem = file_read(path, &contents) ? NULL : strerror(errno);
    if (problem == NULL && decoding) {
        problem = encoding_decode(&contents, encoding_detect(buffer_text(&contents)));
        encoding_normalize_lines(&contents);
    }
    if (problem != NULL) {
        case_fail(subject, "cannot read %s: %s", path, problem);
    }
    const Text text = arena_copy(&subject->arena, buffer_text(&contents));
    buffer_free(&contents);
    return text;
}

Text case_read(Case *subject, const char *extension) {
    return read_companion(subject, extension, false);
}

Text case_read_text(Case *subject, const char *extension) {
    return read_companion(subject, extension, true);
}

static int expected_status(Case *subject) {
    Text text = case_read_text(subject, ".status");
    if (text.bytes == NULL) {
        return case_companion(subject, ".err") == NULL ? STATUS_OK : STATUS_FAILED;
    }
    const Text word = take_word(&text);
    char *end = NULL;
    const long status = strtol(word.bytes, &end, 10);
    if (word.length == 0 || text.length != 0 || end != word.bytes + word.length || status < 0 ||
        status > HIGHEST_STATUS) {
        case_fail(subject, "its .status file must hold one number from 0 to %d", HIGHEST_STATUS);
    }
    return (int)status;
}

/* Another implementation has its own statuses: only success and failure are told apart. */
static void compare_end(Case *subject, const Trial *trial, const ProcessResult *result,
                        int status) {
    const bool any_failure = !trial_is_of_patois(trial) && status != STATUS_OK;
    const bool failed = result->code != STATUS_OK && result->code != SHELL_CANNOT_EXECUTE &&
                        result->code != SHELL_CANNOT_FIND;
    if (result->end == PROCESS_EXITED && (any_failure ? failed : result->code == status)) {
        return;
    }
    Buffer how = {0};
    process_describe_end(&how, result);
    if (result->end == PROCESS_TIMED_OUT) {
        buffer_format(&how, " of %g s", trial->seconds);
    } else if (result->end == PROCESS_EXITED && any_failure) {
        buffer_append_string(&how, ", but should have reported an error");
    } else if (result->end == PROCESS_EXITED) {
        buffer_format(&how, ", but should have exited with %d", status);
    }
    case_fail(subject, "it %s", buffer_string(&how));
    buffer_free(&how);
}

static void compare_output(Case *subject, const ProcessResult *result) {
    const Text expected = case_read(subject, ".out");
    if (expected.bytes != NULL && !text_equal(expected, buffer_text(&result->output))) {
        case_fail(subject, "its output differs (- expected, + actual):");
        difference_append(&subject->explanation, expected, buffer_text(&result->output));
    }
}

static void compare_errors(Case *subject, const ProcessResult *result) {
    for (Text rest = case_read_text(subject, ".err"); rest.length != 0;) {
        const Text line = take_line(&rest);
        if (!contains_text(buffer_text(&result->errors), line)) {
            case_fail(subject, "its standard error lacks: %.*s", TEXT_ARGUMENTS(line));
        }
    }
}

static void show_errors(Case *subject, const ProcessResult *result) {
    Text rest = buffer_text(&result->errors);
    if (subject->verdict != VERDICT_FAILED || rest.length == 0) {
        return;
    }
    case_fail(subject, "its standard error:");
    for (size_t count = 0; rest.length != 0 && count < ERROR_LINES_SHOWN; count++) {
        const Text line = take_line(&rest);
        case_fail(subject, "  %.*s", TEXT_ARGUMENTS(line));
    }
    if (rest.length != 0) {
        case_fail(subject, "  ...");
    }
}

static void judge_run(Case *subject, const Trial *trial, const Launch *launch) {
    ProcessResult result = launch_run(subject, trial, launch, trial->runner);
    compare_end(subject, trial, &result, expected_status(subject));
    if (result.end == PROCESS_EXITED || result.end == PROCESS_SIGNALLED) {
        compare_output(subject, &result);
    }
    if (trial_is_of_patois(trial)) {
        compare_errors(subject, &result);
    }
    show_errors(subject, &result);
    process_result_free(&result);
}

static void skip(Case *subject, const char *reason) {
    if (subject->verdict != VERDICT_FAILED) {
        subject->verdict = VERDICT_SKIPPED;
        buffer_format(&subject->explanation, "%s\n", reason);
    }
}

/* Only the other implementation's status can say whether it rejected a program. */
static void judge_other(Case *subject, const Trial *trial, const Launch *launch) {
    if (!launch_is_portable(launch, trial)) {
        skip(subject, "it needs options of patois");
        return;
    }
    const bool runs = trial->runner != NULL && expects_a_run(subject);
    const Expectation expectation =
        trial->checker == NULL ? EXPECT_NOTHING : rejection_expectation(subject, trial->standard);
    if (runs) {
        judge_run(subject, trial, launch);
    }
    if (expectation != EXPECT_NOTHING) {
        ProcessResult result = launch_run(subject, trial, launch, trial->checker);
        compare_end(subject, trial, &result,
                    expectation == EXPECT_ERRORS ? STATUS_FAILED : STATUS_OK);
        show_errors(subject, &result);
        process_result_free(&result);
    } else if (!runs) {
        skip(subject, "it asks nothing of the commands given, at this level");
    }
}

void case_judge(Case *subject, const Trial *trial) {
    const double start = process_clock();
    Launch launch = launch_read(subject, trial);
    if (process_interrupted()) {
        skip(subject, "interrupted");
    } else if (!trial_is_of_patois(trial)) {
        judge_other(subject, trial, &launch);
    } else {
        if (expects_a_run(subject)) {
            judge_run(subject, trial, &launch);
        }
        rejection_judge(subject, launch.standard, launch.portability);
    }
    launch_free(&launch);
    arena_free(&subject->arena);
    subject->seconds = process_clock() - start;
}
