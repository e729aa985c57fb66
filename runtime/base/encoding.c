#include "runtime/base/encoding.h"

#include "runtime/base/library.h"

#include <pthread.h>
#include <unicode/ucnv.h>
#include <unicode/utf8.h>

static const struct {
    const char *converter;
    const char *mark;
} forms[] = {
    [ENCODING_UTF8] = {NULL, ""},
    [ENCODING_UTF8_MARKED] = {NULL, "\xEF\xBB\xBF"},
    [ENCODING_UTF16_LITTLE] = {"UTF-16LE", "\xFF\xFE"},
    [ENCODING_UTF16_BIG] = {"UTF-16BE", "\xFE\xFF"},
    [ENCODING_WINDOWS_1252] = {"windows-1252", ""},
};

static struct {
    __typeof__(ucnv_convert) *convert;
    const char *problem;
} icu;

static void load_icu(void) {
    const LibrarySymbol symbols[] = {LIBRARY_SYMBOL(icu.convert, ucnv_convert)};
    if (library_load("libicuuc.so." U_ICU_VERSION_SHORT, symbols, COUNT_OF(symbols)) != NULL) {
        icu.problem = "converting it needs ICU (libicuuc), which could not be loaded";
    }
}

static bool is_utf8(Text text) {
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    const int32_t length = (int32_t)text.length;
    for (int32_t at = 0; at < length;) {
        UChar32 character;
        U8_NEXT(bytes, at, length, character);
        if (character < 0) {
            return false;
        }
    }
    return true;
}

/* Without a mark, UTF-16 shows in the zero half of its first two characters, if they are ASCII. */
static bool starts_as_utf16(Text text, size_t zero_half) {
    return text.length >= 4 && text.length % 2 == 0 && text.bytes[zero_half] == 0 &&
           text.bytes[zero_half + 2] == 0 && text.bytes[1 - zero_half] != 0 &&
           text.bytes[3 - zero_half] != 0;
}

Encoding encoding_detect(Text contents) {
    for (Encoding marked = ENCODING_UTF8_MARKED; marked <= ENCODING_UTF16_BIG; marked++) {
        if (text_starts_with(contents, text_from(forms[marked].mark))) {
            return marked;
        }
    }
    if (starts_as_utf16(contents, 1)) {
        return ENCODING_UTF16_LITTLE;
    }
    if (starts_as_utf16(contents, 0)) {
        return ENCODING_UTF16_BIG;
    }
    return is_utf8(contents) ? ENCODING_UTF8 : ENCODING_WINDOWS_1252;
}

static const char *convert(Buffer *out, const char *to, const char *from, Text text) {
    static pthread_once_t loaded = PTHREAD_ONCE_INIT;
    pthread_once(&loaded, load_icu);
    if (icu.problem != NULL) {
        return icu.problem;
    }
    /* No byte becomes more than three in any of these conversions. */
    const size_t room = text.length * 3;
    if (room > INT32_MAX) {
        return "it is too large to convert";
    }
    UErrorCode status = U_ZERO_ERROR;
    const int32_t length = icu.convert(to, from, buffer_reserve(out, room), (int32_t)room,
                                       text.bytes, (int32_t)text.length, &status);
    if (U_FAILURE(status)) {
        return "ICU could not convert it";
    }
    out->length += (size_t)length;
    return NULL;
}

/* ICU substitutes for what it cannot convert, so only a round trip shows that nothing is lost. */
static const char *convert_exactly(Buffer *out, const char *to, const char *from, Text text) {
    if (to == NULL || from == NULL) {
        buffer_append(out, text);
        return NULL;
    }
    const size_t start = out->length;
    const char *problem = convert(out, to, from, text);
    Buffer back = {0};
    if (problem == NULL) {
        problem = convert(&back, from, to, text_slice(buffer_text(out), start, out->length));
    }
    if (problem == NULL && !text_equal(buffer_text(&back), text)) {
        problem = "it holds characters that are not valid in its encoding";
    }
    buffer_free(&back);
    return problem;
}

static const char *adopt(Buffer *contents, Buffer *converted, const char *problem) {
    if (problem != NULL) {
        buffer_free(converted);
        return problem;
    }
    buffer_free(contents);
    *contents = *converted;
    return NULL;
}

const char *encoding_decode(Buffer *contents, Encoding encoding) {
    if (encoding == ENCODING_UTF8) {
        return NULL;
    }
    Text text = buffer_text(contents);
    const Text mark = text_from(forms[encoding].mark);
    if (text_starts_with(text, mark)) {
        text = text_slice(text, mark.length, text.length);
    }
    Buffer out = {0};
    return adopt(contents, &out, convert_exactly(&out, "UTF-8", forms[encoding].converter, text));
}

const char *encoding_encode(Buffer *contents, Encoding encoding) {
    if (encoding == ENCODING_UTF8) {
        return NULL;
    }
    Buffer out = {0};
    buffer_append_string(&out, forms[encoding].mark);
    return adopt(contents, &out,
                 convert_exactly(&out, forms[encoding].converter, "UTF-8", buffer_text(contents)));
}

void encoding_normalize_lines(Buffer *contents) {
    char *bytes = contents->bytes;
    if (contents->length != 0 && bytes[contents->length - 1] == '\x1A') {
        contents->length--;
    }
    if (contents->length == 0 || memchr(bytes, '\r', contents->length) == NULL) {
        return;
    }
    size_t kept = 0;
    for (size_t at = 0; at < contents->length; at++) {
        if (bytes[at] != '\r') {
            bytes[kept++] = bytes[at];
        } else if (at + 1 == contents->length || bytes[at + 1] != '\n') {
            bytes[kept++] = '\n';
        }
    }
    contents->length = kept;
}

const char *encoding_name_lookalike(Text text) {
    static const struct {
        const char *character;
        const char *name;
    } lookalikes[] = {
        {"\u00A0", "a no-break space (U+00A0)"},   {"\u202F", "a no-break space (U+202F)"},
        {"\u200B", "a zero-width space (U+200B)"}, {"\u2018", "a curly quote (U+2018)"},
        {"\u2019", "a curly quote (U+2019)"},      {"\u201C", "a curly quote (U+201C)"},
        {"\u201D", "a curly quote (U+201D)"},      {"\u201E", "a curly quote (U+201E)"},
        {"\u2013", "an en dash (U+2013)"},         {"\u2014", "an em dash (U+2014)"},
        {"\u2212", "a minus sign (U+2212)"},       {"\uFEFF", "a byte-order mark (U+FEFF)"},
    };
    for (size_t index = 0; index < COUNT_OF(lookalikes); index++) {
        if (text_starts_with(text, text_from(lookalikes[index].character))) {
            return lookalikes[index].name;
        }
    }
    return NULL;
}
