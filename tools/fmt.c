/* patois fmt: reprints programs in their own dialect. The front ends do the printing; this file
 * gives each result the encoding, line ends and `#!` line that its original had. */
#include "frontends/source/reader.h"
#include "runtime/base/encoding.h"
#include "runtime/base/file.h"
#include "tools/batch/batch.h"
#include "tools/batch/files.h"
#include "tools/batch/print.h"
#include "tools/program.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef enum FormatAction {
    ACTION_PRINT,
    ACTION_CHECK,
    ACTION_WRITE
} FormatAction;

/* How an editor saved a file. */
typedef struct Habits {
    Encoding encoding;
    Text line_end;
    Text interpreter_line; /* empty if there is none */
} Habits;

typedef struct Formatted {
    Buffer contents;   /* kept only to be printed */
    Buffer complaints; /* empty unless it failed */
    bool changed;
} Formatted;

typedef struct Formatting {
    FormatAction action;
    Spelling spelling;
    bool colour;
    FileList found;
    Formatted *results; /* one for each file */
    size_t changed;
    size_t failed;
} Formatting;

static Habits find_habits(Text decoded, Encoding encoding) {
    size_t end = 0;
    while (end < decoded.length && decoded.bytes[end] != '\n' && decoded.bytes[end] != '\r') {
        end++;
    }
    const Text rest = text_slice(decoded, end, decoded.length);
    Habits habits = {encoding, TEXT("\n"), TEXT("")};
    if (text_starts_with(rest, TEXT("\r"))) {
        habits.line_end = text_starts_with(rest, TEXT("\r\n")) ? TEXT("\r\n") : TEXT("\r");
    }
    if (text_starts_with(decoded, TEXT("#!"))) {
        habits.interpreter_line = text_slice(decoded, 0, end);
    }
    return habits;
}

static const char *restore_habits(Buffer *out, Text text, const Habits *habits) {
    if (habits->interpreter_line.length != 0) {
        buffer_append(out, habits->interpreter_line);
        /* The reader left an empty line in its place, which the formatter may have dropped. */
        if (!text_starts_with(text, TEXT("\n"))) {
            buffer_append(out, habits->line_end);
        }
    }
    while (text.length != 0) {
        buffer_append(out, take_line(&text));
        buffer_append(out, habits->line_end);
    }
    return encoding_encode(out, habits->encoding);
}

/* Takes the source. Leaves the text in `out`, or the program's errors among the complaints. */
static void reprint(const Formatting *formatting, const Dialect *dialect, Source *source,
                    Buffer *out, Buffer *complaints) {
    Program program;
    program_open_source(&program, dialect, NULL, source, TEXT(""));
    const Syntax *tree = dialect->frontend->parse(&program.compilation);
    if (program.diagnostics.error_count == 0) {
        dialect->frontend->format(&program.compilation, tree, formatting->spelling, out);
    }
    diagnostics_sort(&program.diagnostics);
    for (size_t index = 0; index < program.diagnostics.list.count; index++) {
        const Diagnostic *finding = &program.diagnostics.list.items[index];
        if (finding->severity == SEVERITY_ERROR) {
            diagnostic_render(complaints, finding, source, formatting->colour);
        }
    }
    program_close(&program);
}

/* Returns NULL, or what stood in the way, other than errors in the program. */
static const char *format_contents(const Formatting *formatting, const FoundFile *file,
                                   Text original, Formatted *result) {
    Buffer decoded = {0};
    Buffer text = {0};
    buffer_append(&decoded, original);
    buffer_append(&text, original);
    const Encoding encoding = encoding_detect(original);
    const char *problem = encoding_decode(&decoded, encoding);
    const char *name = strcmp(file->path, "-") == 0 ? "<stdin>" : file->path;
    Source *source = problem == NULL ? source_decode(name, &text, false, &problem) : NULL;
    if (source != NULL) {
        text.length = 0;
        reprint(formatting, file->dialect, source, &text, &result->complaints);
    }
    if (source != NULL && result->complaints.length == 0) {
        const Habits habits = find_habits(buffer_text(&decoded), encoding);
        problem = restore_habits(&result->contents, buffer_text(&text), &habits);
        result->changed = !text_equal(original, buffer_text(&result->contents));
    }
    buffer_free(&decoded);
    buffer_free(&text);
    return problem;
}

static void complain(Formatted *result, const char *verb, const char *path, const char *problem) {
    buffer_format(&result->complaints, "patois: error: cannot %s ", verb);
    append_legible(&result->complaints, text_from(path));
    buffer_format(&result->complaints, ": %s\n", problem);
}

