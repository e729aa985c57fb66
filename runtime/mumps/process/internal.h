/* What the files of the M process share.
 *
 * A "level" here is the machine's: the program's own frame is at 1, and indirection adds none. */
#ifndef PATOIS_MUMPS_PROCESS_INTERNAL_H
#define PATOIS_MUMPS_PROCESS_INTERNAL_H

#include "runtime/mumps/process/process.h"
#include "runtime/mumps/process/system.h"
#include "runtime/mumps/values/number.h"
#include "runtime/mumps/values/quote.h"

/* With an errno after it, the code of an error that the system reported. */
#define SYSTEM_ERROR_PREFIX "ZENO"

/* $ZERROR after an error, unless the code that $ZYERROR names has set it. */
#define UNPROCESSED_ZERROR "Unprocessed $ZERROR, see $ZSTATUS"

enum {
    /* Levels of which $STACK() keeps a record after an error: the innermost ones. */
    LIMIT_RECORDED_LEVELS = 256,
    /* Bytes in $ECODE. Past it, the oldest codes go. */
    LIMIT_ECODE_LENGTH = 4096,
    /* Searches that $ZSEARCH keeps apart. */
    LIMIT_SEARCH_STREAMS = 256
};

/* A line of code. `unit` is NULL for text that was compiled at run time. */
typedef struct Place {
    Unit *unit;
    uint32_t line;
} Place;

/* What $STACK() says of one level. */
typedef struct LevelRecord {
    FrameKind kind;
    Place place;
    Value code;   /* MCODE, if `place` has no unit */
    Value errors; /* ECODE; may be undefined */
} LevelRecord;

/* A frame whose own code has given way to that of a trap. */
typedef struct Diversion {
    uint32_t level;
    Unit *code; /* pinned, so that no other unit can take its address */
    Place place;
    bool retries; /* $ZTRAP or EXCEPTION, and not $ETRAP */
} Diversion;

/* The special variables that only hold a value. NEW binds their slots. */
typedef enum ProcessSetting {
    SETTING_ECODE,
    SETTING_ETRAP,
    SETTING_ZTRAP,
    SETTING_ESTACK, /* the level at which $ESTACK is 0 */
    SETTING_ZCMDLINE,
    SETTING_ZCOMPILE,
    SETTING_ZCSTATUS,
    SETTING_ZDATEFORM,
    SETTING_ZERROR,
    SETTING_ZINTERRUPT,
    SETTING_ZJOB,
    SETTING_ZMAXTPTIME,
    SETTING_ZPROMPT,
    SETTING_ZSOURCE,
    SETTING_ZSTATUS,
    SETTING_ZSTEP,
    SETTING_ZSYSTEM,
    SETTING_ZYERROR,
    SETTING_COUNT
} ProcessSetting;

typedef struct ErrorState {
    uint32_t trap_level;          /* where $ETRAP runs for the errors in $ECODE; or 0 */
    VECTOR(Diversion) diversions; /* by level; those above the present one are stale */
    VECTOR(LevelRecord) records;  /* of consecutive levels, while $ECODE is not empty */
    uint32_t first_recorded;
    Unit *origin; /* where in a file the latest error happened, if it did */
    const Word *origin_instruction;
    uint32_t origin_level;
    VmError latest;
    bool output_failed;
} ErrorState;

typedef enum StepKind {
    STEP_NONE,
    STEP_INTO,
    STEP_OVER,
    STEP_OUT
} StepKind;

typedef struct Breakpoint {
    Place place;
    const Word *code; /* the line's first instruction */
    Value action;     /* code to run in place of the prompt, or undefined */
    int64_t passes;   /* still to be let by */
} Breakpoint;

typedef struct Debugger {
    unsigned depth; /* prompts that are open */
    bool leaving;
    bool acting; /* an action is running */
    StepKind step;
    Value step_action;
    uint32_t level; /* where the program last stopped */
    Place place;
    VECTOR(Breakpoint) breakpoints;
} Debugger;

typedef struct Search Search;
typedef struct Trace Trace;

