/*     3:5 expected an expression     a finding: LINE[:COLUMN], and text that it must contain
 *     std 1984                       starts a section, which is checked at that level
 *     7 warning
 *     std 1990                       a section without findings: the program must be accepted
 */
#include "tools/conform/rejection.h"

#include "tools/batch/print.h"
#include "tools/check/examine.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct Listed {
    unsigned long line;
    unsigned long column; /* 0 for any */
    Text text;
    bool found;
} Listed;

typedef struct Section {
    const char *standard; /* NULL in the one that opens the file */
    VECTOR(Listed) findings;
} Section;

typedef VECTOR(Section) Sections;

static bool is_warning(const Listed *listed) {
    return text_starts_with(listed->text, TEXT("warning"));
}

static bool read_place(Listed *listed, Text word) {
    char *end = NULL;
    listed->line = strtoul(word.bytes, &end, 10);
    if (*end == ':' && isdigit((unsigned char)end[1])) {
        listed->column = strtoul(end + 1, &end, 10);
    }
    end += *end == ':';
    return isdigit((unsigned char)word.bytes[0]) && end == word.bytes + word.length;
}

static Sections read_sections(Case *subject) {
    Sections sections = {0};
    Text rest = case_read_text(subject, ".reject");
    const bool exists = rest.bytes != NULL;
    for (size_t number = 1; rest.length != 0; number++) {
        Listed listed = {.text = take_line(&rest)};
        const Text word = take_word(&listed.text);
        if (word.length == 0 || word.bytes[0] == '#') {
            continue;
        }
        if (text_is(word, "std")) {
            const Text level = arena_copy(&subject->arena, take_word(&listed.text));
            VECTOR_PUSH(&sections, (Section){.standard = level.bytes});
        } else if (read_place(&listed, word)) {
            if (sections.count == 0) {
                VECTOR_PUSH(&sections, (Section){0});
            }
            VECTOR_PUSH(&VECTOR_LAST(&sections).findings, listed);
        } else {
            case_fail(subject,
                      "line %zu of its .reject file must start with LINE, LINE:COLUMN or std",
                      number);
        }
    }
    if (exists && sections.count == 0) {
        VECTOR_PUSH(&sections, (Section){0});
    }
    return sections;
}

static void free_sections(Sections *sections) {
    for (size_t index = 0; index < sections->count; index++) {
        VECTOR_FREE(&sections->items[index].findings);
    }
    VECTOR_FREE(sections);
}

/* Marks the listed findings that this one is. */
static bool match(Section *section, const Diagnostic *finding, uint32_t column, Text description) {
    bool matched = false;
    for (size_t index = 0; index < section->findings.count; index++) {
        Listed *listed = &section->findings.items[index];
        if (listed->line == finding->position.line &&
            (listed->column == 0 || listed->column == column) &&
            is_warning(listed) == (finding->severity == SEVERITY_WARNING) &&
            contains_text(description, listed->text)) {
            matched = listed->found = true;
        }
    }
    return matched;
}

static void compare_findings(Case *subject, Section *section, const Program *program,
                             const char *level) {
    for (size_t index = 0; index < program->diagnostics.list.count; index++) {
        const Diagnostic *finding = &program->diagnostics.list.items[index];
        const uint32_t column = diagnostic_column(program->source, finding->position);
        const Text description =
            arena_format(&subject->arena, "%s: %s [%s]", severity_name(finding->severity),
                         finding->message, finding->code);
        if (!match(section, finding, column, description) && finding->severity == SEVERITY_ERROR) {
            case_fail(subject, "%snot listed: %u:%u %s", level, finding->position.line, column,
                      description.bytes);
        }
    }
    for (size_t index = 0; index < section->findings.count; index++) {
        const Listed *listed = &section->findings.items[index];
        const char *column = arena_format(&subject->arena, ":%lu", listed->column).bytes;
        if (!listed->found) {
            case_fail(subject, "%snot found: %lu%s %.*s", level, listed->line,
                      listed->column == 0 ? "" : column, TEXT_ARGUMENTS(listed->text));
        }
    }
}

static void judge_section(Case *subject, Section *section, const char *standard, bool portability) {
    const Dialect *dialect = subject->file.dialect;
    if (standard != NULL && !dialect_has_standard(dialect, standard)) {
        case_fail(subject, "%s has no level '%s'", dialect->title, standard);
        return;
    }
    Program program;
    const char *problem = program_open(&program, dialect, standard, subject->file.path);
    if (problem != NULL) {
        case_fail(subject, "cannot read it: %s", problem);
        return;
    }
    program.compilation.portability = portability;
    examine_program(&program);
    compare_findings(subject, section, &program,
                     standard == NULL ? ""
                                      : arena_format(&subject->arena, "at %s, ", standard).bytes);
    program_close(&program);
}

void rejection_judge(Case *subject, const char *standard, bool portability) {
    Sections sections = read_sections(subject);
    for (size_t index = 0; index < sections.count; index++) {
        Section *section = &sections.items[index];
        judge_section(subject, section, section->standard == NULL ? standard : section->standard,
                      portability);
    }
    free_sections(&sections);
}

Expectation rejection_expectation(Case *subject, const char *standard) {
    Sections sections = read_sections(subject);
    Expectation expectation = EXPECT_NOTHING;
    for (size_t index = 0; index < sections.count; index++) {
        const Section *section = &sections.items[index];
        if (section->standard != NULL &&
            (standard == NULL || strcmp(section->standard, standard) != 0)) {
            continue;
        }
        expectation = EXPECT_ACCEPTANCE;
        for (size_t row = 0; row < section->findings.count; row++) {
            expectation = is_warning(&section->findings.items[row]) ? expectation : EXPECT_ERRORS;
        }
    }
    free_sections(&sections);
    return expectation;
}
