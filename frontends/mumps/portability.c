/* The limits within which the 1976 and 1984 manuals promise that a program runs anywhere, as far as
 * they can be seen without running it. */
#include "frontends/mumps/passes.h"
#include "runtime/base/table.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    PORTABLE_LINE_LENGTH = 255,
    PORTABLE_NAME_LENGTH = 8,
    PORTABLE_DIGITS = 9,
    PORTABLE_EXPONENT = 25,
    PORTABLE_SUBSCRIPT_LENGTH = 31,
    PORTABLE_REFERENCE_LENGTH = 63,
    PORTABLE_LEVELS = 15
};

typedef enum NameSpace {
    LOCALS,
    GLOBALS,
    LABELS,
    ROUTINES,
    NAME_SPACE_COUNT
} NameSpace;

typedef struct Porter {
    Compilation *compilation;
    Table names[NAME_SPACE_COUNT];  /* each is judged once */
    Table starts[NAME_SPACE_COUNT]; /* the first name with each significant part */
} Porter;

#define WARN(porter, node, ...)                                                                    \
    diagnostics_add((porter)->compilation->diagnostics, SEVERITY_WARNING, (node)->position,        \
                    "portability", __VA_ARGS__)

static void check_name(Porter *porter, NameSpace space, Syntax *node) {
    const Text name = node->text;
    if (table_get(&porter->names[space], name) != NULL) {
        return;
    }
    table_put(&porter->names[space], name, node);
    size_t index = 0;
    while (index < name.length && !islower(name.bytes[index])) {
        index++;
    }
    if (index < name.length) {
        WARN(porter, node, "the name %.*s has lower-case letters", TEXT_ARGUMENTS(name));
    }
    const Text start = text_slice(
        name, 0, name.length < PORTABLE_NAME_LENGTH ? name.length : PORTABLE_NAME_LENGTH);
    const Syntax *twin = table_get(&porter->starts[space], start);
    if (twin == NULL) {
        table_put(&porter->starts[space], start, node);
    } else {
        WARN(porter, node, "%.*s and %.*s are the same in their first %d characters",
             TEXT_ARGUMENTS(name), TEXT_ARGUMENTS(twin->text), PORTABLE_NAME_LENGTH);
    }
}

static void check_number(Porter *porter, const Syntax *node) {
    const Text text = node->text;
    long digits = 0;      /* from the first that is not zero */
    long significant = 0; /* of those, up to the last that is not zero */
    long decimals = 0;
    bool in_fraction = false;
    size_t index = 0;
    for (; index < text.length && text.bytes[index] != 'E'; index++) {
        const char digit = text.bytes[index];
        decimals += in_fraction;
        in_fraction |= digit == '.';
        digits += digit != '.' && (digits != 0 || digit != '0');
        significant = digit > '0' ? digits : significant;
    }
    const double exponent = index < text.length ? strtod(text.bytes + index + 1, NULL) : 0;
    const double power = exponent + (double)(digits - decimals - 1);
    const bool is_greatest = significant == 1 && text.bytes[strspn(text.bytes, "0.")] == '1';
    if (significant > PORTABLE_DIGITS) {
        WARN(porter, node, "this number has more than %d significant digits", PORTABLE_DIGITS);
    } else if (significant != 0 &&
               (power < -PORTABLE_EXPONENT || power >= PORTABLE_EXPONENT + is_greatest)) {
        WARN(porter, node, "this number is outside the range 1E-%d to 1E%d", PORTABLE_EXPONENT,
             PORTABLE_EXPONENT);
    }
}

static size_t literal_length(const Syntax *node) {
    if (node->kind != SYNTAX_STRING) {
        return node->kind == SYNTAX_NUMBER ? node->text.length : 1;
    }
    size_t length = 0;
    for (size_t index = 1; index + 1 < node->text.length; index++, length++) {
        index += node->text.bytes[index] == '"';
    }
    return length;
}

