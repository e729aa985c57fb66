/* Types, with ranges for integers. Each variable, parameter and result has one type for the whole
 * program, which grows until it covers all that flows in. */
#include "backends/source/passes.h"
#include "runtime/base/limits.h"

#include <stdlib.h>

__extension__ typedef __int128 Wide;

typedef struct Inference {
    const Translation *translation;
    Routine *routine;
    int round;
    bool changed;
} Inference;

enum {
    EXACT_ROUNDS = 6, /* after these, a growing range jumps to a round bound */
    LARGEST_POSITION = 99999999
};

/* The bound of what starts below COUNTING_START and then moves only in small steps. It would take
 * 10^14 of them to get there, which no run will make. */
#define COUNTING_START INT64_C(1000000000000)
#define COUNTING_BOUND INT64_C(10000000000000061)
#define COUNTING_STEP 100

static Type sort_type(Sort sort) {
    return (Type){.sort = sort};
}

static Type range(Wide low, Wide high) {
    if (low < -LARGEST_INTEGER || high > LARGEST_INTEGER) {
        return sort_type(SORT_NUMBER);
    }
    return (Type){.sort = SORT_INTEGER, .low = (int64_t)low, .high = (int64_t)high};
}

static Wide least(Wide left, Wide right) {
    return left < right ? left : right;
}

static Wide most(Wide left, Wide right) {
    return left > right ? left : right;
}

static Wide magnitude(Type type) {
    return most(-(Wide)type.low, type.high);
}

static Type join(Type left, Type right) {
    Type type = left.sort > right.sort ? left : right;
    if (left.sort == SORT_INTEGER && right.sort == SORT_INTEGER) {
        type = range(least(left.low, right.low), most(left.high, right.high));
    }
    type.from_condition = left.from_condition || right.from_condition;
    return type;
}

/* For a value that is promised to be an integer within these bounds. */
static Type narrow(Type type, int64_t low, int64_t high) {
    if (type.sort > SORT_INTEGER) {
        return range(low, high);
    }
    return type.sort == SORT_NOTHING
               ? type
               : range(least(most(type.low, low), high), most(least(type.high, high), low));
}

/* For one that is as it was if it is within them, and otherwise could be anything that is. */
static Type fitted(Type type, int64_t low, int64_t high) {
    return type_within(type, low, high) ? type : range(low, high);
}

static int64_t round_bound(int64_t bound) {
    static const int64_t bounds[] = {0, 1, LIMIT_STRING_LENGTH, INT32_MAX, (int64_t)INT32_MAX + 1};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        if (bound <= bounds[i]) {
            return bounds[i];
        }
    }
    return bound <= COUNTING_START || bound == COUNTING_BOUND ? COUNTING_BOUND : LARGEST_INTEGER;
}

static void flow(Inference *inference, Type *slot, Type value) {
    Type type = join(*slot, value);
    if (slot->sort == SORT_INTEGER && type.sort == SORT_INTEGER &&
        inference->round > EXACT_ROUNDS) {
        type.low = type.low < slot->low ? -round_bound(-type.low) : type.low;
        type.high = type.high > slot->high ? round_bound(type.high) : type.high;
    }
    inference->changed |= type.sort != slot->sort || type.low != slot->low ||
                          type.high != slot->high || type.from_condition != slot->from_condition;
    *slot = type;
}

static Type product(Type a, Type b) {
    const Wide corners[] = {(Wide)a.low * b.low, (Wide)a.low * b.high, (Wide)a.high * b.low,
                            (Wide)a.high * b.high};
    return range(least(least(corners[0], corners[1]), least(corners[2], corners[3])),
                 most(most(corners[0], corners[1]), most(corners[2], corners[3])));
}

static Wide add_bounds(int64_t left, int64_t right) {
    if (llabs(left) == COUNTING_BOUND && llabs(right) <= COUNTING_STEP) {
        return left;
    }
    return llabs(right) == COUNTING_BOUND && llabs(left) <= COUNTING_STEP ? right
                                                                          : (Wide)left + right;
}

static Type arithmetic(Primitive primitive, Type a, Type b) {
    if (a.sort != SORT_INTEGER || b.sort != SORT_INTEGER) {
        return sort_type(SORT_NUMBER);
    }
    const Wide largest_rest = most(magnitude(b) - 1, 0);
    switch (primitive) {
    case P_NUMBER:
        return a;
    case P_NEGATE:
        return range(-a.high, -a.low);
    case P_ADD:
    case P_LONG_ADD:
        return range(add_bounds(a.low, b.low), add_bounds(a.high, b.high));
    case P_SUBTRACT:
    case P_LONG_SUBTRACT:
        return range(add_bounds(a.low, -b.high), add_bounds(a.high, -b.low));
    case P_MULTIPLY:
    case P_LONG_MULTIPLY:
    case P_TIMES:
        return product(a, b);
    case P_QUOTIENT:
    case P_LONG_QUOTIENT:
        if (b.low > 0) {
            return range(least(a.low / b.low, a.low / b.high),
                         most(a.high / b.low, a.high / b.high));
        }
        return range(a.low >= 0 && b.low >= 0 ? 0 : -magnitude(a), magnitude(a));
    case P_MODULO:
    case P_LONG_MODULO:
        return range(b.low < 0 ? -largest_rest : 0, b.high > 0 ? largest_rest : 0);
    case P_REMAINDER:
    case P_LONG_REMAINDER:
        return range(most(least(a.low, 0), -largest_rest), least(most(a.high, 0), largest_rest));
    default:
        return sort_type(SORT_NUMBER);
    }
}

