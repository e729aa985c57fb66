#include "frontends/mumps/syntax.h"

#include "runtime/base/limits.h"

size_t line_block_calls(const Syntax *line) {
    size_t calls = 0;
    for (size_t index = LINE_COMMANDS; index < line->count; index++) {
        calls += is_bare_command(line->children[index], COMMAND_DO);
    }
    return calls;
}

const Syntax *sole_indirection(const Syntax *argument) {
    if (argument->kind == SYNTAX_CALL && argument->children[1] == NULL) {
        argument = argument->children[0];
    }
    if (argument->kind == SYNTAX_ENTRY && argument->children[ENTRY_OFFSET] == NULL &&
        argument->children[ENTRY_ROUTINE] == NULL) {
        argument = argument->children[ENTRY_LABEL];
    }
    return argument->kind == SYNTAX_INDIRECTION ? argument : NULL;
}

/* Counts beyond the longest string all mean the same. */
static int64_t read_count(Text digits) {
    int64_t count = 0;
    for (size_t index = 0; index < digits.length && count <= LIMIT_STRING_LENGTH; index++) {
        count = count * 10 + (digits.bytes[index] - '0');
    }
    return count > LIMIT_STRING_LENGTH ? LIMIT_STRING_LENGTH + 1 : count;
}

RepeatCount repeat_count(const Syntax *repeat) {
    const Text text = repeat->text;
    const char *point = memchr(text.bytes, '.', text.length);
    if (point == NULL) {
        return (RepeatCount){read_count(text), read_count(text)};
    }
    const size_t split = (size_t)(point - text.bytes);
    const Text most = text_slice(text, split + 1, text.length);
    return (RepeatCount){read_count(text_slice(text, 0, split)),
                         most.length == 0 ? -1 : read_count(most)};
}
