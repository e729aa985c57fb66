#include "tools/check/baseline.h"

#include "runtime/base/encoding.h"
#include "runtime/base/file.h"
#include "tools/batch/files.h"
#include "tools/batch/print.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#define HEADING "# patois baseline 1"

/* Appends the absolute path of the folder that a file is in, and a slash. */
static bool append_folder(Buffer *out, const char *path) {
    Buffer folder = {0};
    buffer_format(&folder, "%.*s.", (int)(path_name(path) - path), path);
    char resolved[PATH_MAX];
    const bool found = realpath(buffer_string(&folder), resolved) != NULL;
    if (found) {
        buffer_format(out, "%s/", strcmp(resolved, "/") == 0 ? "" : resolved);
    }
    buffer_free(&folder);
    return found;
}

bool baseline_open(Baseline *baseline, const char *path) {
    *baseline = (Baseline){.path = path};
    if (!append_folder(&baseline->entry, path)) {
        command_error("cannot use the baseline %s: %s", path, strerror(errno));
        return false;
    }
    baseline->folder = arena_copy(&baseline->arena, buffer_text(&baseline->entry)).bytes;
    return true;
}

static void count_entries(Baseline *baseline, Text entries) {
    while (entries.length != 0) {
        const Text entry = take_line(&entries);
        size_t *count = table_get(&baseline->counts, entry);
        if (count == NULL) {
            count = ARENA_NEW(&baseline->arena, size_t);
            table_put(&baseline->counts, entry, count);
        }
        (*count)++;
    }
}

bool baseline_read(Baseline *baseline) {
    Buffer contents = {0};
    const char *problem = file_read(baseline->path, &contents) ? NULL : strerror(errno);
    if (problem == NULL) {
        problem = encoding_decode(&contents, encoding_detect(buffer_text(&contents)));
        encoding_normalize_lines(&contents);
    }
    Text rest = arena_copy(&baseline->arena, buffer_text(&contents));
    buffer_free(&contents);
    if (problem == NULL && !text_is(take_line(&rest), HEADING)) {
        problem = "its first line is not '" HEADING "'";
    }
    if (problem != NULL) {
        command_error("cannot read the baseline %s: %s; add --update-baseline to make one",
                      baseline->path, problem);
        return false;
    }
    count_entries(baseline, rest);
    return true;
}

bool baseline_write(Baseline *baseline) {
    Buffer contents = {0};
    buffer_append_string(&contents, HEADING "\n");
    buffer_append(&contents, buffer_text(&baseline->recorded));
    const bool written = file_replace(baseline->path, buffer_text(&contents));
    if (!written) {
        command_error("cannot write %s: %s", baseline->path, strerror(errno));
    }
    buffer_free(&contents);
    return written;
}

void baseline_close(Baseline *baseline) {
    table_free(&baseline->counts);
    buffer_free(&baseline->recorded);
    buffer_free(&baseline->entry);
    arena_free(&baseline->arena);
}

static void append_relative_path(Buffer *out, const char *base, const char *path) {
    Buffer absolute = {0};
    append_folder(&absolute, path);
    buffer_append_string(&absolute, path_name(path));
    const char *target = buffer_string(&absolute);
    size_t shared = 0;
    for (size_t index = 0; base[index] != '\0' && base[index] == target[index]; index++) {
        shared = base[index] == '/' ? index + 1 : shared;
    }
    for (const char *next = base + shared; *next != '\0'; next++) {
        buffer_append_string(out, *next == '/' ? "../" : "");
    }
    append_legible(out, text_from(target + shared));
    buffer_free(&absolute);
}

/* Runs of blanks count as one, so that re-indenting a line does not make its findings new. */
static Text spell_entry(Baseline *baseline, const Source *source, const Diagnostic *finding) {
    Buffer *entry = &baseline->entry;
    entry->length = 0;
    append_relative_path(entry, baseline->folder, source->name);
    buffer_format(entry, "\t%s", finding->code);
    Text line = source_line(source, finding->position.line);
    for (char joint = '\t'; line.length != 0; joint = ' ') {
        const Text word = take_word(&line);
        if (word.length != 0) {
            buffer_append_byte(entry, joint);
            append_legible(entry, word);
        }
    }
    return buffer_text(entry);
}

bool baseline_excuses(Baseline *baseline, const Source *source, const Diagnostic *finding) {
    size_t *count = table_get(&baseline->counts, spell_entry(baseline, source, finding));
    if (count == NULL || *count == 0) {
        return false;
    }
    (*count)--;
    return true;
}

void baseline_record(Baseline *baseline, const Source *source, const Diagnostic *finding) {
    buffer_append(&baseline->recorded, spell_entry(baseline, source, finding));
    buffer_append_byte(&baseline->recorded, '\n');
}
