/* Sequential files, FIFOs and the null device. A file has one position for reading and writing. */
#include "runtime/mumps/devices/device.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct File {
    Device device;
    Channel channel;
    Value path;     /* absolute, so that it outlasts SET $ZDIRECTORY */
    int descriptor; /* valid once the device has its channel */
    dev_t disk;
    ino_t node;
    bool is_regular;
    bool cuts; /* TRUNCATE: a WRITE discards the rest of the file */
} File;

static void seek(Vm *vm, File *file, off_t offset, int whence) {
    io_flush(vm, &file->device);
    if (whence == SEEK_CUR) {
        offset -= (off_t)channel_unread(&file->channel).length;
    }
    if (file->is_regular) {
        if (lseek(file->descriptor, offset, whence) < 0) {
            lseek(file->descriptor, 0, SEEK_SET);
        }
        file->channel.taken = file->channel.received.length = 0;
    }
    file->device.writing = false;
    file->device.status.at_end = false;
}

static void cut_if_asked(Vm *vm, File *file) {
    seek(vm, file, 0, SEEK_CUR);
    if (file->cuts && file->is_regular) {
        system_commit(vm);
        if (ftruncate(file->descriptor, lseek(file->descriptor, 0, SEEK_CUR)) != 0) {
            io_raise_system(vm, &file->device, errno, "truncate");
        }
    }
}

static void begin_writing(Vm *vm, Device *device) {
    cut_if_asked(vm, (File *)device);
    device->status.at_end = true;
}

/* A byte-order mark is no part of a UTF-8 file's text. */
static void skip_byte_order_mark(Device *device) {
    const File *file = (const File *)device;
    const Text mark = TEXT("\xEF\xBB\xBF");
    char start[3];
    if (io_is_utf8(device) && file->is_regular && file->channel.received.length == 0 &&
        lseek(file->descriptor, 0, SEEK_CUR) == 0 &&
        pread(file->descriptor, start, sizeof start, 0) == sizeof start &&
        text_equal((Text){start, sizeof start}, mark)) {
        lseek(file->descriptor, sizeof start, SEEK_SET);
    }
}

static void use_file(Vm *vm, Device *device, const Parameters *parameters) {
    File *file = (File *)device;
    parameters_switch(parameters, PARAMETER_FOLLOW, &device->follows);
    if (parameters_have(parameters, PARAMETER_REWIND)) {
        if (device->writing && device->status.x != 0) {
            io_new_line(vm, device);
        }
        seek(vm, file, 0, SEEK_SET);
        device->status.x = device->status.y = 0;
    }
    if (parameters_have(parameters, PARAMETER_SEEK)) {
        NumberText space;
        const Text place = parameters_text(parameters, PARAMETER_SEEK, &space);
        const bool relative = keyword_begins(place, "+") || keyword_begins(place, "-");
        const int64_t units = mumps_integer(vm, parameters->of[PARAMETER_SEEK].value);
        int64_t offset = 0;
        if (__builtin_mul_overflow(units, device->fixed ? device->width : 1, &offset)) {
            io_raise_system(vm, device, EOVERFLOW, "seek in");
        }
        seek(vm, file, offset, relative ? SEEK_CUR : SEEK_SET);
        device->status.x = 0;
    }
    if (parameters->of[PARAMETER_FFLF].place != 0) {
        const bool ends_line = parameters_have(parameters, PARAMETER_FFLF);
        value_replace(&device->page_break, string_from_text(ends_line ? TEXT("\f\n") : TEXT("\f")));
    }
    parameters_switch(parameters, PARAMETER_TRUNCATE, &file->cuts);
    if (parameters_have(parameters, PARAMETER_TRUNCATE) && file->channel.output != NULL) {
        cut_if_asked(vm, file);
        device->status.at_end = device->is_open;
    }
    if (parameters_have(parameters, PARAMETER_FLUSH)) {
        io_flush(vm, device);
    }
}

