/* $PIECE, and $LENGTH with a delimiter. Nearly every delimiter is one byte and most pieces are
 * short, so the search looks at a word at a time in place of calling memchr for each piece. */
#include "runtime/mumps/values/pieces.h"

#include "runtime/mumps/values/number.h"
#include "runtime/mumps/values/unicode.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum {
    WORD_SIZE = sizeof(uint64_t),
    SHORT_SEARCH = 32 * WORD_SIZE,
    /* The key of a bookmark whose index counts the characters before its offset. */
    CHARACTERS_KEY = UINT8_MAX + 2
};

/* The top bit of each of the eight bytes that equals `sought`. */
static ALWAYS_INLINE uint64_t match_word(const char *bytes, char sought) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    word ^= EACH_BYTE((unsigned char)sought);
    return ~(((word & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | word) & EACH_BYTE(0x80);
}

/* The same for the text's last few bytes, from an offset, by a word that reaches back before it. */
static ALWAYS_INLINE uint64_t match_tail(Text text, size_t offset, char sought) {
    if (LIKELY(text.length >= WORD_SIZE && offset < text.length)) {
        const size_t start = text.length - WORD_SIZE;
        return match_word(text.bytes + start, sought) >> 8 * (offset - start);
    }
    uint64_t found = 0;
    for (size_t i = text.length; i > offset; i--) {
        found = found << 8 | (text.bytes[i - 1] == sought ? 0x80 : 0);
    }
    return found;
}

static ALWAYS_INLINE uint64_t match_at(Text text, size_t offset, char sought) {
    return LIKELY(offset + WORD_SIZE <= text.length) ? match_word(text.bytes + offset, sought)
                                                     : match_tail(text, offset, sought);
}

/* The product's top byte is the sum of all eight. */
static ALWAYS_INLINE int64_t count_matches(uint64_t found) {
    return (int64_t)((found >> 7) * EACH_BYTE(1) >> 56);
}

/* Finds the `*wanted`th delimiter from an offset, taking from *wanted those that it passes.
 * Returns that one's offset, or the text's length if there are too few. */
static ALWAYS_INLINE size_t find_nth_byte(Text text, size_t offset, char sought, int64_t *wanted) {
    for (; offset < text.length; offset += WORD_SIZE) {
        for (uint64_t found = match_at(text, offset, sought); found != 0; found &= found - 1) {
            if (--*wanted == 0) {
                return offset + (size_t)__builtin_ctzll(found) / 8;
            }
        }
    }
    return text.length;
}

/* memmem first builds a table, which only a long search repays. So the nearest places are tried
 * here, eight at a time, by their first and last bytes. */
const char *text_search_several(Text text, Text sought) {
    if (sought.length > text.length) {
        return NULL;
    }
    const size_t last = sought.length - 1;
    const Text starts = text_slice(text, 0, text.length - last);
    const Text ends = text_slice(text, last, text.length);
    for (size_t offset = 0; offset < starts.length; offset += WORD_SIZE) {
        if (offset == SHORT_SEARCH) {
            return memmem(text.bytes + offset, text.length - offset, sought.bytes, sought.length);
        }
        uint64_t found =
            match_at(starts, offset, sought.bytes[0]) & match_at(ends, offset, sought.bytes[last]);
        for (; found != 0; found &= found - 1) {
            const char *place = text.bytes + offset + __builtin_ctzll(found) / 8;
            if (memcmp(place, sought.bytes, last) == 0) {
                return place;
            }
        }
    }
    return NULL;
}

static size_t find_nth_text(Text text, size_t offset, Text sought, int64_t *wanted) {
    for (;;) {
        const char *found = text_search(text_slice(text, offset, text.length), sought);
        if (found == NULL) {
            return text.length;
        }
        offset = (size_t)(found - text.bytes);
        if (--*wanted == 0) {
            return offset;
        }
        offset += sought.length;
    }
}

/* The best known place from which to look for the piece after `index` delimiters. */
static ALWAYS_INLINE Bookmark resume_pieces(const Value *value, char delimiter, int64_t index) {
    const Bookmark beginning = {delimiter_key(delimiter), 0, 0};
    if (value->tag != VALUE_STRING || value->string->bookmark.key != beginning.key) {
        return beginning;
    }
    Bookmark mark = value->string->bookmark;
    if (index <= mark.index / 2) {
        return beginning;
    }
    for (; mark.index > index; mark.index--) {
        do {
            mark.offset--;
        } while (value->string->bytes[mark.offset - 1] != delimiter);
    }
    return mark;
}

static ALWAYS_INLINE Span span_by_byte(const Value *value, Text text, char delimiter, int64_t first,
                                       int64_t last) {
    const Bookmark mark = resume_pieces(value, delimiter, first - 1);
    size_t start = mark.offset;
    int64_t missing = first - 1 - mark.index;
    if (missing != 0) {
        start = find_nth_byte(text, start, delimiter, &missing) + 1;
        if (missing != 0) {
            return (Span){text.length, text.length, missing};
        }
    }
    int64_t wanted = last - first + 1;
    /* $PIECE(X,D,2,999) is the idiom for all the rest, and the text may be too short for more. */
    const size_t end = last != first && (uint64_t)wanted > text.length - start
                           ? text.length
                           : find_nth_byte(text, start, delimiter, &wanted);
    if (value->tag == VALUE_STRING) {
        value->string->bookmark = wanted == 0
                                      ? (Bookmark){mark.key, (uint32_t)last, (uint32_t)end + 1}
                                      : (Bookmark){mark.key, (uint32_t)first - 1, (uint32_t)start};
    }
    return (Span){start, end, 0};
}

Span span_of_pieces(const Value *value, Text text, Text delimiter, int64_t first, int64_t last) {
    if (delimiter.length == 1) {
        return span_by_byte(value, text, delimiter.bytes[0], first, last);
    }
    size_t start = 0;
    int64_t missing = first - 1;
    if (missing != 0) {
        start = find_nth_text(text, 0, delimiter, &missing) + delimiter.length;
        if (missing != 0) {
            return (Span){text.length, text.length, missing};
        }
    }
    int64_t wanted = last - first + 1;
    return (Span){start, find_nth_text(text, start, delimiter, &wanted), 0};
}

Span span_of_characters(const Value *value, Text text, int64_t first, int64_t last) {
    Bookmark mark = {CHARACTERS_KEY, 0, 0};
    if (value->tag == VALUE_STRING && value->string->bookmark.key == CHARACTERS_KEY &&
        value->string->bookmark.index < first) {
        mark = value->string->bookmark;
    }
    const Text rest = text_slice(text, mark.offset, text.length);
    const int64_t before = first - 1 - mark.index;
    const size_t start = mark.offset + unicode_skip(rest, (size_t)before);
    if (start == text.length) {
        return (Span){start, start, before - (int64_t)unicode_count(rest)};
    }
    if (value->tag == VALUE_STRING) {
        value->string->bookmark = (Bookmark){CHARACTERS_KEY, (uint32_t)first - 1, (uint32_t)start};
    }
    const size_t wanted = (size_t)(last - first + 1);
    return (Span){start, start + unicode_skip(text_slice(text, start, text.length), wanted), 0};
}

static NOINLINE Value any_pieces(Vm *vm, Value *const *in, size_t count) {
    NumberText space;
    NumberText delimiter_space;
    const Text text = mumps_text(in[0], &space);
    const Text delimiter = mumps_text(in[1], &delimiter_space);
    int64_t first = count > 2 ? mumps_integer(vm, in[2]) : 1;
    const int64_t last = count > 3 ? mumps_integer(vm, in[3]) : first;
    first = first < 1 ? 1 : first;
    if (last < first || delimiter.length == 0) {
        return string_empty();
    }
    const Span span = span_of_pieces(in[0], text, delimiter, first, last);
    return string_from_text(text_slice(text, span.start, span.end));
}

/* One piece of a string, by a delimiter of one byte, needs no conversion. */
NATIVE(text_piece) {
    const int64_t number = count == 2                                  ? 1
                           : count == 3 && in[2]->tag == VALUE_INTEGER ? in[2]->integer
                                                                       : 0;
    if (number < 1 || !value_is_string(in[0]) || !string_is_one_byte(in[1])) {
        return any_pieces(vm, in, count);
    }
    const Text text = string_text(in[0]);
    const Span span = span_by_byte(in[0], text, in[1]->short_string.bytes[0], number, number);
    return string_from_text(text_slice(text, span.start, span.end));
}

static int64_t count_byte(Text text, char sought) {
    int64_t count = 0;
    for (size_t offset = 0; offset < text.length; offset += WORD_SIZE) {
        count += count_matches(match_at(text, offset, sought));
    }
    return count;
}

NATIVE(text_count_pieces) {
    NumberText space;
    NumberText delimiter_space;
    const Text text = mumps_text(in[0], &space);
    const Text delimiter = mumps_text(in[1], &delimiter_space);
    if (delimiter.length == 0) {
        return value_integer(0);
    }
    if (delimiter.length == 1) {
        return value_integer(count_byte(text, delimiter.bytes[0]) + 1);
    }
    int64_t wanted = INT64_MAX;
    find_nth_text(text, 0, delimiter, &wanted);
    return value_integer(INT64_MAX - wanted + 1);
}

/* No character's UTF-8 occurs inside another's, so pieces are the same by bytes. */

NATIVE(octets_piece) {
    return text_piece(vm, in, count);
}

NATIVE(octets_count_pieces) {
    return text_count_pieces(vm, in, count);
}