static Type long_result(Primitive primitive, Type a, Type b) {
    if (primitive == P_LONG_MODULO || primitive == P_LONG_REMAINDER) {
        a = fitted(a, -LARGEST_INTEGER, LARGEST_INTEGER);
    }
    const Type type = arithmetic(primitive, a, b);
    return type.sort == SORT_INTEGER ? type : sort_type(SORT_TEXT);
}

static Type numeric_result(const Inference *inference, const Term *term, Type a, Type b) {
    const Backend *backend = inference->translation->backend;
    if (term->plain) {
        const Type type = arithmetic(term->primitive, narrow(a, backend->lowest, backend->highest),
                                     narrow(b, backend->lowest, backend->highest));
        return narrow(type, backend->lowest, backend->highest);
    }
    return arithmetic(term->primitive, a, b);
}

static Type special_result(const Term *term, Type a, Type b) {
    switch (term->primitive) {
    case P_WHOLE:
    case P_SMALL:
        return narrow(a, -LARGEST_POSITION, LARGEST_POSITION);
    case P_LEADING:
    case P_WRAP:
        return fitted(a, INT32_MIN, INT32_MAX);
    case P_TIMES:
        return fitted(arithmetic(P_TIMES, a, b), INT32_MIN, INT32_MAX);
    case P_BIT_AND:
        return type_within(b, 0, INT32_MAX) ? range(0, b.high) : range(INT32_MIN, INT32_MAX);
    case P_ASCII:
        return range(-1, UINT8_MAX);
    case P_DATA:
        return range(0, 11);
    default:
        return range(INT32_MIN, INT32_MAX);
    }
}

static Type applied(const Inference *inference, const Term *term) {
    const Type a = term->count > 0 ? term->children[0]->type : range(0, 0);
    const Type b = term->count > 1 ? term->children[1]->type : range(0, 0);
    const Result result = primitive_info(term->primitive)->result;
    if (result == RESULT_VOID || a.sort == SORT_NOTHING || b.sort == SORT_NOTHING) {
        return sort_type(result == RESULT_TEXT && term->primitive < P_LONG_ADD ? SORT_TEXT
                                                                               : SORT_NOTHING);
    }
    if (term->primitive >= P_LONG_ADD && term->primitive <= P_LONG_MODULO) {
        return long_result(term->primitive, a, b);
    }
    switch (result) {
    case RESULT_TRUTH:
        return (Type){SORT_INTEGER, true, 0, 1};
    case RESULT_COUNT:
        return term_is(term, P_WITHIN) ? narrow(a, 1, narrow(b, 1, INT32_MAX).high)
                                       : range(0, LIMIT_STRING_LENGTH + 1);
    case RESULT_INTEGER:
        return special_result(term, a, b);
    case RESULT_NUMBER:
        return numeric_result(inference, term, a, b);
    default:
        return sort_type(SORT_TEXT);
    }
}

static Type constant_type(const Term *term) {
    int64_t integer;
    if (term_to_integer(term, &integer)) {
        return range(integer, integer);
    }
    return sort_type(text_is_canonical_number(term->text) ? SORT_NUMBER : SORT_TEXT);
}

static void infer_count(Inference *inference, const Term *count) {
    const Backend *backend = inference->translation->backend;
    Type parts[3];
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        parts[i] = count->children[i]->type;
        parts[i] = count->plain ? narrow(parts[i], backend->lowest, backend->highest) : parts[i];
    }
    Type type = join(parts[0], parts[2]);
    if (type.sort > SORT_INTEGER || parts[1].sort > SORT_INTEGER) {
        type = sort_type(SORT_NUMBER);
    } else if (!count->disturbed && parts[0].sort == SORT_INTEGER) {
        type.low = type_within(parts[1], 0, LARGEST_INTEGER) ? parts[0].low : type.low;
        type.high = type_within(parts[1], -LARGEST_INTEGER, -1) ? parts[0].high : type.high;
    }
    flow(inference, &count->symbol->type, type);
}

static Type infer(Inference *inference, Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        term->children[i]->type = infer(inference, term->children[i]);
        if (term->routine != NULL) {
            flow(inference, &term->routine->parameters[i]->type, term->children[i]->type);
        }
    }
    switch (term->kind) {
    case TERM_CONSTANT:
        return constant_type(term);
    case TERM_VARIABLE:
        return term->symbol->tree ? sort_type(SORT_TEXT) : term->symbol->type;
    case TERM_SELECT:
        return join(term->children[1]->type, term->children[2]->type);
    case TERM_APPLY:
        return applied(inference, term);
    case TERM_CALL:
        return term->routine->result;
    case TERM_ASSIGN:
        flow(inference, &term->symbol->type, term->children[0]->type);
        break;
    case TERM_RETURN:
        if (term->count > 0) {
            flow(inference, &inference->routine->result, term->children[0]->type);
        }
        break;
    case TERM_COUNT:
        infer_count(inference, term);
        break;
    default:
        break;
    }
    return sort_type(SORT_TEXT);
}

void infer_types(Translation *translation) {
    Inference inference = {.translation = translation, .changed = true};
    for (size_t i = 0; i < translation->symbols.count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        if (symbol->initial != NULL) {
            flow(&inference, &symbol->type, constant_type(symbol->initial));
        }
    }
    for (; inference.changed; inference.round++) {
        inference.changed = false;
        for (size_t i = 0; i < translation->routines.count; i++) {
            inference.routine = translation->routines.items[i];
            infer(&inference, inference.routine->body);
        }
    }
}
