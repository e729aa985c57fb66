/* patois check: finds what is wrong with programs, without running them. */
#include "tools/batch/batch.h"
#include "tools/batch/files.h"
#include "tools/batch/options.h"
#include "tools/batch/print.h"
#include "tools/check/baseline.h"
#include "tools/check/examine.h"
#include "tools/check/report.h"

#include <stdio.h>
#include <unistd.h>

/* What one file came to, kept from its examination until its turn to be reported. */
typedef struct Examined {
    Program *program;    /* NULL unless it has findings */
    const char *problem; /* why it could not be read */
    uint32_t line_count;
} Examined;

typedef struct Totals {
    size_t lines;
    size_t errors;
    size_t warnings;
    size_t excused;
    size_t files_with_findings;
} Totals;

typedef struct Check {
    const Arguments *arguments;
    const char *standard;
    bool portability;
    bool warns;
    bool updates_baseline;
    size_t threads;
    FileList found;
    Examined *examined; /* one for each file */
    Baseline baseline;  /* its path is NULL if there is none */
    const FindingFormat *format;
    FindingReport report;
    Totals totals;
} Check;

static void examine_file(void *context, size_t item) {
    const Check *check = context;
    const FoundFile *file = &check->found.files.items[item];
    Examined *examined = &check->examined[item];
    Program *program = memory_allocate(sizeof *program);
    examined->problem = program_open(program, file->dialect, check->standard, file->path);
    if (examined->problem == NULL) {
        program->compilation.portability = check->portability;
        examine_program(program);
        examined->line_count = program->source->line_count;
        if (program->diagnostics.list.count != 0) {
            examined->program = program;
            return;
        }
        program_close(program);
    }
    memory_free(program);
}

static bool is_ignored(const Check *check, const Diagnostic *finding) {
    size_t cursor = 0;
    const char *code = NULL;
    while ((code = arguments_next(check->arguments, "ignore", &cursor)) != NULL) {
        if (strcmp(code, finding->code) == 0) {
            return true;
        }
    }
    return finding->severity == SEVERITY_WARNING && !check->warns;
}

static bool is_excused(Check *check, const Source *source, const Diagnostic *finding) {
    if (check->updates_baseline) {
        baseline_record(&check->baseline, source, finding);
        return true;
    }
    return check->baseline.path != NULL && baseline_excuses(&check->baseline, source, finding);
}

static void report_findings(Check *check, const Program *program) {
    Totals *totals = &check->totals;
    const size_t before = totals->errors + totals->warnings;
    for (size_t index = 0; index < program->diagnostics.list.count; index++) {
        const Diagnostic *finding = &program->diagnostics.list.items[index];
        if (is_ignored(check, finding)) {
            continue;
        }
        if (is_excused(check, program->source, finding)) {
            totals->excused++;
            continue;
        }
        totals->errors += finding->severity == SEVERITY_ERROR;
        totals->warnings += finding->severity == SEVERITY_WARNING;
        check->format->add(&check->report, program->source, finding);
        print_and_clear(&check->report.out);
    }
    totals->files_with_findings += totals->errors + totals->warnings != before;
}

static void report_file(void *context, size_t item) {
    Check *check = context;
    const Examined *examined = &check->examined[item];
    check->totals.lines += examined->line_count;
    if (examined->problem != NULL) {
        command_error("cannot read %s: %s", check->found.files.items[item].path, examined->problem);
        check->report.incomplete = true;
    }
    if (examined->program != NULL) {
        report_findings(check, examined->program);
        program_close(examined->program);
        memory_free(examined->program);
    }
}

static bool has_news(void *context, size_t item) {
    const Examined *examined = &((const Check *)context)->examined[item];
    return examined->program != NULL || examined->problem != NULL;
}

