#include "tools/conform/launch.h"

#include "frontends/source/reader.h"
#include "runtime/base/file.h"
#include "tools/batch/print.h"

#include <errno.h>
#include <fts.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

Launch launch_read(Case *subject, const Trial *trial) {
    Launch launch = {.standard = trial->standard};
    Words *words = &launch.options;
    Text rest = case_read_text(subject, ".opt");
    for (bool first = true; rest.length != 0; first = false) {
        const Text word = arena_copy(&subject->arena, take_word(&rest));
        if (word.length == 0) {
            break;
        }
        const bool optional = words == &launch.options;
        if (first && text_is(word, "eval")) {
            launch.interactive = true;
        } else if (optional && text_is(word, "--")) {
            words = &launch.arguments;
        } else if (optional && text_is(word, "--std")) {
            launch.standard = arena_copy(&subject->arena, take_word(&rest)).bytes;
        } else if (optional && text_starts_with(word, TEXT("--std="))) {
            launch.standard = strchr(word.bytes, '=') + 1;
        } else if (optional && text_is(word, "--portability")) {
            launch.portability = true;
        } else {
            VECTOR_PUSH(words, word.bytes);
        }
    }
    return launch;
}

void launch_free(Launch *launch) {
    VECTOR_FREE(&launch->options);
    VECTOR_FREE(&launch->arguments);
}

bool launch_is_portable(const Launch *launch, const Trial *trial) {
    const bool same_level =
        launch->standard == NULL ||
        (trial->standard != NULL && strcmp(launch->standard, trial->standard) == 0);
    return same_level && !launch->interactive && !launch->portability &&
           launch->options.count == 0 && launch->arguments.count == 0;
}

static bool copy_entry(const FTSENT *entry, const char *target) {
    if (entry->fts_info == FTS_D || entry->fts_info == FTS_DP) {
        return entry->fts_info == FTS_DP || mkdir(target, 0700) == 0;
    }
    Buffer contents = {0};
    const bool copied =
        file_read(entry->fts_path, &contents) && file_replace(target, buffer_text(&contents));
    buffer_free(&contents);
    return copied;
}

/* Makes the working folder: empty, or a copy of the case's .files. */
static bool make_working_folder(Case *subject, const char *folder) {
    const char *files = case_companion(subject, ".files");
    if (files == NULL) {
        return mkdir(folder, 0700) == 0;
    }
    char *const roots[] = {(char *)files, NULL};
    FTS *walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    if (walk == NULL) {
        return false;
    }
    bool copied = true;
    for (const FTSENT *entry = fts_read(walk); copied && entry != NULL; entry = fts_read(walk)) {
        const char *tail = entry->fts_path + strlen(files);
        copied = copy_entry(entry, arena_format(&subject->arena, "%s%s", folder, tail).bytes);
    }
    fts_close(walk);
    return copied;
}

/* A link's own name is kept, since M names a routine after its file. */
static const char *absolute_path(Case *subject, const char *path) {
    char folder[PATH_MAX];
    if (path[0] == '/') {
        return path;
    }
    return getcwd(folder, sizeof folder) == NULL
               ? NULL
               : arena_format(&subject->arena, "%s/%s", folder, path).bytes;
}

/* A path to the program that no shell could take for code, however a command quotes it: its own if
 * that will do, else one through a link to its folder or to the file itself. */
static const char *plain_path(Case *subject, const char *path, const char *place) {
    Arena *arena = &subject->arena;
    if (is_plain_word(text_from(path))) {
        return path;
    }
    const char *name = path_name(path);
    if (is_plain_word(text_from(name))) {
        const char *link = arena_format(arena, "%s/source", place).bytes;
        const char *folder = arena_copy(arena, (Text){path, (size_t)(name - path)}).bytes;
        return symlink(folder, link) == 0 ? arena_format(arena, "%s/%s", link, name).bytes : NULL;
    }
    const char *link =
        arena_format(arena, "%s/case%s", place, subject->file.dialect->extension).bytes;
    return symlink(path, link) == 0 ? link : NULL;
}

/* The command runs in another folder, so a program named from this one needs its full path. */
static void anchor_command(Buffer *script, const char *command) {
    Buffer program = {0};
    buffer_append(&program, (Text){command, strcspn(command, " \t")});
    const char *name = buffer_string(&program);
    char folder[PATH_MAX];
    if (name[0] != '/' && strchr(name, '/') != NULL && access(name, X_OK) == 0 &&
        getcwd(folder, sizeof folder) != NULL) {
        buffer_append_byte(script, '\'');
        for (const char *next = folder; *next != '\0'; next++) {
            buffer_append(script, *next == '\'' ? TEXT("'\\''") : (Text){next, 1});
        }
        buffer_append_string(script, "'/");
    }
    buffer_free(&program);
}

static bool spell_other(Words *words, Case *subject, const char *command, const char *path) {
    if (path == NULL) {
        return false;
    }
    Buffer script = {0};
    anchor_command(&script, command);
    for (const char *mark = strstr(command, "{}"); mark != NULL; mark = strstr(command, "{}")) {
        buffer_format(&script, "%.*s%s", (int)(mark - command), command, path);
        command = mark + strlen("{}");
    }
    buffer_append_string(&script, command);
    VECTOR_PUSH(words, "/bin/sh");
    VECTOR_PUSH(words, "-c");
    VECTOR_PUSH(words, arena_copy(&subject->arena, buffer_text(&script)).bytes);
    buffer_free(&script);
    return true;
}

static void push_all(Words *words, const Words *more) {
    for (size_t index = 0; index < more->count; index++) {
        VECTOR_PUSH(words, more->items[index]);
    }
}

static bool spell_patois(Words *words, Case *subject, const Trial *trial, const Launch *launch,
                         const char *operand) {
    VECTOR_PUSH(words, trial->patois);
    VECTOR_PUSH(words, launch->interactive ? "eval" : "run");
    VECTOR_PUSH(words, "--dialect");
    VECTOR_PUSH(words, subject->file.dialect->name);
    if (launch->standard != NULL) {
        VECTOR_PUSH(words, "--std");
        VECTOR_PUSH(words, launch->standard);
    }
    push_all(words, &launch->options);
    if (launch->interactive) {
        const char *problem = NULL;
        Source *source = source_read(operand, false, &problem);
        if (source == NULL) {
            return false;
        }
        operand = arena_copy(&subject->arena, source->text).bytes;
        source_free(source);
        VECTOR_PUSH(words, "--");
    }
    VECTOR_PUSH(words, operand);
    push_all(words, &launch->arguments);
    return true;
}

ProcessResult launch_run(Case *subject, const Trial *trial, const Launch *launch,
                         const char *command) {
    const char *place =
        arena_format(&subject->arena, "%s/%zu", trial->scratch, subject->number).bytes;
    const char *folder = arena_format(&subject->arena, "%s/work", place).bytes;
    const char *path = absolute_path(subject, subject->file.path);
    Words words = {0};
    const bool ready =
        path != NULL && mkdir(place, 0700) == 0 && make_working_folder(subject, folder) &&
        (command == NULL ? spell_patois(&words, subject, trial, launch, path)
                         : spell_other(&words, subject, command, plain_path(subject, path, place)));
    ProcessResult result = {.end = PROCESS_NOT_STARTED, .code = errno};
    if (ready) {
        VECTOR_PUSH(&words, NULL);
        result = process_run(&(ProcessRequest){words.items, folder, case_companion(subject, ".in"),
                                               trial->setting, trial->seconds});
    }
    VECTOR_FREE(&words);
    scratch_remove(place);
    return result;
}
