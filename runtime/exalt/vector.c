/* Element-wise arithmetic on REAL arrays, as one pass over memory.
 *
 * A formula is run over a block of elements at a time, so that its intermediate results stay in the
 * first-level cache. Each step is a loop in the widest vector instructions that the processor has,
 * and large arrays are shared among threads. No step checks its results: the processor's exception
 * flags are read at the end, and after an error the plain operations repeat the work to report it.
 *
 * Formulas are postfix: a to h are operands, + - * / are dyadic, and N negates, A takes the
 * absolute value, Q the square root and S the square. */
#include "runtime/exalt/number.h"

#include <fenv.h>
#include <pthread.h>
#include <sched.h>

enum {
    BLOCK = 256,
    MOST_OPERANDS = 8,
    MOST_PENDING = 8,
    MOST_THREADS = 4,
    /* Below this many elements each, starting a thread costs more than it saves. */
    THREAD_ELEMENTS = 100000,
    FAILURES = FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO
};

/* One thread's share. */
typedef struct Job {
    Text formula;
    Value *const *operands;
    size_t operand_count;
    double *results;
    size_t start;
    size_t end;
    int exceptions;
    pthread_t thread;
    bool is_running;
} Job;

#define EACH(expression)                                                                           \
    _Pragma("omp simd") for (size_t i = 0; i < count; i++) {                                       \
        out[i] = (expression);                                                                     \
    }                                                                                              \
    break

/* `out` may be `a`, but overlaps nothing else. */
static ALWAYS_INLINE void run_step(char step, double *out, const double *a, const double *b,
                                   size_t count) {
    /* NOLINTBEGIN(bugprone-branch-clone): the check cannot see into OpenMP loops. */
    switch (step) {
    case '+':
        EACH(a[i] + b[i]);
    case '-':
        EACH(a[i] - b[i]);
    case '*':
        EACH(a[i] * b[i]);
    case '/':
        EACH(a[i] / b[i]);
    case 'N':
        EACH(0 - a[i]);
    case 'A':
        EACH(fabs(a[i]));
    case 'Q':
        EACH(sqrt(a[i]));
    default:
        EACH(a[i] * a[i]);
    }
    /* NOLINTEND(bugprone-branch-clone) */
}

static bool is_operand(char step) {
    return step >= 'a';
}

static bool is_dyadic(char step) {
    return step < 'A';
}

/* A REAL array is read where it lies. Anything else is first made a block of reals. */
static ALWAYS_INLINE const double *load(Value operand, double *block, size_t start, size_t count) {
    const Array *array = array_of(operand);
    if (array != NULL && array->datum.kind == KIND_REAL) {
        return array_reals(array) + start;
    }
    for (size_t index = 0; array != NULL && index < count; index++) {
        block[index] = (double)array_integers(array)[start + index];
    }
    return block;
}

/* Asks for the next block of one array at each step, so that memory is busy while the steps run. */
static ALWAYS_INLINE void fetch_ahead(const Job *job, size_t step, size_t start) {
    enum {
        PER_CACHE_LINE = 8
    };
    const Array *array = step < job->operand_count ? array_of(*job->operands[step]) : NULL;
    const double *words = array != NULL                ? array_reals(array)
                          : step == job->operand_count ? job->results
                                                       : NULL;
    for (size_t at = BLOCK; words != NULL && start + at < job->end && at < 2 * BLOCK;
         at += PER_CACHE_LINE) {
        __builtin_prefetch(words + start + at);
    }
}

WIDEST_VECTORS static void run_job(Job *job) {
    _Alignas(64) double blocks[MOST_OPERANDS + MOST_PENDING][BLOCK];
    const double *operands[MOST_OPERANDS] = {0};
    const double *stack[MOST_PENDING] = {0};
    for (size_t index = 0; index < job->operand_count; index++) {
        const Value operand = *job->operands[index];
        const double scalar = operand.tag == VALUE_REAL ? operand.real : (double)operand.integer;
        for (size_t at = 0; operand.tag != VALUE_OBJECT && at < BLOCK && at < job->end; at++) {
            blocks[index][at] = scalar;
        }
    }
    for (size_t start = job->start; start < job->end; start += BLOCK) {
        const size_t count = job->end - start < BLOCK ? job->end - start : BLOCK;
        for (size_t index = 0; index < job->operand_count; index++) {
            operands[index] = load(*job->operands[index], blocks[index], start, count);
        }
        size_t depth = 0;
        for (size_t index = 0; index < job->formula.length; index++) {
            const char step = job->formula.bytes[index];
            fetch_ahead(job, index, start);
            if (is_operand(step)) {
                stack[depth++] = operands[step - 'a'];
                continue;
            }
            const double *right = stack[depth - 1];
            depth -= is_dyadic(step);
            double *out = index + 1 == job->formula.length ? job->results + start
                                                           : blocks[MOST_OPERANDS + depth - 1];
            run_step(step, out, stack[depth - 1], right, count);
            stack[depth - 1] = out;
        }
    }
}

static void *run_and_check(void *context) {
    Job *job = context;
    if (fetestexcept(FAILURES) != 0) {
        feclearexcept(FAILURES);
    }
    run_job(job);
    job->exceptions = fetestexcept(FAILURES | FE_UNDERFLOW);
    return NULL;
}

