#include "tools/grammar/generate.h"

#include "tools/check/examine.h"
#include "tools/grammar/spell.h"

enum {
    FEWEST_UNITS = 3,
    MOST_UNITS = 12,
    /* Before a rule counts as refused. Names and types can take many attempts to come out right,
     * but a parser that keeps objecting, to an unknown word or a later level's, will not relent. */
    ATTEMPTS_FOR_WANTED = 40000,
    MOST_OBJECTIONS = 500,
    ATTEMPTS_FOR_COVERED = 4
};

typedef enum Judgement {
    JUDGED_VALID,
    JUDGED_UNPARSED,
    JUDGED_MEANINGLESS /* it parses, but has errors of some other kind */
} Judgement;

void generator_open(Generator *generator, const GrammarModel *model, const char *standard,
                    uint64_t seed) {
    const size_t count = model->rules.count;
    *generator = (Generator){.model = model,
                             .standard = standard,
                             .random = {seed},
                             .states = memory_allocate_zeroed(count, sizeof(RuleState)),
                             .reduced = memory_allocate_zeroed(count, sizeof(bool))};
    generator->deriver = deriver_open(model, spell_unit_symbol(model), &generator->random);
    for (size_t rule = 0; rule < count; rule++) {
        generator->states[rule] =
            deriver_reaches(&generator->deriver, rule) ? RULE_WANTED : RULE_OUTSIDE;
    }
}

void generator_close(Generator *generator) {
    deriver_close(&generator->deriver);
    memory_free(generator->states);
    memory_free(generator->reduced);
    VECTOR_FREE(&generator->sentence);
    buffer_free(&generator->closing);
}

static void open_closed_copy(Program *program, const Generator *generator, Buffer *text) {
    const size_t length = text->length;
    buffer_append(text, buffer_text(&generator->closing));
    program_open_source(program, generator->model->dialect, generator->standard,
                        source_new("generated", buffer_text(text)), TEXT(""));
    text->length = length;
}

static Judgement judge(Generator *generator, Buffer *text, bool noting_rules) {
    const Frontend *frontend = generator->model->dialect->frontend;
    Program program;
    open_closed_copy(&program, generator, text);
    memset(generator->reduced, 0, generator->model->rules.count * sizeof(bool));
    program.compilation.reduced_rules = noting_rules ? generator->reduced : NULL;
    program.compilation.checking = true;
    const Syntax *tree = frontend->parse(&program.compilation);
    Judgement judgement = JUDGED_UNPARSED;
    if (program.diagnostics.error_count == 0) {
        if (frontend->check != NULL) {
            frontend->check(&program.compilation, tree);
        }
        judgement = program.diagnostics.error_count == 0 ? JUDGED_VALID : JUDGED_MEANINGLESS;
    }
    program_close(&program);
    return judgement;
}

/* Appends a unit that uses the rule, and leaves the program valid or not, as asked. */
static bool add_unit(Generator *generator, Buffer *text, size_t rule, size_t attempts, bool valid) {
    const size_t length = text->length;
    /* Noting rules is slow, and matters only while this one has still to be seen. */
    const bool noting = attempts == ATTEMPTS_FOR_WANTED;
    for (size_t objections = 0; attempts != 0 && objections < MOST_OBJECTIONS; attempts--) {
        deriver_derive(&generator->deriver, rule, &generator->sentence);
        spell_unit(text, generator->model, &generator->random, &generator->sentence);
        const Judgement judgement = judge(generator, text, noting);
        if ((judgement == JUDGED_VALID) == valid && (!noting || generator->reduced[rule])) {
            return true;
        }
        objections += judgement == JUDGED_UNPARSED && generator->reduced[rule];
        text->length = length;
    }
    return false;
}

/* A random one of the rules in this state that a unit can use; or the number of rules. */
static size_t pick_rule(Generator *generator, RuleState state, size_t *candidates) {
    size_t chosen = generator->model->rules.count;
    *candidates = 0;
    for (size_t rule = 0; rule < generator->model->rules.count; rule++) {
        if (generator->states[rule] == state && deriver_reaches(&generator->deriver, rule) &&
            random_one_in(&generator->random, ++*candidates)) {
            chosen = rule;
        }
    }
    return chosen;
}

