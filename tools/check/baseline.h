/* Findings that a project has accepted for now, so that only new ones are reported.
 *
 * After its heading, the file has a line for each finding: the program's path from the baseline's
 * own folder, the code, and the text of the source line, with tabs between. It holds no line
 * numbers, so editing other lines does not disturb it. */
#ifndef PATOIS_TOOLS_CHECK_BASELINE_H
#define PATOIS_TOOLS_CHECK_BASELINE_H

#include "runtime/base/diagnostic.h"
#include "runtime/base/table.h"

typedef struct Baseline {
    const char *path;
    const char *folder; /* absolute, ending in a slash */
    Table counts;       /* by entry: how many more findings it excuses */
    Buffer recorded;
    Buffer entry;
    Arena arena;
} Baseline;

/* These three return false after printing an error. */
bool baseline_open(Baseline *baseline, const char *path);
bool baseline_read(Baseline *baseline);
bool baseline_write(Baseline *baseline);
void baseline_close(Baseline *baseline);

/* Each entry excuses one finding, so a copy of a bad line is a new finding. */
bool baseline_excuses(Baseline *baseline, const Source *source, const Diagnostic *finding);

/* For baseline_write. */
void baseline_record(Baseline *baseline, const Source *source, const Diagnostic *finding);

#endif
