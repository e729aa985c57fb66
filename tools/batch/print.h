/* Writing users' text into reports, so that it stays text whatever bytes it holds. */
#ifndef PATOIS_TOOLS_BATCH_PRINT_H
#define PATOIS_TOOLS_BATCH_PRINT_H

#include "runtime/base/buffer.h"

/* A JSON string, with its quotes. A byte that is not part of UTF-8 is taken as Latin-1. */
void append_json(Buffer *out, Text text);

/* For XML and HTML, in content or in a quoted attribute. What XML cannot hold becomes \xHH. */
void append_markup(Buffer *out, Text text);

/* For one line of a terminal: control characters and stray bytes become \n, \t, \r or \xHH. */
void append_legible(Buffer *out, Text text);

/* A path as a URI reference. */
void append_uri(Buffer *out, Text path);

/* "1 file", "2 files". */
void append_count(Buffer *out, size_t count, const char *noun);

/* Cuts the first line off the text, and returns it without its line end. */
Text take_line(Text *text);

/* Cuts the first word off the text, with the blanks on both sides of it. */
Text take_word(Text *text);

bool contains_text(Text whole, Text part);

/* Writes the buffer to standard output, and empties it. */
void print_and_clear(Buffer *out);
void print_flush(void);

/* Returns `status`; or STATUS_FAILED, after saying so, if standard output could not be written. */
int print_finish(int status);

#endif
