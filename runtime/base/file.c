#include "runtime/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 16 * 1024
};

/* Any process that shares a standard stream can make it non-blocking. After a failure for that
 * reason alone, this waits until it is worth trying again. */
static bool has_become_ready(int descriptor, short event) {
    return errno == EAGAIN && poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1) > 0;
}

ssize_t file_read_some(int descriptor, char *space, size_t size) {
    ssize_t count = 0;
    do {
        count = read(descriptor, space, size);
    } while (count < 0 && has_become_ready(descriptor, POLLIN));
    return count;
}

bool file_read_all(int descriptor, Buffer *contents) {
    while (contents->length <= INT32_MAX) {
        char *space = buffer_reserve(contents, READ_SIZE);
        const ssize_t count =
            file_read_some(descriptor, space, contents->capacity - contents->length - 1);
        if (count > 0) {
            contents->length += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return count == 0;
        }
    }
    errno = EFBIG;
    return false;
}

/* Closes the descriptor, keeping the first failure's errno. */
static bool close_after(int descriptor, bool succeeded) {
    const int error = errno;
    const bool closed = close(descriptor) == 0;
    if (!succeeded) {
        errno = error;
    }
    return succeeded && closed;
}

bool file_read(const char *path, Buffer *contents) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, file_read_all(descriptor, contents));
}

bool file_write_all(int descriptor, Text contents) {
    while (contents.length != 0) {
        const ssize_t count = write(descriptor, contents.bytes, contents.length);
        if (count >= 0) {
            contents = text_slice(contents, (size_t)count, contents.length);
        } else if (!has_become_ready(descriptor, POLLOUT) && errno != EINTR) {
            return false;
        }
    }
    return true;
}

static bool join(char path[static PATH_MAX], const char *folder, const char *name) {
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name) <
           PATH_MAX;
}

/* Links that lead round in a circle give ELOOP, so this follows only a chain that ends. */
bool file_resolve(const char *path, char resolved[static PATH_MAX]) {
    if (realpath(path, resolved) != NULL) {
        return true;
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    if (errno != ENOENT || *name == '\0') {
        return false;
    }
    char given[PATH_MAX];
    char folder[PATH_MAX];
    snprintf(given, sizeof given, "%.*s.", (int)(name - path), path);
    if (realpath(given, folder) == NULL) {
        return false;
    }
    char target[PATH_MAX] = "";
    if (readlink(path, target, sizeof target - 1) < 0) {
        return join(resolved, folder, name);
    }
    return target[0] == '/' ? file_resolve(target, resolved)
                            : join(given, folder, target) && file_resolve(given, resolved);
}

static mode_t default_permissions(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool replace_through(char *draft, const char *path, mode_t permissions, Text contents) {
    const int descriptor = mkostemp(draft, O_CLOEXEC);
    if (descriptor < 0) {
        return false;
    }
    const bool written = fchmod(descriptor, permissions) == 0 &&
                         file_write_all(descriptor, contents) && fsync(descriptor) == 0;
    if (close_after(descriptor, written) && rename(draft, path) == 0) {
        return true;
    }
    const int error = errno;
    unlink(draft);
    errno = error;
    return false;
}

bool file_replace(const char *path, Text contents) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        /* A device or a pipe, such as /dev/stdout, must be written and not replaced. */
        const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return descriptor >= 0 && close_after(descriptor, file_write_all(descriptor, contents));
    }
    char resolved[PATH_MAX];
    if (file_resolve(path, resolved)) {
        path = resolved;
    }
    char draft[PATH_MAX + sizeof ".XXXXXX"];
    if (snprintf(draft, sizeof draft, "%s.XXXXXX", path) >= (int)sizeof draft) {
        errno = ENAMETOOLONG;
        return false;
    }
    const mode_t permissions = exists ? status.st_mode & 07777 : default_permissions();
    return replace_through(draft, path, permissions, contents);
}
