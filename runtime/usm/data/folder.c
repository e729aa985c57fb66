#include "runtime/usm/data/folder.h"

#include "runtime/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    /* Leaves room, within the 255 bytes that file systems allow, for a draft of the backup. */
    LONGEST_NAME = 200
};

static bool is_plain_name(Text name) {
    for (size_t at = 0; at < name.length; at++) {
        if ((unsigned char)name.bytes[at] < ' ' || strchr("/\\", name.bytes[at]) != NULL) {
            return false;
        }
    }
    return name.length != 0 && name.length <= LONGEST_NAME && !text_is(name, ".") &&
           !text_is(name, "..");
}

static bool leads_inside(const char *path, const char *folder) {
    char target[PATH_MAX];
    char root[PATH_MAX];
    if (realpath(path, target) == NULL || realpath(folder, root) == NULL) {
        return false;
    }
    const size_t length = strlen(root);
    return strncmp(target, root, length) == 0 && (target[length] == '/' || length == 1);
}

void folder_locate(Vm *vm, const char *folder, Text name, Place *place) {
    if (!is_plain_name(name) || snprintf(place->path, sizeof place->path, "%s/%.*s", folder,
                                         TEXT_ARGUMENTS(name)) >= (int)sizeof place->path) {
        Buffer *quoted = vm_scratch(vm);
        buffer_append_quoted(quoted, name.length > LONGEST_NAME ? text_slice(name, 0, 40) : name);
        usm_raise(vm, USM_FILE_NOT_FOUND,
                  "%s is not a file's name: expected 1 to %d bytes, and no path outside the folder",
                  buffer_string(quoted), LONGEST_NAME);
    }
    place->exists = lstat(place->path, &place->status) == 0;
    if (!place->exists) {
        if (errno != ENOENT) {
            usm_raise(vm, USM_FILE_ERROR, "cannot reach %s: %s", place->path, strerror(errno));
        }
        return;
    }
    if (S_ISLNK(place->status.st_mode) &&
        (!leads_inside(place->path, folder) || stat(place->path, &place->status) != 0)) {
        usm_raise(vm, USM_FILE_ERROR, "%s is a link that leads outside its folder, or nowhere",
                  place->path);
    }
    if (!S_ISREG(place->status.st_mode)) {
        usm_raise(vm, USM_FILE_ERROR, "%s is not an ordinary file", place->path);
    }
}

Buffer *folder_read(Vm *vm, const Place *place) {
    if (!place->exists) {
        usm_raise(vm, USM_FILE_NOT_FOUND, "there is no file %s", place->path);
    }
    if (place->status.st_size > USM_LIMIT_FILE_SIZE) {
        usm_raise(vm, USM_FILE_ERROR, "%s is larger than %d bytes", place->path,
                  USM_LIMIT_FILE_SIZE);
    }
    Buffer *contents = vm_scratch(vm);
    if (!file_read(place->path, contents)) {
        usm_raise(vm, USM_FILE_ERROR, "cannot read %s: %s", place->path, strerror(errno));
    }
    return contents;
}

static bool copy_file(const char *from, const char *to) {
    Buffer contents = {0};
    const bool copied = file_read(from, &contents) && file_replace(to, buffer_text(&contents));
    buffer_free(&contents);
    return copied;
}

/* A file is only ever replaced, never written over, so a second name for it is a backup that takes
 * no room. Some file systems have no such names. */
static bool back_up(const char *path) {
    char backup[PATH_MAX + 32];
    char draft[PATH_MAX + 32];
    snprintf(backup, sizeof backup, "%s.bak", path);
    snprintf(draft, sizeof draft, "%s.bak.%ld", path, (long)getpid());
    unlink(draft);
    const bool done = (linkat(AT_FDCWD, path, AT_FDCWD, draft, AT_SYMLINK_FOLLOW) == 0 ||
                       copy_file(path, draft)) &&
                      rename(draft, backup) == 0;
    const int error = errno;
    unlink(draft);
    errno = error;
    return done;
}

bool folder_write(const Place *place, Text contents, bool keep_backup) {
    if (place->exists &&
        (access(place->path, W_OK) != 0 || (keep_backup && !back_up(place->path)))) {
        return false;
    }
    return file_replace(place->path, contents);
}

bool folder_delete(const Place *place) {
    return !place->exists ||
           (access(place->path, W_OK) == 0 && back_up(place->path) && unlink(place->path) == 0);
}
