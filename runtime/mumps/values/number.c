/* The one form of a number, and its text. An integer's exponent field is zero, so most code can
 * treat both forms as a mantissa and an exponent. */
#include "runtime/mumps/values/digits.h"

const uint64_t powers_of_ten[NUMBER_DIGITS + 2] = {1U,
                                                   10U,
                                                   100U,
                                                   1000U,
                                                   10000U,
                                                   100000U,
                                                   1000000U,
                                                   10000000U,
                                                   100000000U,
                                                   1000000000U,
                                                   10000000000U,
                                                   100000000000U,
                                                   1000000000000U,
                                                   10000000000000U,
                                                   100000000000000U,
                                                   1000000000000000U,
                                                   10000000000000000U,
                                                   100000000000000000U,
                                                   1000000000000000000U,
                                                   10000000000000000000U};

/* A written exponent stops growing here: no string has enough digits to bring it back in range. */
enum {
    EXPONENT_CEILING = 4 * LIMIT_STRING_LENGTH
};

void number_overflow(Vm *vm) {
    vm_raise(vm, "M92", "a number must be less than 1E%d in size", NUMBER_OVERFLOW_POWER);
}

static ALWAYS_INLINE void drop_zeros(uint64_t *magnitude, int *exponent, uint64_t power,
                                     int zeros) {
    if (*magnitude % power == 0) {
        *magnitude /= power;
        *exponent += zeros;
    }
}

/* Undefined if the number is too large. */
static Value normal_form(bool negative, uint64_t magnitude, int exponent) {
    if (magnitude == 0) {
        return value_integer(0);
    }
    while (magnitude >= NUMBER_INTEGER_LIMIT) {
        magnitude /= 10;
        exponent++;
    }
    if (magnitude % 10 == 0) {
        drop_zeros(&magnitude, &exponent, 10000000000000000U, 16);
        drop_zeros(&magnitude, &exponent, 100000000U, 8);
        drop_zeros(&magnitude, &exponent, 10000U, 4);
        drop_zeros(&magnitude, &exponent, 100U, 2);
        drop_zeros(&magnitude, &exponent, 10U, 1);
    }
    const int64_t mantissa = negative ? -(int64_t)magnitude : (int64_t)magnitude;
    const int places = digit_count(magnitude) + exponent;
    if (exponent >= 0 && places <= NUMBER_DIGITS) {
        return value_integer(mantissa * (int64_t)powers_of_ten[exponent]);
    }
    if (places > NUMBER_OVERFLOW_POWER) {
        return value_undefined();
    }
    return places <= NUMBER_SMALLEST_POWER ? value_integer(0) : value_decimal(mantissa, exponent);
}

Value number_normalize(Vm *vm, bool negative, uint64_t magnitude, int exponent) {
    const Value number = normal_form(negative, magnitude, exponent);
    if (number.tag == VALUE_UNDEFINED) {
        number_overflow(vm);
    }
    return number;
}

Value number_make(Vm *vm, int64_t mantissa, int exponent) {
    return number_from_parts(vm, mantissa, exponent);
}

int64_t number_truncate(Value number) {
    if (number.exponent > 0) {
        return number.integer < 0 ? 1 - NUMBER_INTEGER_LIMIT : NUMBER_INTEGER_LIMIT - 1;
    }
    return number.exponent < -NUMBER_DIGITS
               ? 0
               : number.integer / (int64_t)powers_of_ten[-number.exponent];
}

/* Reading */

typedef struct Digits {
    uint64_t magnitude;
    int exponent;
    const char *end;
} Digits;

static bool is_digit_at(const char *at, const char *end) {
    return at < end && (unsigned char)(*at - '0') <= 9;
}

/* Reads 123.45, keeping the first 18 significant digits. */
static ALWAYS_INLINE Digits read_digits(const char *at, const char *end) {
    const uint64_t full = NUMBER_INTEGER_LIMIT / 10;
    uint64_t magnitude = 0;
    int exponent = 0;
    for (; is_digit_at(at, end); at++) {
        if (LIKELY(magnitude < full)) {
            magnitude = magnitude * 10 + (uint64_t)(*at - '0');
        } else {
            exponent++;
        }
    }
    if (at < end && *at == '.') {
        for (at++; is_digit_at(at, end); at++) {
            if (LIKELY(magnitude < full)) {
                magnitude = magnitude * 10 + (uint64_t)(*at - '0');
                exponent--;
            }
        }
    }
    return (Digits){magnitude, exponent, at};
}

/* Reads what follows an E. */
static int read_exponent(const char *at, const char *end) {
    const bool negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+')) {
        at++;
    }
    int exponent = 0;
    for (; is_digit_at(at, end) && exponent < EXPONENT_CEILING; at++) {
        exponent = exponent * 10 + (*at - '0');
    }
    return negative ? -exponent : exponent;
}

Value number_parse(Vm *vm, Text text) {
    const char *at = text.bytes;
    const char *const end = at + text.length;
    bool negative = false;
    for (; at < end && (*at == '-' || *at == '+'); at++) {
        negative ^= *at == '-';
    }
    Digits digits = read_digits(at, end);
    if (UNLIKELY(digits.end < end && *digits.end == 'E')) {
        digits.exponent += read_exponent(digits.end + 1, end);
    }
    const int64_t mantissa = (int64_t)digits.magnitude;
    return number_from_parts(vm, negative ? -mantissa : mantissa, digits.exponent);
}

bool number_parse_canonical(Text text, Value *number) {
    if (text.length == 0 || text.length >= NUMBER_TEXT_SIZE) {
        return false;
    }
    const bool negative = text.bytes[0] == '-';
    const char *const start = text.bytes + negative;
    const char *const end = text.bytes + text.length;
    if (start == end || (*start == '0' && text.length > 1)) {
        return false;
    }
    const Digits digits = read_digits(start, end);
    if (digits.end != end || end[-1] == '.') {
        return false;
    }
    if (digits.exponent == 0 && end - start <= NUMBER_DIGITS) {
        const int64_t integer = (int64_t)digits.magnitude;
        *number = value_integer(negative ? -integer : integer);
        return true;
    }
    const Value candidate = normal_form(negative, digits.magnitude, digits.exponent);
    NumberText space;
    if (candidate.tag == VALUE_UNDEFINED || !text_equal(number_text(candidate, &space), text)) {
        return false;
    }
    *number = candidate;
    return true;
}

/* Writing */

Text number_text(Value number, NumberText *space) {
    if (number.tag != VALUE_DECIMAL) {
        return text_from_integer(number.integer, space->bytes);
    }
    char *const end = space->bytes + NUMBER_TEXT_SIZE;
    char *at = end;
    uint64_t rest = magnitude_of(number.integer);
    for (int zeros = number.exponent; zeros > 0; zeros--) {
        *--at = '0';
    }
    if (number.exponent < 0) {
        for (int decimals = -number.exponent; decimals > 0; decimals--, rest /= 10) {
            *--at = (char)('0' + rest % 10);
        }
        *--at = '.';
    }
    for (; rest != 0; rest /= 10) {
        *--at = (char)('0' + rest % 10);
    }
    if (number.integer < 0) {
        *--at = '-';
    }
    return (Text){at, (size_t)(end - at)};
}
