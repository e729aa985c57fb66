/* A file that appears under its name only when it is complete. Each function gives 0 or an errno.
 */
#ifndef PATOIS_STORE_DRAFT_H
#define PATOIS_STORE_DRAFT_H

#include "runtime/base/compiler.h"

#include <linux/limits.h>
#include <sys/types.h>

typedef struct Draft {
    const char *target;
    int descriptor;
    char path[PATH_MAX];
} Draft;

int draft_open(Draft *draft, const char *target, mode_t permissions);

/* For when another file has taken the place of the one at draft->path. */
void draft_reopen(Draft *draft);

/* Publishes the file if `code` is 0. Otherwise removes it, and gives that code. */
int draft_close(Draft *draft, int code, bool sync);

#endif
