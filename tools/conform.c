/* patois conform: runs folders of cases. */
#include "tools/batch/batch.h"
#include "tools/batch/options.h"
#include "tools/batch/print.h"
#include "tools/batch/process.h"
#include "tools/conform/coverage.h"
#include "tools/conform/report.h"
#include "tools/program.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum {
    DEFAULT_SECONDS = 60
};

typedef struct Conform {
    Trial trial;
    size_t threads;
    bool measures_coverage;
    const CaseFormat *format;
    FileList found;
    VECTOR(Case) cases;
    VECTOR(bool *) coverage; /* a record for each dialect, in the registry's order */
    CaseReport report;
} Conform;

static void judge_case(void *context, size_t item) {
    Conform *conform = context;
    case_judge(&conform->cases.items[item], &conform->trial);
}

static void report_case(void *context, size_t item) {
    Conform *conform = context;
    Case *subject = &conform->cases.items[item];
    conform->report.counts[subject->verdict]++;
    conform->format->add(&conform->report, subject);
    buffer_free(&subject->explanation);
    print_and_clear(&conform->report.out);
    print_flush();
}

static bool start_coverage(Conform *conform) {
    for (const Dialect *const *dialect = dialects; *dialect != NULL; dialect++) {
        VECTOR_PUSH(&conform->coverage, coverage_create(*dialect, conform->trial.scratch));
        if (VECTOR_LAST(&conform->coverage) == NULL) {
            return false;
        }
    }
    if (trial_is_of_patois(&conform->trial)) {
        conform->trial.setting =
            arena_format(&conform->found.paths, COVERAGE_VARIABLE "=%s", conform->trial.scratch)
                .bytes;
    }
    return true;
}

/* Running a case covers only what it compiles, so each program is also parsed here. */
static bool cover_files(const FileList *found, const Dialect *dialect, bool *reduced_rules) {
    bool any = false;
    for (size_t index = 0; index < found->files.count; index++) {
        const FoundFile *file = &found->files.items[index];
        Program program;
        if (file->dialect == dialect && program_open(&program, dialect, NULL, file->path) == NULL) {
            program.compilation.checking = true;
            program.compilation.reduced_rules = reduced_rules;
            dialect->frontend->parse(&program.compilation);
            program_close(&program);
            any = true;
        }
    }
    return any;
}

static size_t describe_coverage(Buffer *notes, const Conform *conform) {
    size_t missed = 0;
    for (size_t index = 0; index < conform->coverage.count; index++) {
        if (cover_files(&conform->found, dialects[index], conform->coverage.items[index])) {
            missed += coverage_describe(notes, dialects[index], conform->coverage.items[index]);
        }
    }
    return missed;
}

static void summarize(Buffer *notes, const Conform *conform) {
    const size_t *counts = conform->report.counts;
    append_count(notes, conform->cases.count, "case");
    buffer_format(notes, ": %zu passed, %zu failed", counts[VERDICT_PASSED],
                  counts[VERDICT_FAILED]);
    if (counts[VERDICT_SKIPPED] != 0) {
        buffer_format(notes, ", %zu skipped", counts[VERDICT_SKIPPED]);
    }
    const size_t others = conform->found.files.count - conform->cases.count;
    if (others != 0) {
        buffer_append_string(notes, "; not run: ");
        append_count(notes, others, "program");
        buffer_append_string(notes, " without expectations");
    }
    buffer_append_byte(notes, '\n');
}

static int run_cases(Conform *conform, bool demands_coverage) {
    conform->report.total = conform->cases.count;
    if (conform->format->begin != NULL) {
        conform->format->begin(&conform->report);
    }
    batch_run(&(Batch){conform->cases.count, conform->threads, "running", conform, judge_case,
                       report_case, NULL});
    Buffer notes = {0};
    const size_t missed = describe_coverage(&notes, conform);
    summarize(&notes, conform);
    conform->format->end(&conform->report, buffer_text(&notes));
    buffer_free(&notes);
    print_and_clear(&conform->report.out);
    const bool failed = conform->report.counts[VERDICT_FAILED] != 0 || conform->found.incomplete ||
                        (demands_coverage && missed != 0) || process_interrupted();
    return print_finish(failed ? STATUS_FAILED : STATUS_OK);
}

static int run_in_scratch(Conform *conform, bool demands_coverage) {
    Buffer patois = {0};
    Buffer scratch = {0};
    int status = STATUS_OK;
    process_catch_interrupts();
    if (!process_own_path(&patois)) {
        status = command_error("cannot find the patois executable: %s", strerror(errno));
    } else if (!scratch_create(&scratch)) {
        status = command_error("cannot make %s: %s", buffer_string(&scratch), strerror(errno));
    } else {
        conform->trial.patois = buffer_string(&patois);
        conform->trial.scratch = buffer_string(&scratch);
        status = conform->measures_coverage && !start_coverage(conform)
                     ? command_error("cannot record coverage: %s", strerror(errno))
                     : run_cases(conform, demands_coverage);
        scratch_remove(conform->trial.scratch);
    }
    buffer_free(&patois);
    buffer_free(&scratch);
    return status;
}

