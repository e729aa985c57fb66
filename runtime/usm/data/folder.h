/* Files within one folder: the terminal's, or the PC's. No name or link leads out of it. */
#ifndef PATOIS_RUNTIME_USM_DATA_FOLDER_H
#define PATOIS_RUNTIME_USM_DATA_FOLDER_H

#include "runtime/usm/state.h"

#include <limits.h>
#include <sys/stat.h>

typedef struct Place {
    char path[PATH_MAX];
    bool exists;
    struct stat status;
} Place;

/* Raises an error unless the name is that of a regular file in the folder, or of nothing. */
void folder_locate(Vm *vm, const char *folder, Text name, Place *place);

/* Into vm_scratch. */
Buffer *folder_read(Vm *vm, const Place *place);

/* These leave the file as it was, set errno and give false when they fail. With `keep_backup`, and
 * for a deletion, the old contents stay as NAME.bak. */
bool folder_write(const Place *place, Text contents, bool keep_backup);
bool folder_delete(const Place *place);

#endif
