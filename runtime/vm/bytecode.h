/* Compiled code.
 *
 * Every operand is the address of a Value: a register, a constant, a variable's slot or a cache.
 * So no instruction loads a variable or decodes an operand. That works because nothing moves:
 * there is one register file, which a call puts aside as it does the variables that it binds.
 *
 * An instruction is a header word and then, by its form:
 *     BARE    nothing
 *     EXIT    nothing; it leaves the dispatch loop
 *     MOVE    destination, source
 *     BIND    `count` variables
 *     JUMP    target
 *     BRANCH  target, condition
 *     RESULT  source
 *     CALL    a CallSite
 *     VALUE   destination, `count` operands
 *     TEST    target, `count` operands
 * A BRANCH or a TEST goes to its target if the condition equals `sense`. In a VALUE or RESULT,
 * `sense` says that the first operand is a register which nothing reads again. */
#ifndef PATOIS_VM_BYTECODE_H
#define PATOIS_VM_BYTECODE_H

#include "runtime/base/arena.h"
#include "runtime/base/source.h"
#include "runtime/base/table.h"
#include "runtime/base/vector.h"
#include "runtime/value/value.h"

typedef enum Opcode {
#define INSTRUCTION(identifier, name, form) OPCODE_##identifier,
#include "runtime/vm/instructions.def"
#undef INSTRUCTION
    OPCODE_COUNT
} Opcode;

typedef enum InstructionForm {
    FORM_BARE,
    FORM_EXIT,
    FORM_MOVE,
    FORM_BIND,
    FORM_JUMP,
    FORM_BRANCH,
    FORM_RESULT,
    FORM_CALL,
    FORM_VALUE,
    FORM_TEST
} InstructionForm;

enum {
    /* Only this many leading operands can be places. */
    PLACE_OPERANDS = 16,
    CALL_LENGTH = 2
};

/* What a TEST does with its answer. This is added to its opcode. */
typedef enum TestUse {
    TEST_BRANCHES = 0,
    TEST_SETS_FLAG = 0x40, /* it branches, and stores in the flag whether it fell through */
    TEST_YIELDS = 0x80     /* it has a destination, for 1 where it would branch and otherwise 0 */
} TestUse;

typedef union Word {
    struct {
        uint8_t opcode;
        bool sense;
        uint16_t operation; /* which native function */
        uint16_t count;
        uint16_t places; /* a bit for each operand whose slot is passed as it is */
    };
    Value *slot;
    const union Word *target;
    struct CallSite *site;
    size_t offset; /* a target, while the code is still being written */
} Word;

typedef enum FrameKind {
    FRAME_PROCEDURE,
    FRAME_FUNCTION,
    FRAME_BLOCK,
    FRAME_EXECUTE,
    FRAME_INLINE
} FrameKind;

typedef struct Unit Unit;

/* A place where a call or a transfer can enter a unit. */
typedef struct Entry {
    Unit *unit;
    const Word *code;
    Text name;
    uint32_t line;
    uint32_t block; /* 0, or which nested frame it stands in */
    bool has_parameters;
    uint32_t parameter_count;
    Value **parameters;
} Entry;

typedef enum ArgumentMode {
    ARGUMENT_COPY,
    ARGUMENT_MOVE, /* from a register that is not needed again */
    ARGUMENT_REFERENCE,
    ARGUMENT_NAMED_REFERENCE /* the slot holds the variable's name */
} ArgumentMode;

typedef struct Argument {
    Value *slot;
    ArgumentMode mode;
    Value *parameter; /* of a direct call */
} Argument;

/* A call whose target is constant, and whose parameters can be bound one by one, each as its
 * argument is read. Most calls are, and this is all that they need. */
typedef struct DirectCall {
    const Unit *scope; /* the routine from which this holds; NULL if it does not */
    Unit *unit;
    const Word *code;
    Value *const *unset; /* the parameters that get no argument */
    uint32_t unset_count;
    uint32_t first_saved; /* live registers before this one are parameters, and saved as such */
    uint32_t binding_count;
} DirectCall;

typedef struct CallSite {
    DirectCall direct;
    const Entry *entry; /* where it went last time, or NULL */
    const Unit *scope;  /* the routine in which `entry` was looked up */
    Value *result;
    FrameKind kind;
    uint32_t live_registers;
    bool has_arguments;
    bool computed; /* part of the target is not constant */
    uint32_t argument_count;
    Argument *arguments;
    /* The parts of the target, each NULL if absent. For EVALUATE, `name` is the text. */
    Value *name;
    Value *offset;
    Value *module;
    Text goal;
    Value *seen; /* three slots: the computed parts for which `entry` holds */
} CallSite;

/* The instructions from `offset` on come from `position`. */
typedef struct Landmark {
    uint32_t offset;
    Position position;
} Landmark;

/* An error at an offset in [start, end) continues at `handler`. Inner ranges come first. */
typedef struct Handler {
    uint32_t start;
    uint32_t end;
    uint32_t handler;
} Handler;

/* One compiled module, or a fragment: text that was compiled while the program ran. */
struct Unit {
    Text name;
    Source *source; /* owned */
    VECTOR(Word) code;
    VECTOR(Entry *) entries; /* in order of code; the first is the program */
    Table named_entries;
    VECTOR(Entry *) lines; /* the entry of each line that has one, from line 1 */
    const Unit *earlier;   /* at a prompt, the text before, whose names are visible too */
    VECTOR(Landmark) landmarks;
    VECTOR(Handler) handlers;
    VECTOR(CallSite *) sites;
    VECTOR(Value *) constants; /* and caches */
    uint32_t register_count;
    bool is_fragment;
    uint32_t pins; /* a pinned fragment stays cached */
    Arena arena;
};

static inline Opcode instruction_opcode(const Word *instruction) {
    return (Opcode)(instruction->opcode % TEST_SETS_FLAG);
}

static inline TestUse instruction_use(const Word *instruction) {
    return (TestUse)(instruction->opcode - instruction_opcode(instruction));
}

const char *instruction_name(Opcode opcode);
InstructionForm instruction_form(Opcode opcode);
size_t instruction_length(const Word *instruction);

void unit_free(Unit *unit);
Position unit_position(const Unit *unit, const Word *instruction);

/* Each gives NULL if there is none. */
const Entry *unit_find_entry(const Unit *unit, Text name);
const Entry *unit_entry_on_line(const Unit *unit, int64_t line);

/* The last entry with a name at or before this line, or NULL. */
const Entry *unit_named_entry_before(const Unit *unit, uint32_t line);

#endif