/* OWNER="RW" and its like. */
static void set_permissions(Vm *vm, File *file, const Parameters *parameters) {
    static const struct {
        ParameterKind kind;
        unsigned shift;
    } classes[] = {{PARAMETER_OWNER, 6}, {PARAMETER_GROUP, 3}, {PARAMETER_WORLD, 0}};
    for (size_t index = 0; index < COUNT_OF(classes); index++) {
        struct stat status;
        if (!parameters_have(parameters, classes[index].kind) || !file->is_regular ||
            fstat(file->descriptor, &status) != 0) {
            continue;
        }
        NumberText space;
        const Text letters = parameters_text(parameters, classes[index].kind, &space);
        mode_t mode = status.st_mode & ACCESSPERMS & ~(7U << classes[index].shift);
        for (size_t at = 0; at < letters.length; at++) {
            const Text letter = text_slice(letters, at, at + 1);
            const unsigned bits =
                keyword_is(letter, "R") * 4 + keyword_is(letter, "W") * 2 + keyword_is(letter, "X");
            mode |= bits << classes[index].shift;
        }
        if (fchmod(file->descriptor, mode) != 0) {
            io_raise_system(vm, &file->device, errno, "set the permissions of");
        }
    }
}

/* Without blocking, so that a FIFO with nobody at its other end cannot hang the OPEN. */
static int open_descriptor(const char *path, const Parameters *parameters, int *access) {
    const int flags = O_CLOEXEC | O_NOCTTY | O_NONBLOCK;
    if (parameters_have(parameters, PARAMETER_FIFO) && mkfifo(path, DEFFILEMODE) != 0 &&
        errno != EEXIST) {
        return -1;
    }
    if (parameters_have(parameters, PARAMETER_READONLY)) {
        *access = O_RDONLY;
        return open(path, O_RDONLY | flags);
    }
    const bool is_new = parameters_have(parameters, PARAMETER_NEWVERSION);
    *access = parameters_have(parameters, PARAMETER_WRITEONLY) ? O_WRONLY : O_RDWR;
    int descriptor = open(path, *access | O_CREAT | flags, DEFFILEMODE);
    if (descriptor < 0 && (errno == EACCES || errno == EROFS) && *access == O_RDWR && !is_new &&
        !parameters_have(parameters, PARAMETER_APPEND)) {
        const int error = errno;
        *access = O_RDONLY;
        descriptor = open(path, O_RDONLY | flags);
        errno = error;
    }
    return descriptor;
}

static bool is_open_twice(const File *file) {
    const MumpsDevices *devices = file->device.devices;
    for (size_t index = 0; index < devices->all.count; index++) {
        const File *other = (const File *)devices->all.items[index];
        if (other->device.class == &file_class && other->disk == file->disk &&
            other->node == file->node) {
            return true;
        }
    }
    return false;
}

/* The standard gives a device one owner at a time. Here that binds those who may overwrite a
 * file, and not those who read or append; and in GT.M it binds nobody. */
