#include "runtime/usm/data/data_file.h"

#include <errno.h>

enum {
    SAVE_DELAY_MILLISECONDS = 250,
    /* How long a file in memory is trusted before the disk is consulted again. */
    TRUST_MILLISECONDS = 10,
    MOST_LOADED_FILES = 32,
    END_MARK = 0x1A
};

struct DataFolder {
    Table files;
    VECTOR(DataFile *) loaded;
    DataFile *unsaved;
    size_t output_before_unsaved; /* how much of the pending output is older than those changes */
    Buffer image;                 /* of a file being written */
    Arena arena;
};

DataFolder *data_folder_new(void) {
    return memory_allocate_zeroed(1, sizeof(DataFolder));
}

void data_resize(DataFile *file, size_t count) {
    while (file->records.count > count) {
        data_set(file, file->records.count - 1, string_empty());
        file->records.count--;
    }
    while (file->records.count < count) {
        VECTOR_PUSH(&file->records, string_empty());
    }
}

void data_set(DataFile *file, size_t index, Value record) {
    Value *slot = &file->records.items[index];
    file->size += string_text(&record).length - string_text(slot).length;
    value_replace(slot, record);
}

static void unload(DataFile *file) {
    data_resize(file, 0);
    VECTOR_FREE(&file->records);
    file->loaded = false;
}

static void unload_saved_files(DataFolder *folder) {
    while (folder->loaded.count != 0) {
        DataFile *file = folder->loaded.items[--folder->loaded.count];
        if (file != folder->unsaved) {
            unload(file);
        }
    }
    if (folder->unsaved != NULL) {
        VECTOR_PUSH(&folder->loaded, folder->unsaved);
    }
}

void data_folder_free(DataFolder *folder) {
    folder->unsaved = NULL;
    unload_saved_files(folder);
    VECTOR_FREE(&folder->loaded);
    table_free(&folder->files);
    buffer_free(&folder->image);
    arena_free(&folder->arena);
    memory_free(folder);
}

static const char *separator_at(Text text, size_t at) {
    if (text.bytes[at] == '\n') {
        return "\n";
    }
    return at + 1 < text.length && text.bytes[at + 1] == '\n' ? "\r\n" : "\r";
}

/* NULL, or why the text cannot be a data file. */
static const char *split_records(DataFile *file, Text text) {
    for (size_t start = 0;;) {
        size_t end = start;
        while (end < text.length && text.bytes[end] != '\r' && text.bytes[end] != '\n') {
            end++;
        }
        const Text record = text_slice(text, start, end);
        if (record.length > LIMIT_STRING_LENGTH || file->records.count == USM_LIMIT_RECORDS) {
            return "it has too many records, or one that is longer than a string can be";
        }
        if (memchr(record.bytes, '\0', record.length) != NULL) {
            return "it holds the byte 0, so it is not a file of records";
        }
        VECTOR_PUSH(&file->records, string_from_text(record));
        file->size += record.length;
        if (end == text.length) {
            return NULL;
        }
        const char *separator = separator_at(text, end);
        file->separator = start == 0 ? separator : file->separator;
        start = end + strlen(separator);
    }
}

static void read_records(Vm *vm, DataFile *file, const Place *place) {
    Buffer *contents = folder_read(vm, place);
    file->encoding = encoding_detect(buffer_text(contents));
    const char *problem = encoding_decode(contents, file->encoding);
    if (problem == NULL) {
        file->has_end_mark =
            contents->length != 0 && contents->bytes[contents->length - 1] == END_MARK;
        contents->length -= file->has_end_mark;
        problem = split_records(file, buffer_text(contents));
    }
    if (problem != NULL) {
        unload(file);
        usm_raise(vm, USM_FILE_ERROR, "cannot read %s: %s", place->path, problem);
    }
    file->status = place->status;
}

static bool is_current(const DataFile *file, const Place *place) {
    if (!file->loaded || !place->exists) {
        return file->loaded && file->records.count == 0;
    }
    const struct stat *old = &file->status;
    const struct stat *now = &place->status;
    return file->records.count != 0 && old->st_ino == now->st_ino && old->st_size == now->st_size &&
           old->st_mtim.tv_sec == now->st_mtim.tv_sec &&
           old->st_mtim.tv_nsec == now->st_mtim.tv_nsec;
}

static void refresh(Vm *vm, DataFile *file) {
    DataFolder *folder = usm_state(vm)->data;
    Place place;
    folder_locate(vm, usm_state(vm)->settings.data_folder, file->name, &place);
    if (is_current(file, &place)) {
        return;
    }
    if (folder->loaded.count >= MOST_LOADED_FILES) {
        unload_saved_files(folder);
    }
    unload(file);
    *file =
        (DataFile){.name = file->name, .changed_in_run = file->changed_in_run, .separator = "\r"};
    if (place.exists) {
        read_records(vm, file, &place);
    }
    file->loaded = true;
    VECTOR_PUSH(&folder->loaded, file);
}