static void format_file(void *context, size_t item) {
    const Formatting *formatting = context;
    const FoundFile *file = &formatting->found.files.items[item];
    Formatted *result = &formatting->results[item];
    Buffer original = {0};
    const bool piped = strcmp(file->path, "-") == 0;
    if (file->dialect->frontend->format == NULL) {
        complain(result, "format", file->path, "its dialect has no formatter");
    } else if (!(piped ? file_read_all(STDIN_FILENO, &original)
                       : file_read(file->path, &original))) {
        complain(result, "read", file->path, strerror(errno));
    } else {
        const char *problem = format_contents(formatting, file, buffer_text(&original), result);
        if (problem != NULL) {
            complain(result, "format", file->path, problem);
        }
    }
    if (formatting->action == ACTION_WRITE && result->changed && result->complaints.length == 0 &&
        (access(file->path, W_OK) != 0 ||
         !file_replace(file->path, buffer_text(&result->contents)))) {
        complain(result, "write", file->path, strerror(errno));
    }
    if (formatting->action != ACTION_PRINT) {
        buffer_free(&result->contents);
    }
    buffer_free(&original);
}

static void report_file(void *context, size_t item) {
    Formatting *formatting = context;
    Formatted *result = &formatting->results[item];
    if (result->complaints.length != 0) {
        fputs(buffer_string(&result->complaints), stderr);
        formatting->failed++;
    } else {
        if (formatting->action == ACTION_CHECK && result->changed) {
            append_legible(&result->contents, text_from(formatting->found.files.items[item].path));
            buffer_append_byte(&result->contents, '\n');
        }
        formatting->changed += result->changed;
        print_and_clear(&result->contents);
    }
    buffer_free(&result->contents);
    buffer_free(&result->complaints);
}

static bool has_news(void *context, size_t item) {
    const Formatting *formatting = context;
    const Formatted *result = &formatting->results[item];
    return result->complaints.length != 0 || formatting->action == ACTION_PRINT ||
           (formatting->action == ACTION_CHECK && result->changed);
}

static void print_summary(const Formatting *formatting) {
    Buffer line = {0};
    buffer_format(&line, "%s %zu of ",
                  formatting->action == ACTION_CHECK ? "would change" : "changed",
                  formatting->changed);
    append_count(&line, formatting->found.files.count, "file");
    if (formatting->failed != 0) {
        buffer_format(&line, "; %zu could not be formatted", formatting->failed);
    }
    fprintf(stderr, "%s\n", buffer_string(&line));
    buffer_free(&line);
}

static int format_files(Formatting *formatting, size_t threads) {
    const size_t count = formatting->found.files.count;
    formatting->results = memory_allocate_zeroed(count, sizeof(Formatted));
    batch_run(
        &(Batch){count, threads, "formatting", formatting, format_file, report_file, has_news});
    memory_free(formatting->results);
    const bool failed = formatting->failed != 0 || formatting->found.incomplete ||
                        (formatting->action == ACTION_CHECK && formatting->changed != 0);
    const int status = print_finish(failed ? STATUS_FAILED : STATUS_OK);
    if (formatting->action != ACTION_PRINT) {
        print_summary(formatting);
    }
    return status;
}

static int choose_action(const Arguments *arguments, FormatAction *action) {
    const bool checking = arguments_value(arguments, "check") != NULL;
    if (arguments_value(arguments, "write") == NULL) {
        *action = checking ? ACTION_CHECK : ACTION_PRINT;
        return STATUS_OK;
    }
    for (size_t index = 0; index < arguments->operands.count; index++) {
        if (strcmp(arguments->operands.items[index], "-") == 0) {
            return usage_error(arguments, "--write needs files, not standard input");
        }
    }
    *action = ACTION_WRITE;
    return checking ? usage_error(arguments, "give --check or --write, not both") : STATUS_OK;
}

static int run_fmt(const Arguments *arguments) {
    const bool abbreviated = arguments_value(arguments, "abbreviate") != NULL;
    Formatting formatting = {.spelling = abbreviated ? SPELLING_ABBREVIATED : SPELLING_FULL,
                             .colour = diagnostic_wants_colour(STDERR_FILENO)};
    size_t threads = 1;
    if (!batch_choose_threads(arguments, &threads)) {
        return STATUS_USAGE;
    }
    int status = choose_action(arguments, &formatting.action);
    if (status == STATUS_OK) {
        status = files_find(&formatting.found, arguments);
    }
    if (status == STATUS_OK) {
        status = format_files(&formatting, threads);
    }
    files_free(&formatting.found);
    return status;
}

static const Option options[] = {
    {"check", 0, NULL, "list the files that would change, and exit with 1 if there are any"},
    {"write", 'w', NULL, "replace each file that changes, atomically"},
    {"abbreviate", 0, NULL, "abbreviate M's commands and functions; the default spells them out"},
    OPTION_DIALECT,
    OPTION_JOBS,
    {0},
};

const Command command_fmt = {
    .name = "fmt",
    .summary = "reprint programs in a regular layout, keeping their comments",
    .usage = "fmt [--check|--write] [OPTION]... PATH...",
    .details =
        "Each PATH is a program, or a folder to search for programs. Without --check or\n"
        "--write, the result goes to standard output. A file keeps its encoding and line ends.",
    .example = "patois fmt --write --abbreviate routines",
    .options = options,
    .run = run_fmt,
};