static bool take_ownership(Vm *vm, File *file, bool appends, Deadline deadline) {
    if (!file->is_regular || file->channel.output == NULL || appends ||
        mumps_state(vm)->settings.gtm || is_open_twice(file)) {
        return true;
    }
    while (flock(file->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        if (!system_pause(vm, deadline)) {
            return false;
        }
    }
    return true;
}

static bool attach(Vm *vm, File *file, const Parameters *parameters, Deadline deadline) {
    Device *device = &file->device;
    Path path;
    path_for_access(vm, &path, string_text(&device->status.name));
    int access = O_RDWR;
    while ((file->descriptor = open_descriptor(path.name, parameters, &access)) < 0) {
        if (errno != ENXIO || !parameters_have(parameters, PARAMETER_FIFO)) {
            io_raise_system(vm, device, errno, "open");
        }
        if (!system_pause(vm, deadline)) {
            return false;
        }
    }
    device->channel = &file->channel;
    channel_open(&file->channel, device->devices, access == O_WRONLY ? -1 : file->descriptor,
                 access == O_RDONLY ? -1 : file->descriptor);
    struct stat status = {0};
    if (fstat(file->descriptor, &status) != 0 || S_ISDIR(status.st_mode)) {
        io_raise_system(vm, device, EISDIR, "open");
    }
    file->disk = status.st_dev;
    file->node = status.st_ino;
    file->is_regular = S_ISREG(status.st_mode);
    device->immediate = S_ISFIFO(status.st_mode);
    Path folder = {""};
    const bool is_relative = path.name[0] != '/' && getcwd(folder.name, sizeof folder.name) != NULL;
    file->path = string_from_text(text_from(folder.name));
    string_append(&file->path, is_relative ? TEXT("/") : TEXT(""));
    string_append(&file->path, text_from(path.name));
    return true;
}

/* A file that is empty already is left alone: ext4 writes out a truncated one when it is closed. */
static void make_empty(Vm *vm, File *file) {
    struct stat status;
    if (!file->is_regular || file->channel.output == NULL ||
        (fstat(file->descriptor, &status) == 0 && status.st_size == 0)) {
        return;
    }
    if (ftruncate(file->descriptor, 0) != 0) {
        io_raise_system(vm, &file->device, errno, "empty");
    }
}

static bool open_file(Vm *vm, Device *device, const Parameters *parameters, Deadline deadline) {
    File *file = (File *)device;
    if (device->is_open) {
        use_file(vm, device, parameters);
        return true;
    }
    if (!parameters_have(parameters, PARAMETER_READONLY)) {
        system_commit(vm);
    }
    const bool appends = parameters_have(parameters, PARAMETER_APPEND);
    if (!attach(vm, file, parameters, deadline) || !take_ownership(vm, file, appends, deadline)) {
        return false;
    }
    if (parameters_have(parameters, PARAMETER_NEWVERSION)) {
        make_empty(vm, file);
    }
    /* Jobs that append to one log must not overwrite each other. */
    fcntl(file->descriptor, F_SETFL, appends ? O_APPEND : 0);
    if (appends) {
        seek(vm, file, 0, SEEK_END);
    }
    value_replace(&device->page_break, string_from_text(TEXT("\f\n")));
    set_permissions(vm, file, parameters);
    use_file(vm, device, parameters);
    return true;
}

static bool close_file(Vm *vm, Device *device, const Parameters *parameters) {
    File *file = (File *)device;
    const bool replaces = parameters_have(parameters, PARAMETER_REPLACE);
    const bool deletes = parameters_have(parameters, PARAMETER_DELETE);
    set_permissions(vm, file, parameters);
    if (!deletes && !replaces && !parameters_have(parameters, PARAMETER_RENAME)) {
        return true;
    }
    Buffer *path = vm_scratch(vm);
    buffer_append(path, string_text(&file->path));
    struct stat status;
    if (fstat(file->descriptor, &status) == 0 && !file->is_regular && !S_ISFIFO(status.st_mode)) {
        return true; /* the null device stays */
    }
    system_commit(vm);
    if (deletes) {
        if (unlink(buffer_string(path)) != 0 && errno != ENOENT) {
            io_raise_system(vm, device, errno, "delete");
        }
        return true;
    }
    NumberText space;
    Path target;
    path_for_access(
        vm, &target,
        parameters_text(parameters, replaces ? PARAMETER_REPLACE : PARAMETER_RENAME, &space));
    if (!replaces && lstat(target.name, &status) == 0) {
        io_raise_system(vm, device, EEXIST, "rename");
    }
    if (rename(buffer_string(path), target.name) != 0) {
        io_raise_system(vm, device, errno, "rename");
    }
    return true;
}

static void release_file(Device *device) {
    File *file = (File *)device;
    if (device->channel != NULL) {
        channel_free(device->channel);
        close(file->descriptor);
    }
    value_release(file->path);
}

static void describe_file(const Device *device, Buffer *out) {
    buffer_append_string(out, device->channel->output == NULL ? "READONLY " : "");
}

static void file_position(const Device *device, Buffer *out) {
    const File *file = (const File *)device;
    if (!file->is_regular) {
        return;
    }
    const long long offset = lseek(file->descriptor, 0, SEEK_CUR) +
                             (off_t)file->channel.own_output.pending.length -
                             (off_t)channel_unread(&file->channel).length;
    if (device->fixed) {
        buffer_format(out, "%lld,%lld", offset / device->width, offset % device->width);
    } else {
        buffer_format(out, "%lld", offset);
    }
}

const DeviceClass file_class = {
    .name = "RMS",
    .size = sizeof(File),
    .open = open_file,
    .use = use_file,
    .close = close_file,
    .release = release_file,
    .begin_writing = begin_writing,
    .begin_reading = skip_byte_order_mark,
    .describe = describe_file,
    .position = file_position,
};
