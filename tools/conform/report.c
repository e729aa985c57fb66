#include "tools/conform/report.h"

#include "tools/batch/print.h"

static void append_lines(Buffer *out, const char *margin, Text lines) {
    while (lines.length != 0) {
        buffer_append_string(out, margin);
        buffer_append(out, take_line(&lines));
        buffer_append_byte(out, '\n');
    }
}

static Text first_reason(const Case *subject) {
    Text explanation = buffer_text(&subject->explanation);
    return take_line(&explanation);
}

static void add_text(CaseReport *report, const Case *subject) {
    if (subject->verdict == VERDICT_FAILED) {
        buffer_append_string(&report->out, "FAIL ");
        append_legible(&report->out, text_from(subject->file.path));
        buffer_append_byte(&report->out, '\n');
        append_lines(&report->out, "  ", buffer_text(&subject->explanation));
    }
}

static void end_text(CaseReport *report, Text notes) {
    buffer_append(&report->out, notes);
}

static void begin_tap(CaseReport *report) {
    buffer_format(&report->out, "TAP version 13\n1..%zu\n", report->total);
}

static void add_tap(CaseReport *report, const Case *subject) {
    Buffer *out = &report->out;
    buffer_format(out, "%sok %zu - ", subject->verdict == VERDICT_FAILED ? "not " : "",
                  subject->number);
    Buffer name = {0};
    append_legible(&name, text_from(subject->file.path));
    for (size_t index = 0; index < name.length; index++) {
        /* Otherwise a name such as "a # TODO.m" would be a directive. */
        const char byte = name.bytes[index];
        buffer_format(out, "%s%c", byte == '#' || byte == '\\' ? "\\" : "", byte);
    }
    buffer_free(&name);
    if (subject->verdict == VERDICT_SKIPPED) {
        buffer_format(out, " # SKIP %.*s\n", TEXT_ARGUMENTS(first_reason(subject)));
        return;
    }
    buffer_append_byte(out, '\n');
    append_lines(out, "# ", buffer_text(&subject->explanation));
}

static void end_tap(CaseReport *report, Text notes) {
    append_lines(&report->out, "# ", notes);
}

static void add_junit(CaseReport *report, const Case *subject) {
    Buffer *out = &report->held;
    buffer_format(out, "    <testcase classname=\"%s\" name=\"", subject->file.dialect->name);
    append_markup(out, text_from(subject->file.path));
    buffer_format(out, "\" time=\"%.3f\"", subject->seconds);
    if (subject->verdict == VERDICT_PASSED) {
        buffer_append_string(out, "/>\n");
        return;
    }
    const char *element = subject->verdict == VERDICT_FAILED ? "failure" : "skipped";
    buffer_format(out, ">\n      <%s message=\"", element);
    append_markup(out, first_reason(subject));
    buffer_append_string(out, "\">");
    append_markup(out, buffer_text(&subject->explanation));
    buffer_format(out, "</%s>\n    </testcase>\n", element);
}

static void end_junit(CaseReport *report, Text notes) {
    Buffer *out = &report->out;
    buffer_format(out,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                  "  <testsuite name=\"patois conform\" tests=\"%zu\" failures=\"%zu\" "
                  "errors=\"0\" skipped=\"%zu\">\n",
                  report->total, report->counts[VERDICT_FAILED], report->counts[VERDICT_SKIPPED]);
    buffer_append(out, buffer_text(&report->held));
    buffer_append_string(out, "    <system-out>");
    append_markup(out, notes);
    buffer_append_string(out, "</system-out>\n  </testsuite>\n</testsuites>\n");
}

const char *const case_format_names[] = {"text", "tap", "junit", NULL};
const CaseFormat case_formats[] = {
    {NULL, add_text, end_text},
    {begin_tap, add_tap, end_tap},
    {NULL, add_junit, end_junit},
};
