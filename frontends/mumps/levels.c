/* Which language level has which construct. The tables of commands, functions and special variables
 * give the levels of those; the rest are here. */
#include "frontends/mumps/validate.h"

#include <ctype.h>

/* Names the oldest standard that has it, and GT.M if that has it and no standard before mdc. */
static const char *name_levels(Arena *arena, Levels levels) {
    const unsigned oldest = (unsigned)__builtin_ctz(levels);
    const char *other = levels == FROM_MDC ? " or gtm" : "";
    return arena_format(arena, "%s%s", mumps_level_names[oldest], other).bytes;
}

/* The construct's name is the three parts, joined. */
static void require_named(Validator *validator, const Syntax *node, Levels levels,
                          const char *before, const char *name, const char *after) {
    if ((levels & validator->levels) != 0 || levels == NO_LEVEL) {
        return;
    }
    validator_reject(validator, PROBLEM_LEVEL, node, "%s%s%s is not in level %s; it needs --std %s",
                     before, name, after, validator->compilation->standard,
                     name_levels(validator->compilation->arena, levels));
}

static void require(Validator *validator, const Syntax *node, Levels levels,
                    const char *construct) {
    require_named(validator, node, levels, construct, "", "");
}

static void require_if(Validator *validator, bool present, const Syntax *node, Levels levels,
                       const char *construct) {
    if (present) {
        require(validator, node, levels, construct);
    }
}

static void check_case(Validator *validator, const Syntax *word) {
    for (size_t index = 0; validator->levels == IN_1976 && index < word->text.length; index++) {
        require_if(validator, islower(word->text.bytes[index]) != 0, word, FROM_1984,
                   "a lower-case letter in a command, function or pattern code");
    }
}

static bool has_gap(const Syntax *list) {
    for (size_t index = 0; list != NULL && index < list->count; index++) {
        if (list->children[index] == NULL) {
            return true;
        }
    }
    return false;
}

static void check_stacked_specials(Validator *validator, const Syntax *arguments) {
    for (size_t index = 0; index < arguments->count; index++) {
        const Syntax *argument = arguments->children[index];
        if (argument->kind == SYNTAX_SPECIAL) {
            const SpecialInfo *info = &mumps_specials[argument->detail];
            require_named(validator, argument, info->new_levels, "NEW $", info->name, "");
        }
    }
}

/* Two spellings that GT.M refuses. A program that has them runs all the same. */
static void check_gtm_spelling(Validator *validator, const Syntax *node) {
    if (node->detail == COMMAND_ZWRITE && node->text.length == strlen("ZW")) {
        validator_reject(validator, PROBLEM_LEVEL, node, "GT.M abbreviates ZWRITE to ZWR, not ZW");
    } else if (is_bare_command(node, COMMAND_FOR) &&
               strspn(node->text.bytes + node->text.length, " \t") < 2) {
        validator_reject(validator, PROBLEM_LEVEL, node,
                         "GT.M needs two spaces after a FOR without arguments");
    }
}

static void check_command(Validator *validator, const Syntax *node) {
    const CommandInfo *info = &mumps_commands[node->detail];
    const Syntax *arguments = node->children[COMMAND_ARGUMENTS];
    require_named(validator, node, info->levels, "", info->name, "");
    check_case(validator, node);
    if (validator->levels == IN_GTM && validator->compilation->checking) {
        check_gtm_spelling(validator, node);
    }
    if (arguments == NULL) {
        require_named(validator, node, info->bare_levels, "", info->name, " without arguments");
    } else if (node->detail == COMMAND_QUIT) {
        require(validator, node, FROM_1990, "QUIT with a value");
    } else if (node->detail == COMMAND_TROLLBACK) {
        require(validator, node, IN_GTM, "TROLLBACK to a level");
    } else if (node->detail == COMMAND_NEW) {
        check_stacked_specials(validator, arguments);
    }
}

