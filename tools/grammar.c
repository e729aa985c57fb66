/* patois grammar: shows a dialect's grammar, or generates programs from it. */
#include "runtime/base/file.h"
#include "tools/batch/options.h"
#include "tools/batch/print.h"
#include "tools/grammar/ebnf.h"
#include "tools/grammar/generate.h"
#include "tools/grammar/railroad.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

enum {
    MOST_PROGRAMS = 9999999 /* so that an M routine's name keeps to eight characters */
};

typedef struct Order {
    uint64_t programs;
    uint64_t near_misses;
    uint64_t seed;
    const char *standard; /* may be NULL */
    const char *output;   /* may be NULL */
} Order;

static int show_grammar(GrammarModel *model, const Order *order, bool as_page) {
    Productions productions = productions_derive(model);
    Buffer out = {0};
    (as_page ? railroad_append_page : ebnf_append_grammar)(&out, model, &productions);
    productions_free(&productions);
    int status = STATUS_OK;
    if (order->output == NULL) {
        print_and_clear(&out);
    } else if (!file_replace(order->output, buffer_text(&out))) {
        status = command_error("cannot write %s: %s", order->output, strerror(errno));
    }
    buffer_free(&out);
    return print_finish(status);
}

/* Makes the folder, and any above it that are missing. */
static bool make_folder(Arena *arena, const char *path) {
    for (size_t end = 1; end <= strlen(path); end++) {
        if (path[end] != '/' && path[end] != '\0') {
            continue;
        }
        if (mkdir(arena_copy(arena, (Text){path, end}).bytes, 0777) != 0 && errno != EEXIST) {
            command_error("cannot make the folder %s: %s", path, strerror(errno));
            return false;
        }
    }
    return true;
}

/* These files can be made again, so they are spared the cost of file_replace's sync. */
static bool write_file(const char *stem, uint64_t number, const char *extension,
                       const Buffer *contents) {
    Buffer path = {0};
    buffer_format(&path, "%s%05" PRIu64 "%s", stem, number, extension);
    FILE *file = fopen(buffer_string(&path), "we");
    bool written = file != NULL;
    if (written) {
        written =
            fwrite(buffer_text(contents).bytes, 1, contents->length, file) == contents->length;
        written = fclose(file) == 0 && written;
    }
    if (!written) {
        command_error("cannot write %s: %s", buffer_string(&path), strerror(errno));
    }
    buffer_free(&path);
    return written;
}

/* Each program gets a .reject file, so that the folder is one of cases. */
static bool write_cases(Generator *generator, const char *folder, uint64_t count, bool valid) {
    Arena arena = {0};
    const char *stem = arena_format(&arena, "%s/%c", folder, valid ? 'g' : 'n').bytes;
    Buffer program = {0};
    Buffer errors = {0};
    bool going = count == 0 || make_folder(&arena, folder);
    for (uint64_t number = 1; going && number <= count; number++) {
        errors.length = 0;
        if (generator->standard != NULL) {
            buffer_format(&errors, "std %s\n", generator->standard);
        }
        if (valid) {
            generator_make_program(generator, count - number + 1, &program);
        } else if (!generator_make_near_miss(generator, &program, &errors)) {
            going = command_error("could not make a near miss") == STATUS_OK;
        }
        going = going && write_file(stem, number, generator->model->dialect->extension, &program) &&
                write_file(stem, number, ".reject", &errors);
    }
    buffer_free(&program);
    buffer_free(&errors);
    arena_free(&arena);
    return going;
}

static void print_coverage(const Generator *generator) {
    static const char *const remarks[] = {
        [RULE_WANTED] = "in no program",
        [RULE_REFUSED] = "in no valid program",
        [RULE_REJECTED] = "only in a near miss",
        [RULE_OUTSIDE] = "not for files",
    };
    const GrammarModel *model = generator->model;
    size_t covered = 0;
    for (size_t rule = 0; rule < model->rules.count; rule++) {
        covered += generator->states[rule] == RULE_COVERED;
    }
    fprintf(stderr, "%s: the valid programs reduce %zu of %zu grammar rules\n",
            model->dialect->name, covered, model->rules.count);
    for (size_t rule = 0; rule < model->rules.count; rule++) {
        if (generator->states[rule] != RULE_COVERED) {
            fprintf(stderr, "  %s: %s\n", remarks[generator->states[rule]],
                    model->dialect->frontend->grammar->rule_names[rule]);
        }
    }
}

