/* Operations on single typed values. Most are a row that names a support routine, or a primitive,
 * for each type that the operands may be promoted to. */
#include "backends/source/import/typed.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    NEGATED = 1,
    SWAPPED = 2,
    INVERTS_OPERAND = 4,
    INVERTS_RESULT = 8,
    FOLDS = 16,   /* over any number of operands */
    SEARCHES = 32 /* it fails, as a clause sees it, if the second operand is not in the first */
};

typedef struct Row {
    /* By type. NULL promotes to the next, and "" gives the first operand. */
    const char *integer;
    const char *real;
    const char *complex;
    IrType result; /* void for the promoted type */
    unsigned flags;
    const char *text; /* if the first operand is a string */
    const char *logical;
} Row;

#define FLOATING(name, how)                                                                        \
    { NULL, name, "c" name, 0, how, NULL, NULL }
#define ORDERED(long, real, how)                                                                   \
    { long, real, NULL, TYPE_LOGICAL, how, "follows", NULL }
#define EQUALITY(how)                                                                              \
    { "equal", "equal", "cequal", TYPE_LOGICAL, how, "equal", "equal" }
#define STRING(name, type, how)                                                                    \
    { NULL, NULL, NULL, type, how, name, NULL }
#define INTEGER(name, logical)                                                                     \
    { name, NULL, NULL, 0, 0, NULL, logical }
#define NUMERIC(integer, real, complex, type)                                                      \
    { integer, real, complex, type, 0, NULL, NULL }
#define ARITHMETIC(name, ...) [OP_NUMBER_##name] = __VA_ARGS__, [OP_INT64_##name] = __VA_ARGS__
#define COMPARISON(name, ...) [OP_COMPARE_##name] = __VA_ARGS__, [OP_INT64_##name] = __VA_ARGS__

