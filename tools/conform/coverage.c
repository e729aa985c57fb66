#include "tools/conform/coverage.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t rule_count(const Dialect *dialect) {
    return (size_t)dialect->frontend->grammar->rule_count;
}

static bool *map_record(const Dialect *dialect, const char *folder, bool creating) {
    Buffer path = {0};
    buffer_format(&path, "%s/%s.rules", folder, dialect->name);
    const int flags = O_RDWR | O_CLOEXEC | (creating ? O_CREAT | O_EXCL : 0);
    const int descriptor = open(buffer_string(&path), flags, 0600);
    buffer_free(&path);
    if (descriptor < 0) {
        return NULL;
    }
    const size_t size = rule_count(dialect);
    struct stat status;
    const bool sized = creating ? ftruncate(descriptor, (off_t)size) == 0
                                : fstat(descriptor, &status) == 0 && (size_t)status.st_size == size;
    void *record =
        sized ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0) : MAP_FAILED;
    close(descriptor);
    return record == MAP_FAILED ? NULL : record;
}

bool *coverage_create(const Dialect *dialect, const char *folder) {
    return map_record(dialect, folder, true);
}

bool *coverage_attach(const Dialect *dialect) {
    const char *folder = getenv(COVERAGE_VARIABLE);
    return folder == NULL ? NULL : map_record(dialect, folder, false);
}

void coverage_detach(const Dialect *dialect, bool *reduced_rules) {
    if (reduced_rules != NULL) {
        munmap(reduced_rules, rule_count(dialect));
    }
}

size_t coverage_describe(Buffer *out, const Dialect *dialect, const bool *reduced_rules) {
    const size_t total = rule_count(dialect);
    size_t missed = 0;
    for (size_t rule = 0; rule < total; rule++) {
        missed += !reduced_rules[rule];
    }
    buffer_format(out, "%s: %zu of %zu grammar rules reduced\n", dialect->name, total - missed,
                  total);
    for (size_t rule = 0; rule < total; rule++) {
        if (!reduced_rules[rule]) {
            buffer_format(out, "  never reduced: %s\n",
                          dialect->frontend->grammar->rule_names[rule]);
        }
    }
    return missed;
}
