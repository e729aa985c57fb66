#include "tools/repl/editor.h"

#include "runtime/base/file.h"
#include "runtime/base/library.h"
#include "tools/repl/words.h"

#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    HISTORY_LINES = 2000,
    LISTING_WIDTH = 78
};

/* libedit's callbacks can find nothing else before they have el_get. */
static struct {
    __typeof__(el_init) *init;
    __typeof__(el_end) *end;
    __typeof__(el_set) *set;
    __typeof__(el_get) *get;
    __typeof__(el_source) *source;
    __typeof__(el_gets) *gets;
    __typeof__(el_line) *line;
    __typeof__(el_insertstr) *insert;
    __typeof__(history_init) *history_init;
    __typeof__(history_end) *history_end;
    __typeof__(history) *history;
} libedit;

struct Editor {
    const Session *session;
    bool interactive;
    const char *prompt;
    EditLine *line; /* NULL if lines are read plainly */
    History *history;
    Buffer history_path; /* empty if none is kept */
};

static const char *load_libedit(void) {
    const LibrarySymbol symbols[] = {
        LIBRARY_SYMBOL(libedit.init, el_init),
        LIBRARY_SYMBOL(libedit.end, el_end),
        LIBRARY_SYMBOL(libedit.set, el_set),
        LIBRARY_SYMBOL(libedit.get, el_get),
        LIBRARY_SYMBOL(libedit.source, el_source),
        LIBRARY_SYMBOL(libedit.gets, el_gets),
        LIBRARY_SYMBOL(libedit.line, el_line),
        LIBRARY_SYMBOL(libedit.insert, el_insertstr),
        LIBRARY_SYMBOL(libedit.history_init, history_init),
        LIBRARY_SYMBOL(libedit.history_end, history_end),
        LIBRARY_SYMBOL(libedit.history, history),
    };
    /* Debian numbers the library differently from its authors. */
    return library_load("libedit.so.2", symbols, COUNT_OF(symbols)) == NULL
               ? NULL
               : library_load("libedit.so.0", symbols, COUNT_OF(symbols));
}

