/* The bytecode compiler and the machine, driven by programs in the IR's text form. No dialect is
 * involved: evaluated text is IR too. Each program runs with and without optimisation. */
#include "backends/bytecode/bytecode.h"
#include "ir/text_form.h"
#include "ir/verify.h"
#include "tests/unit/suite.h"
#include "tools/natives.h"

typedef struct Example {
    const char *body;      /* of the program, which is called as a function */
    const char *functions; /* the rest of the module */
    const char *expected;  /* its value, or "error" and the code */
} Example;

typedef struct Trial {
    const Example *example;
    bool optimise;
    Buffer outcome;
} Trial;

/* Programs are written with ' for ", and ` for \". */
static Source *make_module(Text body, const char *functions) {
    Buffer written = {0};
    Buffer text = {0};
    buffer_format(&written, "(module 'm' (function '' none (block %.*s)) %s)", TEXT_ARGUMENTS(body),
                  functions);
    for (const char *at = buffer_string(&written); *at != '\0'; at++) {
        buffer_append(&text, *at == '\'' ? TEXT("\"") : *at == '`' ? TEXT("\\\"") : (Text){at, 1});
    }
    Source *source = source_new("test.ir", buffer_text(&text));
    buffer_free(&written);
    buffer_free(&text);
    return source;
}

static Unit *compile(Vm *vm, const Trial *trial, Source *source) {
    Arena arena = {0};
    Diagnostics diagnostics = {0};
    const IrNode *module = ir_read(&arena, source, &diagnostics);
    ck_assert_msg(module != NULL && ir_verify(module, &diagnostics), "%s",
                  diagnostics.list.items[0].message);
    Unit *unit = bytecode_compile(vm, module, trial->optimise, &diagnostics);
    ck_assert_ptr_nonnull(unit);
    unit->source = source;
    diagnostics_free(&diagnostics);
    arena_free(&arena);
    return unit;
}

static Unit *compile_fragment(void *trial, Vm *vm, UNUSED Text goal, Text text) {
    return compile(vm, trial, make_module(text, ""));
}

static void run_example(Vm *vm, void *context) {
    Trial *trial = context;
    const Example *example = trial->example;
    Unit *unit = compile(vm, trial, make_module(text_from(example->body), example->functions));
    vm_add_module(vm, unit);
    const Value result = vm_call(vm, unit->entries.items[0], FRAME_FUNCTION, NULL, 0);
    value_describe(&trial->outcome, &result);
    value_release(result);
}

#define CALL(name, arguments)                                                                      \
    "(call function (target '" name "' none none) (arguments " arguments "))"
#define DO(name, arguments)                                                                        \
    "(call procedure (target '" name "' none none) (arguments " arguments "))"
#define INCREMENT(place) "(assign " place " (int32.add " place " 1))"
#define COUNTDOWN                                                                                  \
    "(function 'down' (parameters %1)"                                                             \
    "  (return (if (mixed.equal %1 0) 0 (int32.add 1 " CALL("down",                                \
                                                            "(int32.subtract %1 1)") "))))"

