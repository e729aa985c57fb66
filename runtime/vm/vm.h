/* The machine: its frames and bindings, and how a dialect and a host plug into it. Operations that
 * only compute need just runtime/vm/native.h. */
#ifndef PATOIS_VM_VM_H
#define PATOIS_VM_VM_H

#include "runtime/vm/bytecode.h"
#include "runtime/vm/native.h"

#include <setjmp.h>

typedef struct Frame {
    const Word *call;      /* the instruction, in the frame below, that made this one */
    Unit *unit;            /* whose code is running */
    Unit *routine;         /* where names of entries are looked up: differs while a fragment runs */
    uint32_t binding_mark; /* vm_binding_mark when it began */
    uint32_t level;        /* from 1 for the program's; an inline frame has its host's */
    uint8_t kind;          /* a FrameKind */
    bool saved_flag;
    bool watched;  /* set it to have Language.returned called */
    bool is_first; /* of a Run, which ends when it returns; `call` is then any instruction */
} Frame;

/* What a slot held before a frame took it over. */
typedef struct Binding {
    Value *slot;
    Value saved;
} Binding;

typedef struct VmError {
    Buffer code;
    Buffer message;
} VmError;

/* A dialect's side of the machine. Any hook may be NULL. */
typedef struct Language {
    const char *fault_codes[FAULT_COUNT]; /* NULL keeps the machine's own code */
    const char *module_noun;              /* for messages: "routine" */
    const char *entry_noun;               /* "label" */
    /* Called for an error that no `try` takes, with the frames as they were. To handle it, arrange
     * the frames, set where to continue and return true. It may raise another error. */
    bool (*trap)(Vm *vm);
    /* Called when a watched frame has returned, with a copy of it. vm->pc is the call, and the
     * program continues after that unless the hook raises an error or calls vm_resume. */
    void (*returned)(Vm *vm, const Frame *frame);
    /* Called between two instructions after vm_interrupt. It may raise an error. */
    void (*poll)(Vm *vm);
    /* Appends the name of a place for the call stack, in the dialect's own notation. */
    void (*name_place)(Buffer *out, const Unit *routine, uint32_t line);
} Language;

/* How the machine gets code without knowing any front end. Units belong to the machine. */
typedef struct Host {
    void *context;
    Native *const *natives; /* by operation */
    /* NULL if there is no such module. Either may raise an error. */
    Unit *(*load)(void *context, Vm *vm, Text name);
    Unit *(*compile)(void *context, Vm *vm, Text goal, Text text);
    /* Both NULL, or a way for texts that differ only in some literals to share their code. The
     * first appends what they have in common to `shape`, and gives the values of up to
     * LIMIT_LIFTED_LITERALS. The second compiles a text so that its program takes those as
     * temporaries, or gives NULL. Neither raises an error. */
    size_t (*lift)(void *context, Text text, Buffer *shape, Value *literals);
    Unit *(*compile_shape)(void *context, Text goal, Text text, Text shape);
} Host;

/* One activation of the dispatch loop on the C stack. */
typedef struct Run {
    jmp_buf landing;
    struct Run *outer;
    Frame *base; /* its frames are those above this one */
    size_t held_mark;
    unsigned depth;
    Value result;
} Run;

struct Vm {
    VmCommon common;
    const Word *pc; /* the instruction that is running; exact whenever a function is called */
    Frame *frame;   /* the innermost; frames[0] is a placeholder below the program's */
    Frame *frames;
    Frame *last_frame;
    Binding *binding_top;
    Binding *bindings;
    Binding *binding_end;
    Value *registers;
    Value discard;  /* the destination of results that nobody wants */
    Value none;     /* the operand that was left out */
    Value deferred; /* see vm_defer */
    Value
        stand_in; /* if it has a value, which is never counted, undefined variables read as that */
    bool flag;
    bool may_enter_blocks; /* by a transfer from outside them */
    bool has_handlers;     /* whether any unit has a `try` */
    Host host;
    const Language *language;
    Run *run;
    VmError error; /* the latest */
    VECTOR(Value) held;
    Table symbol_table;
    VECTOR(Symbol *) symbols; /* in order of creation */
    Table modules;
    VECTOR(Unit *) units; /* every module, replaced ones too: a frame may still be in them */
    struct FragmentCache *fragments;
    uint32_t registers_used; /* the most that any unit needs */
    bool halted;
    int exit_status;
    Arena arena;
};