static const Editor *editor_of(EditLine *line) {
    void *editor = NULL;
    libedit.get(line, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *give_prompt(EditLine *line) {
    return editor_of(line)->prompt;
}

static void list_words(const Completions *completions) {
    size_t column = LISTING_WIDTH;
    for (size_t index = 0; index < completions->words.count; index++) {
        const Text word = completions->words.items[index];
        const bool fits = column + word.length < LISTING_WIDTH;
        printf("%s%.*s", fits ? "  " : "\n", TEXT_ARGUMENTS(word));
        column = (fits ? column + 2 : 0) + word.length;
    }
    putchar('\n');
}

static unsigned char complete(EditLine *line, UNUSED int key) {
    const LineInfo *typed = libedit.line(line);
    const Text before = {typed->buffer, (size_t)(typed->cursor - typed->buffer)};
    if (strspn(before.bytes, " \t") >= before.length) {
        /* At the start of a line, Tab indents. */
        return libedit.insert(line, "\t") == 0 ? CC_REFRESH : CC_ERROR;
    }
    Completions completions = {0};
    completions_find(&completions, editor_of(line)->session, before);
    const Text extension = completions_extension(&completions);
    unsigned char result = CC_REFRESH_BEEP;
    if (extension.length != 0) {
        libedit.insert(line, arena_copy(&completions.arena, extension).bytes);
        result = CC_REFRESH;
    } else if (completions.words.count > 1) {
        list_words(&completions);
        result = CC_REDISPLAY;
    }
    completions_free(&completions);
    return result;
}

static void open_history(Editor *editor) {
    const char *chosen = getenv("PATOIS_HISTORY");
    const char *home = getenv("HOME");
    if (chosen != NULL) {
        buffer_append_string(&editor->history_path, chosen);
    } else if (home != NULL) {
        buffer_format(&editor->history_path, "%s/.patois_%s_history", home,
                      editor->session->dialect->name);
    }
    HistEvent event;
    libedit.history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    libedit.history(editor->history, &event, H_SETUNIQUE, 1);
    if (editor->history_path.length != 0) {
        libedit.history(editor->history, &event, H_LOAD, buffer_string(&editor->history_path));
    }
}

static void start_editing(Editor *editor) {
    setlocale(LC_CTYPE, "");
    editor->line = libedit.init("patois", stdin, stdout, stderr);
    editor->history = libedit.history_init();
    if (editor->line == NULL || editor->history == NULL) {
        memory_exhausted();
    }
    open_history(editor);
    libedit.set(editor->line, EL_CLIENTDATA, editor);
    libedit.set(editor->line, EL_PROMPT, give_prompt);
    libedit.set(editor->line, EL_EDITOR, "emacs");
    libedit.set(editor->line, EL_SIGNAL, 1);
    libedit.set(editor->line, EL_HIST, libedit.history, editor->history);
    libedit.set(editor->line, EL_ADDFN, "complete", "Complete a word", complete);
    libedit.set(editor->line, EL_BIND, "^I", "complete", NULL);
    libedit.set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    libedit.set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    libedit.set(editor->line, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    libedit.source(editor->line, NULL);
}

Editor *editor_open(const Session *session) {
    Editor *editor = memory_allocate_zeroed(1, sizeof *editor);
    editor->session = session;
    editor->interactive = isatty(STDIN_FILENO);
    if (editor->interactive && isatty(STDOUT_FILENO)) {
        const char *problem = load_libedit();
        if (problem == NULL) {
            start_editing(editor);
        } else {
            fprintf(stderr, "patois: no line editing or history: %s\n", problem);
        }
    }
    return editor;
}

void editor_close(Editor *editor) {
    if (editor->line != NULL) {
        libedit.end(editor->line);
        libedit.history_end(editor->history);
    }
    buffer_free(&editor->history_path);
    memory_free(editor);
}

bool editor_is_interactive(const Editor *editor) {
    return editor->interactive;
}

/* A byte at a time, so that what follows is still there for the program to read. */
static Reading read_plainly(const Editor *editor, Buffer *text) {
    if (editor->interactive) {
        fputs(editor->prompt, stderr);
    }
    const size_t start = text->length;
    for (char byte = '\0'; byte != '\n';) {
        const ssize_t count = file_read_some(STDIN_FILENO, &byte, 1);
        if (count < 0 && errno == EINTR) {
            return READ_INTERRUPTED;
        }
        if (count < 0) {
            command_error("cannot read standard input: %s", strerror(errno));
            return READ_FAILED;
        }
        if (count == 0 && text->length == start) {
            return READ_END;
        }
        byte = (char)(count == 0 ? '\n' : byte);
        buffer_append_byte(text, byte);
    }
    return READ_LINE;
}

/* Saved at once, since a program can end the process. */
static void remember(Editor *editor, const char *line) {
    if (line[strspn(line, " \t")] == '\0') {
        return;
    }
    HistEvent event;
    libedit.history(editor->history, &event, H_ENTER, line);
    if (editor->history_path.length != 0) {
        libedit.history(editor->history, &event, H_SAVE, buffer_string(&editor->history_path));
    }
}

Reading editor_read(Editor *editor, const char *prompt, Buffer *text) {
    editor->prompt = prompt;
    if (editor->line == NULL) {
        return read_plainly(editor, text);
    }
    int count = 0;
    const char *line = libedit.gets(editor->line, &count);
    if (line == NULL) {
        return count < 0 && errno == EINTR ? READ_INTERRUPTED : READ_END;
    }
    const size_t start = text->length;
    buffer_append(text, (Text){line, strcspn(line, "\n")});
    remember(editor, buffer_string(text) + start);
    buffer_append_byte(text, '\n');
    return READ_LINE;
}