/* A subscript that is not a literal is taken to be as short as it can be. */
static void check_subscripts(Porter *porter, const Syntax *variable) {
    size_t total = variable->text.length;
    for (size_t index = 0; index < variable->count; index++) {
        const Syntax *subscript = variable->children[index];
        const size_t length = literal_length(subscript);
        total += length + 1;
        if (length > PORTABLE_SUBSCRIPT_LENGTH) {
            WARN(porter, subscript, "this subscript has more than %d characters",
                 PORTABLE_SUBSCRIPT_LENGTH);
        } else if (subscript->kind == SYNTAX_MINUS &&
                   subscript->children[0]->kind == SYNTAX_NUMBER) {
            WARN(porter, subscript, "this subscript is a negative number");
        }
    }
    if (variable->kind == SYNTAX_GLOBAL && total > PORTABLE_REFERENCE_LENGTH) {
        WARN(porter, variable, "this global reference has more than %d characters",
             PORTABLE_REFERENCE_LENGTH);
    }
}

static void check_word(Porter *porter, const Syntax *node, const char *mark, const char *name) {
    if (name[0] == 'Z' || strcmp(name, "VIEW") == 0) {
        WARN(porter, node, "what %s%s does is up to each implementation", mark, name);
    }
}

static void check_line(Porter *porter, const Syntax *line) {
    const Text text = source_line(porter->compilation->source, line->position.line);
    if (text.length > PORTABLE_LINE_LENGTH) {
        WARN(porter, line, "this line has more than %d characters", PORTABLE_LINE_LENGTH);
    }
    if (line->detail > PORTABLE_LEVELS) {
        WARN(porter, line, "blocks are nested more than %d deep", PORTABLE_LEVELS);
    }
    for (size_t index = 0; index < text.length; index++) {
        if ((unsigned char)text.bytes[index] > '~') {
            const Syntax place = {.position = {line->position.line, (uint32_t)index + 1}};
            WARN(porter, &place, "this character is not one of ASCII's printable ones");
            break;
        }
    }
}

static void check_node(Porter *porter, Syntax *node, NameSpace space) {
    switch (node->kind) {
    case SYNTAX_LINE:
        check_line(porter, node);
        break;
    case SYNTAX_LABEL:
        check_name(porter, LABELS, node);
        break;
    case SYNTAX_NAME:
        check_name(porter, space, node);
        break;
    case SYNTAX_LOCAL:
    case SYNTAX_GLOBAL:
        check_name(porter, node->kind == SYNTAX_LOCAL ? LOCALS : GLOBALS, node);
        check_subscripts(porter, node);
        break;
    case SYNTAX_NAKED:
        check_subscripts(porter, node);
        break;
    case SYNTAX_NUMBER:
        check_number(porter, node);
        break;
    case SYNTAX_COMMAND:
        check_word(porter, node, "", mumps_commands[node->detail].name);
        break;
    case SYNTAX_FUNCTION:
        check_word(porter, node, "$", mumps_functions[node->detail].name);
        break;
    case SYNTAX_SPECIAL:
        check_word(porter, node, "$", mumps_specials[node->detail].name);
        break;
    default:
        break;
    }
}

/* A label is judged where it is defined. */
static void walk(Porter *porter, Syntax *node, NameSpace space) {
    check_node(porter, node, space);
    for (size_t index = 0; index < node->count; index++) {
        const bool in_entry = node->kind == SYNTAX_ENTRY;
        Syntax *child = node->children[index];
        if (child != NULL && !(in_entry && index == ENTRY_LABEL && child->kind == SYNTAX_NAME)) {
            walk(porter, child, in_entry && index == ENTRY_ROUTINE ? ROUTINES : LOCALS);
        }
    }
}

void mumps_warn_portability(Compilation *compilation, const Syntax *routine) {
    Porter porter = {.compilation = compilation};
    for (size_t index = 0; index < routine->count; index++) {
        walk(&porter, routine->children[index], LOCALS);
    }
    for (size_t space = 0; space < NAME_SPACE_COUNT; space++) {
        table_free(&porter.names[space]);
        table_free(&porter.starts[space]);
    }
}
