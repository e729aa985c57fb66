/* The forms in which `patois check` gives its findings. */
#ifndef PATOIS_TOOLS_CHECK_REPORT_H
#define PATOIS_TOOLS_CHECK_REPORT_H

#include "runtime/base/diagnostic.h"

typedef struct FindingReport {
    bool colour;
    bool incomplete;            /* some file could not be read */
    VECTOR(const char *) codes; /* those reported so far, for SARIF's list of rules */
    Arena arena;
    Buffer out; /* what is ready to be printed */
} FindingReport;

typedef struct FindingFormat {
    void (*begin)(FindingReport *report); /* may be NULL */
    void (*add)(FindingReport *report, const Source *source, const Diagnostic *finding);
    void (*end)(FindingReport *report); /* may be NULL */
} FindingFormat;

/* In the same order. The names end with NULL. */
extern const char *const finding_format_names[];
extern const FindingFormat finding_formats[];

void finding_report_free(FindingReport *report);

#endif
