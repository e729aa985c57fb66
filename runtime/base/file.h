/* Whole files. Each function returns false with errno set when it fails. */
#ifndef PATOIS_BASE_FILE_H
#define PATOIS_BASE_FILE_H

#include "runtime/base/buffer.h"

#include <limits.h>
#include <sys/types.h>

/* Both append to `contents`, and fail with EFBIG past 2 GB. */
bool file_read(const char *path, Buffer *contents);
bool file_read_all(int descriptor, Buffer *contents);

/* As read(2), but it waits even if the descriptor is non-blocking. */
ssize_t file_read_some(int descriptor, char *space, size_t size);

bool file_write_all(int descriptor, Text contents);

/* The one absolute path of a file, even if it does not exist yet, or is only named by a symbolic
 * link. Its folder must exist. */
bool file_resolve(const char *path, char resolved[static PATH_MAX]);

/* Creates or replaces a file atomically and durably, keeping an old one's permissions and any
 * symbolic link to it. On failure the old file is as it was. */
bool file_replace(const char *path, Text contents);

#endif