static const Row rows[OPERATION_COUNT] = {
    ARITHMETIC(ADD, NUMERIC("plus", "add", "cadd", 0)),
    ARITHMETIC(SUBTRACT, NUMERIC("minus", "subtract", "csubtract", 0)),
    ARITHMETIC(MULTIPLY, NUMERIC("mul", "multiply", "cmultiply", 0)),
    ARITHMETIC(DIVIDE, NUMERIC("div", "over", "cover", 0)),
    ARITHMETIC(REMAINDER, INTEGER("rem", NULL)),
    ARITHMETIC(MODULO, NUMERIC("mod", "realmod", "cmod", 0)),
    [OP_REAL_ADD] = NUMERIC(NULL, "add", NULL, 0),
    [OP_REAL_SUBTRACT] = NUMERIC(NULL, "subtract", NULL, 0),
    [OP_REAL_MULTIPLY] = NUMERIC(NULL, "multiply", NULL, 0),
    [OP_REAL_DIVIDE] = NUMERIC(NULL, "over", NULL, 0),
    COMPARISON(EQUAL, EQUALITY(0)),
    COMPARISON(NOT_EQUAL, EQUALITY(NEGATED)),
    COMPARISON(LESS, ORDERED("below", "less", SWAPPED)),
    COMPARISON(LESS_EQUAL, ORDERED("above", "greater", NEGATED)),
    COMPARISON(GREATER, ORDERED("above", "greater", 0)),
    COMPARISON(GREATER_EQUAL, ORDERED("below", "less", SWAPPED | NEGATED)),
    [OP_REAL_LESS] = ORDERED(NULL, "less", 0),
    [OP_REAL_LESS_EQUAL] = ORDERED(NULL, "greater", NEGATED),
    [OP_REAL_GREATER] = ORDERED(NULL, "greater", 0),
    [OP_REAL_GREATER_EQUAL] = ORDERED(NULL, "less", NEGATED),
    [OP_INT64_AND] = INTEGER("longand", NULL),
    [OP_INT64_OR] = INTEGER("longor", NULL),
    [OP_INT64_XOR] = INTEGER("longxor", NULL),
    [OP_BITS_AND] = INTEGER("longand", "and"),
    [OP_BITS_OR] = INTEGER("longor", "or"),
    [OP_BITS_XOR] = INTEGER("longxor", "differ"),
    [OP_BITS_NOT] = INTEGER("longnot", "not"),
    [OP_BITS_SHIFT_LEFT] = INTEGER("shl", NULL),
    [OP_BITS_SHIFT_RIGHT] = INTEGER("shr", NULL),
    [OP_BITS_ROTATE_LEFT] = INTEGER("rol", NULL),
    [OP_BITS_ROTATE_RIGHT] = INTEGER("ror", NULL),
    [OP_NUMBER_POWER] = NUMERIC("raise", "realpower", "cpower", 0),
    [OP_NUMBER_SCALE] = FLOATING("scale", 0),
    [OP_NUMBER_ROOT] = FLOATING("root", 0),
    [OP_NUMBER_LOGARITHM] = FLOATING("logarithm", 0),
    [OP_NUMBER_ANGLE] = NUMERIC(NULL, "angle", NULL, 0),
    [OP_NUMBER_HYPOTENUSE] = NUMERIC(NULL, "hypot", NULL, 0),
    [OP_NUMBER_FACTORIAL] = NUMERIC(NULL, "factorial", NULL, 0),
    [OP_NUMBER_BINOMIAL] = NUMERIC(NULL, "binomial", NULL, 0),
    [OP_NUMBER_NEGATE] = NUMERIC("opposite", "negate", "cnegate", 0),
    [OP_NUMBER_KEEP] = NUMERIC("", "", "", 0),
    [OP_NUMBER_DEGREES] = FLOATING("radians", 0),
    [OP_NUMBER_TIMES_I] = NUMERIC(NULL, NULL, "timesi", 0),
    [OP_NUMBER_CONJUGATE] = NUMERIC("", "", "conjugate", 0),
    [OP_NUMBER_ABS] = NUMERIC("longabs", "abs", "cabs", 0),
    [OP_NUMBER_SIGNUM] = NUMERIC("signum", "signum", NULL, TYPE_INT64),
    [OP_NUMBER_POSITIVE] = NUMERIC("positive", "positive", NULL, TYPE_INT64),
    [OP_NUMBER_REFLECT] = NUMERIC("", "", "conjugate", 0),
    [OP_NUMBER_TRUNCATE] = NUMERIC("", "truncate", NULL, TYPE_INT64),
    [OP_NUMBER_FLOOR] = NUMERIC("", "floor", NULL, TYPE_INT64),
    [OP_NUMBER_ROUND] = NUMERIC("", "round", NULL, TYPE_INT64),
    [OP_NUMBER_FRACTION] = NUMERIC("nothing", "fraction", NULL, 0),
    [OP_NUMBER_MAXIMUM] = {"longmax", "max", NULL, 0, FOLDS, "textmax", NULL},
    [OP_NUMBER_MINIMUM] = {"longmin", "min", NULL, 0, FOLDS, "textmin", NULL},
    [OP_NUMBER_EXCESS] = NUMERIC("longexcess", "excess", NULL, 0),
    [OP_NUMBER_VECTOR] = NUMERIC("nothing", "nothing", "cvector", 0),
    [OP_MATH_SQRT] = FLOATING("sqrt", 0),
    [OP_MATH_CBRT] = FLOATING("cbrt", 0),
    [OP_MATH_SIN] = FLOATING("sin", 0),
    [OP_MATH_COS] = FLOATING("cos", 0),
    [OP_MATH_TAN] = FLOATING("tan", 0),
    [OP_MATH_COT] = FLOATING("tan", INVERTS_RESULT),
    [OP_MATH_SEC] = FLOATING("cos", INVERTS_RESULT),
    [OP_MATH_CSC] = FLOATING("sin", INVERTS_RESULT),
    [OP_MATH_ASIN] = FLOATING("asin", 0),
    [OP_MATH_ACOS] = FLOATING("acos", 0),
    [OP_MATH_ATAN] = FLOATING("atan", 0),
    [OP_MATH_ACOT] = FLOATING("acot", 0),
    [OP_MATH_ASEC] = FLOATING("acos", INVERTS_OPERAND),
    [OP_MATH_ACSC] = FLOATING("asin", INVERTS_OPERAND),
    [OP_MATH_LOG10] = FLOATING("log", 0),
    [OP_MATH_LOG] = FLOATING("ln", 0),
    [OP_MATH_EXP] = FLOATING("exp", 0),
    [OP_MATH_SINH] = FLOATING("sinh", 0),
    [OP_MATH_COSH] = FLOATING("cosh", 0),
    [OP_MATH_TANH] = FLOATING("tanh", 0),
    [OP_MATH_COTH] = FLOATING("tanh", INVERTS_RESULT),
    [OP_MATH_SECH] = FLOATING("cosh", INVERTS_RESULT),
    [OP_MATH_CSCH] = FLOATING("sinh", INVERTS_RESULT),
    [OP_MATH_ASINH] = FLOATING("asinh", 0),
    [OP_MATH_ACOSH] = FLOATING("acosh", 0),
    [OP_MATH_ATANH] = FLOATING("atanh", 0),
    [OP_MATH_ACOTH] = FLOATING("atanh", INVERTS_OPERAND),
    [OP_MATH_ASECH] = FLOATING("acosh", INVERTS_OPERAND),
    [OP_MATH_ACSCH] = FLOATING("asinh", INVERTS_OPERAND),
    [OP_MATH_GD] = FLOATING("gd", 0),
    [OP_MATH_AGD] = FLOATING("agd", 0),
    [OP_MATH_NORMAL] = FLOATING("normal", 0),
    [OP_CONVERT_CHARACTER] = STRING("pad", TYPE_TEXT, 0),
    [OP_STRING_JOIN] = STRING("join", TYPE_TEXT, 0),
    [OP_STRING_APPEND] = STRING("join", TYPE_TEXT, 0),
    [OP_STRING_LENGTH] = STRING("length", TYPE_INT64, 0),
    [OP_STRING_TRIM] = STRING("trimmed", TYPE_TEXT, 0),
    [OP_STRING_CHARACTER] = NUMERIC("character", NULL, NULL, TYPE_TEXT),
    [OP_STRING_CODE] = STRING("code", TYPE_INT64, 0),
    [OP_STRING_BETWEEN] = STRING("between", TYPE_TEXT, 0),
    [OP_STRING_MIDDLE] = STRING("middle", TYPE_TEXT, 0),
    [OP_STRING_PUT_BETWEEN] = STRING("putbetween", TYPE_TEXT, 0),
    [OP_STRING_PUT_MIDDLE] = STRING("putmiddle", TYPE_TEXT, 0),
    [OP_STRING_SPLICE_BETWEEN] = STRING("splicebetween", TYPE_TEXT, 0),
    [OP_STRING_SPLICE_MIDDLE] = STRING("splicemiddle", TYPE_TEXT, 0),
    [OP_STRING_LOCATE] = STRING("position", TYPE_INT64, SEARCHES),
    [OP_STRING_REPLACE_FIRST] = STRING("replacefirst", TYPE_TEXT, SEARCHES),
    [OP_STRING_REPLACE_ALL] = STRING("replaceall", TYPE_TEXT, SEARCHES),
    [OP_STRING_TRANSLATE] = STRING("tlate", TYPE_TEXT, 0),
    [OP_STRING_TABLE] = STRING("table", TYPE_TEXT, 0),
};

