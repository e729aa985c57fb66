/* patois repl: runs each line as it is typed, in one session whose state outlasts any error. */
#include "tools/repl.h"

#include "frontends/source/reader.h"
#include "tools/repl/editor.h"

#include <signal.h>
#include <stdio.h>

typedef struct Prompt {
    Session *session;
    Editor *editor;
    const char *first;     /* shown before a first line */
    const char *following; /* and before the others of a structure */
    Buffer text;
    Arena arena;
} Prompt;

/* A dialect's hooks, with a poll that also acts on Ctrl-C. */
typedef struct StoppableLanguage {
    Language language;
    const Language *original;
} StoppableLanguage;

/* A signal handler can be given no state but this. */
static volatile sig_atomic_t caught_signal;

static void note_signal(int number) {
    caught_signal = number;
}

static void stop_program(int number) {
    caught_signal = number;
    vm_interrupt();
}

static void poll_for_stop(Vm *vm) {
    const Language *original = ((const StoppableLanguage *)vm->language)->original;
    if (caught_signal == SIGINT) {
        caught_signal = 0;
        vm->error.code.length = 0;
        vm->error.message.length = 0;
        buffer_append_string(&vm->error.code, "interrupt");
        buffer_append_string(&vm->error.message, "stopped by Ctrl-C");
        vm_fail(vm);
    }
    if (original->poll != NULL) {
        original->poll(vm);
    }
}

/* A dialect acts on signals between instructions, and none run here. So while it waits, the prompt
 * takes them: Ctrl-C discards what has been typed, and a request to end is passed on afterwards. */
static Reading read_line(Prompt *prompt) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGTSTP};
    struct sigaction previous[COUNT_OF(signals)];
    caught_signal = 0;
    for (size_t index = 0; index < COUNT_OF(signals); index++) {
        const struct sigaction own = {.sa_handler =
                                          signals[index] == SIGTSTP ? SIG_DFL : note_signal};
        sigaction(signals[index], NULL, &previous[index]);
        sigaction(signals[index], previous[index].sa_handler == SIG_IGN ? NULL : &own, NULL);
    }
    const bool interactive = editor_is_interactive(prompt->editor);
    Reading reading = READ_LINE;
    do {
        const char *shown = prompt->text.length == 0 ? prompt->first : prompt->following;
        reading = editor_read(prompt->editor, shown, &prompt->text);
        fputs(reading != READ_LINE && interactive ? "\n" : "", stderr);
    } while (reading == READ_INTERRUPTED && caught_signal == 0);
    for (size_t index = 0; index < COUNT_OF(signals); index++) {
        sigaction(signals[index], &previous[index], NULL);
    }
    const int caught = caught_signal;
    caught_signal = 0;
    if (caught == 0 || (caught == SIGINT && interactive)) {
        return reading;
    }
    prompt->text.length = 0;
    raise(caught);
    return READ_END;
}

static bool is_unfinished(const Prompt *prompt) {
    const Session *session = prompt->session;
    Buffer contents = {0};
    buffer_append(&contents, buffer_text(&prompt->text));
    const char *problem = NULL;
    Source *source = source_decode("<prompt>", &contents, true, &problem);
    buffer_free(&contents);
    if (source == NULL) {
        return false;
    }
    Program program;
    program_open_source(&program, session->dialect, session->standard, source,
                        TEXT(GOAL_INTERACTIVE));
    program.compilation.earlier = session->earlier;
    session->dialect->frontend->parse(&program.compilation);
    const bool unfinished = program.compilation.unfinished;
    program_close(&program);
    return unfinished;
}

/* Reads lines until they make a whole text. */
static Reading read_text(Prompt *prompt) {
    Session *session = prompt->session;
    if (session->dialect->before_prompt != NULL) {
        session->dialect->before_prompt(session);
    }
    output_flush(vm_output(session->vm));
    prompt->text.length = 0;
    Reading reading = READ_LINE;
    do {
        reading = read_line(prompt);
    } while (reading == READ_LINE && is_unfinished(prompt));
    return reading;
}

static void run_text(Prompt *prompt, Buffer *accepted) {
    Session *session = prompt->session;
    Unit *unit = session_compile_text(session, "<prompt>", buffer_text(&prompt->text));
    if (unit != NULL) {
        buffer_append(accepted, unit->source->text);
        session->earlier = buffer_text(accepted);
        session_run(session, unit);
    }
}

/* False if the input could not be read. */
static bool converse(Session *session, bool within_program) {
    const Dialect *dialect = session->dialect;
    Prompt prompt = {.session = session, .editor = editor_open(session)};
    const Text first =
        arena_format(&prompt.arena, "%s%s> ", dialect->name, within_program ? " (break)" : "");
    prompt.first = first.bytes;
    prompt.following = arena_format(&prompt.arena, "%*s", (int)first.length, "... ").bytes;
    if (!within_program && editor_is_interactive(prompt.editor)) {
        fprintf(stderr,
                "Patois " PATOIS_VERSION " for %s. Tab completes, Ctrl-C stops, Ctrl-D leaves.\n",
                dialect->title);
    }
    const Text earlier = session->earlier;
    Buffer accepted = {0};
    buffer_append(&accepted, earlier);
    Reading reading = READ_LINE;
    for (bool over = false; !over && reading != READ_FAILED;) {
        reading = read_text(&prompt);
        if ((reading == READ_LINE || reading == READ_END) && prompt.text.length != 0) {
            run_text(&prompt, &accepted);
        }
        over =
            reading == READ_END || session->vm->halted || vm_output(session->vm)->error != 0 ||
            (within_program && dialect->prompt_is_over != NULL && dialect->prompt_is_over(session));
    }
    session->earlier = earlier;
    buffer_free(&accepted);
    editor_close(prompt.editor);
    buffer_free(&prompt.text);
    arena_free(&prompt.arena);
    return reading != READ_FAILED;
}

void repl_break(void *session) {
    converse(session, true);
}

static int run_repl(const Arguments *arguments) {
    if (arguments->operands.count != 0) {
        return usage_error(arguments, "repl takes no operands; 'patois run' runs a file");
    }
    const bool named = arguments_value(arguments, "dialect") != NULL;
    const Dialect *dialect = named ? dialect_choose(arguments, NULL) : dialects[0];
    if (dialect == NULL || !dialect_accepts_standard(arguments, dialect)) {
        return STATUS_USAGE;
    }
    Session session;
    const int status = session_open(&session, dialect, arguments, NULL);
    if (status != STATUS_OK) {
        return status;
    }
    /* A dialect may have its own meaning for Ctrl-C. */
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
        sigaction(SIGINT, &(struct sigaction){.sa_handler = stop_program}, NULL);
    }
    StoppableLanguage stoppable = {*session.vm->language, session.vm->language};
    stoppable.language.poll = poll_for_stop;
    session.vm->language = &stoppable.language;
    const int outcome = converse(&session, false) ? STATUS_OK : STATUS_FAILED;
    return session_close(&session, session.vm->halted ? session.vm->exit_status : outcome);
}

const Command command_repl = {
    .name = "repl",
    .summary = "run code as it is typed, with history and completion",
    .usage = "repl [-d DIALECT] [OPTION]...",
    .details =
        "The default dialect is mumps. A structure can span lines; in USM an empty line ends it.\n"
        "History is kept in ~/.patois_DIALECT_history, or in the file that PATOIS_HISTORY\n"
        "names; set that empty to keep none.",
    .example = "patois repl -d exalt",
    .runs_programs = true,
    .run = run_repl,
};
