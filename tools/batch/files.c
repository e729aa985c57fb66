#include "tools/batch/files.h"

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>

typedef struct Search {
    FileList *list;
    const Dialect *dialect; /* NULL for any */
    const char *standard;   /* NULL for any */
} Search;

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

Text path_stem(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot == NULL ? text_from(path) : (Text){path, (size_t)(dot - path)};
}

static void add_file(FileList *list, const char *path, const Dialect *dialect) {
    VECTOR_PUSH(&list->files,
                (FoundFile){arena_copy(&list->paths, text_from(path)).bytes, dialect});
}

static void report_unreadable(FileList *list, const char *path, int error) {
    command_error("cannot read %s: %s", path, strerror(error));
    list->incomplete = true;
}

static bool wanted(const Search *search, const Dialect *dialect) {
    return dialect != NULL && (search->dialect == NULL || search->dialect == dialect) &&
           (search->standard == NULL || dialect_has_standard(dialect, search->standard));
}

static void consider(const Search *search, FTS *walk, FTSENT *entry) {
    if (entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.') {
        fts_set(walk, entry, FTS_SKIP);
    } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR) {
        report_unreadable(search->list, entry->fts_path, entry->fts_errno);
    } else if (entry->fts_info == FTS_F || entry->fts_info == FTS_SL || entry->fts_info == FTS_NS) {
        const Dialect *dialect = dialect_of_file(entry->fts_name);
        if (wanted(search, dialect)) {
            add_file(search->list, entry->fts_path, dialect);
        }
    }
}

static int compare_names(const FTSENT **left, const FTSENT **right) {
    return strcmp((*left)->fts_name, (*right)->fts_name);
}

static void search_folder(const Search *search, const char *path) {
    char *const roots[] = {(char *)path, NULL};
    FTS *walk = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, compare_names);
    if (walk == NULL) {
        report_unreadable(search->list, path, errno);
        return;
    }
    for (FTSENT *entry = fts_read(walk); entry != NULL; entry = fts_read(walk)) {
        consider(search, walk, entry);
    }
    fts_close(walk);
}

static bool is_known_standard(const char *standard) {
    for (const Dialect *const *dialect = dialects; *dialect != NULL; dialect++) {
        if (dialect_has_standard(*dialect, standard)) {
            return true;
        }
    }
    return false;
}

static int find_operand(const Search *search, const Arguments *arguments, const char *path) {
    struct stat status = {0};
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0) {
        command_error("cannot read %s: %s", path, strerror(errno));
        return STATUS_USAGE;
    }
    if (S_ISDIR(status.st_mode)) {
        search_folder(search, path);
        return STATUS_OK;
    }
    const Dialect *dialect = dialect_choose(arguments, path);
    if (dialect == NULL) {
        return STATUS_USAGE;
    }
    add_file(search->list, path, dialect);
    return STATUS_OK;
}

int files_find(FileList *list, const Arguments *arguments) {
    if (arguments->operands.count == 0) {
        return usage_error(arguments, "expected a file or a folder");
    }
    Search search = {list, NULL, arguments_value(arguments, "std")};
    if (arguments_value(arguments, "dialect") != NULL) {
        search.dialect = dialect_choose(arguments, NULL);
        if (search.dialect == NULL) {
            return STATUS_USAGE;
        }
    }
    for (size_t index = 0; index < arguments->operands.count; index++) {
        const int status = find_operand(&search, arguments, arguments->operands.items[index]);
        if (status != STATUS_OK) {
            return status;
        }
    }
    if (search.standard != NULL && !is_known_standard(search.standard)) {
        return usage_error(arguments, "no dialect has the level '%s'", search.standard);
    }
    if (list->files.count == 0) {
        command_error("found no programs%s in %s%s",
                      search.standard == NULL ? "" : " of that level", arguments->operands.items[0],
                      arguments->operands.count == 1 ? "" : " or the other folders");
        return STATUS_USAGE;
    }
    return STATUS_OK;
}

void files_free(FileList *list) {
    VECTOR_FREE(&list->files);
    arena_free(&list->paths);
}
