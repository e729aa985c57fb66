/* The terminal as text. Events are read a line each, and screens, receipts and the events
 * themselves are written to standard output, so that a whole session can be compared with a file.
 */
#include "runtime/base/encoding.h"
#include "runtime/base/file.h"
#include "runtime/usm/terminal/device.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    LONGEST_LINE = 64 * 1024,
    READ_SIZE = 4096,
    QUOTED_BYTES = 40
};

typedef struct Script {
    Device device;
    Vm *vm;
    const char *name;
    int descriptor;
    bool started;
    bool ended;
    bool after_return; /* a line feed that comes next is part of the last line end */
    Buffer input;
    size_t next;
    Buffer line;
    unsigned line_number;
    Wanted wanted;
    bool can_wait;
} Script;

#define WANTS(wanted) (1U << WANT_##wanted)

enum {
    WANTS_WRITING = WANTS(TEXT) | WANTS(SECRET),
    WANTS_ANYTHING = WANTS(KEY) | WANTS(CHOICE) | WANTS_WRITING | WANTS(CARD)
};

typedef struct Verb {
    const char *word;
    EventKind kind;
    int key;
    bool has_operand;
    unsigned suits;
} Verb;

static const Verb verbs[] = {
    {"enter", EVENT_KEY, KEYPAD_ENTER, false, WANTS_ANYTHING},
    {"cancel", EVENT_KEY, KEYPAD_CANCEL, false, WANTS_ANYTHING},
    {"up", EVENT_KEY, KEYPAD_UP, false, WANTS_ANYTHING & ~WANTS(CARD)},
    {"down", EVENT_KEY, KEYPAD_DOWN, false, WANTS_ANYTHING & ~WANTS(CARD)},
    {"erase", EVENT_KEY, KEYPAD_ERASE, false, WANTS(KEY) | WANTS_WRITING},
    {"key", EVENT_KEY, 0, true, WANTS_ANYTHING & ~WANTS(CARD)},
    {"timeout", EVENT_TIMEOUT, 0, false, WANTS_ANYTHING},
    {"choose", EVENT_CHOICE, 0, true, WANTS(CHOICE)},
    {"type", EVENT_ANSWER, 0, true, WANTS_WRITING},
    {"swipe", EVENT_SWIPE, 0, true, WANTS(CARD)},
};

static const char *const expectations[] = {
    [WANT_KEY] = "a key: 'enter', 'cancel' or 'key X'",
    [WANT_CHOICE] = "a choice: 'choose N', 'enter', 'up', 'down', 'cancel' or 'timeout'",
    [WANT_TEXT] = "an answer: 'type TEXT', 'enter', 'cancel' or 'timeout'",
    [WANT_SECRET] = "an answer: 'type TEXT', 'cancel' or 'timeout'",
    [WANT_CARD] = "a card: 'swipe TRACKS', 'enter', 'cancel' or 'timeout'",
};

static void refuse(Device *device, const char *reason) {
    const Script *script = (Script *)device;
    usm_raise(script->vm, USM_INPUT_ERROR, "%s:%u: %s", script->name, script->line_number, reason);
}

static _Noreturn void fail_to_read(const Script *script, const char *problem) {
    usm_raise(script->vm, USM_INPUT_ERROR, "cannot read %s: %s", script->name, problem);
}

/* UTF-16 has no lines until it is decoded, so all of it is read at once. */
static void decode_if_wide(Script *script) {
    const Encoding encoding = encoding_detect(buffer_text(&script->input));
    if (encoding != ENCODING_UTF16_LITTLE && encoding != ENCODING_UTF16_BIG) {
        return;
    }
    script->ended = true;
    const char *problem = file_read_all(script->descriptor, &script->input)
                              ? encoding_decode(&script->input, encoding)
                              : strerror(errno);
    if (problem != NULL) {
        fail_to_read(script, problem);
    }
}

/* Whatever drives the program may be waiting for its output before it writes more. */
static void read_more(Script *script) {
    vm_flush(script->vm);
    usm_poll(script->vm);
    script->next = script->input.length = 0;
    const ssize_t count =
        file_read_some(script->descriptor, buffer_reserve(&script->input, READ_SIZE), READ_SIZE);
    if (count < 0) {
        const int error = errno;
        usm_poll(script->vm);
        fail_to_read(script, strerror(error));
    }
    script->input.length = (size_t)count;
    script->ended = count == 0;
    if (!script->started) {
        script->started = true;
        decode_if_wide(script);
    }
}

/* False at the end of the input. */
static bool read_line(Script *script) {
    script->line.length = 0;
    script->line_number++;
    for (;;) {
        if (script->next == script->input.length) {
            if (script->ended) {
                return script->line.length != 0;
            }
            read_more(script);
            continue;
        }
        const char byte = script->input.bytes[script->next++];
        const bool is_second_half = byte == '\n' && script->after_return;
        script->after_return = byte == '\r';
        if (byte != '\r' && byte != '\n') {
            buffer_append_byte(&script->line, byte);
        } else if (!is_second_half) {
            return true;
        }
        if (script->line.length > LONGEST_LINE || byte == '\0') {
            refuse(&script->device, "this is not a line of text");
        }
    }
}

