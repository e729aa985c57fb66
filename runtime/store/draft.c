#include "runtime/store/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

int draft_open(Draft *draft, const char *target, mode_t permissions) {
    draft->target = target;
    if (snprintf(draft->path, sizeof draft->path, "%s.XXXXXX", target) >= (int)sizeof draft->path) {
        return ENAMETOOLONG;
    }
    draft->descriptor = mkostemp(draft->path, O_CLOEXEC);
    if (draft->descriptor < 0) {
        return errno;
    }
    return fchmod(draft->descriptor, permissions) == 0 ? 0 : draft_close(draft, errno, false);
}

void draft_reopen(Draft *draft) {
    close(draft->descriptor);
    draft->descriptor = open(draft->path, O_RDWR | O_CLOEXEC);
}

/* Not every file system can, and the file is in place either way. */
static void sync_folder(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

int draft_close(Draft *draft, int code, bool sync) {
    if (code == 0 &&
        ((sync && fsync(draft->descriptor) != 0) || rename(draft->path, draft->target) != 0)) {
        code = errno;
    }
    close(draft->descriptor);
    if (code != 0) {
        unlink(draft->path);
    } else if (sync) {
        sync_folder(dirname(draft->path));
    }
    return code;
}
