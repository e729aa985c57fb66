#ifndef PATOIS_BACKENDS_EXALT_BACKEND_H
#define PATOIS_BACKENDS_EXALT_BACKEND_H

#include "backends/source/backend.h"

extern const Backend exalt_backend;

#endif
