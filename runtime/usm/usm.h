/* USM's runtime, as the commands see it. */
#ifndef PATOIS_RUNTIME_USM_USM_H
#define PATOIS_RUNTIME_USM_USM_H

#include "runtime/vm/vm.h"

#include <time.h>

typedef struct UsmSettings {
    const char *data_folder;
    const char *pc_folder;  /* NULL if no PC is connected */
    const char *input_path; /* NULL for standard input */
    const char *user;
    bool clock_is_fixed;
    struct tm clock;
    int timeout_seconds; /* 0 for none */
    bool at_prompt;      /* something else owns the keyboard and the signals */
} UsmSettings;

extern const Language usm_language;

void usm_start(Vm *vm, const UsmSettings *settings);

/* Saves what has changed. On failure, gives false and leaves the reason in vm->error. */
bool usm_pause(Vm *vm);

/* Gives the terminal back, and frees the state. */
void usm_finish(Vm *vm);

#endif