static DataFile *find_file(DataFolder *folder, Text name) {
    DataFile *file = table_get(&folder->files, name);
    if (file == NULL) {
        file = ARENA_NEW(&folder->arena, DataFile);
        file->name = arena_copy(&folder->arena, name);
        table_put(&folder->files, file->name, file);
    }
    return file;
}

DataFile *data_open(Vm *vm, Text name) {
    DataFolder *folder = usm_state(vm)->data;
    DataFile *file = find_file(folder, name);
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    const int64_t now = (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
    if (file != folder->unsaved &&
        (!file->loaded || now - file->checked_at >= TRUST_MILLISECONDS)) {
        refresh(vm, file);
        file->checked_at = now;
    }
    return file;
}

DataFile *data_open_existing(Vm *vm, Text name) {
    DataFile *file = data_open(vm, name);
    if (file->records.count == 0) {
        usm_raise(vm, USM_FILE_NOT_FOUND, "there is no file %s/%s",
                  usm_state(vm)->settings.data_folder, file->name.bytes);
    }
    return file;
}

/* What is written must read back as the same records. So bytes that would be taken for another
 * encoding get a byte-order mark, and a last byte that would be taken for the end mark gets one. */
static const char *make_image(const DataFile *file, Buffer *image) {
    image->length = 0;
    for (size_t index = 0; index < file->records.count; index++) {
        buffer_append_string(image, index == 0 ? "" : file->separator);
        buffer_append(image, string_text(&file->records.items[index]));
    }
    if (file->has_end_mark || (image->length != 0 && image->bytes[image->length - 1] == END_MARK)) {
        buffer_append_byte(image, END_MARK);
    }
    const bool needs_mark =
        file->encoding == ENCODING_UTF8 && encoding_detect(buffer_text(image)) != ENCODING_UTF8;
    const char *problem =
        encoding_encode(image, needs_mark ? ENCODING_UTF8_MARKED : file->encoding);
    return image->length > USM_LIMIT_FILE_SIZE ? "it would be too large to read again" : problem;
}

static _Noreturn void fail_to_write(Vm *vm, const Place *place, const char *problem) {
    usm_raise(vm, USM_FILE_ERROR, "cannot change %s: %s; it is as it was last saved", place->path,
              problem);
}

void data_save(Vm *vm) {
    DataFolder *folder = usm_state(vm)->data;
    DataFile *file = folder->unsaved;
    if (file == NULL) {
        return;
    }
    usm_poll_after(0);
    /* Until this has succeeded, the records in memory are void, and so is the output that came
     * after them, which may say that they were saved. */
    Buffer *output = &vm_output(vm)->pending;
    const size_t output_length = output->length;
    output->length = folder->output_before_unsaved;
    folder->unsaved = NULL;
    file->loaded = false;

    Place place;
    folder_locate(vm, usm_state(vm)->settings.data_folder, file->name, &place);
    const char *problem = make_image(file, &folder->image);
    if (problem != NULL) {
        fail_to_write(vm, &place, problem);
    }
    if (file->records.count == 0
            ? !folder_delete(&place)
            : !folder_write(&place, buffer_text(&folder->image), !file->changed_in_run)) {
        fail_to_write(vm, &place, strerror(errno));
    }
    file->changed_in_run = true;
    file->loaded = stat(place.path, &file->status) == 0;
    output->length = output_length;
}

DataFile *data_begin_change(Vm *vm, Text name) {
    DataFolder *folder = usm_state(vm)->data;
    DataFile *file = find_file(folder, name);
    if (file != folder->unsaved) {
        data_save(vm);
        refresh(vm, file);
    }
    return file;
}

void data_end_change(Vm *vm, DataFile *file) {
    DataFolder *folder = usm_state(vm)->data;
    if (folder->unsaved != file) {
        folder->unsaved = file;
        folder->output_before_unsaved = vm_output(vm)->pending.length;
        usm_poll_after(SAVE_DELAY_MILLISECONDS);
    }
    /* A first change is likeliest to fail, and saving it now puts the error on its own line. */
    if (!file->changed_in_run || file->records.count == 0) {
        data_save(vm);
    }
}

void data_replace(Vm *vm, Text name, Text contents) {
    data_save(vm);
    Place place;
    folder_locate(vm, usm_state(vm)->settings.data_folder, name, &place);
    DataFile *file = find_file(usm_state(vm)->data, name);
    if (!folder_write(&place, contents, !file->changed_in_run)) {
        fail_to_write(vm, &place, strerror(errno));
    }
    file->changed_in_run = true;
    unload(file);
}
