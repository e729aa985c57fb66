/* patois db load. Small files share a transaction, as a group, since a commit can take longer than
 * loading one. A file that joins a group is checked first, so that a bad line undoes no other. */
#include "tools/db/db.h"

#include "runtime/base/file.h"
#include "runtime/mumps/globals/export.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* A larger file is mapped, so that its size does not matter. */
    LARGEST_COPIED_FILE = 64 * 1024 * 1024,
    LARGEST_JOINING_FILE = 8 * 1024 * 1024,
    NODES_PER_LOOK_AT_CLOCK = 4096,
    /* Microseconds: after which a group takes no more files, and between reports of progress. */
    GROUP_AGE = 1000 * 1000,
    TERMINAL_PROGRESS = 250 * 1000,
    LOG_PROGRESS = 10 * 1000 * 1000
};

typedef struct Load {
    const DbCall *call;
    const char *name; /* of the file in hand */
    Text contents;
    size_t index;           /* of that file among the operands */
    const char *group_name; /* its first file */
    int64_t group_start;
    size_t group_files;
    size_t group_nodes;
    bool stopped; /* the database has failed */
    size_t loaded;
    size_t nodes;
    size_t routines;
    bool terminal;
    bool progress_shown;
    int64_t last_progress;
} Load;

static void show_progress(Load *load, const ExportReader *reader) {
    const int64_t now = store_clock();
    if (now - load->last_progress < (load->terminal ? TERMINAL_PROGRESS : LOG_PROGRESS)) {
        return;
    }
    load->last_progress = now;
    load->progress_shown = load->terminal;
    const size_t done = load->contents.length - reader->rest.length;
    fprintf(stderr, "%sloading file %zu of %zu: %zu%%, %zu nodes so far%s",
            load->terminal ? "\r\033[K" : "", load->index + 1, load->call->count,
            done * 100 / load->contents.length, load->nodes + load->group_nodes,
            load->terminal ? "" : "\n");
}

static void clear_progress(Load *load) {
    if (load->progress_shown) {
        fputs("\r\033[K", stderr);
        load->progress_shown = false;
    }
}

static int report_bad_line(Load *load, const ExportReader *reader) {
    clear_progress(load);
    fprintf(stderr, "%s:%zu:%zu: error: %s; nothing was loaded from this file [bad-export]\n",
            load->name, reader->line, reader->column, reader->problem);
    return STATUS_FAILED;
}

/* Ctrl-Z takes effect between commits, since a load that stopped would keep every writer waiting.
 */
static void hold_stop_signal(int how) {
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTSTP);
    sigprocmask(how, &stop, NULL);
}

/* Ends the group, whose updates have given this status so far; or drops it for STORE_ABSENT. */
static void end_group(Load *load, StoreStatus status) {
    Store *store = load->call->store;
    if (store_depth(store) == 0) {
        return;
    }
    const int64_t start = store_clock();
    while (status == STORE_OK && (status = store_commit(store)) == STORE_BUSY) {
        store_wait(store, store_clock() - start);
        status = STORE_OK;
    }
    store_rollback(store, 0);
    if (status <= STORE_ABSENT && store_yield(store) != STORE_OK) {
        status = STORE_FAILED;
    }
    if (status == STORE_OK) {
        load->loaded += load->group_files;
        load->nodes += load->group_nodes;
    } else if (status != STORE_ABSENT) {
        clear_progress(load);
        command_error("cannot load %s%s: %s", load->group_name,
                      load->call->count == 1 ? "" : " or the files after it", store_error(store));
        load->stopped = true;
    }
    load->group_files = load->group_nodes = 0;
    hold_stop_signal(SIG_UNBLOCK);
}

static void put_nodes(Load *load, ExportReader *reader) {
    Store *store = load->call->store;
    const int64_t start = store_clock();
    if (load->group_files++ == 0) {
        hold_stop_signal(SIG_BLOCK);
        store_begin(store, ISOLATION_BULK);
        load->group_name = load->name;
        load->group_start = start;
    }
    Text key;
    Text value;
    StoreStatus status = STORE_OK;
    while (status == STORE_OK && export_read_node(reader, &key, &value)) {
        while ((status = store_put(store, key, value)) == STORE_BUSY) {
            store_wait(store, store_clock() - start);
        }
        if (load->group_nodes++ % NODES_PER_LOOK_AT_CLOCK == 0) {
            show_progress(load, reader);
        }
    }
    if (status != STORE_OK || reader->problem != NULL ||
        store_clock() - load->group_start >= GROUP_AGE) {
        end_group(load, status == STORE_OK && reader->problem != NULL ? STORE_ABSENT : status);
    }
}

