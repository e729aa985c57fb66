/* --verify: each program runs as `patois run` would run it, in an empty folder of its own. */
#include "runtime/base/file.h"
#include "tools/batch/process.h"
#include "tools/translate/translate.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SECONDS = 120,
    SHOWN_BYTES = 200,
    LONGEST_REAL = 32
};

/* A binary REAL becomes a decimal, so the two may differ by this share of it, or of 1 if it is
 * less. */
#define TOLERANCE 1e-9

typedef struct Trial {
    const TranslateRequest *request;
    Arena arena;
    Buffer folder;
    Buffer patois;
    const char *input;
} Trial;

static const char *in_scratch(Trial *trial, const char *name) {
    return arena_format(&trial->arena, "%s/%s", buffer_string(&trial->folder), name).bytes;
}

static const char *absolute(Trial *trial, const char *path) {
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    const Text whole = arena_format(&trial->arena, "%s%s%s", folder == NULL ? "" : folder,
                                    folder == NULL ? "" : "/", path);
    free(folder); /* the C library's */
    return whole.bytes;
}

static ProcessResult run(Trial *trial, const char *path, bool is_original) {
    const TranslateRequest *request = trial->request;
    const char *folder = in_scratch(trial, is_original ? "original" : "translation");
    VECTOR(const char *) words = {0};
    const char *start[] = {buffer_string(&trial->patois), "run", "-d",
                           (is_original ? request->from : request->to)->name};
    for (size_t i = 0; i < COUNT_OF(start); i++) {
        VECTOR_PUSH(&words, start[i]);
    }
    for (size_t i = 0; is_original && i < request->arguments->settings.count; i++) {
        const Setting *setting = &request->arguments->settings.items[i];
        const bool is_folder = strcmp(setting->option->name, "routines") == 0;
        if (strcmp(setting->option->name, "std") == 0 ||
            (is_folder && request->from->find_module != NULL)) {
            VECTOR_PUSH(&words, is_folder ? "-r" : "--std");
            VECTOR_PUSH(&words, is_folder ? absolute(trial, setting->value) : setting->value);
        }
    }
    const char *list =
        is_original && request->from->find_module != NULL ? getenv("PATOIS_ROUTINES") : NULL;
    for (size_t length; list != NULL && *list != '\0'; list += length + (list[length] != '\0')) {
        length = strcspn(list, ":");
        if (length > 0) {
            VECTOR_PUSH(&words, "-r");
            VECTOR_PUSH(&words,
                        absolute(trial, arena_copy(&trial->arena, (Text){list, length}).bytes));
        }
    }
    VECTOR_PUSH(&words, path);
    VECTOR_PUSH(&words, NULL);
    ProcessResult result = {.end = PROCESS_NOT_STARTED};
    if (mkdir(folder, S_IRWXU) == 0) {
        result = process_run(&(ProcessRequest){words.items, folder, trial->input, NULL, SECONDS});
    } else {
        result.code = errno;
    }
    VECTOR_FREE(&words);
    return result;
}

static void show_line(const char *which, Text output, size_t start) {
    Buffer line = {0};
    const char *end = memchr(output.bytes + start, '\n', output.length - start);
    size_t length = end == NULL ? output.length - start : (size_t)(end + 1 - output.bytes) - start;
    length = length < SHOWN_BYTES ? length : SHOWN_BYTES;
    buffer_append_quoted(&line, (Text){output.bytes + start, length});
    (void)fprintf(stderr, "  %s %s\n", which, length == 0 ? "has ended" : buffer_string(&line));
    buffer_free(&line);
}

static size_t skip_digits(Text text, size_t at) {
    while (at < text.length && text.bytes[at] >= '0' && text.bytes[at] <= '9') {
        at++;
    }
    return at;
}

/* Reads a REAL as EXALT prints one, such as -2.5 or 1.0#-7, and gives its length; or 0. */
static size_t read_real(Text text, size_t start, double *real) {
    const size_t digits = start + (text.bytes[start] == '-' || text.bytes[start] == '+');
    const size_t point = skip_digits(text, digits);
    if (point == digits || point == text.length || text.bytes[point] != '.') {
        return 0;
    }
    size_t end = skip_digits(text, point + 1);
    if (end + 1 < text.length && text.bytes[end] == '#') {
        end = skip_digits(text, end + 1 + (text.bytes[end + 1] == '-'));
    }
    char copy[LONGEST_REAL + 1] = {0};
    if (end - start > LONGEST_REAL) {
        return 0;
    }
    for (size_t i = start; i < end; i++) {
        copy[i - start] = (char)(text.bytes[i] == '#' ? 'e' : text.bytes[i]);
    }
    *real = strtod(copy, NULL);
    return end - start;
}