bool number_spell(Arena *arena, Text literal, Text *canonical) {
    const char *text = arena_copy(arena, literal).bytes;
    char *digits = arena_allocate(arena, literal.length + 1);
    long length = 0;
    long top = 0;
    bool point = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !point); text++) {
        point |= *text == '.';
        if (*text != '.' && (*text != '0' || length > 0)) {
            digits[length++] = *text;
        }
        top += (!point && length > 0) - (point && *text == '0' && length == 0);
    }
    char *end = (char *)text;
    const long exponent = *text == 'E' && strspn(text + 1, "+-") < 2 && strchr(text, ' ') == NULL
                              ? strtol(text + 1, &end, 10)
                              : 0;
    while (length > 0 && digits[length - 1] == '0') {
        digits[--length] = '\0';
    }
    if (*end != '\0' || labs(exponent) > 99 || length > 18) {
        return false;
    }
    top += exponent;
    static const char zeros[] = "000000000000000000000000000000000000000000000000";
    if (length > 0 && (top > 47 || top < -42)) {
        return false;
    }
    *canonical = length == 0     ? TEXT("0")
                 : top >= length ? arena_format(arena, "%s%.*s", digits, (int)(top - length), zeros)
                 : top > 0       ? arena_format(arena, "%.*s.%s", (int)top, digits, digits + top)
                                 : arena_format(arena, ".%.*s%s", (int)-top, zeros, digits);
    return true;
}

