#include "frontends/usm/outline.h"

typedef struct BuiltIn {
    const char *name;
    Method method;
} BuiltIn;

#define OPERATOR(name, method_kind, input_count, result_count)                                     \
    {                                                                                              \
        name, {                                                                                    \
            .kind = METHOD_##method_kind, .inputs = (input_count), .results = (result_count)       \
        }                                                                                          \
    }
#define COMPUTED(name, method_kind, identifier, input_count)                                       \
    {                                                                                              \
        name, {                                                                                    \
            METHOD_##method_kind, OP_##identifier, input_count, 1, TAKES_OPERANDS, NULL            \
        }                                                                                          \
    }

static const BuiltIn operators[] = {
    OPERATOR("^", ASSIGN, 1, 1),
    COMPUTED("#", OPERATION, INT32_FROM, 1),
    COMPUTED("$", OPERATION, BYTES_FROM, 1),
    COMPUTED("and", OPERATION, INT32_AND, 2),
    COMPUTED("or", OPERATION, INT32_OR, 2),
    COMPUTED("xor", OPERATION, INT32_XOR, 2),
    OPERATOR("not", NOT, 1, 1),
    OPERATOR("true", TRUE, 0, 1),
    OPERATOR("false", FALSE, 0, 1),
    COMPUTED("<", RELATION, MIXED_LESS, 2),
    COMPUTED(">", RELATION, MIXED_GREATER, 2),
    COMPUTED("<=", RELATION, MIXED_LESS_EQUAL, 2),
    COMPUTED(">=", RELATION, MIXED_GREATER_EQUAL, 2),
    COMPUTED("=", RELATION, MIXED_EQUAL, 2),
    COMPUTED("<>", RELATION, MIXED_NOT_EQUAL, 2),
    COMPUTED("+", OPERATION, INT32_ADD, 2),
    COMPUTED("-", OPERATION, INT32_SUBTRACT, 2),
    COMPUTED("*", OPERATION, INT32_MULTIPLY, 2),
    COMPUTED("/", OPERATION, INT32_DIVIDE, 2),
    COMPUTED("mod", OPERATION, INT32_REMAINDER, 2),
    COMPUTED("&", OPERATION, BYTES_JOIN, 2),
    COMPUTED("def$", OPERATION, BYTES_REPEAT, 2),
    COMPUTED("$len", OPERATION, BYTES_LENGTH, 1),
    COMPUTED("$pos", OPERATION, BYTES_POSITION, 2),
    COMPUTED("del$", OPERATION, BYTES_DELETE, 3),
    COMPUTED("ins$", OPERATION, BYTES_INSERT, 3),
    COMPUTED("get$", OPERATION, BYTES_GET, 3),
    COMPUTED("put$", OPERATION, BYTES_PUT, 3),
    OPERATOR("count", COUNT, 0, 1),
    OPERATOR("clear", CLEAR, 0, 0),
};

