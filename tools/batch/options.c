#include "tools/batch/options.h"

#include "runtime/base/buffer.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>

bool option_number(const Arguments *arguments, const char *name, uint64_t least, uint64_t most,
                   uint64_t *number) {
    const char *value = arguments_value(arguments, name);
    if (value == NULL) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    const uintmax_t given = strtoumax(value, &end, 10);
    if (!isdigit((unsigned char)value[0]) || *end != '\0' || errno != 0 || given < least ||
        given > most) {
        usage_error(arguments,
                    "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", name,
                    least, most, value);
        return false;
    }
    *number = given;
    return true;
}

bool option_choice(const Arguments *arguments, const char *name, const char *const *choices,
                   size_t *choice) {
    const char *value = arguments_value(arguments, name);
    if (value == NULL) {
        return true;
    }
    for (size_t index = 0; choices[index] != NULL; index++) {
        if (strcmp(value, choices[index]) == 0) {
            *choice = index;
            return true;
        }
    }
    Buffer list = {0};
    for (size_t index = 0; choices[index] != NULL; index++) {
        const char *joint = choices[index + 1] == NULL ? " or " : ", ";
        buffer_format(&list, "%s%s", index == 0 ? "" : joint, choices[index]);
    }
    usage_error(arguments, "--%s takes %s, not '%s'", name, buffer_string(&list), value);
    buffer_free(&list);
    return false;
}