static bool is_numeric(IrType type) {
    return type == TYPE_INT64 || type == TYPE_MIXED || type == TYPE_REAL || type == TYPE_COMPLEX;
}

IrType scalar_common_type(IrType left, IrType right) {
    if (left == right || !is_numeric(left) || !is_numeric(right)) {
        return left;
    }
    return left == TYPE_COMPLEX || right == TYPE_COMPLEX ? TYPE_COMPLEX : TYPE_MIXED;
}

IrType scalar_promoted_type(IrType left, IrType right) {
    if (left == TYPE_VOID) {
        return right;
    }
    const IrType common = scalar_common_type(left, right);
    return common == TYPE_MIXED && (left == TYPE_REAL || right == TYPE_REAL) ? TYPE_REAL : common;
}

static Term *support(Importer *importer, const char *name, Term *operand) {
    return typed_checked(importer, SUPPORT(importer->translation, name, operand));
}

Term *scalar_empty(Importer *importer, IrType type) {
    return import_text(importer, type == TYPE_TEXT ? "" : "0");
}

Term *scalar_convert(Importer *importer, Typed value, IrType type) {
    const IrType from = value.form.type;
    if (from == type || (from == TYPE_INT64 && type == TYPE_MIXED)) {
        return value.term;
    }
    if (!is_numeric(from) || !is_numeric(type) || (from == TYPE_COMPLEX && type == TYPE_MIXED) ||
        value.form.rank > 0) {
        return typed_refuse_mixture(importer).term;
    }
    if (from == TYPE_COMPLEX) {
        return scalar_convert(
            importer, typed_scalar(support(importer, "realof", value.term), TYPE_REAL), type);
    }
    if (type == TYPE_INT64) {
        return support(importer, from == TYPE_MIXED ? "mixedinteger" : "truncate", value.term);
    }
    if (type == TYPE_MIXED) {
        return APPLY(importer->arena, P_JOIN, value.term, import_text(importer, "R"));
    }
    return from == TYPE_REAL ? value.term : import_apply(importer, P_NUMBER, &value.term, 1);
}

Term *scalar_whole(Importer *importer, Typed value) {
    const bool may_be_real = value.form.type == TYPE_REAL || value.form.type == TYPE_MIXED;
    if (value.form.rank > 0 || (!may_be_real && value.form.type != TYPE_INT64)) {
        return typed_refuse(importer, "a subscript, position or count of this type").term;
    }
    return may_be_real ? support(importer, "wholeof", value.term) : value.term;
}

Term *scalar_comparable(Importer *importer, Typed value, IrType type) {
    Term *term = scalar_convert(importer, value, type);
    return type == TYPE_COMPLEX ? SUPPORT(importer->translation, "normalized", term) : term;
}

