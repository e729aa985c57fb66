/* Reading the lines that a user types. On a terminal, libedit gives editing, history and
 * completion; it loads on first use, and without it lines are read plainly. */
#ifndef PATOIS_TOOLS_REPL_EDITOR_H
#define PATOIS_TOOLS_REPL_EDITOR_H

#include "tools/session.h"

typedef struct Editor Editor;

typedef enum Reading {
    READ_LINE,
    READ_INTERRUPTED, /* by a signal */
    READ_FAILED,      /* and reported */
    READ_END
} Reading;

Editor *editor_open(const Session *session);
void editor_close(Editor *editor);

/* Appends a line and an LF. The prompt is shown only on a terminal. */
Reading editor_read(Editor *editor, const char *prompt, Buffer *text);

bool editor_is_interactive(const Editor *editor);

#endif
