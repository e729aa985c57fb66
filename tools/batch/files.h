/* The programs that a command's operands name, directly or by their folders. */
#ifndef PATOIS_TOOLS_BATCH_FILES_H
#define PATOIS_TOOLS_BATCH_FILES_H

#include "tools/dialect.h"

typedef struct FoundFile {
    const char *path;
    const Dialect *dialect;
} FoundFile;

/* A zeroed FileList is empty. */
typedef struct FileList {
    VECTOR(FoundFile) files;
    bool incomplete; /* a path could not be read, and that has been reported */
    Arena paths;
} FileList;

/* Takes each file named, and searches each folder in name order. The search passes over hidden
 * names, links to folders, and programs that --dialect or --std rules out.
 * Returns an exit status, after printing a complaint if that is not STATUS_OK. */
int files_find(FileList *list, const Arguments *arguments);
void files_free(FileList *list);

/* The path without its extension. */
Text path_stem(const char *path);

/* What follows the last slash. */
const char *path_name(const char *path);

#endif
