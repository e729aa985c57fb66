/* Signals. A handler only notes one and interrupts the machine, which gives it its effect between
 * two instructions or during a wait. The notes are static because signals are the process's. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    SECONDS_TO_STOP = 30,
    STATUS_SIGNALLED = 128 /* plus the signal's number, as shells report it */
};

static atomic_uint pending;
static _Atomic time_t interrupted_at;

static unsigned bit(int number) {
    return 1U << number;
}

static void install(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

static void die(int number) {
    devices_restore_terminal();
    install(number, SIG_DFL);
    raise(number);
}

static void note(int number) {
    const int error = errno;
    const bool repeated = (atomic_fetch_or(&pending, bit(number)) & bit(number)) != 0;
    /* A process that is stuck, as in a write to a full pipe, must still be possible to end. */
    if (number == SIGINT && !repeated) {
        interrupted_at = time(NULL);
    } else if (number == SIGINT && time(NULL) > interrupted_at + 1) {
        die(number);
    } else if ((number == SIGTERM || number == SIGHUP) && !repeated) {
        alarm(SECONDS_TO_STOP);
    }
    vm_interrupt();
    errno = error;
}

/* One that the parent ignores, as nohup does, or that a sanitizer handles, stays as it is. */
static void take_over(int number, void (*handler)(int)) {
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
        install(number, handler);
    }
}

void signals_install(void) {
    static const int noted[] = {SIGINT, SIGTERM, SIGHUP, SIGTSTP, SIGUSR1};
    static const int fatal[] = {SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGALRM, SIGXCPU, SIGUSR2};
    for (size_t index = 0; index < COUNT_OF(noted); index++) {
        take_over(noted[index], note);
    }
    for (size_t index = 0; index < COUNT_OF(fatal); index++) {
        take_over(fatal[index], die);
    }
    install(SIGCHLD, note);
    install(SIGPIPE, SIG_IGN);
    install(SIGXFSZ, SIG_IGN);
}

bool signals_are_pending(void) {
    return pending != 0;
}

static bool take(int number) {
    return (atomic_fetch_and(&pending, ~bit(number)) & bit(number)) != 0;
}

void signals_forget_interrupt(void) {
    take(SIGINT);
}

static void suspend(Vm *vm) {
    globals_before_wait(vm, -1);
    devices_yield_terminal(vm);
    install(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    install(SIGTSTP, note);
}

static void run_interrupt_code(Vm *vm, UNUSED void *context) {
    NumberText space;
    const Text code = mumps_text(&process_of(vm)->settings[SETTING_ZINTERRUPT], &space);
    vm_call(vm, vm_fragment(vm, TEXT("execute"), code)->entries.items[0], FRAME_BLOCK, NULL, 0);
}

/* SIGUSR1 runs $ZINTERRUPT. An error in that code is no error of the program's. */
static void serve_interrupt(Vm *vm) {
    MumpsProcess *process = process_of(vm);
    if (process->in_interrupt) {
        return;
    }
    process->in_interrupt = true;
    if (!vm_protect(vm, run_interrupt_code, NULL)) {
        fprintf(stderr, "patois: error in $ZINTERRUPT: %s\n", buffer_string(&vm->error.message));
    }
    process->in_interrupt = false;
}

void system_stop_if_asked(Vm *vm) {
    if (pending == 0) {
        return;
    }
    if (take(SIGTERM)) {
        vm_halt(vm, STATUS_SIGNALLED + SIGTERM);
    }
    if (take(SIGHUP)) {
        vm_halt(vm, STATUS_SIGNALLED + SIGHUP);
    }
    if (take(SIGINT)) {
        vm_raise(vm, devices_trap_interrupt(mumps_state(vm)->devices) ? "ZCTRAP" : "ZCTRLC",
                 "interrupted");
    }
}

void signals_handle(Vm *vm) {
    if (pending == 0) {
        return;
    }
    /* Should one of them raise an error, the others still get their turn. */
    vm_interrupt();
    if (take(SIGCHLD)) {
        children_reap(mumps_state(vm));
    }
    if (take(SIGTSTP)) {
        suspend(vm);
    }
    if (take(SIGUSR1)) {
        serve_interrupt(vm);
    }
    system_stop_if_asked(vm);
}