Term *scalar_show(Importer *importer, Typed value) {
    switch (value.form.type) {
    case TYPE_LOGICAL:
        return term_select(importer->arena, value.term, import_text(importer, "_T"),
                           import_text(importer, "_F"));
    case TYPE_REAL:
        return SUPPORT(importer->translation, "showreal", value.term);
    case TYPE_MIXED:
        return SUPPORT(importer->translation, "showmixed", value.term);
    case TYPE_COMPLEX:
        return SUPPORT(importer->translation, "showcomplex", value.term);
    default:
        return value.term;
    }
}

static IrType type_named(Text name) {
    static const struct {
        const char *name;
        IrType type;
    } types[] = {{"INTEGER", TYPE_INT64},
                 {"REAL", TYPE_REAL},
                 {"COMPLEX", TYPE_COMPLEX},
                 {"LOGICAL", TYPE_LOGICAL},
                 {"STRING", TYPE_TEXT}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (text_is(name, types[i].name)) {
            return types[i].type;
        }
    }
    return TYPE_OBJECT;
}

static Typed convert(Importer *importer, Operation operation, const Typed *operands) {
    const IrType type = operation == OP_CONVERT_INTEGER ? TYPE_INT64
                        : operation == OP_CONVERT_REAL  ? TYPE_REAL
                                                        : type_named(operands[1].term->text);
    if (type == TYPE_OBJECT) {
        return typed_refuse(importer, "a conversion to this type");
    }
    if (operation != OP_CONVERT_TEXT) {
        return typed_scalar(scalar_convert(importer, operands[0], type), type);
    }
    if (type == TYPE_TEXT) {
        return typed_scalar(scalar_show(importer, operands[0]), type);
    }
    if (operands[0].form.type != TYPE_TEXT) {
        const bool counts = operands[0].form.type == TYPE_LOGICAL && type == TYPE_INT64;
        return typed_scalar(counts ? operands[0].term : scalar_convert(importer, operands[0], type),
                            type);
    }
    const char *reader = type == TYPE_INT64     ? "readinteger"
                         : type == TYPE_REAL    ? "readreal"
                         : type == TYPE_COMPLEX ? "readcomplex"
                                                : "readlogical";
    return typed_scalar(support(importer, reader, operands[0].term), type);
}

static Typed part(Importer *importer, const Typed *operands) {
    const Text unit = operands[0].term->text;
    Term *number = scalar_convert(importer, operands[1], TYPE_COMPLEX);
    const char *name = text_is(unit, "1") ? "re" : text_is(unit, "I") ? "im" : "nothing";
    return typed_scalar(SUPPORT(importer->translation, name, number), TYPE_REAL);
}

/* A number with one of its parts made positive, or reduced. The parts j and k are always zero. */
static Typed change_part(Importer *importer, Operation operation, Typed *operands) {
    const bool is_real_part = text_is(operands[0].term->text, "1");
    const bool is_complex = operands[1].form.type == TYPE_COMPLEX;
    if (is_real_part && !is_complex) {
        return scalar_apply(importer, OP_NUMBER_ABS, &operands[1], 1);
    }
    if (!is_complex || (!is_real_part && !text_is(operands[0].term->text, "I"))) {
        return operation == OP_PART_ABS
                   ? operands[1]
                   : typed_refuse(importer, "the modulo of a part that a number lacks");
    }
    Term *term =
        operation == OP_PART_ABS
            ? SUPPORT(importer->translation, is_real_part ? "reabs" : "imabs", operands[1].term)
            : SUPPORT(importer->translation, "immod", operands[1].term,
                      scalar_convert(importer, operands[2], TYPE_COMPLEX));
    return typed_scalar(typed_checked(importer, term), TYPE_COMPLEX);
}

/* The first operand alone decides the type. */
static Typed with_sign(Importer *importer, Typed *operands) {
    Typed factors[] = {scalar_apply(importer, OP_NUMBER_ABS, &operands[0], 1), {0}};
    factors[0].term = import_hold(importer, factors[0].term);
    factors[1] = scalar_apply(importer, OP_NUMBER_POSITIVE, &operands[1], 1);
    return scalar_apply(importer, OP_NUMBER_MULTIPLY, factors, 2);
}