static void check_function(Validator *validator, const Syntax *node) {
    static const struct {
        MumpsFunction function;
        uint32_t count;
        Levels levels;
    } later_forms[] = {
        {FUNCTION_EXTRACT, 1, FROM_1984}, {FUNCTION_LENGTH, 2, FROM_1984},
        {FUNCTION_PIECE, 2, FROM_1984},   {FUNCTION_GET, 2, FROM_1995},
        {FUNCTION_ORDER, 2, FROM_1995},   {FUNCTION_QUERY, 2, IN_MDC},
        {FUNCTION_TRANSLATE, 1, IN_GTM},
    };
    const FunctionInfo *info = &mumps_functions[node->detail];
    require_named(validator, node, info->levels, "$", info->name, "");
    check_case(validator, node);
    for (size_t row = 0; node->count <= 2 && row < COUNT_OF(later_forms); row++) {
        if ((int32_t)later_forms[row].function == node->detail &&
            later_forms[row].count == node->count) {
            require_named(validator, node, later_forms[row].levels, "$", info->name,
                          node->count == 1 ? " with one argument" : " with two arguments");
        }
    }
    if (node->detail == FUNCTION_TEXT) {
        require_if(validator, node->children[0]->children[ENTRY_ROUTINE] != NULL, node, FROM_1990,
                   "$TEXT of another routine");
    }
}

static void check_entry(Validator *validator, const Syntax *entry) {
    require_if(validator,
               entry->children[ENTRY_LABEL] == NULL && entry->children[ENTRY_OFFSET] != NULL, entry,
               IN_GTM, "an offset without a label");
}

static void check_call(Validator *validator, const Syntax *node) {
    const Syntax *actuals = node->children[1];
    if (syntax_is(node->children[0], SYNTAX_ENTRY)) {
        check_entry(validator, node->children[0]);
    }
    require_if(validator, actuals != NULL, actuals, FROM_1990, "an actual list");
    require_if(validator, has_gap(actuals), actuals, FROM_1995, "an actual that is left out");
}

static void check_environment(Validator *validator, const Syntax *node) {
    const Syntax *content = node->children[ENVIRONMENT_CONTENT];
    require_if(validator, node->text.bytes[0] == '[', node, IN_GTM, "an environment in brackets");
    require_if(validator, node->children[1] != NULL, node, IN_GTM, "an environment in two parts");
    if (content->kind == SYNTAX_NAME || content->kind == SYNTAX_CALL) {
        require(validator, node, STANDARD_1995, "a routine or job in an environment");
    } else {
        require(validator, node, FROM_1995, "an extended reference");
    }
}

static void check_options(Validator *validator, const Syntax *node) {
    const Syntax *parameters = node->children[OPTIONS_PARAMETERS];
    const Syntax *space = node->children[OPTIONS_SPACE];
    for (size_t index = 0; parameters != NULL && index < parameters->count; index++) {
        const Syntax *parameter = parameters->children[index];
        const bool is_indirect = is_plain_indirection(parameter) && parameters->count == 1;
        if (validator->levels == IN_GTM && !is_indirect && !syntax_is(parameter, SYNTAX_KEYWORD)) {
            validator_reject(validator, PROBLEM_UNKNOWN_KEYWORD,
                             parameter == NULL ? parameters : parameter,
                             "a parameter that is not a keyword is not in level gtm; it needs a "
                             "standard, from --std 1976 on");
        }
    }
    if (space != NULL) {
        const bool in_gtm = validator->command == COMMAND_OPEN && space->kind != SYNTAX_LIST;
        require(validator, space, in_gtm ? FROM_1995 : STANDARD_1995,
                in_gtm ? "a mnemonic space" : "a choice of mnemonic spaces");
    }
}

static void check_operator(Validator *validator, const Syntax *node) {
    static const Levels levels[OPERATOR_MATCH + 1] = {[OPERATOR_POWER] = FROM_1995,
                                                      [OPERATOR_SORTS_AFTER] = FROM_1995,
                                                      [OPERATOR_AT_MOST] = FROM_MDC,
                                                      [OPERATOR_AT_LEAST] = FROM_MDC};
    if (levels[node->detail] != NO_LEVEL) {
        const Text spelling = arena_copy(validator->compilation->arena, node->text);
        require_named(validator, node, levels[node->detail], "the operator ", spelling.bytes, "");
    }
}

/* `1.` and `1.E2` */
static bool has_bare_point(Text number) {
    const char *point = memchr(number.bytes, '.', number.length);
    return point != NULL && (point + 1 == number.bytes + number.length || point[1] == 'E');
}

