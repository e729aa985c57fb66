#include "runtime/mumps/values/quote.h"

#include "runtime/mumps/values/number.h"
#include "runtime/mumps/values/unicode.h"

/* GT.M reads no more arguments than this in one $CHAR. */
enum {
    CODES_PER_CALL = 256
};

/* A literal is a series of runs, joined by `_`. */
typedef enum RunKind {
    RUN_NONE,
    RUN_QUOTED,
    RUN_CHARACTERS,
    RUN_BYTES
} RunKind;

static const struct {
    const char *open;
    const char *close;
} brackets[] = {[RUN_NONE] = {"", ""},
                [RUN_QUOTED] = {"\"", "\""},
                [RUN_CHARACTERS] = {"$C(", ")"},
                [RUN_BYTES] = {"$ZCH(", ")"}};

static bool is_control(int32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

/* Moves *offset past one character, and says how it must be written. */
static RunKind next_character(Text text, size_t *offset, QuoteStyle style, int32_t *code) {
    const unsigned char byte = (unsigned char)text.bytes[*offset];
    if (style != QUOTE_ZWR_UTF8) {
        ++*offset;
        *code = byte;
        const bool hidden = style == QUOTE_ZWR && (is_control(byte) || byte == UINT8_MAX);
        return hidden ? RUN_CHARACTERS : RUN_QUOTED;
    }
    *code = unicode_next(text, offset);
    if (*code < 0) {
        *code = byte;
        return RUN_BYTES;
    }
    const bool ends_line = *code == 0x2028 || *code == 0x2029;
    return is_control(*code) || ends_line ? RUN_CHARACTERS : RUN_QUOTED;
}

/* Printable ASCII other than the quote is copied a stretch at a time. */
static size_t skip_ordinary(Text text, size_t offset) {
    while (offset < text.length && text.bytes[offset] >= ' ' && text.bytes[offset] <= '~' &&
           text.bytes[offset] != '"') {
        offset++;
    }
    return offset;
}

static void quote_string(Buffer *out, Text text, QuoteStyle style) {
    if (skip_ordinary(text, 0) == text.length) {
        buffer_append_byte(out, '"');
        buffer_append(out, text);
        buffer_append_byte(out, '"');
        return;
    }
    RunKind run = RUN_NONE;
    size_t codes = 0;
    for (size_t offset = 0; offset < text.length;) {
        const size_t start = offset;
        int32_t code;
        const RunKind kind = next_character(text, &offset, style, &code);
        if (kind != run || codes == CODES_PER_CALL) {
            buffer_append_string(out, brackets[run].close);
            buffer_append_string(out, run == RUN_NONE ? "" : "_");
            buffer_append_string(out, brackets[kind].open);
            run = kind;
            codes = 0;
        }
        if (kind == RUN_QUOTED) {
            if (code == '"') {
                buffer_append_byte(out, '"');
            }
            offset = skip_ordinary(text, offset);
            buffer_append(out, text_slice(text, start, offset));
        } else {
            char space[INTEGER_TEXT_SIZE];
            buffer_append_string(out, codes++ == 0 ? "" : ",");
            buffer_append(out, text_from_integer(code, space));
        }
    }
    buffer_append_string(out, brackets[run].close);
}

void quote_text(Buffer *out, Text text, QuoteStyle style) {
    Value number;
    if (number_parse_canonical(text, &number)) {
        buffer_append(out, text);
    } else {
        quote_string(out, text, style);
    }
}

void quote_value(Buffer *out, const Value *value, QuoteStyle style) {
    if (value_is_string(value)) {
        quote_text(out, string_text(value), style);
    } else {
        NumberText space;
        buffer_append(out, number_text(value_peek(value), &space));
    }
}

void quote_subscripts(Buffer *out, Value *const *subscripts, size_t count, QuoteStyle style) {
    for (size_t i = 0; i < count; i++) {
        buffer_append_byte(out, i == 0 ? '(' : ',');
        quote_value(out, subscripts[i], style);
    }
    if (count != 0) {
        buffer_append_byte(out, ')');
    }
}

/* Reading */

static bool accept(Text *rest, char byte) {
    if (rest->length == 0 || rest->bytes[0] != byte) {
        return false;
    }
    *rest = text_slice(*rest, 1, rest->length);
    return true;
}

/* Takes the leading bytes that lie in a range. */
static Text take_range(Text *rest, char lowest, char highest) {
    size_t length = 0;
    while (length < rest->length && rest->bytes[length] >= lowest &&
           rest->bytes[length] <= highest) {
        length++;
    }
    const Text taken = text_slice(*rest, 0, length);
    *rest = text_slice(*rest, length, rest->length);
    return taken;
}

/* After the opening quote. */
static bool read_quoted(Text *rest, Buffer *out) {
    for (;;) {
        const char *quote = memchr(rest->bytes, '"', rest->length);
        if (quote == NULL) {
            return false;
        }
        const size_t length = (size_t)(quote - rest->bytes);
        buffer_append(out, text_slice(*rest, 0, length));
        *rest = text_slice(*rest, length + 1, rest->length);
        if (!accept(rest, '"')) {
            return true;
        }
        buffer_append_byte(out, '"');
    }
}

static bool read_code(Text *rest, Buffer *out, bool utf8) {
    const Text digits = take_range(rest, '0', '9');
    Value code;
    if (!number_parse_canonical(digits, &code) || code.tag != VALUE_INTEGER) {
        return false;
    }
    if (utf8) {
        return unicode_append(out, code.integer);
    }
    buffer_append_byte(out, (char)code.integer);
    return code.integer <= UINT8_MAX;
}

/* After the dollar sign. */
static bool read_codes(Text *rest, Buffer *out, bool utf8) {
    const Text name = take_range(rest, 'A', 'z');
    const bool characters =
        text_equal_ignoring_case(name, TEXT("C")) || text_equal_ignoring_case(name, TEXT("CHAR"));
    const bool bytes = text_equal_ignoring_case(name, TEXT("ZCH")) ||
                       text_equal_ignoring_case(name, TEXT("ZCHAR"));
    if (!(characters || bytes) || !accept(rest, '(')) {
        return false;
    }
    do {
        if (!read_code(rest, out, utf8 && characters)) {
            return false;
        }
    } while (accept(rest, ','));
    return accept(rest, ')');
}

bool quote_read(Text *rest, Buffer *out, bool utf8) {
    const Text numeral = take_range(rest, '-', '9');
    if (numeral.length != 0) {
        Value number;
        buffer_append(out, numeral);
        return number_parse_canonical(numeral, &number);
    }
    do {
        const bool read = accept(rest, '"') ? read_quoted(rest, out)
                                            : accept(rest, '$') && read_codes(rest, out, utf8);
        if (!read) {
            return false;
        }
    } while (accept(rest, '_'));
    return true;
}
