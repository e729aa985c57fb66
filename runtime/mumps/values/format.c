/* $JUSTIFY and $FNUMBER. */
#include "runtime/mumps/values/digits.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/unicode.h"

/* The codes of $FNUMBER. */
enum {
    FORMAT_PLUS = 1,
    FORMAT_NO_MINUS = 2,
    FORMAT_COMMAS = 4,
    FORMAT_TRAILING = 8,
    FORMAT_PARENTHESES = 16
};

/* For a number that is written as it is, without rounding or a leading zero. */
enum {
    ANY_DECIMALS = -1
};

static const uint8_t format_codes[UINT8_MAX + 1] = {
    ['+'] = FORMAT_PLUS,       ['-'] = FORMAT_NO_MINUS, [','] = FORMAT_COMMAS,
    ['T'] = FORMAT_TRAILING,   ['t'] = FORMAT_TRAILING, ['P'] = FORMAT_PARENTHESES,
    ['p'] = FORMAT_PARENTHESES};

/* `used` is the text's length in the unit of `width`. */
static Value pad_left(Vm *vm, Text text, size_t used, int64_t width) {
    if (width <= (int64_t)used) {
        return string_from_text(text);
    }
    const size_t padding = (size_t)width - used;
    vm_check_length(vm, padding + text.length);
    Value result;
    char *bytes = string_create(&result, padding + text.length);
    memset(bytes, ' ', padding);
    memcpy(bytes + padding, text.bytes, text.length);
    return result;
}

static Value justify(Vm *vm, Value *const *in, bool utf8) {
    NumberText space;
    const Text text = mumps_text(in[0], &space);
    return pad_left(vm, text, utf8 ? unicode_count(text) : text.length, mumps_integer(vm, in[1]));
}

NATIVE(text_justify) {
    return justify(vm, in, uses_utf8(vm));
}

NATIVE(octets_justify) {
    return justify(vm, in, false);
}

static int64_t decimals_of(Vm *vm, const Value *operand) {
    const int64_t decimals = mumps_integer(vm, operand);
    if (UNLIKELY(decimals < 0)) {
        vm_raise(vm, "ZJUSTFRACT", "the number of decimals cannot be negative");
    }
    vm_check_length(vm, (size_t)decimals);
    return decimals;
}

static void append_grouped(Buffer *out, Text whole) {
    for (size_t i = 0; i < whole.length; i++) {
        if (i != 0 && (whole.length - i) % 3 == 0) {
            buffer_append_byte(out, ',');
        }
        buffer_append_byte(out, whole.bytes[i]);
    }
}

/* Appends a number that is already rounded, without its sign. */
static void append_magnitude(Buffer *out, Value number, int64_t decimals, bool commas) {
    NumberText space;
    const Text whole = number_text(number, &space);
    const Text text = text_slice(whole, number.integer < 0, whole.length);
    const size_t present = number.exponent < 0 ? (size_t)-number.exponent : 0;
    const size_t point = text.length - present - (present != 0);
    if (point == 0 && decimals != ANY_DECIMALS) {
        buffer_append_byte(out, '0');
    }
    if (commas) {
        append_grouped(out, text_slice(text, 0, point));
    }
    buffer_append(out, text_slice(text, commas ? point : 0, text.length));
    if (decimals > (int64_t)present) {
        if (present == 0) {
            buffer_append_byte(out, '.');
        }
        buffer_repeat(out, '0', (size_t)decimals - present);
    }
}

NATIVE(decimal_round) {
    return number_round(vm, mumps_number(vm, in[0]), decimals_of(vm, in[1]));
}

NATIVE(decimal_justify) {
    const int64_t decimals = decimals_of(vm, in[2]);
    const Value number = number_round(vm, mumps_number(vm, in[0]), decimals);
    Buffer *out = vm_scratch(vm);
    if (number.integer < 0) {
        buffer_append_byte(out, '-');
    }
    append_magnitude(out, number, decimals, false);
    vm_check_length(vm, out->length);
    return pad_left(vm, buffer_text(out), out->length, mumps_integer(vm, in[1]));
}

static unsigned read_format(Vm *vm, const Value *operand) {
    NumberText space;
    const Text codes = mumps_text(operand, &space);
    unsigned format = 0;
    for (size_t i = 0; i < codes.length; i++) {
        const unsigned code = format_codes[(unsigned char)codes.bytes[i]];
        if (code == 0) {
            vm_raise(vm, "ZFNUMARG", "the $FNUMBER codes %s are not all among + - , P T",
                     values_excerpt(vm, codes));
        }
        format |= code;
    }
    if ((format & FORMAT_PARENTHESES) &&
        (format & (FORMAT_PLUS | FORMAT_NO_MINUS | FORMAT_TRAILING))) {
        vm_raise(vm, "M2", "the $FNUMBER code P cannot be used with +, - or T");
    }
    return format;
}

static Text sign_of(Value number, unsigned format) {
    if (number.integer < 0 && !(format & FORMAT_NO_MINUS)) {
        return TEXT("-");
    }
    if (number.integer > 0 && (format & FORMAT_PLUS)) {
        return TEXT("+");
    }
    return format & FORMAT_TRAILING ? TEXT(" ") : TEXT("");
}

NATIVE(decimal_format) {
    const int64_t decimals = count > 2 ? decimals_of(vm, in[2]) : ANY_DECIMALS;
    Value number = mumps_number(vm, in[0]);
    if (decimals != ANY_DECIMALS) {
        number = number_round(vm, number, decimals);
    }
    const unsigned format = read_format(vm, in[1]);
    Text before = TEXT("");
    Text after = TEXT("");
    if (format & FORMAT_PARENTHESES) {
        before = number.integer < 0 ? TEXT("(") : TEXT(" ");
        after = number.integer < 0 ? TEXT(")") : TEXT(" ");
    } else if (format & FORMAT_TRAILING) {
        after = sign_of(number, format);
    } else {
        before = sign_of(number, format);
    }
    Buffer *out = vm_scratch(vm);
    buffer_append(out, before);
    append_magnitude(out, number, decimals, format & FORMAT_COMMAS);
    buffer_append(out, after);
    return string_from_buffer(vm, out);
}
