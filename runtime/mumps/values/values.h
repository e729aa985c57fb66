/* What M's values keep for one process. runtime/mumps/state.h holds it. */
#ifndef PATOIS_MUMPS_VALUES_VALUES_H
#define PATOIS_MUMPS_VALUES_VALUES_H

typedef struct MumpsValues MumpsValues;

MumpsValues *mumps_values_new(void);
void mumps_values_free(MumpsValues *values);

#endif