typedef struct MumpsProcess {
    MumpsStart start;
    pid_t identifier;
    Value settings[SETTING_COUNT];
    ErrorState errors;
    Debugger debugger;
    Trace *trace;      /* NULL unless VIEW "TRACE" is on */
    bool in_interrupt; /* running $ZINTERRUPT or $ZYERROR, where no trap applies */
    VECTOR(char *) folders;
    VECTOR(pid_t) children; /* not yet reaped */
    VECTOR(Search *) searches;
    unsigned examinations; /* by $ZJOBEXAM */
    Buffer lines;          /* what ZSHOW has gathered */
} MumpsProcess;

static inline MumpsProcess *process_of(const Vm *vm) {
    return mumps_state(vm)->process;
}

static inline QuoteStyle listing_style(const Vm *vm) {
    return mumps_state(vm)->settings.utf8 ? QUOTE_ZWR_UTF8 : QUOTE_ZWR;
}

/* signals.c */

void signals_install(void);
bool signals_are_pending(void);

/* Gives each signal that has arrived its effect. May raise an error, or halt. */
void signals_handle(Vm *vm);
void signals_forget_interrupt(void);

/* codes.c */

/* Appends the error's part of $ECODE, with a comma after each code. */
void codes_append_ecode(Buffer *out, Text code, bool gtm);
void codes_append_status(Buffer *out, Text code, Text place, Text message);

/* trap.c */

bool trap_error(Vm *vm);
void trap_frame_returned(Vm *vm, const Frame *frame);
void trap_set_ecode(Vm *vm, const Value *value);

/* Ends the innermost frame, without the consequences of a QUIT. */
void trap_pop_frame(Vm *vm);

/* Ends the frames above this level, and any indirection in it. */
void trap_unwind(Vm *vm, uint32_t level);

/* $ETRAP and $ZTRAP exclude each other: giving one code stacks the other. */
void trap_set(Vm *vm, ProcessSetting which, const Value *code);
void trap_new(Vm *vm, ProcessSetting which);
void trap_free(ErrorState *errors);

/* stack.c */

/* The level at which $STACK is 0. A job has one frame below it, which passes the arguments. */
uint32_t stack_first_level(const Vm *vm);

/* The innermost frame that is not inline. */
Frame *stack_host(const Vm *vm);

/* The diversion of a frame that is running a trap's code, or NULL. */
const Diversion *stack_diversion(const Vm *vm, const Frame *frame);
Place stack_frame_place(const Vm *vm, const Frame *frame);

/* The innermost line of a routine that is running, and its frame; which may be NULL. */
const Frame *stack_routine_frame(const Vm *vm);
Place stack_position(const Vm *vm);

/* LABEL+OFFSET^ROUTINE, or "@" for a place with no unit. */
void stack_append_place(Buffer *out, Place place);
void stack_name_place(Buffer *out, const Unit *routine, uint32_t line);

/* Notes new codes, and on the first error the state of the levels, for $STACK(). */
void stack_record_error(Vm *vm, Text codes, bool in_trap);
void stack_forget_errors(ErrorState *errors);

/* routines.c */

/* The entry that operands (label, offset, routine) name, or an error. */
const Entry *routines_find_entry(Vm *vm, Value *const *in, size_t count);

/* The line as $TEXT gives it. */
void routines_append_line(Buffer *out, Place place);
void routines_append_folders(const Vm *vm, Buffer *out);
void routines_set_folders(Vm *vm, Text list);

/* Makes the folders absolute, before the working folder changes or a job inherits them. */
void routines_anchor_folders(Vm *vm);
bool routines_is_name(Text name);

/* Shows `visit` the name of every routine on the search path, in no order. */
void routines_each(Vm *vm, void (*visit)(void *context, Text name), void *context);

/* special.c */

void special_initialize(MumpsProcess *process);
Value special_value(Vm *vm, Text name);

/* Appends `$NAME=value` and a line feed, for each. */
void special_list(Vm *vm, Buffer *out);

/* list.c */

/* As lines of ZWRITE; with NULL they go to the current device. */
void list_locals(Vm *vm, Buffer *out);

/* debugger.c */

void debugger_poll(Vm *vm);
void debugger_free(Debugger *debugger);

/* trace.c. The name is that of the node for the results; NULL keeps the one given before. */

void trace_start(Vm *vm, const Value *name);
void trace_stop(Vm *vm, const Value *name);
void trace_poll(Vm *vm);

/* host.c */

void host_free_searches(MumpsProcess *process);

#endif
