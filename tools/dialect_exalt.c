/* EXALT's row in the registry. */
#include "frontends/exalt/frontend.h"
#include "runtime/exalt/state.h"
#include "tools/session.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static const Option options[] = {{"seed", 0, "N", "make EXALT's _RAND repeat from run to run"},
                                 {0}};

static int start(Session *session) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint64_t seed = ((uint64_t)now.tv_sec << 30 | (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 40;
    const char *given = arguments_value(session->arguments, "seed");
    if (given != NULL) {
        char *end = NULL;
        errno = 0;
        seed = (uint64_t)strtoll(given, &end, 10);
        if (end == given || *end != '\0' || errno != 0) {
            return usage_error(session->arguments, "--seed takes a whole number, not '%s'", given);
        }
    }
    Exalt *exalt = exalt_new(seed);
    for (size_t index = 0; index < session->program_argument_count; index++) {
        buffer_format(&exalt->options, "%s%s", index == 0 ? "" : " ",
                      session->program_arguments[index]);
    }
    session->vm->common.state = exalt;
    return STATUS_OK;
}

static bool finish(Session *session) {
    exalt_free(exalt_state(session->vm));
    session->vm->common.state = NULL;
    return true;
}

const Dialect dialect_exalt = {.name = "exalt",
                               .title = "EXALT",
                               .extension = ".exl",
                               .frontend = &exalt_frontend,
                               .language = &exalt_language,
                               .options = options,
                               .start = start,
                               .finish = finish,
                               .optimise = exalt_optimise};