static int collect_cases(Conform *conform, const Arguments *arguments) {
    const int status = files_find(&conform->found, arguments);
    if (status != STATUS_OK) {
        return status;
    }
    for (size_t index = 0; index < conform->found.files.count; index++) {
        const FoundFile file = conform->found.files.items[index];
        if (case_has_expectations(file.path)) {
            VECTOR_PUSH(&conform->cases, (Case){.file = file, .number = conform->cases.count + 1});
        }
    }
    if (conform->cases.count == 0 && !conform->measures_coverage) {
        return usage_error(arguments, "found no cases: a case is a program with a .out, .err or "
                                      ".reject file of the same name");
    }
    return STATUS_OK;
}

static bool choose_seconds(const Arguments *arguments, double *seconds) {
    const char *value = arguments_value(arguments, "timeout");
    char *end = NULL;
    *seconds = value == NULL ? DEFAULT_SECONDS : strtod(value, &end);
    if (value != NULL && (*end != '\0' || !isfinite(*seconds) || *seconds <= 0)) {
        usage_error(arguments, "--timeout takes a number of seconds above 0, not '%s'", value);
        return false;
    }
    return true;
}

static void conform_free(Conform *conform) {
    for (size_t index = 0; index < conform->coverage.count; index++) {
        coverage_detach(dialects[index], conform->coverage.items[index]);
    }
    VECTOR_FREE(&conform->coverage);
    VECTOR_FREE(&conform->cases);
    files_free(&conform->found);
    buffer_free(&conform->report.held);
    buffer_free(&conform->report.out);
}

static bool lacks_path(const char *command) {
    return command != NULL && strstr(command, "{}") == NULL;
}

static int run_conform(const Arguments *arguments) {
    const bool demands_coverage = arguments_value(arguments, "require-coverage") != NULL;
    Conform conform = {
        .trial = {.runner = arguments_value(arguments, "against"),
                  .checker = arguments_value(arguments, "against-check"),
                  .standard = arguments_value(arguments, "std")},
        .measures_coverage = demands_coverage || arguments_value(arguments, "coverage") != NULL,
    };
    size_t format = 0;
    if (!option_choice(arguments, "format", case_format_names, &format) ||
        !batch_choose_threads(arguments, &conform.threads) ||
        !choose_seconds(arguments, &conform.trial.seconds)) {
        return STATUS_USAGE;
    }
    if (lacks_path(conform.trial.runner) || lacks_path(conform.trial.checker)) {
        return usage_error(arguments, "the command needs {} where the program's path goes");
    }
    conform.format = &case_formats[format];
    int status = collect_cases(&conform, arguments);
    if (status == STATUS_OK) {
        status = run_in_scratch(&conform, demands_coverage);
    }
    conform_free(&conform);
    return status;
}

static const Option options[] = {
    {"against", 0, "'COMMAND {}'", "run each case with this shell command; {} is its path"},
    {"against-check", 0, "'COMMAND {}'", "the same, for cases that must be accepted or rejected"},
    {"coverage", 0, NULL, "list the grammar rules that the programs never reduce"},
    {"require-coverage", 0, NULL, "the same, and fail if there are any"},
    {"format", 0, "FORMAT", "text (the default), tap or junit"},
    {"timeout", 0, "SECONDS", "the time limit for each case; the default is 60"},
    {"dialect", 'd', "NAME", "take only this dialect's cases from folders"},
    {"std", 0, "LEVEL", "the level for cases that name none, or of the other implementation"},
    OPTION_JOBS,
    {0},
};

const Command command_conform = {
    .name = "conform",
    .summary = "run folders of test cases, on Patois or another implementation",
    .usage = "conform [OPTION]... PATH...",
    .details = "A case is a program, run in an empty folder, with files of the same name:\n"
               "  NAME.out     its exact standard output\n"
               "  NAME.in      its standard input\n"
               "  NAME.err     lines that its standard error must contain; it must exit with 1\n"
               "  NAME.status  another exit status\n"
               "  NAME.opt     options for 'patois run'; after '--', the program's arguments\n"
               "  NAME.files/  what its folder starts with\n"
               "  NAME.reject  where 'patois check' must find errors: LINE[:COLUMN] [TEXT] on\n"
               "               each line; 'std LEVEL' starts a list for that level",
    .example = "patois conform --coverage --format tap tests/cases",
    .options = options,
    .run = run_conform,
};
