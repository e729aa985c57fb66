#include "tools/arguments.h"

#include "tools/session.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* What getopt_long gives for an operand, and for the option with index 0. */
    FOUND_OPERAND = 1,
    FIRST_OPTION = 256,
    HELP_COLUMN = 24
};

static const Option help_option = {"help", 'h', NULL, "print this help"};

/* Every option that a command takes, and the same as getopt_long wants them. */
typedef struct OptionSet {
    VECTOR(const Option *) options;
    VECTOR(struct option) long_forms;
    Buffer letters;
} OptionSet;

static void add_option(OptionSet *set, const Option *option) {
    for (size_t index = 0; index < set->options.count; index++) {
        if (strcmp(set->options.items[index]->name, option->name) == 0) {
            return;
        }
    }
    const bool has_value = option->value != NULL;
    VECTOR_PUSH(&set->long_forms,
                (struct option){option->name, has_value ? required_argument : no_argument, NULL,
                                FIRST_OPTION + (int)set->options.count});
    VECTOR_PUSH(&set->options, option);
    if (option->letter != 0) {
        buffer_format(&set->letters, has_value ? "%c:" : "%c", option->letter);
    }
}

static void add_options(OptionSet *set, const Option *options) {
    for (const Option *option = options; option != NULL && option->name != NULL; option++) {
        add_option(set, option);
    }
}

static OptionSet gather_options(const Command *command) {
    OptionSet set = {0};
    /* Operands come back in their place among the options, and complaints are left to us. */
    buffer_append_string(&set.letters, "-:");
    add_options(&set, command->options);
    if (command->runs_programs) {
        add_options(&set, session_options);
        for (const Dialect *const *dialect = dialects; *dialect != NULL; dialect++) {
            add_options(&set, (*dialect)->options);
        }
    }
    add_option(&set, &help_option);
    VECTOR_PUSH(&set.long_forms, (struct option){0});
    return set;
}

static void print_option(const Option *option) {
    const int width = (option->letter != 0 ? printf("  -%c, ", option->letter) : printf("      ")) +
                      printf("--%s %s", option->name, option->value != NULL ? option->value : "");
    if (width >= HELP_COLUMN) {
        printf("\n%*s%s\n", HELP_COLUMN, "", option->help);
    } else {
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
}

static void print_lines(const char *first_prefix, const char *later_prefix, const char *lines) {
    for (const char *prefix = first_prefix; *lines != '\0'; prefix = later_prefix) {
        const size_t length = strcspn(lines, "\n");
        printf("%s%.*s\n", prefix, (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void print_help(const Command *command, const OptionSet *set) {
    printf("patois %s: %s\n\n", command->name, command->summary);
    print_lines("usage: patois ", "       patois ", command->usage);
    if (command->details != NULL) {
        print_lines("\n", "", command->details);
    }
    puts("\noptions:");
    for (size_t index = 0; index < set->options.count; index++) {
        print_option(set->options.items[index]);
    }
    print_lines("\nexample:\n  ", "  ", command->example);
}

static const Option *option_for(const OptionSet *set, int found) {
    if (found >= FIRST_OPTION) {
        return set->options.items[found - FIRST_OPTION];
    }
    for (size_t index = 0; found != 0 && index < set->options.count; index++) {
        if (set->options.items[index]->letter == found) {
            return set->options.items[index];
        }
    }
    return NULL;
}

/* getopt_long takes any unique prefix, which a later release could make ambiguous. */
static bool is_abbreviated(const char *word, const Option *option) {
    return strncmp(word, "--", 2) == 0 && strcspn(word + 2, "=") != strlen(option->name);
}

static int complain(const Arguments *arguments, const OptionSet *set, int found, const char *word) {
    const Option *option = found == ':' || found == '?' ? option_for(set, optopt) : NULL;
    if (option == NULL) {
        return usage_error(arguments, "there is no option '%s'", word);
    }
    return usage_error(arguments, found == ':' ? "--%s needs a value" : "--%s takes no value",
                       option->name);
}

/* words[0] is the command's name, which getopt_long skips. */
static int parse(Arguments *arguments, const Command *command, OptionSet *set, int count,
                 char *const *words) {
    const char *letters = buffer_string(&set->letters);
    optind = 0;
    while (!command->stops_at_operand || arguments->operands.count == 0) {
        const int at = optind == 0 ? 1 : optind;
        const int found = getopt_long(count, words, letters, set->long_forms.items, NULL);
        const Option *option = option_for(set, found);
        if (found == -1) {
            break;
        }
        if (found == FOUND_OPERAND) {
            VECTOR_PUSH(&arguments->operands, optarg);
        } else if (option == NULL || is_abbreviated(words[at], option)) {
            return complain(arguments, set, found, words[at]);
        } else {
            VECTOR_PUSH(&arguments->settings,
                        (Setting){option, option->value != NULL ? optarg : ""});
        }
    }
    for (int index = optind; index < count; index++) {
        VECTOR_PUSH(&arguments->operands, words[index]);
    }
    return STATUS_OK;
}

int command_run(const Command *command, int count, char *const *words) {
    OptionSet set = gather_options(command);
    Arguments arguments = {.command = command->name};
    char **line = memory_allocate_zeroed((size_t)count + 2, sizeof *line);
    line[0] = (char *)command->name;
    for (int index = 0; index < count; index++) {
        line[index + 1] = words[index];
    }
    int status = parse(&arguments, command, &set, count + 1, line);
    if (status == STATUS_OK && arguments_value(&arguments, "help") != NULL) {
        print_help(command, &set);
    } else if (status == STATUS_OK) {
        status = command->run(&arguments);
    }
    memory_free((void *)line);
    VECTOR_FREE(&arguments.settings);
    VECTOR_FREE(&arguments.operands);
    VECTOR_FREE(&set.options);
    VECTOR_FREE(&set.long_forms);
    buffer_free(&set.letters);
    return status;
}

const char *arguments_next(const Arguments *arguments, const char *name, size_t *cursor) {
    while (*cursor < arguments->settings.count) {
        const Setting *setting = &arguments->settings.items[(*cursor)++];
        if (strcmp(setting->option->name, name) == 0) {
            return setting->value;
        }
    }
    return NULL;
}

const char *arguments_value(const Arguments *arguments, const char *name) {
    const char *last = NULL;
    size_t cursor = 0;
    for (const char *value; (value = arguments_next(arguments, name, &cursor)) != NULL;) {
        last = value;
    }
    return last;
}

bool operand_is_readable(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0) {
        return true;
    }
    const bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    if (is_folder || access(path, R_OK) != 0) {
        command_error("cannot read %s: %s", path, strerror(is_folder ? EISDIR : errno));
        return false;
    }
    return true;
}

PRINTF_LIKE(1, 0) static void print_error(const char *format, va_list values) {
    Buffer message = {0};
    buffer_format_list(&message, format, values);
    fprintf(stderr, "patois: error: %s\n", buffer_string(&message));
    buffer_free(&message);
}

int usage_error(const Arguments *arguments, const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_error(format, values);
    va_end(values);
    fprintf(stderr, "Try 'patois %s --help'.\n", arguments->command);
    return STATUS_USAGE;
}

int command_error(const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_error(format, values);
    va_end(values);
    return STATUS_FAILED;
}