static const Example examples[] = {
    {"(return (int32.add 2147483647 1))", "", "-2147483648"},
    {"(assign $a 999999999999999999) (return (decimal.add $a 1))", "", "1E18"},
    {"(assign $a -7) (return (decimal.modulo $a 3))", "", "2"},
    {"(assign $a -7) (return (int32.remainder $a 3))", "", "-1"},
    {"(return $missing)", "", "error undefined"},
    {"(assign $a $a) (return 1)", "", "error undefined"},
    /* An error in constant operands waits until it is reached. */
    {"(if false (decimal.quotient 1 0) none) (return 1)", "", "1"},
    {"(return (decimal.quotient 1 0))", "", "error M9"},
    /* Operands are evaluated left to right. */
    {"(assign $a 1) (return (int32.add $a (block (assign $a 10) $a)))", "", "11"},
    {"(let %1 1) (return (int32.add %1 (block (assign %1 10) %1)))", "", "11"},
    {"(assign $a 1) (return (int32.add $a " CALL("f", "") "))",
     "(function 'f' (parameters) (block (assign $a 10) (return 5)))", "6"},
    {"(assign $a 1) (return (logic.and (mixed.less $a 2) (not (mixed.equal $a 0))))", "", "1"},
    {"(assign $a 1) (return (logic.or (mixed.less $a 2) (mixed.less $missing 0)))", "",
     "error undefined"},
    {"(return (or (mixed.less 1 2) $missing))", "", "1"},
    {"(return (and (not (mixed.less 1 2)) $missing))", "", "0"},
    {"(let %1 0) (loop none (loop none (block " INCREMENT(
         "%1") "(if (mixed.less %1 5) (continue 2) "
               "none) (break 2)) none) none) (return %1)",
     "", "5"},
    {"(assign $a 0) (label 'top') " INCREMENT("$a") "(if (mixed.less $a 3) (jump 'top') none)"
                                                    "(return $a)",
     "", "3"},
    /* Registers survive calls and frames. */
    {"(return " CALL("fib", "15") ")",
     "(function 'fib' (parameters %1) (return (if (mixed.less %1 2) %1 (int32.add " CALL(
         "fib", "(int32.subtract %1 1)") CALL("fib", "(int32.subtract %1 2)") "))))",
     "610"},
    {"(let %1 7) (frame (block (let %2 8) (return none))) (return %1)", "", "7"},
    {"(let %1 1) (let %2 2) (return " CALL("f", "%2 %1") ")",
     "(function 'f' (parameters %1 %2) (return (bytes.join %1 %2)))", "\"21\""},
    /* Dynamic scope, and references. */
    {"(assign $a 1) (assign $b 2) (return (bytes.join " CALL("f", "$b $a") " $a $b))",
     "(function 'f' (parameters $a $b) (return (bytes.join $a $b)))", "\"2112\""},
    {"(assign $a 1) (frame (block (bind $a) (assign $a 2))) (return $a)", "", "1"},
    {"(assign $b 1) (return " CALL("f", "1") ")", "(function 'f' (parameters $a $b) (return $b))",
     "error undefined"},
    {DO("f", "(reference $a) (reference 'b')") "(return (int32.add $a $b))",
     "(function 'f' (parameters $b $a) (block (assign $a 1) (assign $b 2)))", "3"},
    {DO("f", "(bytes.repeat 'ab' 20) $missing"), "(function 'f' (parameters $a $b) none)",
     "error undefined"},
    {DO("f", "1 2"), "(function 'f' (parameters $a) none)", "error too-many-arguments"},
    {DO("f", ""), "(function 'f' none none)", "error no-parameters"},
    {DO("f", ""), "(function 'f' (parameters) (return 1))", "error value-unwanted"},
    {CALL("f", ""), "(function 'f' (parameters) none)", "error value-missing"},
    {"(assign $a 1) (return (call function (target 'f' none none) none))",
     "(function 'f' (parameters $a) (return $a))", "error undefined"},
    {DO("g", ""), "", "error no-entry"},
    {"(call procedure (target none none 'elsewhere') none)", "", "error no-module"},
    {DO("in", "") "(frame (entry 'in' 1 (parameters)))", "", "error call-into-block"},
    {"(transfer (target 'in' none none))\n(frame (entry 'in' 1 none))", "",
     "error jump-into-block"},
    {"(assign $r '') (assign $n 'f') (loop (mixed.less (bytes.length $r) 2) (block (assign $r "
     "(bytes.join $r (call function (target $n none none) none))) (assign $n 'g')) none) (return "
     "$r)",
     "(function 'f' none (return 'F')) (function 'g' none (return 'G'))", "\"FG\""},
    /* Both sides of LIMIT_CALL_DEPTH: the program and `down(0)` take a frame each. */
    {"(return " CALL("down", "199998") ")", COUNTDOWN, "199998"},
    {"(return " CALL("down", "199999") ")", COUNTDOWN, "error stack-overflow"},
    /* The flag. */
    {"(assign $a 1) (if (flag.set (not (mixed.less $a 0))) (return (flag.get)) none)", "", "1"},
    {"(flag.set 1) (assign $a 1) (if (flag.set (mixed.less $a 0)) none none) (return (flag.get))",
     "", "0"},
    {"(flag.set 1) (frame (flag.set 0)) (return (flag.get))", "", "1"},
    {"(flag.set 1) " DO("f", "") "(return (flag.get))", "(function 'f' (parameters) (flag.set 0))",
     "0"},
    /* Evaluated text. */
    {"(let %1 3) (return (int32.add %1 (evaluate '' inline '(let %1 4) (return %1)')))", "", "7"},
    {"(assign $a 1) (let %1 5) (evaluate '' inline '(bind $a)') (return $a)", "",
     "error undefined"},
    {"(assign $a 1) (evaluate '' execute '(bind $a)') (return $a)", "", "1"},
    {"(evaluate '' inline '(transfer (target `end` none none))') (return 1) (entry 'end' 0 none)"
     "(return 2)",
     "", "2"},
    {"(return (evaluate '' inline '(assign $a 0) (assign $i 0) (loop (mixed.less $i 9000) (block "
     "(assign $a (int32.add $a (evaluate `` inline (bytes.join `(return ` $i `)`)))) " INCREMENT(
         "$i") ") none) (return $a)'))",
     "", "40495500"},
    /* Errors unwind frames and bindings as far as a try. */
    {"(assign $a 1) (let %1 2) (return (int32.add (try " CALL("f", "9") " $a) %1))",
     "(function 'f' (parameters $a) (error.raise 'E' 'no'))", "3"},
    {"(return (try (try $missing (error.raise 'E' 'no')) 5))", "", "5"},
    {"(try none none) (error.raise 'E' 'no')", "", "error E"},
    /* A string grows in place only when nothing else holds it. */
    {"(assign $a (bytes.repeat 'x' 15)) (assign $b $a) (assign $a (bytes.join $a 'y')) (return $b)",
     "", "\"xxxxxxxxxxxxxxx\""},
    {"(assign $a (bytes.repeat 'x' 15)) (assign $a (bytes.join $a 1 $a)) (return $a)", "",
     "\"xxxxxxxxxxxxxxx1xxxxxxxxxxxxxxx\""},
    {"(assign $a (bytes.repeat 'x' 15)) (assign $a (bytes.join $a (block (assign $b $a) 'y')))"
     "(return (bytes.join $a $b))",
     "", "\"xxxxxxxxxxxxxxxyxxxxxxxxxxxxxxx\""},
};

