#include "runtime/mumps/globals/key.h"

#include "runtime/mumps/values/subscript.h"

/* A number is 0.d1d2... times 100 to some power, where each d is a digit in base 100 and the last
 * is not zero. Its first byte holds the sign and the power, and each digit takes a byte. A negative
 * number counts both downwards, and ends in a byte above every digit, so that -1 follows -1.01. */
enum {
    TAG_EMPTY = 0x01,
    TAG_NEGATIVE = 0x60, /* minus the power */
    TAG_ZERO = 0x80,
    TAG_POSITIVE = 0xA0, /* plus the power */
    TAG_STRING = 0xF0,
    POSITIVE_DIGIT = 0x01, /* plus the digit */
    NEGATIVE_DIGIT = 0xFE, /* minus the digit */
    NEGATIVE_END = 0xFF,
    /* In a string, bytes 0 and 1 are written as this byte and then 1 or 2. */
    ESCAPE = 0x01,
    MOST_DIGITS = NUMBER_DIGITS / 2 + 1
};

bool key_start(Key *key, Text name) {
    if (name.length >= LIMIT_KEY_LENGTH) {
        return false;
    }
    for (size_t at = 0; at < name.length; at++) {
        key->bytes[at] = name.bytes[at];
    }
    key->bytes[name.length] = 0;
    key->length = name.length + 1;
    key->parent = 0;
    return true;
}

static inline bool finish_subscript(Key *key, char *end) {
    *end = 0;
    key->parent = key->length;
    key->length = (size_t)(end + 1 - key->bytes);
    return key->length <= LIMIT_KEY_LENGTH;
}

static inline bool append_number(Key *key, Value number) {
    char *out = key->bytes + key->length;
    if (number.integer == 0) {
        *out = (char)TAG_ZERO;
        return finish_subscript(key, out + 1);
    }
    const bool negative = number.integer < 0;
    uint64_t magnitude = negative ? 0 - (uint64_t)number.integer : (uint64_t)number.integer;
    int power = 0;
    if (UNLIKELY(number.tag == VALUE_DECIMAL)) {
        const int odd = number.exponent & 1;
        magnitude *= odd ? 10 : 1;
        power = (number.exponent - odd) / 2;
    }
    for (; magnitude % 100 == 0; magnitude /= 100) {
        power++;
    }
    unsigned char digits[MOST_DIGITS];
    int count = 0;
    for (; magnitude != 0; magnitude /= 100) {
        digits[count++] = (unsigned char)(magnitude % 100);
    }
    power += count;
    *out++ = (char)(negative ? TAG_NEGATIVE - power : TAG_POSITIVE + power);
    while (count-- != 0) {
        *out++ = (char)(negative ? NEGATIVE_DIGIT - digits[count] : POSITIVE_DIGIT + digits[count]);
    }
    if (negative) {
        *out++ = (char)NEGATIVE_END;
    }
    return finish_subscript(key, out);
}

static inline bool append_string(Key *key, Text text) {
    size_t room = LIMIT_KEY_LENGTH - key->length;
    if (text.length > room) {
        return false;
    }
    room -= text.length;
    char *out = key->bytes + key->length;
    *out++ = (char)(text.length == 0 ? TAG_EMPTY : TAG_STRING);
    for (size_t at = 0; at < text.length; at++) {
        const unsigned char byte = (unsigned char)text.bytes[at];
        if (LIKELY(byte > ESCAPE)) {
            *out++ = (char)byte;
        } else if (room-- == 0) {
            return false;
        } else {
            *out++ = ESCAPE;
            *out++ = (char)(byte + 1);
        }
    }
    return finish_subscript(key, out);
}

bool key_append(Key *key, const Value *subscript) {
    const Value form = subscript_key(subscript);
    return value_is_string(&form) ? append_string(key, string_text(subscript))
                                  : append_number(key, form);
}

bool key_append_text(Key *key, Text subscript) {
    Value number;
    return number_parse_canonical(subscript, &number) ? append_number(key, number)
                                                      : append_string(key, subscript);
}

bool key_append_encoded(Key *key, Text encoded) {
    if (encoded.length > LIMIT_KEY_LENGTH - key->length) {
        return false;
    }
    if (encoded.length != 0) {
        memcpy(key->bytes + key->length, encoded.bytes, encoded.length);
        key->length += encoded.length;
        const char *end = memrchr(key->bytes, 0, key->length - 1);
        key->parent = end == NULL ? 0 : (size_t)(end + 1 - key->bytes);
    }
    return true;
}

