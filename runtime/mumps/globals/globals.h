/* M's globals, locks and transactions, as the rest of the M runtime uses them.
 *
 * A function that takes a Vm may raise an error, or restart the open transaction, which unwinds
 * the C stack in the same way. */
#ifndef PATOIS_MUMPS_GLOBALS_H
#define PATOIS_MUMPS_GLOBALS_H

#include "runtime/mumps/state.h"

typedef struct MumpsGlobals MumpsGlobals;
struct Frame;

/* The process's life */

/* Touches no file: the database opens on first use. */
MumpsGlobals *globals_new(Mumps *mumps);

/* Rolls back an open transaction, commits the rest and releases all locks. Call it before the last
 * flush of output. Returns NULL, or what went wrong. Output may still be flushed afterwards. */
const char *globals_finish(MumpsGlobals *globals);
void globals_free(MumpsGlobals *globals);

/* Commits what is complete, and is cheap if there is nothing. Call it before any effect that
 * others can see: output that leaves its buffer, JOB, a shell command, a signal. It never raises,
 * so it suits Output.before_flush. Returns NULL; or what went wrong, and then the effect must not
 * happen: raise it with the code GLOBALS_ERROR. */
const char *globals_commit(MumpsGlobals *globals);

#define GLOBALS_ERROR "ZDBERROR"

/* Commits, and lets other processes write. Call it before anything that may block: HANG, a READ
 * whose input is not there yet, a child, a prompt, stopping for Ctrl-Z. `milliseconds` is the
 * longest that the wait can last, or negative if that is not known. */
void globals_before_wait(Vm *vm, int64_t milliseconds);

/* Call it from Language.poll. The database's own timer calls vm_interrupt. While it waits for a
 * lock or for its turn to write, the database calls Language.poll about every millisecond. */
void globals_poll(Vm *vm);

/* Call it from Language.returned, for every frame: TSTART watches its frame, to raise M42. */
void globals_frame_returned(Vm *vm, const struct Frame *frame);

/* The same for a frame that an error or ZGOTO ends. Its transactions stay open, but cannot restart.
 * It never raises. */
void globals_frame_abandoned(Vm *vm, const struct Frame *frame);

/* $TLEVEL. */
size_t globals_transaction_level(const MumpsGlobals *globals);

/* Nodes */

typedef struct GlobalNode {
    const Value *name; /* a string: "^A", "^" for a naked reference, or from globals_qualify */
    Value *const *subscripts;
    size_t count;
} GlobalNode;

/* "^|environment|A", with the environment's bytes unquoted; "^A" if it is empty. */
Value globals_qualify(Vm *vm, const Value *environment, const Value *name);

/* Each is the operation of the same name. globals_find gives undefined if there is no value. */
Value globals_find(Vm *vm, const GlobalNode *node);
Value globals_get(Vm *vm, const GlobalNode *node);
void globals_set(Vm *vm, const GlobalNode *node, const Value *value);
Value globals_increment(Vm *vm, const GlobalNode *node, const Value *amount);
void globals_kill(Vm *vm, const GlobalNode *node);
void globals_kill_value(Vm *vm, const GlobalNode *node);
int globals_data(Vm *vm, const GlobalNode *node);
Value globals_order(Vm *vm, const GlobalNode *node, bool forward);
Value globals_next(Vm *vm, const GlobalNode *node);
Value globals_query(Vm *vm, const GlobalNode *node, bool forward);

/* Sets $REFERENCE and the naked indicator without an access. NULL clears them. */
void globals_set_reference(Vm *vm, const GlobalNode *node);

/* Sees a node in full. All of it is borrowed. */
typedef void GlobalVisitor(Vm *vm, void *context, const GlobalNode *node, const Value *value);

/* Shows the visitor the full form of a node that may be naked, with a NULL value. It makes no
 * access and leaves the naked indicator alone, as $NAME needs. */
void globals_resolve(Vm *vm, const GlobalNode *node, GlobalVisitor *visit, void *context);

/* Visits in order the node and each descendant that has a value. The visitor may use globals, and
 * raise errors. Sets the naked indicator once, at the start. */
void globals_walk(Vm *vm, const GlobalNode *node, GlobalVisitor *visit, void *context);

/* MERGE between globals, with M19 if one is inside the other. Resolves `source` first. */
void globals_merge(Vm *vm, const GlobalNode *target, const GlobalNode *source);

/* For ^$GLOBAL, with names that have no caret. The naked indicator stays. An empty `name` starts
 * the order, and an empty result ends it. */
bool globals_exists(Vm *vm, Text name);
Value globals_order_name(Vm *vm, Text name, bool forward);

/* Locks */

/* The operation lock.name. Here the name may also be a local one: "A". */
Value globals_lock_name(Vm *vm, const GlobalNode *node);

/* For ^$LOCK: whether any process holds the lock of this name, as $NAME writes it. */
bool globals_is_locked(Vm *vm, Text name);

/* For ^$LOCK and ZSHOW: appends the name, as $NAME writes it, of this process's lock number
 * `index`, and returns how often it is held; or returns 0 past the last. */
size_t globals_held_lock(const MumpsGlobals *globals, size_t index, Buffer *name);

#endif
