#include "frontends/usm/lexer.h"

Token usm_token(const Lexer *lexer, int kind, int32_t detail) {
    return (Token){.kind = kind,
                   .detail = detail,
                   .position = {lexer->line, (uint32_t)(lexer->start - lexer->line_start) + 1},
                   .text = {lexer->start, (size_t)(lexer->cursor - lexer->start)}};
}

Token usm_invalid(const Lexer *lexer, Flaw flaw) {
    return usm_token(lexer, TOKEN_INVALID, (int32_t)flaw);
}

static int digit_value(char digit) {
    return digit <= '9' ? digit - '0' : digit - 'A' + 10;
}

/* A hexadecimal number may use all 32 bits; a decimal one must fit with its sign. */
static bool read_number(const char *start, const char *end, int32_t *number) {
    const bool negative = *start == '-';
    start += negative || *start == '+';
    int base = 10;
    for (const char *digit = start; digit < end; digit++) {
        base = *digit >= 'A' ? 16 : base;
    }
    const int64_t largest = base == 16 ? UINT32_MAX : (int64_t)INT32_MAX + negative;
    int64_t magnitude = 0;
    for (const char *digit = start; digit < end && *digit != 'H'; digit++) {
        magnitude = magnitude * base + digit_value(*digit);
        if (magnitude > largest) {
            return false;
        }
    }
    *number = (int32_t)(uint32_t)(negative ? -magnitude : magnitude);
    return true;
}

Token usm_numbered(const Lexer *lexer, int kind) {
    const char *digits = kind == TOKEN_NUMBER ? lexer->start : strpbrk(lexer->start, "|%") + 1;
    int32_t number;
    return read_number(digits, lexer->cursor, &number) ? usm_token(lexer, kind, number)
                                                       : usm_invalid(lexer, FLAW_RANGE);
}

Token usm_end_line(Lexer *lexer) {
    const Token token = usm_token(lexer, TOKEN_NEWLINE, 0);
    lexer->line++;
    lexer->line_start = lexer->cursor;
    lexer->finished = lexer->cursor == lexer->end;
    return token;
}

Token usm_end_text(Lexer *lexer) {
    if (lexer->start != lexer->end) {
        return usm_invalid(lexer, FLAW_CHARACTER);
    }
    lexer->cursor = lexer->end;
    return usm_end_line(lexer);
}

void usm_note_blanks(Lexer *lexer) {
    if (lexer->start != lexer->line_start) {
        return;
    }
    for (const char *blank = lexer->start; blank < lexer->cursor; blank++) {
        lexer->indent += *blank == ' ' || *blank == '\t';
    }
}

Text usm_string_value(Arena *arena, Text written) {
    char *bytes = arena_allocate(arena, written.length);
    size_t length = 0;
    for (size_t at = 1; at < written.length && written.bytes[at] != '"'; at++) {
        const char *next = &written.bytes[at];
        if (next[0] == '\\' && next[1] == '\\') {
            bytes[length++] = '\\';
            at++;
        } else if (next[0] == '\\') {
            bytes[length++] = (char)(digit_value(next[1]) * 16 + digit_value(next[2]));
            at += 2;
        } else if ((unsigned char)next[0] >= ' ' || next[0] == '\t') {
            bytes[length++] = next[0];
        }
    }
    return (Text){bytes, length};
}