static size_t thread_count(size_t elements) {
    cpu_set_t allowed;
    if (elements < 2 * THREAD_ELEMENTS || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
        return 1;
    }
    const size_t cores =
        CPU_COUNT(&allowed) < MOST_THREADS ? (size_t)CPU_COUNT(&allowed) : MOST_THREADS;
    return elements / THREAD_ELEMENTS < cores ? elements / THREAD_ELEMENTS : cores;
}

/* Gives the exceptions that any share raised. */
static int run_shared(Job whole) {
    Job jobs[MOST_THREADS];
    const size_t count = thread_count(whole.end);
    for (size_t index = count; index-- > 0;) {
        Job *job = &jobs[index];
        *job = whole;
        job->start = whole.end * index / count;
        job->end = whole.end * (index + 1) / count;
        job->is_running = index != 0 && pthread_create(&job->thread, NULL, run_and_check, job) == 0;
        if (!job->is_running) {
            run_and_check(job);
        }
    }
    int exceptions = 0;
    for (size_t index = 0; index < count; index++) {
        if (jobs[index].is_running) {
            pthread_join(jobs[index].thread, NULL);
        }
        exceptions |= jobs[index].exceptions;
    }
    return exceptions;
}

/* The array among operands that are all INTEGER or REAL and all of its shape; or NULL. */
static const Array *common_model(Value *const *in, size_t count) {
    const Array *model = NULL;
    for (size_t index = 0; index < count; index++) {
        const Array *array = array_of(*in[index]);
        const Kind kind = kind_of(*in[index]);
        if (kind < KIND_INTEGER || kind > KIND_REAL ||
            (array != NULL && model != NULL && !shape_equal(&array->shape, &model->shape))) {
            return NULL;
        }
        model = array != NULL ? array : model;
    }
    return model;
}

/* Whether it is well formed; and in *is_real, whether every step is arithmetic on reals. */
static bool check_formula(Text formula, Value *const *in, size_t count, bool *is_real) {
    bool reals[MOST_PENDING] = {0};
    size_t depth = 0;
    *is_real = true;
    for (size_t index = 0; index < formula.length; index++) {
        const char step = formula.bytes[index];
        if (is_operand(step) && (size_t)(step - 'a') < count && depth < MOST_PENDING) {
            reals[depth++] = kind_of(*in[step - 'a']) == KIND_REAL;
        } else if (step != '\0' && strchr("+-*/NAQS", step) != NULL && depth > is_dyadic(step)) {
            const bool right = reals[depth - 1];
            depth -= is_dyadic(step);
            *is_real &= reals[depth - 1] || right || step == 'Q';
            reals[depth - 1] = true;
        } else {
            return false;
        }
    }
    return depth == 1 && formula.length > 1 && count <= MOST_OPERANDS;
}

Value exalt_vectorised(Vm *vm, Text formula, Value *const *in, size_t count) {
    const Array *model = common_model(in, count);
    bool is_real = false;
    if (model == NULL || !check_formula(formula, in, count, &is_real) || !is_real) {
        return value_undefined();
    }
    const Array *result = array_new(vm, KIND_REAL, &model->shape);
    const int exceptions =
        run_shared((Job){formula, in, count, array_reals(result), .end = result->count});
    if (exceptions & FAILURES) {
        value_release(vm_unhold(vm));
        return value_undefined();
    }
    if (exceptions & FE_UNDERFLOW) {
        feraiseexcept(FE_UNDERFLOW);
    }
    return vm_unhold(vm);
}

static Value step_plainly(Vm *vm, char step, Value *left, Value *right) {
    static Native *const natives[] = {
        exalt_number_add,    exalt_number_subtract, exalt_number_multiply, exalt_number_divide,
        exalt_number_negate, exalt_number_abs,      exalt_math_sqrt,       exalt_number_multiply};
    static const char steps[] = "+-*/NAQS";
    return natives[strchr(steps, step) - steps](vm, (Value *[]){left, right},
                                                is_dyadic(step) || step == 'S' ? 2 : 1);
}

NATIVE(exalt_array_fused) {
    bool is_real = false;
    if (!value_is_string(in[0]) ||
        !check_formula(string_text(in[0]), in + 1, count - 1, &is_real)) {
        EXALT_ERROR(vm, "array.fused has a malformed formula");
    }
    const Text formula = string_text(in[0]);
    const Value result = exalt_vectorised(vm, formula, in + 1, count - 1);
    if (exalt_is_given(&result)) {
        return result;
    }
    const size_t mark = exalt_mark(vm);
    for (size_t index = 0; index < formula.length; index++) {
        const char step = formula.bytes[index];
        if (is_operand(step)) {
            vm_hold(vm, value_copy(in[1 + step - 'a']));
            continue;
        }
        const size_t first = exalt_mark(vm) - 1 - is_dyadic(step);
        Value left = vm->held.items[first];
        Value right = VECTOR_LAST(&vm->held);
        vm_hold(vm, exalt_settle(vm, first, step_plainly(vm, step, &left, &right)));
    }
    return exalt_settle(vm, mark, vm_unhold(vm));
}