START_TEST(each_example_gives_its_outcome) {
    static const Language language = {0};
    Trial trial = {.example = &examples[_i / 2], .optimise = _i % 2 != 0};
    Vm *vm = vm_new(&language,
                    (Host){.context = &trial, .natives = natives, .compile = compile_fragment});
    if (!vm_protect(vm, run_example, &trial)) {
        buffer_format(&trial.outcome, "error %s", buffer_string(&vm->error.code));
    }
    ck_assert_str_eq(buffer_string(&trial.outcome), trial.example->expected);
    ck_assert_ptr_eq(vm->binding_top, vm->bindings);
    buffer_free(&trial.outcome);
    vm_free(vm);
}
END_TEST

static void stop(Vm *vm) {
    vm_raise(vm, "interrupted", "the program was interrupted");
}

START_TEST(an_interrupt_stops_an_endless_loop) {
    static const Language language = {.poll = stop};
    Trial trial = {.example = &(Example){"(loop none none none)", "", ""}, .optimise = true};
    Vm *vm = vm_new(&language, (Host){.natives = natives});
    vm_interrupt();
    ck_assert(!vm_protect(vm, run_example, &trial));
    ck_assert_str_eq(buffer_string(&vm->error.code), "interrupted");
    vm_free(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_example_gives_its_outcome, 0, 2 * COUNT_OF(examples));
    tcase_add_test(tests, an_interrupt_stops_an_endless_loop);
}
