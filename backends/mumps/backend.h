#ifndef PATOIS_BACKENDS_MUMPS_BACKEND_H
#define PATOIS_BACKENDS_MUMPS_BACKEND_H

#include "backends/source/backend.h"

extern const Backend mumps_backend;

#endif