/* Moves both places past a REAL each, if the two are within the tolerance. */
static bool skip_close_reals(const Text *outputs, size_t *at) {
    double reals[2];
    const size_t lengths[] = {read_real(outputs[0], at[0], &reals[0]),
                              read_real(outputs[1], at[1], &reals[1])};
    if (lengths[0] == 0 || lengths[1] == 0 ||
        fabs(reals[0] - reals[1]) > TOLERANCE * (fabs(reals[0]) > 1 ? fabs(reals[0]) : 1)) {
        return false;
    }
    at[0] += lengths[0];
    at[1] += lengths[1];
    return true;
}

static bool same_output(Text original, Text translation, bool has_reals) {
    const Text outputs[] = {original, translation};
    size_t at[2] = {0};
    size_t starts[2] = {0};
    size_t line = 1;
    while (at[0] < original.length && at[1] < translation.length) {
        if (has_reals && skip_close_reals(outputs, at)) {
            continue;
        }
        if (original.bytes[at[0]] != translation.bytes[at[1]]) {
            break;
        }
        at[1]++;
        if (original.bytes[at[0]++] == '\n') {
            line++;
            memcpy(starts, at, sizeof at);
        }
    }
    const size_t left = original.length - at[0] + translation.length - at[1];
    const size_t longer = at[0] == original.length;
    /* Some dialects and implementations end an unfinished last line. */
    if (left == 0 ||
        (left == 1 && outputs[longer].bytes[at[longer]] == '\n' && at[0] > starts[0])) {
        return true;
    }
    command_error("the translation's output differs at line %zu", line);
    show_line("original:   ", original, starts[0]);
    show_line("translation:", translation, starts[1]);
    return false;
}

static bool agree(const ProcessResult *original, const ProcessResult *translation, bool has_reals) {
    const bool ended = original->end == PROCESS_EXITED && translation->end == PROCESS_EXITED;
    bool same = ended && same_output(buffer_text(&original->output),
                                     buffer_text(&translation->output), has_reals);
    if (!ended || original->code != translation->code) {
        Buffer message = {0};
        buffer_append_string(&message, "the original ");
        process_describe_end(&message, original);
        buffer_append_string(&message, ", and the translation ");
        process_describe_end(&message, translation);
        command_error("%s", buffer_string(&message));
        buffer_free(&message);
        same = false;
    }
    if (!same) {
        (void)fwrite(buffer_text(&translation->errors).bytes, 1, translation->errors.length,
                     stderr);
    }
    return same;
}

static bool compare(Trial *trial, Text text) {
    const TranslateRequest *request = trial->request;
    const char *input = arguments_value(request->arguments, "input");
    const char *path =
        in_scratch(trial, arena_format(&trial->arena, "program%s", request->to->extension).bytes);
    Buffer contents = {0};
    const bool has_input =
        input == NULL || (strcmp(input, "-") == 0 ? file_read_all(STDIN_FILENO, &contents)
                                                  : file_read(input, &contents));
    trial->input = in_scratch(trial, "input");
    const bool is_ready =
        has_input && file_replace(trial->input, buffer_text(&contents)) && file_replace(path, text);
    const int error = errno;
    buffer_free(&contents);
    if (!is_ready) {
        command_error("cannot %s %s: %s", has_input ? "write" : "read", has_input ? path : input,
                      strerror(error));
        return false;
    }
    ProcessResult original = run(trial, absolute(trial, request->path), true);
    ProcessResult translation = run(trial, path, false);
    const bool same = agree(&original, &translation, request->from == dialect_named("exalt"));
    process_result_free(&original);
    process_result_free(&translation);
    return same;
}

bool translate_verify(const TranslateRequest *request, Text translation) {
    Trial trial = {.request = request};
    bool same = false;
    process_catch_interrupts();
    if (process_own_path(&trial.patois) && scratch_create(&trial.folder)) {
        same = compare(&trial, translation);
        scratch_remove(buffer_string(&trial.folder));
    } else {
        command_error("cannot prepare to run the programs: %s", strerror(errno));
    }
    buffer_free(&trial.folder);
    buffer_free(&trial.patois);
    arena_free(&trial.arena);
    return same;
}