void key_assign(Key *key, Text encoded) {
    key->length = key->parent = 0;
    key_append_encoded(key, encoded);
}

Text key_take_name(Text *rest) {
    size_t length = 0;
    while (length < rest->length && rest->bytes[length] != 0) {
        length++;
    }
    const Text part = text_slice(*rest, 0, length);
    *rest = text_slice(*rest, length < rest->length ? length + 1 : length, rest->length);
    return part;
}

static Value decode_string(Text body) {
    char bytes[LIMIT_KEY_LENGTH];
    size_t length = 0;
    for (size_t at = 0; at < body.length && length < sizeof bytes; at++) {
        const bool escaped = body.bytes[at] == ESCAPE && at + 1 < body.length;
        bytes[length++] = (char)(escaped ? body.bytes[++at] - 1 : body.bytes[at]);
    }
    return string_from_text((Text){bytes, length});
}

/* magnitude * 10^exponent in the one form of number.h; or zero if it is no M number. */
static Value normalize(uint64_t magnitude, int exponent, bool negative) {
    const uint64_t limit = NUMBER_INTEGER_LIMIT;
    uint64_t whole = magnitude;
    int rest = exponent;
    for (; rest > 0 && whole < limit; rest--) {
        whole *= 10;
    }
    if (LIKELY(rest == 0 && whole < limit)) {
        return value_integer(negative ? -(int64_t)whole : (int64_t)whole);
    }
    for (; magnitude != 0 && magnitude % 10 == 0; magnitude /= 10) {
        exponent++;
    }
    int power = exponent;
    for (uint64_t digits = magnitude; digits != 0; digits /= 10) {
        power++;
    }
    if (magnitude == 0 || magnitude >= limit || power > NUMBER_OVERFLOW_POWER ||
        power <= NUMBER_SMALLEST_POWER) {
        return value_integer(0);
    }
    return value_decimal(negative ? -(int64_t)magnitude : (int64_t)magnitude, exponent);
}

static Value decode_number(int tag, Text body) {
    const bool negative = tag < TAG_ZERO;
    const size_t count = negative && body.length != 0 ? body.length - 1 : body.length;
    uint64_t magnitude = 0;
    for (size_t at = 0; at < count; at++) {
        const unsigned byte = (unsigned char)body.bytes[at];
        magnitude = magnitude * 100 + (negative ? NEGATIVE_DIGIT - byte : byte - POSITIVE_DIGIT);
    }
    const int power = negative ? TAG_NEGATIVE - tag : tag - TAG_POSITIVE;
    return normalize(magnitude, 2 * (power - (int)count), negative);
}

Value key_take_subscript(Text *rest) {
    const Text part = key_take_name(rest);
    const int tag = part.length == 0 ? TAG_EMPTY : (unsigned char)part.bytes[0];
    if (tag == TAG_EMPTY) {
        return string_empty();
    }
    const Text body = text_slice(part, 1, part.length);
    return tag == TAG_STRING ? decode_string(body) : decode_number(tag, body);
}

void key_quote_subscripts(Buffer *out, Text subscripts, QuoteStyle style) {
    for (char separator = '('; subscripts.length != 0; separator = ',') {
        const Value subscript = key_take_subscript(&subscripts);
        buffer_append_byte(out, separator);
        quote_value(out, &subscript, style);
        value_release(subscript);
        if (subscripts.length == 0) {
            buffer_append_byte(out, ')');
        }
    }
}

void key_quote(Buffer *out, Text key, QuoteStyle style) {
    buffer_append_byte(out, '^');
    buffer_append(out, key_take_name(&key));
    key_quote_subscripts(out, key, style);
}

size_t key_name_length(Text text) {
    size_t length = 0;
    for (; length < text.length; length++) {
        const char byte = text.bytes[length];
        const bool letter = (byte | ' ') >= 'a' && (byte | ' ') <= 'z';
        if (!letter && (length == 0 ? byte != '%' : byte < '0' || byte > '9')) {
            break;
        }
    }
    return length;
}

bool key_is_valid(Text key) {
    Text rest = key;
    const Text name = key_take_name(&rest);
    Key again;
    bool valid =
        name.length != 0 && key_name_length(name) == name.length && key_start(&again, name);
    while (valid && rest.length != 0) {
        const Value subscript = key_take_subscript(&rest);
        valid = !subscript_is_empty(&subscript) && key_append(&again, &subscript);
        value_release(subscript);
    }
    return valid && text_equal(key_text(&again), key);
}
