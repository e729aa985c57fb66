#ifndef PATOIS_BACKENDS_USM_BACKEND_H
#define PATOIS_BACKENDS_USM_BACKEND_H

#include "backends/source/backend.h"

extern const Backend usm_backend;

#endif
