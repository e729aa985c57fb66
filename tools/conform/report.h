/* The forms in which `patois conform` gives its verdicts. */
#ifndef PATOIS_TOOLS_CONFORM_REPORT_H
#define PATOIS_TOOLS_CONFORM_REPORT_H

#include "tools/conform/case.h"

typedef struct CaseReport {
    size_t total;
    size_t counts[VERDICT_COUNT];
    Buffer held; /* what must wait for the totals */
    Buffer out;  /* what is ready to be printed */
} CaseReport;

typedef struct CaseFormat {
    void (*begin)(CaseReport *report); /* may be NULL */
    void (*add)(CaseReport *report, const Case *subject);
    /* `notes` is whole lines: the summary, and any coverage. */
    void (*end)(CaseReport *report, Text notes);
} CaseFormat;

/* In the same order. The names end with NULL. */
extern const char *const case_format_names[];
extern const CaseFormat case_formats[];

#endif
