/* One case: a program, and beside it the files that say what it must do. docs/conformance.md
 * describes them. */
#ifndef PATOIS_TOOLS_CONFORM_CASE_H
#define PATOIS_TOOLS_CONFORM_CASE_H

#include "tools/batch/files.h"

/* What all the cases of a run share. */
typedef struct Trial {
    const char *patois;   /* the path of this executable */
    const char *scratch;  /* a folder for this run alone */
    const char *runner;   /* another implementation's command for running; may be NULL */
    const char *checker;  /* and its command for checking; may be NULL */
    const char *standard; /* for cases that name none; may be NULL */
    const char *setting;  /* for the programs' environment; may be NULL */
    double seconds;
} Trial;

static inline bool trial_is_of_patois(const Trial *trial) {
    return trial->runner == NULL && trial->checker == NULL;
}

typedef enum Verdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_SKIPPED,
    VERDICT_COUNT
} Verdict;

typedef struct Case {
    FoundFile file;
    size_t number; /* from 1 */
    Verdict verdict;
    Buffer explanation; /* whole lines, fit for a terminal, unless it passed */
    double seconds;
    Arena arena; /* emptied when the case has been judged */
} Case;

/* False for a program that has no expectations, and is only there to be called by others. */
bool case_has_expectations(const char *path);

/* Sets the verdict. */
void case_judge(Case *subject, const Trial *trial);

/* Adds a line to the explanation, and fails the case. */
void case_fail(Case *subject, const char *format, ...) PRINTF_LIKE(2, 3);

/* The path of the case's file with this extension, or NULL if it has none. */
const char *case_companion(Case *subject, const char *extension);

/* That file's bytes, or its decoded text with LF line ends. `bytes` is NULL if it has none. */
Text case_read(Case *subject, const char *extension);
Text case_read_text(Case *subject, const char *extension);

#endif