static bool is_special(Operation operation) {
    return operation == OP_PART_ABS || operation == OP_PART_MODULO ||
           operation == OP_NUMBER_WITH_SIGN || operation == OP_CONVERT_INTEGER ||
           operation == OP_CONVERT_REAL || operation == OP_CONVERT_TO ||
           operation == OP_CONVERT_TEXT || operation == OP_PART_GET ||
           operation == OP_NUMBER_DIGITS;
}

bool scalar_knows(Operation operation) {
    const Row *row = &rows[operation];
    return is_special(operation) || row->integer != NULL || row->real != NULL ||
           row->complex != NULL || row->text != NULL;
}

typedef struct Split {
    Operation operation;
    const Typed *operands;
    size_t count;
    size_t mixed; /* the operand whose type is being tested */
} Split;

static Typed split_arm(Importer *importer, int which, const void *context) {
    const Split *split = context;
    Typed *operands = ARENA_ARRAY(importer->arena, Typed, split->count);
    for (size_t i = 0; i < split->count; i++) {
        operands[i] =
            (Typed){import_again(importer, split->operands[i].term), split->operands[i].form};
    }
    Typed *known = &operands[split->mixed];
    *known = which == 0 ? typed_scalar(scalar_convert(importer, *known, TYPE_REAL), TYPE_REAL)
                        : typed_scalar(known->term, TYPE_INT64);
    return scalar_apply(importer, split->operation, operands, split->count);
}

static Typed split(Importer *importer, Operation operation, Typed *operands, size_t count) {
    Split state = {operation, operands, count, 0};
    for (size_t i = 0; i < count; i++) {
        operands[i].term = import_hold(importer, operands[i].term);
        state.mixed = operands[i].form.type == TYPE_MIXED ? i : state.mixed;
    }
    Term *is_real =
        APPLY(importer->arena, P_CONTAINS, import_again(importer, operands[state.mixed].term),
              import_text(importer, "R"));
    return typed_choose(importer, is_real, split_arm, &state);
}

/* The type in which the row computes, or void if it has none for these operands. */
static IrType promoted(const Row *row, const Typed *operands, size_t count) {
    static const IrType ladder[] = {TYPE_INT64, TYPE_MIXED, TYPE_REAL, TYPE_COMPLEX};
    const IrType first = operands[0].form.type;
    if (first == TYPE_TEXT || first == TYPE_LOGICAL) {
        const bool agree = count < 2 || operands[1].form.type == first || row->integer == NULL;
        return agree && (first == TYPE_TEXT ? row->text : row->logical) != NULL ? first : TYPE_VOID;
    }
    size_t step = row->integer != NULL ? 0 : row->real != NULL ? 2 : 3;
    for (size_t i = 0; i < count; i++) {
        while (step < 3 && operands[i].form.type != TYPE_INT64 &&
               operands[i].form.type != ladder[step] &&
               (step != 2 || operands[i].form.type != TYPE_MIXED)) {
            step++;
        }
    }
    const bool missing = (step == 2 && row->real == NULL) || (step == 3 && row->complex == NULL);
    return missing ? TYPE_VOID : ladder[step];
}

static const char *routine_for(const Importer *importer, const Row *row, IrType type) {
    const char *name = type == TYPE_TEXT      ? row->text
                       : type == TYPE_LOGICAL ? row->logical
                       : type == TYPE_INT64   ? row->integer
                       : type == TYPE_REAL    ? row->real
                                              : row->complex;
    /* The target's own division fails well enough, unless a clause is waiting. */
    return strcmp(name, "over") == 0 && !typed_is_careful(importer) ? "divide" : name;
}

static Term *inverse(Importer *importer, Term *value, IrType type) {
    return typed_checked(importer,
                         SUPPORT(importer->translation, type == TYPE_REAL ? "over" : "cover",
                                 term_integer(importer->arena, 1), value));
}

