/* The state of one M process: its settings, and the parts that make up its runtime. Each part is
 * opaque outside its own folder. */
#ifndef PATOIS_MUMPS_STATE_H
#define PATOIS_MUMPS_STATE_H

#include "runtime/vm/vm.h"

/* Fixed before the program starts. The strings outlive the process's state. */
typedef struct MumpsSettings {
    bool gtm;             /* --std gtm */
    bool utf8;            /* --charset utf-8 */
    bool restricted;      /* no shell, pipes, sockets or jobs, and no files outside the folder */
    bool sync;            /* commits are safe against power loss */
    const char *database; /* an absolute path, or a URL */
} MumpsSettings;

typedef struct Mumps {
    MumpsSettings settings;
    Vm *vm;
    struct MumpsValues *values;   /* values/ */
    struct MumpsGlobals *globals; /* globals/ */
    struct MumpsProcess *process; /* process/ */
    struct MumpsDevices *devices; /* devices/ */
} Mumps;

static inline Mumps *mumps_state(const Vm *vm) {
    return vm_state(vm);
}

/* VIEW "NOUNDEF": a node that has no value reads as the empty string. */
static inline bool mumps_forgives_undefined(const Vm *vm) {
    return vm->stand_in.tag != VALUE_UNDEFINED;
}

#endif