static void add_wanted_units(Generator *generator, Buffer *text, size_t remaining) {
    size_t wanted = 0;
    size_t rule = pick_rule(generator, RULE_WANTED, &wanted);
    const size_t left_for_later = wanted - (wanted + remaining - 1) / remaining;
    for (; wanted > left_for_later; rule = pick_rule(generator, RULE_WANTED, &wanted)) {
        if (!add_unit(generator, text, rule, ATTEMPTS_FOR_WANTED, true)) {
            generator->states[rule] = RULE_REFUSED;
            continue;
        }
        for (size_t other = 0; other < generator->model->rules.count; other++) {
            generator->states[other] =
                generator->reduced[other] ? RULE_COVERED : generator->states[other];
        }
    }
}

static void add_random_units(Generator *generator, Buffer *text, size_t count) {
    const size_t rule_count = generator->model->rules.count;
    for (; count != 0; count--) {
        const size_t rule = random_below(&generator->random, rule_count);
        if (generator->states[rule] <= RULE_COVERED && deriver_reaches(&generator->deriver, rule)) {
            add_unit(generator, text, rule, ATTEMPTS_FOR_COVERED, true);
        }
    }
}

static void start_program(Generator *generator, Buffer *text) {
    text->length = 0;
    generator->closing.length = 0;
    spell_hint(text, generator->model, &generator->random, TEXT("opening"));
    spell_hint(&generator->closing, generator->model, &generator->random, TEXT("closing"));
}

void generator_make_program(Generator *generator, size_t remaining, Buffer *program) {
    start_program(generator, program);
    add_wanted_units(generator, program, remaining);
    add_random_units(generator, program,
                     FEWEST_UNITS +
                         random_below(&generator->random, MOST_UNITS - FEWEST_UNITS + 1));
    buffer_append(program, buffer_text(&generator->closing));
}

/* Drops, doubles or replaces one token, or swaps it with the next. */
static void spoil(Generator *generator) {
    Sentence *sentence = &generator->sentence;
    Random *random = &generator->random;
    const size_t place = random_below(random, sentence->count);
    const size_t token = sentence->items[place];
    const size_t change = random_below(random, 4);
    if (change == 0) {
        sentence->count--;
        memmove(&sentence->items[place], &sentence->items[place + 1],
                (sentence->count - place) * sizeof token);
    } else if (change == 1) {
        VECTOR_PUSH(sentence, token);
        memmove(&sentence->items[place + 1], &sentence->items[place],
                (sentence->count - place - 1) * sizeof token);
    } else if (change == 2 && place + 1 < sentence->count) {
        sentence->items[place] = sentence->items[place + 1];
        sentence->items[place + 1] = token;
    } else {
        sentence->items[place] = sentence->items[random_below(random, sentence->count)];
    }
}

/* The unit must be valid until it is spoiled, and then fail to parse. */
static bool add_spoiled_unit(Generator *generator, Buffer *text) {
    const size_t length = text->length;
    for (size_t attempt = 0; attempt < ATTEMPTS_FOR_WANTED; attempt++) {
        size_t candidates = 0;
        const size_t rule = pick_rule(generator, RULE_COVERED, &candidates);
        if (candidates != 0 && add_unit(generator, text, rule, 1, true) &&
            generator->sentence.count != 0) {
            text->length = length;
            spoil(generator);
            spell_unit(text, generator->model, &generator->random, &generator->sentence);
            if (judge(generator, text, false) == JUDGED_UNPARSED) {
                return true;
            }
        }
        text->length = length;
    }
    return false;
}

static bool add_refused_unit(Generator *generator, Buffer *text) {
    while (generator->next_refused < generator->model->rules.count) {
        const size_t rule = generator->next_refused++;
        if (generator->states[rule] == RULE_REFUSED &&
            add_unit(generator, text, rule, ATTEMPTS_FOR_WANTED, false)) {
            generator->states[rule] = RULE_REJECTED;
            return true;
        }
    }
    return false;
}

static void list_errors(const Generator *generator, Buffer *text, Buffer *errors) {
    Program program;
    open_closed_copy(&program, generator, text);
    examine_program(&program);
    for (size_t index = 0; index < program.diagnostics.list.count; index++) {
        const Diagnostic *finding = &program.diagnostics.list.items[index];
        if (finding->severity == SEVERITY_ERROR) {
            buffer_format(errors, "%u:%u [%s]\n", finding->position.line,
                          diagnostic_column(program.source, finding->position), finding->code);
        }
    }
    program_close(&program);
}

bool generator_make_near_miss(Generator *generator, Buffer *program, Buffer *errors) {
    start_program(generator, program);
    add_random_units(generator, program, random_below(&generator->random, FEWEST_UNITS));
    if (!add_refused_unit(generator, program) && !add_spoiled_unit(generator, program)) {
        return false;
    }
    list_errors(generator, program, errors);
    buffer_append(program, buffer_text(&generator->closing));
    return true;
}