static const BuiltIn procedures[] = {
#define OPERATION(...)
#define PROCEDURE(identifier, function, method, operands, result, takes, pushes, description)      \
    {method,                                                                                       \
     {METHOD_PROCEDURE, OP_TERMINAL_##identifier, sizeof(operands) - 1,                            \
      TYPE_##result == TYPE_VOID ? (pushes) : 1, TAKES_##takes, NULL}},
#include "ir/operations/usm.def"
#undef OPERATION
};

static const char *const synonyms[][2] = {{"Print", "Receipt"}, {"TestDisplay", "TestDisp"}};

void usm_list_words(Buffer *out) {
    for (size_t index = 0; index < COUNT_OF(operators); index++) {
        buffer_format(out, ".%s\n", operators[index].name);
    }
    for (size_t index = 0; index < COUNT_OF(procedures); index++) {
        buffer_format(out, ".%s\n", procedures[index].name);
    }
}

static Method find_built_in(const BuiltIn *table, size_t count, Text name) {
    for (size_t index = 0; index < count; index++) {
        if (text_is(name, table[index].name)) {
            return table[index].method;
        }
    }
    return (Method){.kind = METHOD_UNKNOWN};
}

Method usm_operator(Text name) {
    return find_built_in(operators, COUNT_OF(operators), name);
}

static Method find_procedure(const Syntax *call) {
    Text name = call->text;
    for (size_t index = 0; index < COUNT_OF(synonyms); index++) {
        name = text_is(name, synonyms[index][0]) ? text_from(synonyms[index][1]) : name;
    }
    Method method = find_built_in(procedures, COUNT_OF(procedures), name);
    if (method.takes == TAKES_ANSWERS) {
        method.inputs = 0;
        method.results = (int)call->count;
    }
    return method;
}

Method usm_resolve(const Outline *outline, const Syntax *call) {
    const Method method = usm_operator(call->text);
    if (method.kind != METHOD_UNKNOWN) {
        return method;
    }
    const Function *function = table_get(&outline->by_name, call->text);
    if (function == NULL) {
        return find_procedure(call);
    }
    return (Method){.kind = METHOD_FUNCTION,
                    .inputs = (int)function->definition->children[0]->count,
                    .results = function->results,
                    .function = function};
}

static Text other_case_of(const BuiltIn *table, size_t count, Text name, Text otherwise) {
    for (size_t index = 0; index < count; index++) {
        if (text_equal_ignoring_case(name, text_from(table[index].name))) {
            return text_from(table[index].name);
        }
    }
    return otherwise;
}

Text usm_explain_unknown(Arena *arena, const Outline *outline, Text name) {
    Text similar = other_case_of(operators, COUNT_OF(operators), name, TEXT(""));
    similar = other_case_of(procedures, COUNT_OF(procedures), name, similar);
    for (size_t index = 0; index < outline->functions.count; index++) {
        const Text defined = outline->functions.items[index]->definition->text;
        similar = text_equal_ignoring_case(name, defined) ? defined : similar;
    }
    return arena_format(arena,
                        "Method Not Found - no operator, function or procedure is .%.*s%s%.*s",
                        TEXT_ARGUMENTS(name), similar.length == 0 ? "" : ", but there is .",
                        TEXT_ARGUMENTS(similar));
}

static void note_assigned(Outline *outline, Syntax *const *places, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (places[index] != NULL && places[index]->kind != USM_RECORD) {
            table_put(&outline->assigned, places[index]->text, places[index]);
        }
    }
}

static void collect(Outline *outline, Arena *arena, const Syntax *node) {
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL) {
            collect(outline, arena, node->children[index]);
        }
    }
    if (node->kind == USM_CALL) {
        note_assigned(outline, node->children, node->count);
    } else if (node->kind == USM_REPEAT) {
        note_assigned(outline, &node->children[1], 1);
    } else if (node->kind == USM_FUNCTION) {
        Function *function = ARENA_NEW(arena, Function);
        function->definition = node;
        VECTOR_PUSH(&outline->functions, function);
        table_put(&outline->by_name, node->text, function);
        note_assigned(outline, node->children[0]->children, node->children[0]->count);
    }
}

static void note_calls(const Outline *outline, Function *caller, const Syntax *node) {
    Function *callee = node->kind == USM_CALL ? table_get(&outline->by_name, node->text) : NULL;
    if (callee != NULL) {
        VECTOR_PUSH(&callee->callers, caller);
    }
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL && node->children[index]->kind != USM_FUNCTION) {
            note_calls(outline, caller, node->children[index]);
        }
    }
}

Outline usm_outline(Compilation *compilation, const Syntax *program) {
    Outline outline = {.interactive = usm_is_interactive(compilation)};
    collect(&outline, compilation->arena, program);
    for (size_t index = 0; index < outline.functions.count; index++) {
        Function *function = outline.functions.items[index];
        note_calls(&outline, function, function->definition);
    }
    usm_choose_conventions(&outline);
    return outline;
}

void usm_outline_free(Outline *outline) {
    for (size_t index = 0; index < outline->functions.count; index++) {
        VECTOR_FREE(&outline->functions.items[index]->callers);
    }
    VECTOR_FREE(&outline->functions);
    table_free(&outline->by_name);
    table_free(&outline->assigned);
}
