#include "tools/translate/translate.h"

#include "runtime/base/file.h"
#include "tools/commands.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static Text stem_of(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    const char *dot = strrchr(name, '.');
    return strcmp(path, "-") == 0 ? TEXT("main")
                                  : (Text){name, dot == NULL ? strlen(name) : (size_t)(dot - name)};
}

static bool is_same_file(const char *left, const char *right) {
    struct stat first;
    struct stat second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int translate(const TranslateRequest *request, const char *output) {
    Buffer text = {0};
    int status = STATUS_FAILED;
    if (translate_file(request, &text) && (arguments_value(request->arguments, "verify") == NULL ||
                                           translate_verify(request, buffer_text(&text)))) {
        const bool written = output == NULL ? file_write_all(STDOUT_FILENO, buffer_text(&text))
                                            : file_replace(output, buffer_text(&text));
        status = written ? STATUS_OK
                         : command_error("cannot write %s: %s",
                                         output == NULL ? "to standard output" : output,
                                         strerror(errno));
    }
    buffer_free(&text);
    return status;
}

static int run_translate(const Arguments *arguments) {
    if (arguments->operands.count != 1) {
        return usage_error(arguments, "expected one file to translate");
    }
    const char *path = arguments->operands.items[0];
    const char *target = arguments_value(arguments, "to");
    const char *output = arguments_value(arguments, "output");
    output = output != NULL && strcmp(output, "-") == 0 ? NULL : output;
    const Dialect *to = target != NULL   ? dialect_named(target)
                        : output != NULL ? dialect_of_file(output)
                                         : NULL;
    if (to == NULL) {
        return usage_error(arguments, "expected --to mumps, usm or exalt");
    }
    const TranslateRequest request = {arguments, path, dialect_choose(arguments, path), to,
                                      stem_of(output != NULL ? output : path)};
    if (request.from == NULL || !operand_is_readable(path)) {
        return STATUS_USAGE;
    }
    if (request.from == to) {
        return usage_error(arguments, "%s is %s already; `patois fmt` reprints a program", path,
                           to->title);
    }
    if (output != NULL && is_same_file(path, output)) {
        return usage_error(arguments, "the translation would replace its own source, %s", path);
    }
    if (arguments_value(arguments, "verify") == NULL ? arguments_value(arguments, "input") != NULL
                                                     : strcmp(path, "-") == 0) {
        return usage_error(arguments,
                           "--input goes with --verify, and --verify needs a program in a file");
    }
    return translate(&request, output);
}

static const Option options[] = {
    {"to", 0, "DIALECT", "mumps, usm or exalt; the default is by the output's extension"},
    {"output", 'o', "FILE", "write the translation here, and not to standard output"},
    {"verify", 0, NULL, "run both programs, and fail unless output and exit status agree"},
    {"input", 0, "FILE", "with --verify, the standard input of both"},
    {"routines", 'r', "DIR", "also look here for the M routines that the program calls"},
    OPTION_DIALECT,
    OPTION_STANDARD,
    {NULL, 0, NULL, NULL},
};

const Command command_translate = {
    .name = "translate",
    .summary = "write a program in another dialect",
    .usage = "translate FILE --to DIALECT [-o OUT] [--verify]",
    .details =
        "The result is one self-contained program. If anything cannot be translated, each such\n"
        "construct is listed with its place, nothing is written, and the exit status is 1.",
    .example = "patois translate luhn.u --to mumps -o luhn.m --verify",
    .options = options,
    .run = run_translate,
};