/* The kinds that a level has or lacks as a whole. */
static const struct {
    Levels levels;
    const char *construct;
} kinds[SYNTAX_KIND_COUNT] = {
    [SYNTAX_COUNTED] = {FROM_1984, "READ with a count"},
    [SYNTAX_EXTRINSIC] = {FROM_1990, "an extrinsic function"},
    [SYNTAX_INCREMENTAL] = {FROM_1990, "an incremental LOCK"},
    [SYNTAX_ALTERNATION] = {FROM_1995, "pattern alternation"},
    [SYNTAX_CONTROL] = {FROM_1995, "a control mnemonic"},
    [SYNTAX_EXTERNAL] = {FROM_1995, "an external call"},
    [SYNTAX_STRUCTURED] = {STANDARD_1995, "a structured system variable"},
    [SYNTAX_PROPERTY] = {IN_MDC, "an object's property"},
    [SYNTAX_ALIAS] = {IN_GTM, "an alias"},
};

void check_level(Validator *validator, const Syntax *node) {
    require(validator, node, kinds[node->kind].levels, kinds[node->kind].construct);
    switch (node->kind) {
    case SYNTAX_COMMAND:
        check_command(validator, node);
        break;
    case SYNTAX_FUNCTION:
        check_function(validator, node);
        break;
    case SYNTAX_SPECIAL:
        require_named(validator, node, mumps_specials[node->detail].levels, "$",
                      mumps_specials[node->detail].name, "");
        check_case(validator, node);
        break;
    case SYNTAX_CALL:
    case SYNTAX_EXTRINSIC:
        check_call(validator, node);
        break;
    case SYNTAX_ENVIRONMENT:
        check_environment(validator, node);
        break;
    case SYNTAX_OPTIONS:
        check_options(validator, node);
        break;
    case SYNTAX_BINARY:
    case SYNTAX_NEGATED:
        check_operator(validator, node);
        break;
    case SYNTAX_GUARDED:
        require_if(validator,
                   node->children[0]->kind == SYNTAX_EXTERNAL && validator->command == COMMAND_DO,
                   node, STANDARD_1995, "a postconditional after an external call");
        break;
    case SYNTAX_INDIRECTION:
        require_if(validator, node->count > 1, node, FROM_1984, "subscript indirection");
        break;
    case SYNTAX_REPEAT:
        require_if(validator,
                   node->text.length > 1 && memchr(node->text.bytes, '.', node->text.length), node,
                   FROM_1984, "a range of repeat counts");
        break;
    case SYNTAX_CODES:
        check_case(validator, node);
        break;
    case SYNTAX_NUMBER:
        require_if(validator, validator->levels != IN_GTM && has_bare_point(node->text), node,
                   IN_GTM, "a decimal point with no digit after it");
        break;
    default:
        break;
    }
}

void check_destination_level(Validator *validator, const Syntax *destination) {
    static const Levels function_levels[FUNCTION_UNKNOWN + 1] = {[FUNCTION_PIECE] = FROM_1984,
                                                                 [FUNCTION_EXTRACT] = FROM_1995,
                                                                 [FUNCTION_QSUBSCRIPT] = IN_MDC};
    if (destination->kind == SYNTAX_FUNCTION) {
        require_named(validator, destination, function_levels[destination->detail], "SET $",
                      mumps_functions[destination->detail].name, "");
    } else if (destination->kind == SYNTAX_SPECIAL) {
        const SpecialInfo *info = &mumps_specials[destination->detail];
        require_named(validator, destination, info->set_levels, "SET $", info->name, "");
    }
}

/* Lines that are empty, or only a label, pass at every level: editors drop trailing spaces. */
void check_layout_level(Validator *validator, const Syntax *line) {
    const Syntax *label = line->children[LINE_LABEL];
    const Syntax *comment = line->children[LINE_COMMENT];
    require_if(validator, line->detail != 0, line, FROM_1990, "a block of lines with dots");
    if (label != NULL) {
        require_if(validator, label->count != 0, label, FROM_1990, "a formal list");
        require_if(validator, label->detail != 0, label, IN_GTM, "a label with a colon");
    }
    if (comment == NULL || validator->compilation->goal.length != 0) {
        return;
    }
    const bool is_spaced =
        comment->position.column > 1 && strchr(" \t.", comment->text.bytes[-1]) != NULL;
    if (line->count > LINE_COMMANDS) {
        require_if(validator, !is_spaced, comment, IN_GTM, "a comment with no space before it");
    } else if (!is_spaced && validator->compilation->checking) {
        /* Licence headers are added in this form, to code that is otherwise standard. */
        diagnostics_add(validator->compilation->diagnostics, SEVERITY_WARNING, comment->position,
                        "level", "the standard wants a space before this comment");
    }
}