static int load_nodes(Load *load, ExportReader *reader) {
    const Text start = reader->rest;
    Text key;
    Text value;
    while (load->group_files != 0 && export_read_node(reader, &key, &value)) {
    }
    if (reader->problem == NULL) {
        reader->rest = start;
        put_nodes(load, reader);
    }
    return reader->problem == NULL ? STATUS_OK : report_bad_line(load, reader);
}

static int write_routines(Load *load, ExportReader *reader, const char *folder) {
    Buffer path = {0};
    Text name;
    Text text;
    int status = STATUS_OK;
    while (status == STATUS_OK && export_read_routine(reader, &name, &text)) {
        path.length = 0;
        buffer_format(&path, "%s/%c%.*s.m", folder, name.bytes[0] == '%' ? '_' : name.bytes[0],
                      TEXT_ARGUMENTS(text_slice(name, 1, name.length)));
        if (file_replace(buffer_string(&path), text)) {
            load->routines++;
        } else {
            status = command_error("cannot write %s: %s", buffer_string(&path), strerror(errno));
        }
    }
    buffer_free(&path);
    load->loaded += status == STATUS_OK;
    return status;
}

static int load_routines(Load *load, ExportReader *reader) {
    const Text start = reader->rest;
    Text name;
    Text text;
    while (export_read_routine(reader, &name, &text)) {
    }
    if (reader->problem != NULL) {
        return report_bad_line(load, reader);
    }
    reader->rest = start;
    const char *folder = arguments_value(load->call->arguments, "routines");
    if (folder != NULL && mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return command_error("cannot create %s: %s", folder, strerror(errno));
    }
    return write_routines(load, reader, folder == NULL ? "." : folder);
}

static int load_contents(Load *load, Text contents) {
    ExportReader reader;
    load->contents = contents;
    export_open(&reader, contents, load->call->utf8);
    const int status =
        reader.format == EXPORT_RO ? load_routines(load, &reader) : load_nodes(load, &reader);
    export_close(&reader);
    return status;
}

/* Empty unless the file is large and needs no decoding. */
static Text map_large_file(int descriptor) {
    struct stat status;
    char start[4];
    if (fstat(descriptor, &status) != 0 || status.st_size <= LARGEST_COPIED_FILE ||
        pread(descriptor, start, sizeof start, 0) != sizeof start ||
        export_needs_decoding((Text){start, sizeof start})) {
        return TEXT("");
    }
    const char *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    return bytes == MAP_FAILED ? TEXT("") : (Text){bytes, (size_t)status.st_size};
}

static int load_descriptor(Load *load, int descriptor) {
    const Text mapped = descriptor == STDIN_FILENO ? TEXT("") : map_large_file(descriptor);
    if (mapped.length != 0) {
        const int status = load_contents(load, mapped);
        munmap((void *)mapped.bytes, mapped.length);
        return status;
    }
    Buffer contents = {0};
    const char *problem =
        file_read_all(descriptor, &contents) ? export_decode(&contents) : strerror(errno);
    const int status = problem == NULL ? load_contents(load, buffer_text(&contents))
                                       : command_error("cannot read %s: %s", load->name, problem);
    buffer_free(&contents);
    return status;
}

static int load_file(Load *load, const char *path) {
    /* Other writers must not wait while we wait for a pipe, or check a large file. */
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || file.st_size > LARGEST_JOINING_FILE) {
        end_group(load, STORE_OK);
    }
    if (load->stopped) {
        return STATUS_FAILED;
    }
    if (strcmp(path, "-") == 0) {
        load->name = "<stdin>";
        return load_descriptor(load, STDIN_FILENO);
    }
    load->name = path;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        command_error("cannot read %s: %s", path, strerror(errno));
        return STATUS_USAGE;
    }
    const int status = load_descriptor(load, descriptor);
    close(descriptor);
    return status;
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

int db_load(const DbCall *call) {
    Load load = {.call = call, .terminal = isatty(STDERR_FILENO), .last_progress = store_clock()};
    int worst = STATUS_OK;
    for (; load.index < call->count && !load.stopped; load.index++) {
        const int status = load_file(&load, call->operands[load.index]);
        worst = status > worst ? status : worst;
    }
    end_group(&load, STORE_OK);
    clear_progress(&load);
    if (load.loaded != 0) {
        fprintf(stderr, "loaded %zu node%s", load.nodes, plural(load.nodes));
        if (load.routines != 0) {
            fprintf(stderr, " and %zu routine%s", load.routines, plural(load.routines));
        }
        fprintf(stderr, " from %zu file%s\n", load.loaded, plural(load.loaded));
    }
    return load.stopped ? STATUS_FAILED : worst;
}
