/* The limits that all dialects share. Each is far above real use, and low enough that a runaway
 * program meets it within a second or two and well under 2 GB. */
#ifndef PATOIS_BASE_LIMITS_H
#define PATOIS_BASE_LIMITS_H

enum {
    /* Bytes in a string. */
    LIMIT_STRING_LENGTH = 16 * 1024 * 1024,
    /* Height of a syntax tree. Passes recurse on trees, so this bounds their use of the C stack. */
    LIMIT_NESTING = 1000,
    /* Frames on the call stack, including those of indirection. */
    LIMIT_CALL_DEPTH = 200000,
    /* Variables and registers that the active frames have put aside. */
    LIMIT_BINDINGS = 8 * 1024 * 1024,
    /* Operations that have called back into the VM, each on the C stack. */
    LIMIT_REENTRY = 200,
    /* Registers that one frame needs at a time, and so operands of one operation. */
    LIMIT_REGISTERS = 65535,
    /* Literals of a text compiled at run time that can be passed to the code of its shape. */
    LIMIT_LIFTED_LITERALS = 16,
    /* Texts compiled at run time that are kept for reuse. */
    LIMIT_CACHED_FRAGMENTS = 8192
};

#endif
