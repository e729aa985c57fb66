/* Routines: where their files are, and their text. %NAME is in _NAME.m or %NAME.m. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/process/internal.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void mumps_add_routine_folder(Mumps *mumps, Text folder) {
    Buffer name = {0};
    buffer_append(&name, folder.length == 0 ? TEXT(".") : folder);
    buffer_string(&name);
    VECTOR_PUSH(&mumps->process->folders, name.bytes);
}

bool routines_is_name(Text name) {
    for (size_t index = 0; index < name.length; index++) {
        const unsigned char letter = (unsigned char)name.bytes[index];
        if (index == 0 ? !isalpha(letter) && letter != '%' : !isalnum(letter)) {
            return false;
        }
    }
    return name.length != 0;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool find_in(const char *folder, Text name, Buffer *path) {
    const size_t start = path->length;
    const bool is_here = strcmp(folder, ".") == 0;
    const char firsts[] = {(char)(name.bytes[0] == '%' ? '_' : name.bytes[0]), '%'};
    for (size_t first = 0; first <= (name.bytes[0] == '%'); first++) {
        for (const char *extension = "mM"; *extension != '\0'; extension++) {
            buffer_format(path, "%s%s%c%.*s.%c", is_here ? "" : folder,
                          is_here || folder[strlen(folder) - 1] == '/' ? "" : "/", firsts[first],
                          (int)name.length - 1, name.bytes + 1, *extension);
            if (is_file(buffer_string(path) + start)) {
                return true;
            }
            path->length = start;
        }
    }
    return false;
}

bool mumps_find_routine(const Mumps *mumps, Text name, Buffer *path) {
    const MumpsProcess *process = mumps->process;
    for (size_t index = 0; routines_is_name(name) && index < process->folders.count; index++) {
        if (find_in(process->folders.items[index], name, path)) {
            return true;
        }
    }
    return false;
}

void routines_each(Vm *vm, void (*visit)(void *context, Text name), void *context) {
    const MumpsProcess *process = process_of(vm);
    for (size_t index = 0; index < process->folders.count; index++) {
        DIR *folder = opendir(process->folders.items[index]);
        for (struct dirent *file; folder != NULL && (file = readdir(folder)) != NULL;) {
            const size_t length = strlen(file->d_name);
            file->d_name[0] = (char)(file->d_name[0] == '_' ? '%' : file->d_name[0]);
            if (length > 2 && keyword_is(text_from(file->d_name + length - 2), ".M") &&
                routines_is_name((Text){file->d_name, length - 2})) {
                visit(context, (Text){file->d_name, length - 2});
            }
        }
        if (folder != NULL) {
            closedir(folder);
        }
    }
}

void routines_anchor_folders(Vm *vm) {
    MumpsProcess *process = process_of(vm);
    for (size_t index = 0; index < process->folders.count; index++) {
        Path real;
        if (realpath(process->folders.items[index], real.name) != NULL) {
            memory_free(process->folders.items[index]);
            process->folders.items[index] = memory_copy_string(real.name);
        }
    }
}

void routines_append_folders(const Vm *vm, Buffer *out) {
    const MumpsProcess *process = process_of(vm);
    for (size_t index = 0; index < process->folders.count; index++) {
        buffer_format(out, "%s%s", index == 0 ? "" : " ", process->folders.items[index]);
    }
}

/* GT.M's form, in which `objects(sources sources)` adds only the sources. */
void routines_set_folders(Vm *vm, Text list) {
    MumpsProcess *process = process_of(vm);
    Path expanded;
    path_from_text(vm, &expanded, list);
    while (process->folders.count != 0) {
        memory_free(process->folders.items[--process->folders.count]);
    }
    for (const char *word = expanded.name; *word != '\0';) {
        const size_t length = strcspn(word, " ()*");
        if (length != 0 && word[length + (word[length] == '*')] != '(') {
            mumps_add_routine_folder(mumps_state(vm), (Text){word, length});
        }
        word += length == 0 ? 1 : length;
    }
    if (process->folders.count == 0) {
        mumps_add_routine_folder(mumps_state(vm), TEXT("."));
    }
}

const Entry *routines_find_entry(Vm *vm, Value *const *in, size_t count) {
    const Value *offset = optional(in, count, 1);
    const Value lines = value_integer(offset == NULL ? 0 : mumps_integer(vm, offset));
    return vm_find_entry(vm, optional(in, count, 0), offset == NULL ? NULL : &lines,
                         optional(in, count, 2));
}

/* Each tab between the label and the body is given as a space. */
static void append_source_line(Buffer *out, Text line) {
    size_t index = out->length;
    buffer_append(out, line);
    while (index < out->length && strchr(" \t;", out->bytes[index]) == NULL) {
        index++;
    }
    for (; index < out->length && (out->bytes[index] == ' ' || out->bytes[index] == '\t');
         index++) {
        out->bytes[index] = ' ';
    }
}

