/* SET $PIECE and SET $EXTRACT, whatever holds the text. An edit is planned, which may raise an
 * error, and then applied, which cannot; so an error leaves the text as it was. */
#ifndef PATOIS_MUMPS_VALUES_EDIT_H
#define PATOIS_MUMPS_VALUES_EDIT_H

#include "runtime/mumps/values/number.h"

typedef enum EditUnit {
    EDIT_PIECES,
    EDIT_CHARACTERS,
    EDIT_BYTES
} EditUnit;

/* The values are borrowed copies, because an operand may be the very variable that changes. */
typedef struct Edit {
    EditUnit unit;
    int64_t first; /* at least 1 */
    int64_t last;
    Value delimiter;
    Value replacement;
    NumberText space;
} Edit;

typedef struct Splice {
    size_t start;
    size_t end;
    Text replacement; /* within the edit, or vm_scratch */
    Bookmark bookmark;
} Splice;

/* The operands are ([delimiter,] first, last or none, value). */
static inline size_t edit_operand_count(EditUnit unit) {
    return unit == EDIT_PIECES ? 4 : 3;
}

/* False if the range is empty, and then the variable must not be touched. */
bool edit_read(Vm *vm, Edit *edit, EditUnit unit, Value *const *operands);

/* `old` may be undefined, or NULL. */
Splice edit_plan(Vm *vm, Edit *edit, const Value *old);
void edit_apply(Value *slot, const Splice *splice);

#endif