static int generate(GrammarModel *model, const Order *order) {
    Generator generator;
    generator_open(&generator, model, order->standard, order->seed);
    bool written = true;
    if (order->output == NULL) {
        Buffer program = {0};
        generator_make_program(&generator, 1, &program);
        print_and_clear(&program);
        buffer_free(&program);
    } else {
        const char *rejected = arena_format(&model->arena, "%s/rejected", order->output).bytes;
        written = write_cases(&generator, order->output, order->programs, true) &&
                  write_cases(&generator, rejected, order->near_misses, false);
    }
    const int status = print_finish(written ? STATUS_OK : STATUS_FAILED);
    if (status == STATUS_OK) {
        print_coverage(&generator);
    }
    generator_close(&generator);
    return status;
}

static bool read_order(const Arguments *arguments, Order *order) {
    *order = (Order){.seed = 1,
                     .standard = arguments_value(arguments, "std"),
                     .output = arguments_value(arguments, "output")};
    if (!option_number(arguments, "generate", 1, MOST_PROGRAMS, &order->programs) ||
        !option_number(arguments, "near-misses", 0, MOST_PROGRAMS, &order->near_misses) ||
        !option_number(arguments, "seed", 0, UINT64_MAX, &order->seed)) {
        return false;
    }
    const char *complaint = NULL;
    if (order->output != NULL && order->output[0] == '\0') {
        complaint = "-o needs a path";
    } else if (order->programs == 0) {
        const bool stray = order->near_misses != 0 || order->standard != NULL ||
                           arguments_value(arguments, "seed") != NULL;
        complaint = stray ? "--seed, --std and --near-misses need --generate" : NULL;
    } else if (arguments_value(arguments, "format") != NULL) {
        complaint = "give --format or --generate, not both";
    } else if (order->output == NULL && order->programs + order->near_misses > 1) {
        complaint = "more than one program needs -o FOLDER";
    }
    if (complaint != NULL) {
        usage_error(arguments, "%s", complaint);
    }
    return complaint == NULL;
}

/* The operand does the work of --dialect. */
static const Dialect *choose_dialect(const Arguments *arguments) {
    static const Option option = OPTION_DIALECT;
    if (arguments->operands.count != 1) {
        usage_error(arguments, "expected one dialect: mumps, usm or exalt");
        return NULL;
    }
    Arguments chosen = {.command = arguments->command};
    for (size_t index = 0; index < arguments->settings.count; index++) {
        VECTOR_PUSH(&chosen.settings, arguments->settings.items[index]);
    }
    VECTOR_PUSH(&chosen.settings, (Setting){&option, arguments->operands.items[0]});
    const Dialect *dialect = dialect_choose(&chosen, NULL);
    VECTOR_FREE(&chosen.settings);
    return dialect;
}

static int run_grammar(const Arguments *arguments) {
    static const char *const formats[] = {"ebnf", "html", NULL};
    size_t format = 0;
    Order order;
    const Dialect *dialect = choose_dialect(arguments);
    if (dialect == NULL || !option_choice(arguments, "format", formats, &format) ||
        !read_order(arguments, &order)) {
        return STATUS_USAGE;
    }
    GrammarModel model;
    int status = STATUS_FAILED;
    if (model_open(&model, dialect)) {
        status = order.programs == 0 ? show_grammar(&model, &order, format == 1)
                                     : generate(&model, &order);
    }
    model_close(&model);
    return status;
}

static const Option options[] = {
    {"format", 0, "FORMAT", "ebnf (the default), or html for a page of railroad diagrams"},
    {"generate", 0, "N", "make N valid programs that together use every rule they can"},
    {"near-misses", 0, "N", "also make N programs that must be rejected, in FOLDER/rejected"},
    {"seed", 0, "S", "the same seed gives the same programs; the default is 1"},
    {"std", 0, "LEVEL", "keep the programs to this language level"},
    {"output", 'o', "PATH", "the file for the grammar, or the folder for the programs"},
    {0},
};

const Command command_grammar = {
    .name = "grammar",
    .summary = "print or draw a dialect's grammar, or generate programs from it",
    .usage = "grammar DIALECT [--format ebnf|html] [-o FILE]\n"
             "grammar DIALECT --generate N [--near-misses N] [--seed S] -o FOLDER",
    .details =
        "DIALECT is mumps, usm or exalt. Generated programs are cases for 'patois conform'.\n"
        "They are for checking and compiling: if run, they could do anything.",
    .example = "patois grammar mumps --format html -o mumps.html",
    .options = options,
    .run = run_grammar,
};