static void print_summary(const Check *check) {
    const Totals *totals = &check->totals;
    Buffer line = {0};
    buffer_append_string(&line, "checked ");
    append_count(&line, check->found.files.count, "file");
    buffer_append_string(&line, " (");
    append_count(&line, totals->lines, "line");
    buffer_append_string(&line, "): ");
    if (totals->files_with_findings == 0) {
        buffer_append_string(&line, totals->excused == 0 ? "no findings" : "no new findings");
    } else {
        append_count(&line, totals->errors, "error");
        buffer_append_string(&line, " and ");
        append_count(&line, totals->warnings, "warning");
        buffer_append_string(&line, " in ");
        append_count(&line, totals->files_with_findings, "file");
    }
    if (check->baseline.path != NULL) {
        buffer_format(&line, "; %zu %s the baseline", totals->excused,
                      check->updates_baseline ? "recorded in" : "excused by");
    }
    fprintf(stderr, "%s\n", buffer_string(&line));
    buffer_free(&line);
}

static int check_files(Check *check) {
    const size_t count = check->found.files.count;
    check->examined = memory_allocate_zeroed(count, sizeof(Examined));
    check->report.incomplete = check->found.incomplete;
    if (check->format->begin != NULL) {
        check->format->begin(&check->report);
    }
    batch_run(
        &(Batch){count, check->threads, "checking", check, examine_file, report_file, has_news});
    if (check->format->end != NULL) {
        check->format->end(&check->report);
    }
    print_and_clear(&check->report.out);
    const bool strict = arguments_value(check->arguments, "strict") != NULL;
    const bool failed = check->report.incomplete || check->totals.errors != 0 ||
                        (strict && check->totals.warnings != 0);
    const int status = print_finish(failed ? STATUS_FAILED : STATUS_OK);
    if (check->updates_baseline && failed) {
        return command_error("the baseline is unchanged, since not every file could be read");
    }
    if (check->updates_baseline && !baseline_write(&check->baseline)) {
        return STATUS_FAILED;
    }
    print_summary(check);
    return status;
}

static int choose_baseline(Check *check) {
    const char *path = arguments_value(check->arguments, "baseline");
    if (path == NULL) {
        return check->updates_baseline
                   ? usage_error(check->arguments, "--update-baseline needs --baseline FILE")
                   : STATUS_OK;
    }
    const bool usable = baseline_open(&check->baseline, path) &&
                        (check->updates_baseline || baseline_read(&check->baseline));
    return usable ? STATUS_OK : STATUS_USAGE;
}

static int run_check(const Arguments *arguments) {
    Check check = {
        .arguments = arguments,
        .standard = arguments_value(arguments, "std"),
        .portability = arguments_value(arguments, "portability") != NULL,
        .warns = arguments_value(arguments, "no-warnings") == NULL,
        .updates_baseline = arguments_value(arguments, "update-baseline") != NULL,
        .report.colour = diagnostic_wants_colour(STDOUT_FILENO),
    };
    size_t format = 0;
    if (!option_choice(arguments, "format", finding_format_names, &format) ||
        !batch_choose_threads(arguments, &check.threads)) {
        return STATUS_USAGE;
    }
    check.format = &finding_formats[format];
    int status = choose_baseline(&check);
    if (status == STATUS_OK) {
        status = files_find(&check.found, arguments);
    }
    if (status == STATUS_OK) {
        status = check_files(&check);
    }
    memory_free(check.examined);
    baseline_close(&check.baseline);
    finding_report_free(&check.report);
    files_free(&check.found);
    return status;
}

static const Option options[] = {
    OPTION_DIALECT,
    OPTION_STANDARD,
    {"portability", 0, NULL, "also apply the M standard's limits for portable programs"},
    {"format", 0, "FORMAT", "text (the default), json (an object a line) or sarif"},
    {"baseline", 0, "FILE", "leave out the findings that this file lists"},
    {"update-baseline", 0, NULL, "write today's findings to the baseline"},
    {"ignore", 0, "CODE", "leave out findings with this code; may be repeated"},
    {"no-warnings", 0, NULL, "report errors only"},
    {"strict", 0, NULL, "exit with 1 for warnings too"},
    OPTION_JOBS,
    {0},
};

const Command command_check = {
    .name = "check",
    .summary = "find errors in programs, or departures from a standard",
    .usage = "check [OPTION]... PATH...",
    .details =
        "Each PATH is a program, or a folder to search for programs. Findings go to standard\n"
        "output, and a summary to standard error. The exit status is 1 if there are errors.",
    .example = "patois check --std 1995 --format sarif routines > findings.sarif",
    .options = options,
    .run = run_check,
};
