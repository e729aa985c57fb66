#include "runtime/mumps/state.h"
