#include "ir/operation.h"

static const OperationInfo operations[] = {
#define OPERATION(identifier, function, name, operands, result, effect, fast_path, description)    \
    {name, operands, TYPE_##result, EFFECT_##effect, description},
#include "ir/operations/all.def"
#undef OPERATION
};

const OperationInfo *operation_info(Operation operation) {
    return &operations[operation];
}

Operation operation_find(Text name) {
    Operation operation = 0;
    while (operation < OPERATION_COUNT && !text_is(name, operations[operation].name)) {
        operation++;
    }
    return operation;
}

bool operation_has_site(Operation operation) {
    return operations[operation].operands[0] == 's';
}

static const char *written_operands(Operation operation) {
    return operations[operation].operands + operation_has_site(operation);
}

bool operation_accepts(Operation operation, size_t operand_count) {
    const char *letters = written_operands(operation);
    const size_t length = strlen(letters);
    const size_t required = strcspn(letters, "[");
    if (length != 0 && letters[length - 1] == '*') {
        return operand_count >= (required == length ? length - 2 : required);
    }
    return operand_count >= required && operand_count <= length - (required != length);
}

char operation_operand(Operation operation, size_t index) {
    char letter = 'v';
    for (const char *at = written_operands(operation); *at != '\0' && *at != '*'; at++) {
        if (*at != '[') {
            letter = *at;
            if (index-- == 0) {
                break;
            }
        }
    }
    return letter;
}

const char *ir_type_name(IrType type) {
    static const char *const names[] = {
#define TYPE(identifier, name) name,
        IR_TYPES(TYPE)
#undef TYPE
    };
    return names[type];
}

const char *effect_name(Effect effect) {
    static const char *const names[] = {
        [EFFECT_PURE] = "pure",     [EFFECT_LARGE] = "large",     [EFFECT_READS] = "reads",
        [EFFECT_WRITES] = "writes", [EFFECT_ASSIGNS] = "assigns",
    };
    return names[effect];
}
