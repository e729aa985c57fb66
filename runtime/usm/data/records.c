/* The operations on records, and the procedures that work on whole files. */
#include "runtime/usm/data/data_file.h"

#include <errno.h>

NATIVE(usm_record_file) {
    return value_copy(value_is_string(in[0]) ? in[0] : in[1]);
}

NATIVE(usm_record_count) {
    return value_integer((int64_t)data_open(vm, string_text(in[0]))->records.count);
}

NATIVE(usm_record_get) {
    const size_t number = usm_as_index(vm, in[1], "record's number");
    if (number == 0) {
        return usm_record_count(vm, in, 1);
    }
    const DataFile *file = data_open(vm, string_text(in[0]));
    return number > file->records.count ? string_empty()
                                        : value_copy(&file->records.items[number - 1]);
}

static void check_record_count(Vm *vm, size_t records) {
    if (records > USM_LIMIT_RECORDS) {
        usm_raise(vm, USM_FILE_ERROR, "a file cannot have more than %d records", USM_LIMIT_RECORDS);
    }
}

NATIVE(usm_record_resize) {
    const size_t records = usm_as_index(vm, in[1], "count of records");
    check_record_count(vm, records);
    if (records == 0) {
        /* The backup must hold the latest records. */
        data_save(vm);
    }
    DataFile *file = data_begin_change(vm, string_text(in[0]));
    if (records != file->records.count) {
        data_resize(file, records);
        data_end_change(vm, file);
    }
    return value_undefined();
}

Native usm_string;

NATIVE(usm_record_put) {
    const size_t number = usm_as_index(vm, in[1], "record's number");
    if (number == 0) {
        return usm_record_resize(vm, (Value *[]){in[0], in[2]}, 2);
    }
    check_record_count(vm, number);
    const Text record = USM_TEXT(in[2]);
    if (memchr(record.bytes, '\r', record.length) || memchr(record.bytes, '\n', record.length)) {
        usm_raise(vm, USM_BAD_VALUE,
                  "a record cannot hold a line end, which would renumber those after it");
    }
    DataFile *file = data_begin_change(vm, string_text(in[0]));
    const bool extends = number > file->records.count;
    const size_t replaced = extends ? 0 : string_text(&file->records.items[number - 1]).length;
    if (file->size - replaced + record.length > USM_LIMIT_FILE_SIZE) {
        usm_raise(vm, USM_FILE_ERROR, "a file cannot be larger than %d bytes", USM_LIMIT_FILE_SIZE);
    }
    if (extends) {
        data_resize(file, number);
    }
    data_set(file, number - 1, usm_string(vm, &in[2], 1));
    data_end_change(vm, file);
    return value_undefined();
}

static bool field_contains(Text record, size_t number, Text phrase) {
    const Text field = usm_field(record, number);
    return memmem(field.bytes, field.length, phrase.bytes, phrase.length) != NULL;
}

NATIVE(usm_select) {
    const size_t first = usm_as_index(vm, in[2], "field's number");
    const size_t second = usm_as_index(vm, in[4], "field's number");
    const DataFile *source = data_open_existing(vm, USM_TEXT(in[0]));
    Buffer *matches = vm_scratch(vm);
    int64_t found = 0;
    for (size_t index = 0; index < source->records.count; index++) {
        const Text record = string_text(&source->records.items[index]);
        if (record.length != 0 && field_contains(record, first, USM_TEXT(in[1])) &&
            field_contains(record, second, USM_TEXT(in[3]))) {
            buffer_append_string(matches, found++ == 0 ? "" : "\r");
            buffer_append(matches, record);
        }
    }
    if (encoding_detect(buffer_text(matches)) != ENCODING_UTF8) {
        encoding_encode(matches, ENCODING_UTF8_MARKED);
    }
    data_replace(vm, USM_TEXT(in[5]), buffer_text(matches));
    return value_integer(found);
}

static void locate_on_pc(Vm *vm, Text name, Place *place) {
    const char *folder = usm_state(vm)->settings.pc_folder;
    if (folder == NULL) {
        usm_raise(vm, USM_FILE_NOT_FOUND, "no PC is connected; name its folder with --pc DIR");
    }
    folder_locate(vm, folder, name, place);
}

NATIVE(usm_download) {
    const Text name = USM_TEXT(in[0]);
    Place source;
    locate_on_pc(vm, name, &source);
    data_replace(vm, name, buffer_text(folder_read(vm, &source)));
    return value_undefined();
}

NATIVE(usm_upload) {
    const Text name = USM_TEXT(in[0]);
    Place source;
    Place target;
    data_save(vm);
    locate_on_pc(vm, name, &target);
    folder_locate(vm, usm_state(vm)->settings.data_folder, name, &source);
    if (!folder_write(&target, buffer_text(folder_read(vm, &source)), false)) {
        usm_raise(vm, USM_FILE_ERROR, "cannot upload to %s: %s; it is as it was", target.path,
                  strerror(errno));
    }
    return value_undefined();
}
