#include "tools/dialect.h"

#include <strings.h>

extern const Dialect dialect_mumps;
extern const Dialect dialect_usm;
extern const Dialect dialect_exalt;

const Dialect *const dialects[] = {&dialect_mumps, &dialect_usm, &dialect_exalt, NULL};

const Dialect *dialect_named(const char *name) {
    const Dialect *const *dialect = dialects;
    while (*dialect != NULL && strcasecmp((*dialect)->name, name) != 0 &&
           strcasecmp((*dialect)->title, name) != 0) {
        dialect++;
    }
    return *dialect;
}

const Dialect *dialect_of_file(const char *path) {
    const char *extension = strrchr(path, '.');
    const Dialect *const *dialect = dialects;
    while (*dialect != NULL &&
           (extension == NULL || strcasecmp((*dialect)->extension, extension) != 0)) {
        dialect++;
    }
    return *dialect;
}

bool dialect_has_standard(const Dialect *dialect, const char *standard) {
    const char *const *name = dialect->frontend->standards;
    while (name != NULL && *name != NULL && strcmp(*name, standard) != 0) {
        name++;
    }
    return name != NULL && *name != NULL;
}

static void complain_of_dialect(const Arguments *arguments, const char *name, const char *path) {
    Buffer known = {0};
    for (const Dialect *const *dialect = dialects; *dialect != NULL; dialect++) {
        buffer_format(&known, "%s%s (%s)", dialect == dialects ? "" : ", ", (*dialect)->name,
                      (*dialect)->extension);
    }
    if (name != NULL) {
        usage_error(arguments, "there is no dialect '%s'; the dialects are %s", name,
                    buffer_string(&known));
    } else if (path != NULL) {
        usage_error(arguments, "the extension of '%s' names no dialect; choose one with -d: %s",
                    path, buffer_string(&known));
    } else {
        usage_error(arguments, "choose a dialect with -d: %s", buffer_string(&known));
    }
    buffer_free(&known);
}

bool dialect_accepts_standard(const Arguments *arguments, const Dialect *dialect) {
    const char *standard = arguments_value(arguments, "std");
    if (standard == NULL || dialect_has_standard(dialect, standard)) {
        return true;
    }
    Buffer known = {0};
    for (const char *const *name = dialect->frontend->standards; name != NULL && *name != NULL;
         name++) {
        buffer_format(&known, "%s%s", known.length == 0 ? "its levels are " : ", ", *name);
    }
    usage_error(arguments, "%s has no level '%s'; %s", dialect->title, standard,
                known.length != 0 ? buffer_string(&known) : "it has only one");
    buffer_free(&known);
    return false;
}

const Dialect *dialect_choose(const Arguments *arguments, const char *path) {
    const char *name = arguments_value(arguments, "dialect");
    const Dialect *dialect = name != NULL   ? dialect_named(name)
                             : path != NULL ? dialect_of_file(path)
                                            : NULL;
    if (dialect == NULL) {
        complain_of_dialect(arguments, name, path);
        return NULL;
    }
    return dialect_accepts_standard(arguments, dialect) ? dialect : NULL;
}
