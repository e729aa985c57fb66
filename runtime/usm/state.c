#include "runtime/usm/state.h"

#include "runtime/usm/data/data_file.h"
#include "runtime/usm/terminal/terminal.h"

#include <signal.h>
#include <stdio.h>
#include <sys/time.h>

/* Signals belong to the process, so this cannot be part of the state. */
static volatile sig_atomic_t ending_signal;

void usm_raise(Vm *vm, UsmError error, const char *format, ...) {
    static const char *const names[] = {
        [USM_FILE_NOT_FOUND] = "File Not Found",
        [USM_STACK_OVERFLOW] = "Stack Overflow",
        [USM_STACK_UNDERFLOW] = "Stack Underflow",
        [USM_ZERO_STEP] = "Syntax of #",
        [USM_DIVISION_BY_ZERO] = "Division by Zero",
        [USM_BAD_VALUE] = "Bad Value",
        [USM_FILE_ERROR] = "File Error",
        [USM_INPUT_ERROR] = "Input Error",
    };
    char code[8];
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    snprintf(code, sizeof code, "U%d", (int)error);
    vm_raise(vm, code, "%s - %s", names[error], cause);
}

static void on_signal(int number) {
    if (number != SIGALRM) {
        ending_signal = number;
    }
    vm_interrupt();
}

/* An ending signal interrupts a wait, and a second one ends the process at once. */
static void catch_signals(const UsmSettings *settings) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
    for (size_t index = 0; index < COUNT_OF(endings) && !settings->at_prompt; index++) {
        struct sigaction action;
        if (sigaction(endings[index], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action = (struct sigaction){.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
            sigaction(endings[index], &action, NULL);
        }
    }
}

void usm_poll_after(int milliseconds) {
    const struct timeval delay = {milliseconds / 1000, (suseconds_t)(milliseconds % 1000) * 1000};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = delay}, NULL);
}

void usm_poll(Vm *vm) {
    data_save(vm);
    if (ending_signal != 0) {
        terminal_close(vm);
        output_flush(vm_output(vm));
        raise(ending_signal);
    }
}

static void save(Vm *vm, UNUSED void *context) {
    data_save(vm);
}

bool usm_pause(Vm *vm) {
    return vm_protect(vm, save, NULL);
}

/* The report of an error needs the ordinary screen. If the changes before it cannot be saved, that
 * is the earlier failure, and takes its place. */
static bool before_report(Vm *vm) {
    static const char *const names[][2] = {{"U2", "Stack Overflow"}, {"U20", "String Too Long"}};
    terminal_close(vm);
    data_save(vm);
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        const Text message = buffer_text(&vm->error.message);
        if (text_is(buffer_text(&vm->error.code), names[index][0]) &&
            !text_starts_with(message, text_from(names[index][1]))) {
            Buffer named = {0};
            buffer_format(&named, "%s - %.*s", names[index][1], TEXT_ARGUMENTS(message));
            buffer_free(&vm->error.message);
            vm->error.message = named;
        }
    }
    return false;
}

const Language usm_language = {
    .fault_codes = {[FAULT_NO_ENTRY] = "U14",
                    [FAULT_STACK_OVERFLOW] = "U2",
                    [FAULT_STRING_TOO_LONG] = "U20",
                    [FAULT_OUTPUT] = "U18"},
    .module_noun = "program",
    .entry_noun = "function",
    .trap = before_report,
    .poll = usm_poll,
};

/* Every way out of a run saves first, so only a running program can get an error from this. */
static bool save_before_output(void *context) {
    data_save(context);
    return true;
}

void usm_start(Vm *vm, const UsmSettings *settings) {
    Usm *usm = memory_allocate_zeroed(1, sizeof *usm);
    usm->settings = *settings;
    usm->data = data_folder_new();
    vm->common.state = usm;
    vm_output(vm)->before_flush = save_before_output;
    vm_output(vm)->context = vm;
    catch_signals(settings);
}

void usm_finish(Vm *vm) {
    Usm *usm = usm_state(vm);
    vm_output(vm)->before_flush = NULL;
    terminal_free(vm);
    data_folder_free(usm->data);
    usm_clear_stack(usm);
    VECTOR_FREE(&usm->stack);
    memory_free(usm);
    vm->common.state = NULL;
}
