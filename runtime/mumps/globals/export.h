/* Export files, as M systems exchange them. Reading one evaluates nothing.
 *
 *     ZWR   ^A(1,"x")="value"     a line for each node
 *     GO    ^A(1,"x")             two lines for each, the second being the value as it is
 *     RO    NAME                  then the routine's lines, then an empty line
 *
 * Each may start with two lines of header: any comment, and a date that may end in the format. */
#ifndef PATOIS_MUMPS_GLOBALS_EXPORT_H
#define PATOIS_MUMPS_GLOBALS_EXPORT_H

#include "runtime/mumps/globals/key.h"

typedef enum ExportFormat {
    EXPORT_ZWR,
    EXPORT_GO,
    EXPORT_RO
} ExportFormat;

typedef struct ExportReader {
    ExportFormat format;
    bool utf8;     /* $C() holds code points; the header may turn this on */
    char line_end; /* LF, or CR in a file that has no LF */
    bool crlf;
    Text rest;
    size_t line; /* the latest one read */
    /* Where and why reading stopped; NULL at the end of a sound file. */
    const char *problem;
    size_t column;
    Buffer decoded;
    Key key;
} ExportReader;

/* Makes a file's contents plain bytes: drops a byte-order mark, and converts UTF-16 to UTF-8.
 * Returns NULL, or why it could not. */
const char *export_decode(Buffer *contents);
bool export_needs_decoding(Text contents);

/* Finds the format, and skips the header. The contents are borrowed. */
void export_open(ExportReader *reader, Text contents, bool utf8);
void export_close(ExportReader *reader);

/* Each gives the next item, which lasts until the next call; or false. A routine's text has LF
 * line ends. */
bool export_read_node(ExportReader *reader, Text *key, Text *value);
bool export_read_routine(ExportReader *reader, Text *name, Text *text);

/* Encodes a whole text such as ^A(1,"x"), or gives what is wrong with it. */
const char *export_parse_reference(Text text, bool utf8, Key *key);

/* Both append ZWR. */
void export_write_header(Buffer *out, bool utf8);
void export_write_node(Buffer *out, Text key, Text value, bool utf8);

#endif
