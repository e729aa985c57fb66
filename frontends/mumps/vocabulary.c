#include "frontends/mumps/vocabulary.h"

#define ANY_NUMBER UINT32_MAX

const char *const mumps_level_names[] = {"1976", "1984", "1990", "1995", "mdc", "gtm", NULL};

const CommandInfo mumps_commands[] = {
#define COMMAND(name, abbreviation, levels, bare_levels, operation)                                \
    {#name, abbreviation, levels, bare_levels, OP_##operation},
#include "frontends/mumps/commands.def"
#undef COMMAND
    {"", "", NO_LEVEL, NO_LEVEL, OP_NOTHING}};

const FunctionInfo mumps_functions[] = {
#define FUNCTION(name, abbreviation, levels, fewest, most, form, operation, fullest)               \
    {#name, abbreviation, levels, fewest, most, TAKES_##form, OP_##operation, OP_##fullest},
#include "frontends/mumps/functions.def"
#undef FUNCTION
    {"", "", NO_LEVEL, 0, ANY_NUMBER, TAKES_OTHER, OP_NOTHING, OP_NOTHING}};

const SpecialInfo mumps_specials[] = {
#define SPECIAL(name, abbreviation, levels, set_levels, new_levels, operation)                     \
    {#name, abbreviation, levels, set_levels, new_levels, OP_##operation},
#include "frontends/mumps/specials.def"
#undef SPECIAL
    {"", "", NO_LEVEL, NO_LEVEL, NO_LEVEL, OP_NOTHING}};

static const KeywordInfo keywords[] = {
#define KEYWORD(name, significant, uses, has_value) {#name, significant, uses, has_value},
#include "frontends/mumps/keywords.def"
#undef KEYWORD
};

Levels levels_named(const char *name) {
    for (unsigned bit = 0; name != NULL && mumps_level_names[bit] != NULL; bit++) {
        if (strcmp(name, mumps_level_names[bit]) == 0) {
            return (Levels)(1U << bit);
        }
    }
    return FROM_1976;
}

MumpsCommand command_named(Text name) {
    MumpsCommand command = 0;
    while (command < COMMAND_UNKNOWN &&
           !text_equal_ignoring_case(name, text_from(mumps_commands[command].name))) {
        command++;
    }
    return command;
}

static bool begins(Text start, Text whole) {
    return start.length <= whole.length &&
           text_equal_ignoring_case(start, text_slice(whole, 0, start.length));
}

typedef enum Fit {
    FIT_NONE,
    FIT_START,
    FIT_ABBREVIATION
} Fit;

/* The word comes with its dollar sign. */
static Fit fit_of(Text word, const char *name, const char *abbreviation) {
    const Text letters = text_slice(word, 1, word.length);
    if (name[0] != 'Z' || letters.length < 2 || !begins(letters, text_from(name))) {
        return FIT_NONE;
    }
    return letters.length == strlen(abbreviation) ? FIT_ABBREVIATION : FIT_START;
}

MumpsFunction other_function_named(Text word) {
    MumpsFunction found = FUNCTION_UNKNOWN;
    Fit best = FIT_NONE;
    for (MumpsFunction row = 0; row < FUNCTION_UNKNOWN; row++) {
        const Fit fit = fit_of(word, mumps_functions[row].name, mumps_functions[row].abbreviation);
        if (fit > best) {
            best = fit;
            found = row;
        }
    }
    return found;
}

MumpsSpecial other_special_named(Text word) {
    MumpsSpecial found = SPECIAL_UNKNOWN;
    Fit best = FIT_NONE;
    for (MumpsSpecial row = 0; row < SPECIAL_UNKNOWN; row++) {
        const Fit fit = fit_of(word, mumps_specials[row].name, mumps_specials[row].abbreviation);
        if (fit > best) {
            best = fit;
            found = row;
        }
    }
    return found;
}

unsigned command_keyword_use(MumpsCommand command) {
    static const unsigned uses[COMMAND_UNKNOWN + 1] = {
        [COMMAND_OPEN] = IN_OPEN, [COMMAND_USE] = IN_USE,       [COMMAND_CLOSE] = IN_CLOSE,
        [COMMAND_JOB] = IN_JOB,   [COMMAND_TSTART] = IN_TSTART, [COMMAND_ZSTEP] = IN_ZSTEP,
    };
    return uses[command];
}

const KeywordInfo *keyword_named(MumpsCommand command, Text word) {
    const unsigned use = command_keyword_use(command);
    const bool for_device = (use & IN_DEVICE_COMMANDS) != 0;
    const KeywordInfo *loose = NULL;
    for (const KeywordInfo *row = keywords; row < keywords + COUNT_OF(keywords); row++) {
        if ((row->uses & (for_device ? IN_DEVICE_COMMANDS : use)) == 0 ||
            !begins((Text){row->name, row->significant}, word)) {
            continue;
        }
        if (begins(word, text_from(row->name))) {
            return row;
        }
        const bool can_be_cut = row->significant > 1 && row->name[row->significant] != '\0';
        if (for_device && can_be_cut && (loose == NULL || row->significant > loose->significant)) {
            loose = row;
        }
    }
    return loose;
}
