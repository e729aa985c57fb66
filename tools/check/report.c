#include "tools/check/report.h"

#include "tools/batch/print.h"

static void add_text(FindingReport *report, const Source *source, const Diagnostic *finding) {
    diagnostic_render(&report->out, finding, source, report->colour);
}

static void add_json(FindingReport *report, const Source *source, const Diagnostic *finding) {
    Buffer *out = &report->out;
    buffer_append_string(out, "{\"file\":");
    append_json(out, text_from(source->name));
    buffer_format(
        out, ",\"line\":%u,\"column\":%u,\"severity\":\"%s\",\"code\":", finding->position.line,
        diagnostic_column(source, finding->position), severity_name(finding->severity));
    append_json(out, text_from(finding->code));
    buffer_append_string(out, ",\"message\":");
    append_json(out, text_from(finding->message));
    buffer_append_string(out, "}\n");
}

/* The results come before the tool's list of rules, so that they can be printed as they come. */
static void begin_sarif(FindingReport *report) {
    buffer_append_string(&report->out,
                         "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\","
                         "\"version\":\"2.1.0\",\"runs\":[{\"columnKind\":\"unicodeCodePoints\","
                         "\"results\":[");
}

static size_t rule_index(FindingReport *report, const char *code) {
    for (size_t index = 0; index < report->codes.count; index++) {
        if (strcmp(report->codes.items[index], code) == 0) {
            return index;
        }
    }
    VECTOR_PUSH(&report->codes, arena_copy(&report->arena, text_from(code)).bytes);
    return report->codes.count - 1;
}

static void add_sarif(FindingReport *report, const Source *source, const Diagnostic *finding) {
    Buffer *out = &report->out;
    buffer_format(out, "%s\n{\"ruleId\":", report->codes.count == 0 ? "" : ",");
    append_json(out, text_from(finding->code));
    buffer_format(out, ",\"ruleIndex\":%zu,\"level\":\"%s\",\"message\":{\"text\":",
                  rule_index(report, finding->code), severity_name(finding->severity));
    append_json(out, text_from(finding->message));
    buffer_append_string(out, "},\"locations\":[{\"physicalLocation\":{"
                              "\"artifactLocation\":{\"uri\":\"");
    append_uri(out, text_from(source->name));
    buffer_append_string(out, "\"}");
    if (finding->position.line != 0) {
        const uint32_t column = diagnostic_column(source, finding->position);
        buffer_format(out, ",\"region\":{\"startLine\":%u,\"startColumn\":%u}",
                      finding->position.line, column == 0 ? 1 : column);
    }
    buffer_append_string(out, "}}]}");
}

static void end_sarif(FindingReport *report) {
    Buffer *out = &report->out;
    buffer_append_string(out, "\n],\"tool\":{\"driver\":{\"name\":\"patois\","
                              "\"version\":\"" PATOIS_VERSION "\",\"rules\":[");
    for (size_t index = 0; index < report->codes.count; index++) {
        buffer_format(out, "%s{\"id\":", index == 0 ? "" : ",");
        append_json(out, text_from(report->codes.items[index]));
        buffer_append_byte(out, '}');
    }
    buffer_format(out, "]}},\"invocations\":[{\"executionSuccessful\":%s}]}]}\n",
                  report->incomplete ? "false" : "true");
}

const char *const finding_format_names[] = {"text", "json", "sarif", NULL};
const FindingFormat finding_formats[] = {
    {NULL, add_text, NULL},
    {NULL, add_json, NULL},
    {begin_sarif, add_sarif, end_sarif},
};

void finding_report_free(FindingReport *report) {
    VECTOR_FREE(&report->codes);
    arena_free(&report->arena);
    buffer_free(&report->out);
}
