#include "tools/commands.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Command *const commands[] = {
#define LIST_COMMAND(name) &command_##name,
    COMMANDS(LIST_COMMAND)
#undef LIST_COMMAND
};

static void print_help(FILE *stream) {
    fputs("Patois runs, translates and checks programs in M (MUMPS), USM and EXALT.\n\n"
          "usage: patois COMMAND [OPTION]... [OPERAND]...\n\ncommands:\n",
          stream);
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        fprintf(stream, "  %-10s %s\n", commands[index]->name, commands[index]->summary);
    }
    fputs("\n'patois COMMAND --help' describes one. 'patois --version' prints the version.\n"
          "The exit status is 0, 1 for a failed program or a finding, or 2 for a wrong call.\n\n"
          "example:\n  patois eval -d mumps 'write \"Hello\",!'\n",
          stream);
}

static int dispatch(int count, char *const *words) {
    if (count == 0) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0) {
        print_help(stdout);
        return STATUS_OK;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("patois " PATOIS_VERSION);
        return STATUS_OK;
    }
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        if (strcmp(words[0], commands[index]->name) == 0) {
            return command_run(commands[index], count - 1, words + 1);
        }
    }
    command_error("there is no command '%s'; 'patois --help' lists them", words[0]);
    return STATUS_USAGE;
}

/* Otherwise the next file opened, such as a database, would take a closed stream's number and be
 * written over. Each is opened the wrong way round, so that using it still fails. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

int main(int argc, char **argv) {
    occupy_closed_streams();
    /* A closed pipe or a file-size limit is then a failed write, reported like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* If our parent left this ignored, the kernel would discard our children's exit statuses. */
    signal(SIGCHLD, SIG_DFL);
    const char *failing_allocation = getenv("PATOIS_FAIL_ALLOCATION");
    if (failing_allocation != NULL) {
        memory_fail_after(strtoul(failing_allocation, NULL, 10));
    }
    const int status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return command_error("cannot write to standard output: %s", strerror(errno));
    }
    return status;
}
