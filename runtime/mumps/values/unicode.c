/* Decoding uses ICU's header macros, which need no library. */
#include "runtime/mumps/values/unicode.h"

#include "runtime/base/library.h"
#include "runtime/mumps/values/private.h"

#include <unicode/ucasemap.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

typedef struct Icu {
    __typeof__(u_charType) *category;
    __typeof__(u_getIntPropertyValue) *property;
    __typeof__(ucasemap_open) *open_map;
    __typeof__(ucasemap_close) *close_map;
    __typeof__(ucasemap_utf8ToUpper) *to_upper;
    __typeof__(ucasemap_utf8ToLower) *to_lower;
    __typeof__(ucasemap_utf8ToTitle) *to_title;
} Icu;

enum {
    ASCII_LIMIT = 0x80,
    SOFT_HYPHEN = 0xAD,
    /* No change of case makes a text more than this many times longer. */
    CASE_EXPANSION = 3
};

static const Icu *icu_of(Vm *vm) {
    MumpsValues *values = values_of(vm);
    if (values->icu == NULL) {
        Icu icu;
        const LibrarySymbol symbols[] = {LIBRARY_SYMBOL(icu.category, u_charType),
                                         LIBRARY_SYMBOL(icu.property, u_getIntPropertyValue),
                                         LIBRARY_SYMBOL(icu.open_map, ucasemap_open),
                                         LIBRARY_SYMBOL(icu.close_map, ucasemap_close),
                                         LIBRARY_SYMBOL(icu.to_upper, ucasemap_utf8ToUpper),
                                         LIBRARY_SYMBOL(icu.to_lower, ucasemap_utf8ToLower),
                                         LIBRARY_SYMBOL(icu.to_title, ucasemap_utf8ToTitle)};
        const char *problem =
            library_load("libicuuc.so." U_ICU_VERSION_SHORT, symbols, COUNT_OF(symbols));
        if (problem != NULL) {
            vm_raise(vm, "ZDLLNOOPEN", "Unicode text needs the ICU library: %s", problem);
        }
        values->icu = memcpy(memory_allocate(sizeof icu), &icu, sizeof icu);
    }
    return values->icu;
}

int32_t unicode_next(Text text, size_t *offset) {
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    size_t end = *offset;
    UChar32 code;
    U8_NEXT(bytes, end, text.length, code);
    *offset = code < 0 ? *offset + 1 : end;
    return code < 0 ? -1 : code;
}

static bool is_ascii_word(Text text, size_t offset) {
    uint64_t word;
    if (text.length - offset < sizeof word) {
        return false;
    }
    memcpy(&word, text.bytes + offset, sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

bool unicode_is_ascii(Text text) {
    size_t offset = 0;
    while (is_ascii_word(text, offset)) {
        offset += sizeof(uint64_t);
    }
    while (offset < text.length && (unsigned char)text.bytes[offset] < ASCII_LIMIT) {
        offset++;
    }
    return offset == text.length;
}

/* Passes up to `most` characters, and returns how many there were. */
static size_t pass_characters(Text text, size_t most, size_t *offset) {
    size_t count = 0;
    while (count < most && *offset < text.length) {
        if (most - count >= sizeof(uint64_t) && is_ascii_word(text, *offset)) {
            count += sizeof(uint64_t);
            *offset += sizeof(uint64_t);
        } else {
            unicode_next(text, offset);
            count++;
        }
    }
    return count;
}

size_t unicode_count(Text text) {
    size_t offset = 0;
    return pass_characters(text, SIZE_MAX, &offset);
}

size_t unicode_skip(Text text, size_t count) {
    size_t offset = 0;
    pass_characters(text, count, &offset);
    return offset;
}

bool unicode_append(Buffer *out, int64_t code) {
    if (code < 0 || code > UCHAR_MAX_VALUE || !U_IS_UNICODE_CHAR((UChar32)code)) {
        return false;
    }
    buffer_reserve(out, U8_MAX_LENGTH);
    U8_APPEND_UNSAFE(out->bytes, out->length, code);
    return true;
}

static size_t character_width(Vm *vm, int32_t code) {
    if (code < ASCII_LIMIT) {
        return code < 0 || (code >= ' ' && code <= '~');
    }
    const Icu *icu = icu_of(vm);
    const uint32_t invisible =
        U_GC_MN_MASK | U_GC_ME_MASK | U_GC_C_MASK | U_GC_ZL_MASK | U_GC_ZP_MASK;
    const int32_t syllable = icu->property(code, UCHAR_HANGUL_SYLLABLE_TYPE);
    if (((U_MASK(icu->category(code)) & invisible) && code != SOFT_HYPHEN) ||
        syllable == U_HST_VOWEL_JAMO || syllable == U_HST_TRAILING_JAMO) {
        return 0;
    }
    const int32_t width = icu->property(code, UCHAR_EAST_ASIAN_WIDTH);
    return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

size_t unicode_width(Vm *vm, Text text) {
    size_t width = 0;
    for (size_t offset = 0; offset < text.length;) {
        width += character_width(vm, unicode_next(text, &offset));
    }
    return width;
}

char unicode_class(Vm *vm, int32_t code) {
    /* N is for the ASCII digits alone, since only they make numbers; other numerals are A. */
    static const struct {
        uint32_t categories;
        char class;
    } classes[] = {{U_GC_LU_MASK, 'U'},
                   {U_GC_LL_MASK, 'L'},
                   {U_GC_L_MASK | U_GC_N_MASK, 'A'},
                   {U_GC_P_MASK | U_GC_S_MASK | U_GC_M_MASK | U_GC_ZS_MASK, 'P'}};
    const uint32_t category = code < 0 ? 0 : U_MASK(icu_of(vm)->category(code));
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (category & classes[i].categories) {
            return classes[i].class;
        }
    }
    return 'C';
}

void unicode_change_case(Vm *vm, Buffer *out, Text text, char mode) {
    const Icu *icu = icu_of(vm);
    const int32_t length = (int32_t)text.length;
    const int32_t room = length * CASE_EXPANSION + 1;
    char *bytes = buffer_reserve(out, (size_t)room);
    UErrorCode status = U_ZERO_ERROR;
    UCaseMap *map = icu->open_map("", 0, &status);
    if (map == NULL) {
        memory_exhausted();
    }
    const int32_t written =
        mode == 'T' ? icu->to_title(map, bytes, room, text.bytes, length, &status)
                    : (mode == 'U' ? icu->to_upper : icu->to_lower)(map, bytes, room, text.bytes,
                                                                    length, &status);
    icu->close_map(map);
    if (U_FAILURE(status)) {
        vm_raise(vm, "ZICUERROR", "ICU could not change the case of the text (status %d)", status);
    }
    out->length += (size_t)written;
}
