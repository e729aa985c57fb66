/* Reads the part of re2c's notation that our lexers use. re2c has already accepted these files, and
 * the tests read them all, so a failure only has to say where it was. */
#include "tools/grammar/lexicon.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct Reader {
    Lexicon *lexicon;
    Arena *arena;
    const char *next;
    const char *failure; /* once it is set, `next` is the empty string */
} Reader;

static const Expression *read_choice(Reader *reader);

static void fail(Reader *reader) {
    reader->failure = reader->failure == NULL ? reader->next : reader->failure;
    reader->next = "";
}

static bool sees(const Reader *reader, const char *text) {
    return strncmp(reader->next, text, strlen(text)) == 0;
}

static void skip_past(Reader *reader, const char *text) {
    const char *found = strstr(reader->next, text);
    if (found == NULL) {
        fail(reader);
    } else {
        reader->next = found + strlen(text);
    }
}

static void skip_blanks(Reader *reader) {
    for (;;) {
        reader->next += strspn(reader->next, " \t\n");
        if (!sees(reader, "//") && !sees(reader, "/*")) {
            return;
        }
        skip_past(reader, sees(reader, "//") ? "\n" : "*/");
    }
}

static bool accept(Reader *reader, const char *text) {
    skip_blanks(reader);
    const bool found = sees(reader, text);
    reader->next += found ? strlen(text) : 0;
    return found;
}

static void expect(Reader *reader, const char *text) {
    if (!accept(reader, text)) {
        fail(reader);
    }
}

