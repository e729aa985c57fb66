/* Whole files. Each function returns false with errno set when it fails. */
#ifndef PATOIS_BASE_FILE_H
#define PATOIS_BASE_FILE_H

#include "runtime/base/buffer.h"

/* Both append to `contents`, and fail with EFBIG past 2 GB. */
bool file_read(const char *path, Buffer *contents);
bool file_read_all(int descriptor, Buffer *contents);

bool file_write_all(int descriptor, Text contents);

/* Creates or replaces a file atomically and durably, keeping an old one's permissions and any
 * symbolic link to it. On failure the old file is as it was. */
bool file_replace(const char *path, Text contents);

#endif