void routines_append_line(Buffer *out, Place place) {
    append_source_line(out, source_line(place.unit->source, place.line));
}

static Unit *named_routine(Vm *vm, const Value *routine) {
    NumberText space;
    return routine == NULL ? vm->frame->routine : vm_find_module(vm, mumps_text(routine, &space));
}

/* 0 for +0, and -1 if there is no such label. It may be past the end. */
static int64_t line_number(Vm *vm, const Unit *unit, const Value *label, const Value *offset) {
    const int64_t lines = offset == NULL ? label == NULL : mumps_integer(vm, offset);
    if (lines < 0 && !mumps_state(vm)->settings.gtm) {
        vm_raise(vm, label == NULL ? "M5" : "M12", "a line's offset cannot be negative");
    }
    if (label == NULL || unit == NULL) {
        return unit == NULL ? -1 : lines;
    }
    NumberText space;
    const Entry *entry = unit_find_entry(unit, mumps_text(label, &space));
    return entry == NULL || entry->line + lines < 1 ? -1 : entry->line + lines;
}

NATIVE(routine_text) {
    const Unit *unit = named_routine(vm, optional(in, count, 2));
    const int64_t line = line_number(vm, unit, optional(in, count, 0), optional(in, count, 1));
    if (line < 0 || line > unit->source->line_count) {
        return string_empty();
    }
    if (line == 0) {
        return string_from_text(unit->name);
    }
    const Text text = source_line(unit->source, (uint32_t)line);
    vm_check_length(vm, text.length);
    /* An empty line is a line all the same, and must not look like the end of the routine. */
    Buffer *result = vm_scratch(vm);
    append_source_line(result, text.length == 0 ? TEXT(" ") : text);
    return string_from_text(buffer_text(result));
}

NATIVE(routine_print) {
    const Unit *unit = named_routine(vm, optional(in, count, 2));
    if (unit == NULL) {
        vm_fault(vm, FAULT_NO_MODULE, "there is no such routine to print");
    }
    const bool has_first = optional(in, count, 0) != NULL || optional(in, count, 1) != NULL;
    const bool has_last = optional(in, count, 3) != NULL || optional(in, count, 4) != NULL;
    const int64_t first = line_number(vm, unit, optional(in, count, 0), optional(in, count, 1));
    int64_t last = has_first ? first : unit->source->line_count;
    if (has_last) {
        last = line_number(vm, unit, optional(in, count, 3), optional(in, count, 4));
    }
    if (first < 0 || last < 0) {
        vm_raise(vm, "ZPRTLABNOTFND", "ZPRINT names a label that %.*s does not have",
                 TEXT_ARGUMENTS(unit->name));
    }
    for (int64_t line = first == 0 ? 1 : first; line <= last && line <= unit->source->line_count;
         line++) {
        devices_write_line(vm, source_line(unit->source, (uint32_t)line));
    }
    return value_undefined();
}

/* The file that ZLINK or ZCOMPILE means: a routine on the search path, or a path. */
static void find_source(Vm *vm, Text name, Path *path) {
    const Text extension = text_slice(name, name.length > 2 ? name.length - 2 : 0, name.length);
    if (keyword_is(extension, ".M") || keyword_is(extension, ".O")) {
        name.length -= extension.length;
    }
    Buffer *file = vm_scratch(vm);
    path_from_text(vm, path, name);
    if (strchr(path->name, '/') != NULL) {
        buffer_format(file, "%s.m", path->name);
        path_for_access(vm, path, buffer_text(file));
        return;
    }
    path->name[0] = (char)(path->name[0] == '_' ? '%' : path->name[0]);
    if (!mumps_find_routine(mumps_state(vm), text_from(path->name), file)) {
        vm_fault(vm, FAULT_NO_MODULE, "there is no routine named '%s'", path->name);
    }
    path_from_text(vm, path, buffer_text(file));
}

NATIVE(routine_link) {
    MumpsProcess *process = process_of(vm);
    Value *source = &process->settings[SETTING_ZSOURCE];
    if (optional(in, count, 0) != NULL) {
        value_replace(source, mumps_to_string(in[0]));
    }
    Path path;
    find_source(vm, string_text(source), &path);
    devices_flush(vm);
    process->start.link_file(process->start.context, path.name);
    return value_undefined();
}

NATIVE(routine_compile) {
    NumberText space;
    Text name = mumps_text(in[0], &space);
    /* Qualifiers such as -nowarning come first. */
    for (const char *gap;
         keyword_begins(name, "-") && (gap = memchr(name.bytes, ' ', name.length));) {
        name = text_slice(name, (size_t)(gap - name.bytes) + 1, name.length);
    }
    Path path;
    path_for_access(vm, &path, name);
    if (!is_file(path.name)) {
        find_source(vm, name, &path);
    }
    if (access(path.name, R_OK) != 0) {
        system_raise(vm, errno, "read", text_from(path.name));
    }
    return value_undefined();
}
