#include "tools/batch/print.h"

#include "tools/arguments.h"

#include <ctype.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unicode/utf8.h>

/* A character, or else one stray byte, for which `code` is negative. */
typedef struct Character {
    Text text;
    UChar32 code;
} Character;

static Character take_character(Text *text) {
    const int32_t available = text->length < U8_MAX_LENGTH ? (int32_t)text->length : U8_MAX_LENGTH;
    const uint8_t *bytes = (const uint8_t *)text->bytes;
    int32_t length = 0;
    UChar32 code = 0;
    U8_NEXT(bytes, length, available, code);
    const Character character = {text_slice(*text, 0, code < 0 ? 1 : (size_t)length), code};
    *text = text_slice(*text, character.text.length, text->length);
    return character;
}

static bool is_printable(UChar32 code) {
    return code >= ' ' && (code < 0x7F || code >= 0xA0) && code != 0xFFFE && code != 0xFFFF;
}

static void append_as_bytes(Buffer *out, Text text) {
    for (size_t index = 0; index < text.length; index++) {
        buffer_format(out, "\\x%02X", (unsigned char)text.bytes[index]);
    }
}

void append_json(Buffer *out, Text text) {
    buffer_append_byte(out, '"');
    while (text.length != 0) {
        const Character next = take_character(&text);
        if (next.code == '"' || next.code == '\\') {
            buffer_format(out, "\\%c", next.code);
        } else if (is_printable(next.code)) {
            buffer_append(out, next.text);
        } else {
            buffer_format(out, "\\u%04x", next.code < 0 ? (uint8_t)next.text.bytes[0] : next.code);
        }
    }
    buffer_append_byte(out, '"');
}

void append_markup(Buffer *out, Text text) {
    static const char *const entities[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['\''] = "&#39;", ['<'] = "&lt;", ['>'] = "&gt;"};
    while (text.length != 0) {
        const Character next = take_character(&text);
        if (next.code >= 0 && next.code < (UChar32)COUNT_OF(entities) &&
            entities[next.code] != NULL) {
            buffer_append_string(out, entities[next.code]);
        } else if (is_printable(next.code) || next.code == '\n' || next.code == '\t') {
            buffer_append(out, next.text);
        } else {
            append_as_bytes(out, next.text);
        }
    }
}

void append_legible(Buffer *out, Text text) {
    static const char *const escapes[' '] = {['\t'] = "\\t", ['\n'] = "\\n", ['\r'] = "\\r"};
    while (text.length != 0) {
        const Character next = take_character(&text);
        if (is_printable(next.code)) {
            buffer_append(out, next.text);
        } else if (next.code >= 0 && next.code < ' ' && escapes[next.code] != NULL) {
            buffer_append_string(out, escapes[next.code]);
        } else {
            append_as_bytes(out, next.text);
        }
    }
}

void append_uri(Buffer *out, Text path) {
    if (text_starts_with(path, TEXT("/"))) {
        buffer_append_string(out, "file://");
    }
    for (size_t index = 0; index < path.length; index++) {
        const unsigned char byte = (unsigned char)path.bytes[index];
        const bool plain = byte < 0x80 && byte != 0 && (isalnum(byte) || strchr("/-._~", byte));
        buffer_format(out, plain ? "%c" : "%%%02X", byte);
    }
}

void append_count(Buffer *out, size_t count, const char *noun) {
    buffer_format(out, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}

Text take_line(Text *text) {
    const char *feed = text->length == 0 ? NULL : memchr(text->bytes, '\n', text->length);
    const size_t end = feed == NULL ? text->length : (size_t)(feed - text->bytes);
    const Text line = {text->bytes, end};
    *text = text_slice(*text, feed == NULL ? end : end + 1, text->length);
    return line;
}

static size_t skip_while(Text text, size_t index, bool blank) {
    while (index < text.length && (isspace((unsigned char)text.bytes[index]) != 0) == blank) {
        index++;
    }
    return index;
}

Text take_word(Text *text) {
    const size_t start = skip_while(*text, 0, true);
    const size_t end = skip_while(*text, start, false);
    const Text word = text_slice(*text, start, end);
    *text = text_slice(*text, skip_while(*text, end, true), text->length);
    return word;
}

bool contains_text(Text whole, Text part) {
    return part.length == 0 || memmem(whole.bytes, whole.length, part.bytes, part.length) != NULL;
}

/* Standard output is the process's, but errno is each thread's own. */
static atomic_int output_error;

void print_flush(void) {
    if (fflush(stdout) != 0) {
        output_error = errno;
    }
}

void print_and_clear(Buffer *out) {
    if (out->length != 0 && fwrite(out->bytes, 1, out->length, stdout) != out->length) {
        output_error = errno;
    }
    out->length = 0;
}

int print_finish(int status) {
    print_flush();
    clearerr(stdout);
    if (output_error == 0) {
        return status;
    }
    /* A reader that has seen enough, as `head` has, needs no message. */
    return output_error == EPIPE
               ? STATUS_FAILED
               : command_error("cannot write to standard output: %s", strerror(output_error));
}
