#include "frontends/mumps/goal.h"

#include <ctype.h>

static const char *const names[] = {
#define GOAL(identifier, name, token) name,
    MUMPS_GOALS(GOAL)
#undef GOAL
};

Goal goal_named(Text name) {
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        if (text_is(name, names[index])) {
            return (Goal){(GoalKind)index, COMMAND_UNKNOWN};
        }
    }
    return (Goal){GOAL_ARGUMENTS, command_named(name)};
}

Text goal_name(GoalKind kind) {
    return text_from(names[kind]);
}

Text goal_name_for_arguments(Arena *arena, MumpsCommand command) {
    const Text word = text_from(mumps_commands[command].name);
    char *name = arena_allocate(arena, word.length);
    for (size_t index = 0; index < word.length; index++) {
        name[index] = (char)tolower(word.bytes[index]);
    }
    return (Text){name, word.length};
}
