/* The $ZBIT functions. A bit string's first byte is the number of unused bits in its last. The bits
 * follow, numbered from 1, with the first at the top of its byte. */
#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/number.h"

typedef struct Bits {
    const unsigned char *bytes; /* after the first */
    size_t size;
    int64_t length;
} Bits;

static Bits bits_of(Vm *vm, const Value *value) {
    const Text text = value_is_string(value) ? string_text(value) : TEXT("");
    if (text.length < 2 || (unsigned char)text.bytes[0] > 7) {
        vm_raise(vm, "ZINVBITSTR", "the text is not a bit string; $ZBITSTR makes one");
    }
    const size_t size = text.length - 1;
    return (Bits){(const unsigned char *)text.bytes + 1, size, (int64_t)size * 8 - text.bytes[0]};
}

/* Makes *result a bit string, and returns its bytes to fill. */
static unsigned char *create_bits(Value *result, int64_t length) {
    unsigned char *bytes = (unsigned char *)string_create(result, (size_t)(length + 7) / 8 + 1);
    bytes[0] = (unsigned char)(-length & 7);
    return bytes + 1;
}

static unsigned mask_of(int64_t index) {
    return 0x80U >> index % 8;
}

static bool bit_at(Bits bits, int64_t index) {
    return (bits.bytes[index / 8] & mask_of(index)) != 0;
}

static int64_t index_of(Vm *vm, Bits bits, const Value *position) {
    const int64_t index = mumps_integer(vm, position) - 1;
    if (index < 0 || index >= bits.length) {
        vm_raise(vm, "ZINVBITPOS", "the position must be from 1 to %lld", (long long)bits.length);
    }
    return index;
}

NATIVE(bitstring_make) {
    const int64_t length = mumps_integer(vm, in[0]);
    const bool ones = count > 1 && mumps_integer(vm, in[1]) != 0;
    if (length < 1 || length > LIMIT_BITS) {
        vm_raise(vm, "ZINVBITLEN", "a bit string must have from 1 to %d bits", LIMIT_BITS);
    }
    const size_t size = (size_t)(length + 7) / 8;
    Value result;
    unsigned char *bytes = memset(create_bits(&result, length), ones ? UINT8_MAX : 0, size);
    bytes[size - 1] &= (unsigned char)(UINT8_MAX << (-length & 7));
    return result;
}

NATIVE(bitstring_length) {
    return value_integer(bits_of(vm, in[0]).length);
}

NATIVE(bitstring_count) {
    const Bits bits = bits_of(vm, in[0]);
    int64_t ones = __builtin_popcount(bits.bytes[bits.size - 1] >> (-bits.length & 7));
    for (size_t i = 0; i + 1 < bits.size; i++) {
        ones += __builtin_popcount(bits.bytes[i]);
    }
    return value_integer(ones);
}

NATIVE(bitstring_get) {
    const Bits bits = bits_of(vm, in[0]);
    return value_integer(bit_at(bits, index_of(vm, bits, in[1])));
}

NATIVE(bitstring_set) {
    const Bits bits = bits_of(vm, in[0]);
    const int64_t index = index_of(vm, bits, in[1]);
    const bool one = mumps_integer(vm, in[2]) != 0;
    Value result;
    unsigned char *bytes = memcpy(create_bits(&result, bits.length), bits.bytes, bits.size);
    if (one != bit_at(bits, index)) {
        bytes[index / 8] ^= mask_of(index);
    }
    return result;
}

NATIVE(bitstring_find) {
    const Bits bits = bits_of(vm, in[0]);
    const bool one = mumps_integer(vm, in[1]) != 0;
    const int64_t first = count > 2 ? mumps_integer(vm, in[2]) : 1;
    for (int64_t index = first < 1 ? 0 : first - 1; index < bits.length; index++) {
        if (bit_at(bits, index) == one) {
            return value_integer(index + 2);
        }
    }
    return value_integer(0);
}

NATIVE(bitstring_not) {
    const Bits bits = bits_of(vm, in[0]);
    Value result;
    unsigned char *bytes = create_bits(&result, bits.length);
    for (size_t i = 0; i < bits.size; i++) {
        bytes[i] = (unsigned char)~bits.bytes[i];
    }
    return result;
}

/* OR is as long as its longer operand, and the others as their shorter. */
static Value combine(Vm *vm, Value *const *in, char symbol) {
    const Bits left = bits_of(vm, in[0]);
    const Bits right = bits_of(vm, in[1]);
    const Bits shorter = left.length < right.length ? left : right;
    const Bits longer = left.length < right.length ? right : left;
    const Bits model = symbol == '|' ? longer : shorter;
    Value result;
    unsigned char *bytes = memcpy(create_bits(&result, model.length), longer.bytes, model.size);
    for (size_t i = 0; i < shorter.size; i++) {
        const unsigned unused = i + 1 == shorter.size ? -shorter.length & 7 : 0;
        const unsigned byte = shorter.bytes[i] & UINT8_MAX << unused;
        bytes[i] = symbol == '|'   ? bytes[i] | byte
                   : symbol == '&' ? bytes[i] & byte
                                   : bytes[i] ^ byte;
    }
    return result;
}

NATIVE(bitstring_and) {
    return combine(vm, in, '&');
}

NATIVE(bitstring_or) {
    return combine(vm, in, '|');
}

NATIVE(bitstring_xor) {
    return combine(vm, in, '^');
}