static void note_search(Importer *importer, Term **terms) {
    Arena *arena = importer->arena;
    terms[0] = import_hold(importer, terms[0]);
    terms[1] = import_hold(importer, terms[1]);
    Term *found = APPLY(arena, P_CONTAINS, import_again(importer, terms[0]),
                        import_again(importer, terms[1]));
    import_emit(importer, term_assign(arena, link_support_symbol(importer->translation, "%missed"),
                                      term_not(arena, found)));
}

static Term *call_row(Importer *importer, const Row *row, IrType type, Term **terms, size_t count) {
    const bool by_table = row == &rows[OP_STRING_TRANSLATE] && count == 2;
    const char *name = by_table ? "bytable" : routine_for(importer, row, type);
    if ((row->flags & SEARCHES) != 0 && importer->handler != 0) {
        note_search(importer, terms);
    }
    if ((row->flags & INVERTS_OPERAND) != 0) {
        terms[0] = inverse(importer, terms[0], type);
    }
    if (strcmp(name, "opposite") == 0 || strcmp(name, "negate") == 0) {
        if (terms[0]->kind == TERM_CONSTANT && text_is_canonical_number(terms[0]->text)) {
            return import_apply(importer, P_NEGATE, terms, 1);
        }
        if (type == TYPE_INT64) {
            return typed_checked(importer, APPLY(importer->arena, P_LONG_SUBTRACT,
                                                 term_integer(importer->arena, 0), terms[0]));
        }
    }
    const bool swaps = (row->flags & SWAPPED) != 0 && type == TYPE_TEXT;
    Term *term =
        *name == '\0' ? terms[0]
        : swaps       ? SUPPORT(importer->translation, name, terms[1], terms[0])
                : typed_checked(importer, link_call(importer->translation, name, terms, count));
    if ((row->flags & INVERTS_RESULT) != 0) {
        term = inverse(importer, term, type);
    }
    return (row->flags & NEGATED) != 0 ? term_not(importer->arena, term) : term;
}

static Typed apply_special(Importer *importer, Operation operation, Typed *operands) {
    if (operation == OP_NUMBER_DIGITS) {
        return typed_scalar(
            SUPPORT(importer->translation, "unsigned", scalar_show(importer, operands[0])),
            TYPE_TEXT);
    }
    if (operation == OP_PART_ABS || operation == OP_PART_MODULO) {
        return change_part(importer, operation, operands);
    }
    if (operation == OP_NUMBER_WITH_SIGN) {
        return with_sign(importer, operands);
    }
    return operation == OP_PART_GET ? part(importer, operands)
                                    : convert(importer, operation, operands);
}

Typed scalar_apply(Importer *importer, Operation operation, Typed *operands, size_t count) {
    const Row *row = &rows[operation];
    if (is_special(operation)) {
        return apply_special(importer, operation, operands);
    }
    if ((row->flags & FOLDS) != 0 && count != 2) {
        for (size_t i = 1; i < count; i++) {
            operands[i] = scalar_apply(importer, operation, &operands[i - 1], 2);
        }
        return operands[count - 1];
    }
    const IrType type = promoted(row, operands, count);
    if (type == TYPE_VOID) {
        return typed_refuse(importer,
                            arena_format(importer->arena, "%s with operands of these types",
                                         operation_info(operation)->name)
                                .bytes);
    }
    if (type == TYPE_MIXED) {
        return split(importer, operation, operands, count);
    }
    Term **terms = ARENA_ARRAY(importer->arena, Term *, count);
    for (size_t i = 0; i < count; i++) {
        const bool is_position = type == TYPE_TEXT && operands[i].form.type != TYPE_TEXT;
        terms[i] = is_position ? scalar_whole(importer, operands[i])
                               : scalar_convert(importer, operands[i], type);
    }
    const bool is_magnitude = operation == OP_NUMBER_ABS && type == TYPE_COMPLEX;
    return typed_scalar(call_row(importer, row, type, terms, count), is_magnitude ? TYPE_REAL
                                                                     : row->result != TYPE_VOID
                                                                         ? row->result
                                                                         : type);
}
