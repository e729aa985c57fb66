/* Reading a program's file, however an editor saved it. */
#ifndef PATOIS_SOURCE_READER_H
#define PATOIS_SOURCE_READER_H

#include "runtime/base/buffer.h"
#include "runtime/base/source.h"

/* Gives UTF-8 text with LF line ends. A first line that starts with `#!` becomes empty, so lines
 * keep their numbers. With `keep_legacy_bytes`, text that is neither UTF-8 nor UTF-16 stays as it
 * is, and is not taken for Windows-1252. The path "-" is standard input.
 * On failure, gives NULL and sets *problem. */
Source *source_read(const char *path, bool keep_legacy_bytes, const char **problem);

/* The same for bytes in hand, which it changes. */
Source *source_decode(const char *name, Buffer *contents, bool keep_legacy_bytes,
                      const char **problem);

#endif