static bool is_name_character(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

static Text read_name(Reader *reader) {
    skip_blanks(reader);
    const char *start = reader->next;
    while (is_name_character(*reader->next)) {
        reader->next++;
    }
    return (Text){start, (size_t)(reader->next - start)};
}

static int32_t read_digits(Reader *reader, size_t count, int base) {
    char digits[sizeof "0010FFFF"] = {0};
    for (size_t index = 0; index < count && *reader->next != '\0'; index++) {
        digits[index] = *reader->next++;
    }
    return (int32_t)strtol(digits, NULL, base);
}

static int32_t read_character(Reader *reader) {
    static const char letters[] = "abfnrtv";
    static const char controls[] = "\a\b\f\n\r\t\v";
    const bool escaped = *reader->next == '\\';
    reader->next += escaped;
    const char character = *reader->next;
    if (character == '\0') {
        fail(reader);
        return 0;
    }
    if (escaped && isdigit((unsigned char)character)) {
        return read_digits(reader, 3, 8);
    }
    reader->next++;
    if (escaped && (character == 'x' || character == 'u' || character == 'U')) {
        return read_digits(reader, character == 'x' ? 2 : (character == 'u' ? 4 : 8), 16);
    }
    const char *letter = escaped ? strchr(letters, character) : NULL;
    return (unsigned char)(letter == NULL ? character : controls[letter - letters]);
}

static const Expression *read_literal(Reader *reader) {
    const char quote = *reader->next++;
    Buffer text = {0};
    bool has_letters = false;
    while (*reader->next != quote && reader->failure == NULL) {
        const int32_t character = read_character(reader);
        has_letters = has_letters || (character < 0x80 && isalpha(character));
        append_character(&text, character);
    }
    reader->next += reader->failure == NULL;
    const Expression literal = {.kind = text.length == 0 ? EXPRESSION_SEQUENCE : EXPRESSION_LITERAL,
                                .text = arena_copy(reader->arena, buffer_text(&text)),
                                .any_case = quote == '\'' && has_letters};
    buffer_free(&text);
    return expression_new(reader->arena, literal);
}

static const Expression *read_class(Reader *reader) {
    const bool negated = *reader->next == '^';
    reader->next += negated;
    const size_t room = strcspn(reader->next, "\n");
    CharacterRange *ranges = ARENA_ARRAY(reader->arena, CharacterRange, room + 1);
    size_t count = 0;
    for (; *reader->next != ']' && count < room && reader->failure == NULL; count++) {
        ranges[count].first = ranges[count].last = read_character(reader);
        if (reader->next[0] == '-' && reader->next[1] != ']') {
            reader->next++;
            ranges[count].last = read_character(reader);
        }
    }
    expect(reader, "]");
    Expression set = {
        .kind = EXPRESSION_CLASS, .negated = negated, .count = count, .ranges = ranges};
    if (!negated && count == 1 && ranges[0].first == ranges[0].last && ranges[0].first < 0x80) {
        set = (Expression){.kind = EXPRESSION_LITERAL,
                           .text = arena_format(reader->arena, "%c", ranges[0].first)};
    }
    return expression_new(reader->arena, set);
}

/* NULL if no expression starts here. */
static const Expression *read_primary(Reader *reader) {
    static const CharacterRange line_feed = {'\n', '\n'};
    static const Expression any = {EXPRESSION_CLASS, .negated = true, .count = 1,
                                   .ranges = &line_feed};
    if (accept(reader, "(")) {
        const Expression *inner = read_choice(reader);
        expect(reader, ")");
        return inner;
    }
    if (accept(reader, "[")) {
        return read_class(reader);
    }
    if (accept(reader, ".")) {
        return &any;
    }
    if (sees(reader, "\"") || sees(reader, "'")) {
        return read_literal(reader);
    }
    const Text name = read_name(reader);
    const Expression model = {.kind = EXPRESSION_NAME,
                              .text = name,
                              .meaning = lexicon_definition(reader->lexicon, name)};
    return name.length == 0 ? NULL : expression_new(reader->arena, model);
}

/* x{1,3} is x (x x?)?, and x{2,} is x x x*. */
static const Expression *read_counted(Reader *reader, const Expression *part) {
    Arena *arena = reader->arena;
    const long least = strtol(read_name(reader).bytes, NULL, 10);
    const bool ranged = accept(reader, ",");
    const Text limit = read_name(reader);
    expect(reader, "}");
    const Expression *result = expression_sequence(arena, NULL, 0);
    if (ranged && limit.length == 0) {
        result = expression_optional(arena, expression_repeat(arena, part, NULL));
    }
    for (long count = limit.length == 0 ? least : strtol(limit.bytes, NULL, 10); count > 0;
         count--) {
        result = expression_pair(arena, part, result);
        result = count > least ? expression_optional(arena, result) : result;
    }
    return result;
}

static const Expression *read_repetition(Reader *reader) {
    const Expression *part = read_primary(reader);
    while (part != NULL) {
        skip_blanks(reader);
        if (sees(reader, "{") && isdigit((unsigned char)reader->next[1])) {
            reader->next++;
            part = read_counted(reader, part);
        } else if (accept(reader, "?")) {
            part = expression_optional(reader->arena, part);
        } else if (accept(reader, "+")) {
            part = expression_repeat(reader->arena, part, NULL);
        } else if (accept(reader, "*")) {
            part = expression_optional(reader->arena, expression_repeat(reader->arena, part, NULL));
        } else {
            break;
        }
    }
    return part;
}

static const Expression *read_sequence(Reader *reader) {
    const Expression *sequence = expression_sequence(reader->arena, NULL, 0);
    for (const Expression *part = read_repetition(reader); part != NULL;
         part = read_repetition(reader)) {
        sequence = expression_pair(reader->arena, sequence, part);
    }
    return sequence;
}

/* One class of bytes without another: [a-z] \ [aeiou]. */
static const Expression *read_difference(Reader *reader) {
    const Expression *whole = read_sequence(reader);
    if (!accept(reader, "\\")) {
        return whole;
    }
    const Expression *excluded = read_sequence(reader);
    if (whole->kind != EXPRESSION_CLASS || excluded->kind != EXPRESSION_CLASS) {
        fail(reader);
        return whole;
    }
    CharacterRange *ranges = ARENA_ARRAY(reader->arena, CharacterRange, UINT8_MAX + 1);
    size_t count = 0;
    for (int32_t byte = 0; byte <= UINT8_MAX; byte++) {
        if (!expression_class_has(whole, byte) || expression_class_has(excluded, byte)) {
            continue;
        }
        if (count == 0 || ranges[count - 1].last != byte - 1) {
            ranges[count++].first = byte;
        }
        ranges[count - 1].last = byte;
    }
    return expression_new(reader->arena,
                          (Expression){.kind = EXPRESSION_CLASS, .count = count, .ranges = ranges});
}

static const Expression *read_choice(Reader *reader) {
    Expressions parts = {0};
    do {
        const Expression *part = read_difference(reader);
        VECTOR_PUSH(&parts, part);
    } while (accept(reader, "|"));
    const Expression *choice = expression_choice(reader->arena, parts.items, parts.count);
    VECTOR_FREE(&parts);
    return choice;
}

/* Reads C up to the character that closes it, noting the tokens that it names as spelled by
 * `spelling`, unless that is NULL. */
static void read_code(Reader *reader, char closer, const Expression *spelling) {
    const Text prefix = TEXT("TOKEN_");
    while (reader->failure == NULL && !accept(reader, (const char[]){closer, '\0'})) {
        const Text name = read_name(reader);
        if (spelling != NULL && text_starts_with(name, prefix)) {
            VECTOR_PUSH(&reader->lexicon->rules,
                        (Definition){text_slice(name, prefix.length, name.length), spelling});
        } else if (name.length != 0) {
            continue;
        } else if (accept(reader, "{")) {
            read_code(reader, '}', spelling);
        } else if (sees(reader, "\"") || sees(reader, "'")) {
            read_literal(reader);
        } else {
            read_character(reader);
        }
    }
}

static void read_rule(Reader *reader) {
    const bool special = accept(reader, "*") || accept(reader, "$");
    const Expression *spelling = special ? NULL : read_choice(reader);
    if (accept(reader, "/")) {
        read_choice(reader);
    }
    if (accept(reader, ":=>")) {
        read_name(reader);
        return;
    }
    if (accept(reader, "=>")) {
        read_name(reader);
    }
    expect(reader, "{");
    read_code(reader, '}', spelling);
}

static void read_block(Reader *reader) {
    while (!accept(reader, "*/") && *reader->next != '\0') {
        if (accept(reader, "re2c:")) {
            read_code(reader, ';', NULL);
        } else if (accept(reader, "<")) {
            skip_past(reader, ">");
            read_rule(reader);
        } else {
            const Text name = read_name(reader);
            expect(reader, "=");
            const Definition definition = {name, read_choice(reader)};
            VECTOR_PUSH(&reader->lexicon->definitions, definition);
            expect(reader, ";");
        }
    }
}

const char *lexicon_read_block(Lexicon *lexicon, Arena *arena, Text block) {
    Reader reader = {lexicon, arena, block.bytes, NULL};
    read_block(&reader);
    return reader.failure;
}

const char *lexicon_read_file(Lexicon *lexicon, Arena *arena, Text file) {
    static const char opening[] = "/*!re2c";
    Reader reader = {lexicon, arena, file.bytes, NULL};
    while (strstr(reader.next, opening) != NULL) {
        skip_past(&reader, opening);
        read_block(&reader);
    }
    return reader.failure;
}

const Expression *lexicon_definition(const Lexicon *lexicon, Text name) {
    for (size_t index = 0; index < lexicon->definitions.count; index++) {
        if (text_equal(lexicon->definitions.items[index].name, name)) {
            return lexicon->definitions.items[index].expression;
        }
    }
    return NULL;
}

const Expression *lexicon_token(const Lexicon *lexicon, Arena *arena, Text name) {
    Expressions spellings = {0};
    for (size_t index = 0; index < lexicon->rules.count; index++) {
        if (text_equal(lexicon->rules.items[index].name, name)) {
            VECTOR_PUSH(&spellings, lexicon->rules.items[index].expression);
        }
    }
    const Expression *choice =
        spellings.count == 0 ? NULL : expression_choice(arena, spellings.items, spellings.count);
    VECTOR_FREE(&spellings);
    return choice;
}

void lexicon_free(Lexicon *lexicon) {
    VECTOR_FREE(&lexicon->definitions);
    VECTOR_FREE(&lexicon->rules);
}
