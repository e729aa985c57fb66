/* Variables of every sort, and what can be done to them. */
#ifndef PATOIS_MUMPS_PLACE_H
#define PATOIS_MUMPS_PLACE_H

#include "frontends/mumps/lower/lower.h"

typedef enum PlaceKind {
    PLACE_LOCAL,
    PLACE_GLOBAL,
    PLACE_STRUCTURED,
    PLACE_REFERENCE, /* named by indirection */
    PLACE_KIND_COUNT
} PlaceKind;

/* A variable whose parts are lowered, but not yet evaluated. Unless it is held, it can be used
 * only once. */
typedef struct Place {
    PlaceKind kind;
    Text name;    /* without a caret; empty for a naked reference */
    IrNode *root; /* a global's environment, or NULL; for PLACE_REFERENCE, the reference */
    IrNode **subscripts;
    size_t count;
} Place;

typedef enum Access {
    ACCESS_GET,
    ACCESS_LOOKUP,
    ACCESS_SET,
    ACCESS_DATA,
    ACCESS_ORDER,
    ACCESS_NEXT,
    ACCESS_QUERY,
    ACCESS_INCREMENT,
    ACCESS_KILL,
    ACCESS_KILL_VALUE,
    ACCESS_SET_PIECE,
    ACCESS_SET_EXTRACT,
    ACCESS_SET_OCTET_PIECE,
    ACCESS_SET_OCTETS,
    ACCESS_SET_NAME_PART,
    ACCESS_COUNT
} Access;

Place lower_place(Lowering *lowering, const Syntax *variable);

/* Evaluates its parts now. */
void place_hold(Lowering *lowering, IrNode *out, Place *place);

/* Evaluates the place and then the operands, and does the access. */
IrNode *place_access(Lowering *lowering, Place place, Access access, IrNode *const *operands,
                     size_t count);
#define ACCESS(place, access, ...) place_access(lowering, (place), (access), IR_LIST(__VA_ARGS__))

IrNode *place_reference(Lowering *lowering, Place place);

/* Applies an operation that takes a global's or a lock's name, and then its subscripts. */
IrNode *place_named(Lowering *lowering, Place place, Operation operation);

#endif