Vm *vm_new(const Language *language, Host host);
void vm_free(Vm *vm);

typedef enum Outcome {
    OUTCOME_RETURNED,
    OUTCOME_HALTED, /* with vm->exit_status */
    OUTCOME_FAILED  /* with vm->error, and the frames left as they were for vm_report */
} Outcome;

/* Calls an entry as a procedure. May be nested, as by a prompt inside a running program; after a
 * failure the caller pops the frames that are left. */
Outcome vm_run(Vm *vm, const Entry *entry, const Value *arguments, size_t count);

/* Calls `action`, and returns false with vm->error set if it raises an error. */
bool vm_protect(Vm *vm, void (*action)(Vm *vm, void *context), void *context);

/* Calls an entry from inside an operation, passing errors on. The call puts the registers aside,
 * so the operation's `in` is valid again only afterwards, and may have been assigned to. */
Value vm_call(Vm *vm, const Entry *entry, FrameKind kind, const Value *arguments, size_t count);

/* Appends the error, its source line and the call stack. */
void vm_report(Vm *vm, Buffer *out, bool colour);

/* Makes the machine call Language.poll before its next instruction. Safe in a signal handler or
 * on another thread. It costs nothing until it is used. */
void vm_interrupt(void);

/* Modules and fragments */

/* Takes the unit. It replaces any module of its name for later calls. */
void vm_add_module(Vm *vm, Unit *unit);

/* Loads it on first use. NULL if there is none. */
Unit *vm_find_module(Vm *vm, Text name);

/* As a target in the IR means it, with NULL for a part that is absent; or raises an error. */
const Entry *vm_find_entry(Vm *vm, const Value *name, const Value *offset, const Value *module);

/* Compiled once and cached. Unless it is running or pinned, it lasts until the next call. */
Unit *vm_fragment(Vm *vm, Text goal, Text text);

/* Frames, for a dialect's error processing. These change the frames and vm->pc: follow them with
 * vm_resume, or with returning true from Language.trap. */

/* The height of the binding stack: in bytes, which saves each call a division. */
static inline uint32_t vm_binding_mark(const Vm *vm) {
    return (uint32_t)((const char *)vm->binding_top - (const char *)vm->bindings);
}

/* Makes a slot undefined until the innermost frame that is not inline ends. The slot must not
 * move, and may be the dialect's own. */
void vm_bind(Vm *vm, Value *slot);

/* Releases the value when that frame ends, which lets an object's destructor act then. */
void vm_defer(Vm *vm, Value value);

/* Ends the innermost frame without a result. vm->pc becomes the call that made it. */
void vm_pop_frame(Vm *vm);
void vm_pop_inline_frames(Vm *vm);

/* Makes the innermost frame that is not inline continue at this entry, of a module or fragment. */
void vm_transfer(Vm *vm, const Entry *entry);

/* Abandons the running operation, and continues at vm->pc. */
_Noreturn void vm_resume(Vm *vm);

/* Passes vm->error on as if it were raised now; or, with vm_fail, ends the run without any trap. */
_Noreturn void vm_raise_again(Vm *vm);
_Noreturn void vm_fail(Vm *vm);

/* The instruction that a frame is running, and where it came from in frame->unit->source. */
const Word *vm_frame_instruction(const Vm *vm, const Frame *frame);
Position vm_frame_position(const Vm *vm, const Frame *frame);

/* A point just after the running operation, to which control can be sent back. */
typedef struct Checkpoint Checkpoint;

Checkpoint *vm_checkpoint(Vm *vm);

/* Pops frames and bindings, and restores the registers and vm->pc. The checkpoint stays valid.
 * The frame that was innermost then, inline ones aside, must not have ended. */
void vm_restore(Vm *vm, const Checkpoint *checkpoint);
void vm_checkpoint_free(Checkpoint *checkpoint);

#endif
