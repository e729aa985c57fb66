/* The CONCATENATE instruction. It is the machine's, not an operation's, because only the machine
 * knows the destination, and so when a string can grow where it is. */
#include "runtime/vm/machine.h"

enum {
    MOST_PIECES = 32
};

typedef struct Pieces {
    size_t length;
    Text texts[MOST_PIECES];
    char digits[MOST_PIECES][INTEGER_TEXT_SIZE];
} Pieces;

static bool gather(Pieces *pieces, const Word *operands, size_t count) {
    size_t length = 0;
    for (size_t index = 0; index < count; index++) {
        const Value *value = variable_value(operands[index].slot);
        if (LIKELY(value_is_string(value))) {
            pieces->texts[index] = string_text(value);
        } else if (value->tag == VALUE_INTEGER) {
            pieces->texts[index] = text_from_integer(value->integer, pieces->digits[index]);
        } else {
            return false;
        }
        length += pieces->texts[index].length;
    }
    pieces->length = length;
    return length <= LIMIT_STRING_LENGTH;
}

static void copy_pieces(char *bytes, const Text *texts, size_t count) {
    for (size_t index = 0; index < count; index++) {
        bytes = text_copy(bytes, texts[index]);
    }
}

/* Whether the first operand's string is one that the instruction may consume: nothing holds it but
 * the destination and a spent register. */
static bool can_extend(const Word *pc, const Value *destination) {
    const Value *first = variable_value(pc[2].slot);
    if (first->tag != VALUE_STRING) {
        return false;
    }
    const unsigned holders = (unsigned)value_identical(first, destination) +
                             (unsigned)(pc->sense && first != destination);
    for (size_t index = 1; index < pc->count; index++) {
        if (value_identical(variable_value(pc[2 + index].slot), first)) {
            return false;
        }
    }
    return first->string->counted.references == holders;
}

const Word *vm_concatenate(Vm *vm, const Word *pc) {
    const size_t count = pc->count;
    Pieces pieces;
    if (UNLIKELY(count == 0 || count > MOST_PIECES || !gather(&pieces, pc + 2, count))) {
        return vm_apply_and_store(vm, pc);
    }
    Value *destination = variable_value(pc[1].slot);
    Value result;
    if (can_extend(pc, destination)) {
        result = value_take(variable_value(pc[2].slot));
        if (value_identical(&result, destination)) {
            value_release(value_take(destination));
        }
        copy_pieces(string_extend(&result, pieces.length), pieces.texts + 1, count - 1);
    } else {
        copy_pieces(string_create(&result, pieces.length), pieces.texts, count);
    }
    value_replace(destination, result);
    return pc + 2 + count;
}
