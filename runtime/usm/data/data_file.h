/* Data files, held in memory as their records.
 *
 * A file on disk is only ever replaced whole. Doing that for every change would make filling one
 * take quadratic time, so after the first change in a run, later ones wait: until output is
 * written, the terminal is used, another file changes, the program ends, or a moment has passed.
 * At most one file is ever unsaved, so the disk always shows the state at some point of the run,
 * and one no earlier than anything that could have been seen. */
#ifndef PATOIS_RUNTIME_USM_DATA_DATA_FILE_H
#define PATOIS_RUNTIME_USM_DATA_DATA_FILE_H

#include "runtime/base/encoding.h"
#include "runtime/usm/data/folder.h"

typedef struct DataFile {
    Text name;
    bool loaded;
    bool changed_in_run;
    VECTOR(Value) records; /* strings; none if there is no such file */
    size_t size;           /* their bytes together */
    /* How it was written, which a change keeps. */
    Encoding encoding;
    const char *separator;
    bool has_end_mark;  /* Ctrl-Z */
    struct stat status; /* of what was read, to notice when another program changes it */
    int64_t checked_at;
} DataFile;

typedef struct DataFolder DataFolder;

DataFolder *data_folder_new(void);
void data_folder_free(DataFolder *folder);

/* Its records are valid until another file is opened. */
DataFile *data_open(Vm *vm, Text name);

/* The same, but a missing file is an error. */
DataFile *data_open_existing(Vm *vm, Text name);

/* Changes to the records stand between these two. */
DataFile *data_begin_change(Vm *vm, Text name);
void data_end_change(Vm *vm, DataFile *file);

void data_resize(DataFile *file, size_t count);

/* Takes the string. */
void data_set(DataFile *file, size_t index, Value record);

/* Makes the file hold exactly these bytes. */
void data_replace(Vm *vm, Text name, Text contents);

/* Writes the unsaved changes, if any. If that fails they are dropped, and it raises an error. */
void data_save(Vm *vm);

#endif