static Text trim(Text text) {
    while (text.length != 0 && (unsigned char)text.bytes[text.length - 1] <= ' ') {
        text.length--;
    }
    while (text.length != 0 && (unsigned char)text.bytes[0] <= ' ') {
        text = text_slice(text, 1, text.length);
    }
    return text;
}

static Text next_statement(Script *script) {
    while (read_line(script)) {
        const char *problem =
            encoding_decode(&script->line, encoding_detect(buffer_text(&script->line)));
        if (problem != NULL) {
            refuse(&script->device, problem);
        }
        const Text line = trim(buffer_text(&script->line));
        if (line.length != 0 && line.bytes[0] != '#') {
            return line;
        }
    }
    usm_raise(script->vm, USM_INPUT_ERROR,
              "the input (%s) ran out while the terminal waited for %s", script->name,
              expectations[script->wanted]);
}

/* Only letters are quoted, since the rest may be a card's number or a PIN. */
static _Noreturn void refuse_word(const Script *script, Text word) {
    size_t letters = 0;
    while (letters < word.length && letters < QUOTED_BYTES &&
           (unsigned char)((word.bytes[letters] | 0x20) - 'a') < 26) {
        letters++;
    }
    const char *lookalike = encoding_name_lookalike(text_slice(word, letters, word.length));
    Buffer *found = vm_scratch(script->vm);
    if (lookalike != NULL || letters == 0) {
        buffer_append_string(found, lookalike != NULL ? lookalike : "no such word");
    } else {
        buffer_format(found, "'%.*s%s'", (int)letters, word.bytes,
                      letters < word.length ? "..." : "");
    }
    usm_raise(script->vm, USM_INPUT_ERROR, "%s:%u: expected %s, but found %s", script->name,
              script->line_number, expectations[script->wanted], buffer_string(found));
}

static Event make_event(Script *script, const Verb *verb, Text operand) {
    Event event = {verb->kind, verb->key, operand};
    if (!verb->has_operand && operand.length != 0) {
        refuse(&script->device, "expected nothing after this word");
    } else if (verb->kind == EVENT_TIMEOUT && script->can_wait) {
        refuse(&script->device, "this wait has no time limit");
    } else if (verb->kind == EVENT_CHOICE) {
        event.number = usm_parse_number(operand);
        if (!text_equal(operand, text_from_integer(event.number, (char[INTEGER_TEXT_SIZE]){0}))) {
            refuse(&script->device, "expected an option's number after 'choose'");
        }
    } else if (verb->kind == EVENT_KEY && verb->has_operand) {
        if (operand.length != 1) {
            refuse(&script->device, "expected one ASCII character after 'key'");
        }
        event.number = (unsigned char)operand.bytes[0];
    }
    return event;
}

static void echo(const Script *script, const Verb *verb, Text operand) {
    const bool secret = verb->kind == EVENT_SWIPE || script->wanted == WANT_SECRET;
    Buffer *out = vm_scratch(script->vm);
    buffer_format(out, "< %s%s", verb->word, operand.length == 0 ? "" : " ");
    buffer_append(out, secret && operand.length != 0 ? TEXT("****") : operand);
    buffer_append_byte(out, '\n');
    vm_write(script->vm, buffer_text(out));
}

static Event listen(Device *device) {
    Script *script = (Script *)device;
    const Text line = next_statement(script);
    size_t length = 0;
    while (length < line.length && (unsigned char)line.bytes[length] > ' ') {
        length++;
    }
    const Text word = text_slice(line, 0, length);
    const Text operand = trim(text_slice(line, length, line.length));
    for (const Verb *verb = verbs; verb < verbs + COUNT_OF(verbs); verb++) {
        if (text_equal_ignoring_case(word, text_from(verb->word)) &&
            (verb->suits & 1U << script->wanted)) {
            const Event event = make_event(script, verb, operand);
            echo(script, verb, operand);
            return event;
        }
    }
    refuse_word(script, word);
}

/* A form is written once, since the echo shows what is typed into it. */
static void show(Device *device, const Screen *screen) {
    Script *script = (Script *)device;
    script->wanted = screen->wanted;
    script->can_wait = screen->can_wait;
    if (screen->is_new || screen->wanted == WANT_CHOICE) {
        Buffer *out = vm_scratch(script->vm);
        screen_describe(out, screen);
        vm_write(script->vm, buffer_text(out));
    }
}

static void print(Device *device, Text row, UNUSED bool heavy) {
    Vm *vm = ((Script *)device)->vm;
    vm_write(vm, row);
    vm_write(vm, TEXT("\n"));
}

static void close_script(Device *device) {
    Script *script = (Script *)device;
    if (script->descriptor != STDIN_FILENO) {
        close(script->descriptor);
    }
    buffer_free(&script->input);
    buffer_free(&script->line);
    memory_free(script);
}

Device *script_open(Vm *vm) {
    const char *path = usm_state(vm)->settings.input_path;
    const bool piped = path == NULL || strcmp(path, "-") == 0;
    const Script opened = {
        .device = {show, listen, refuse, print, NULL, close_script},
        .vm = vm,
        .name = piped ? "<stdin>" : path,
        .descriptor = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC),
    };
    if (opened.descriptor < 0) {
        fail_to_read(&opened, strerror(errno));
    }
    Script *script = memory_allocate(sizeof *script);
    *script = opened;
    return &script->device;
}
