#include "runtime/mumps/globals/export.h"

#include "runtime/base/encoding.h"
#include "runtime/base/limits.h"
#include "runtime/mumps/values/number.h"

#include <time.h>

enum {
    HEADER_LINES = 2
};

/* Only the start decides, since values may hold any bytes. */
static Encoding encoding_of(Text contents) {
    return encoding_detect(text_slice(contents, 0, contents.length < 4 ? contents.length : 4));
}

bool export_needs_decoding(Text contents) {
    const Encoding encoding = encoding_of(contents);
    return encoding != ENCODING_UTF8 && encoding != ENCODING_WINDOWS_1252;
}

const char *export_decode(Buffer *contents) {
    const Text text = buffer_text(contents);
    return export_needs_decoding(text) ? encoding_decode(contents, encoding_of(text)) : NULL;
}

/* Lines */

static bool take(Text *rest, char byte) {
    const bool present = rest->length != 0 && rest->bytes[0] == byte;
    *rest = text_slice(*rest, present, rest->length);
    return present;
}

static bool is_space(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static Text trim_end(Text text) {
    while (text.length != 0 && is_space(text.bytes[text.length - 1])) {
        text.length--;
    }
    return text;
}

static bool ends_with(Text text, Text suffix) {
    return text.length >= suffix.length &&
           text_equal_ignoring_case(text_slice(text, text.length - suffix.length, text.length),
                                    suffix);
}

static bool contains(Text text, const char *part) {
    return memmem(text.bytes, text.length, part, strlen(part)) != NULL;
}

/* Empty at the end of the file. */
static Text take_line(const ExportReader *reader, Text *rest) {
    const char *end = memchr(rest->bytes, reader->line_end, rest->length);
    Text line = {rest->bytes, end == NULL ? rest->length : (size_t)(end - rest->bytes)};
    *rest = text_slice(*rest, line.length + (end != NULL), rest->length);
    line.length -= reader->crlf && line.length != 0 && line.bytes[line.length - 1] == '\r';
    return line;
}

static Text read_line(ExportReader *reader) {
    reader->line++;
    return take_line(reader, &reader->rest);
}

/* Without its trailing blanks; empty at the end of the file. */
static Text read_filled_line(ExportReader *reader) {
    Text line = TEXT("");
    while (line.length == 0 && reader->rest.length != 0) {
        line = trim_end(read_line(reader));
    }
    return line;
}

/* References */

static const char *parse_subscripts(Text *rest, bool utf8, Buffer *decoded, Key *key) {
    do {
        decoded->length = 0;
        Text after = *rest;
        if (!quote_read(&after, decoded, utf8)) {
            return "expected a subscript: a number, or a string in quotes";
        }
        if (decoded->length == 0) {
            return "a global's subscript cannot be empty";
        }
        if (!key_append_text(key, buffer_text(decoded))) {
            return "the name and subscripts are too long for a key";
        }
        *rest = after;
    } while (take(rest, ','));
    return take(rest, ')') ? NULL : "expected a comma or a closing parenthesis";
}

/* Leaves *rest after the reference, or where it is wrong. */
static const char *parse_reference(Text *rest, bool utf8, Buffer *decoded, Key *key) {
    if (!take(rest, '^')) {
        return "expected a global's name, starting with ^";
    }
    const size_t length = key_name_length(*rest);
    if (length == 0 || !key_start(key, text_slice(*rest, 0, length))) {
        return "expected a global's name";
    }
    *rest = text_slice(*rest, length, rest->length);
    return take(rest, '(') ? parse_subscripts(rest, utf8, decoded, key) : NULL;
}

const char *export_parse_reference(Text text, bool utf8, Key *key) {
    Buffer decoded = {0};
    const char *problem = parse_reference(&text, utf8, &decoded, key);
    buffer_free(&decoded);
    return problem == NULL && text.length != 0 ? "expected the end of the reference" : problem;
}

/* The format */

/* A line that starts like a node is one, sound or not, so that no bad line passes for a header. */
static bool is_node(Text line) {
    if (!take(&line, '^')) {
        return false;
    }
    const size_t length = key_name_length(line);
    line = trim_end(text_slice(line, length, line.length));
    return length != 0 && (line.length == 0 || line.bytes[0] == '(' || line.bytes[0] == '=');
}

static bool has_value(Text line) {
    bool quoted = false;
    for (size_t at = 0; at < line.length; at++) {
        quoted ^= line.bytes[at] == '"';
        if (!quoted && line.bytes[at] == '=') {
            return true;
        }
    }
    return false;
}

/* Some systems add fields after the name, each behind a caret. */
static Text routine_name(Text line) {
    line = trim_end(line);
    const size_t length = key_name_length(line);
    return text_slice(line, 0, length == line.length || line.bytes[length] == '^' ? length : 0);
}

/* Whether a routine's name starts the text, and is followed by what could be its first line. */
static bool starts_routine(const ExportReader *reader, Text rest) {
    const Text name = routine_name(take_line(reader, &rest));
    const Text first = take_line(reader, &rest);
    const size_t label = key_name_length(first);
    return name.length != 0 && first.length != 0 &&
           (label == first.length || strchr(" \t(;", first.bytes[label]) != NULL);
}

/* For a file whose header may be missing: an M routine's first line usually repeats its name. */
static bool starts_named_routine(const ExportReader *reader, Text rest) {
    const bool routine = starts_routine(reader, rest);
    const Text name = routine_name(take_line(reader, &rest));
    const Text first = take_line(reader, &rest);
    return routine && (text_equal(text_slice(first, 0, key_name_length(first)), name) ||
                       is_space(first.bytes[0]) || first.bytes[0] == ';');
}

static bool has_time(Text line) {
    for (size_t at = 1; at + 1 < line.length; at++) {
        if (strchr(":-/", line.bytes[at]) != NULL && line.bytes[at - 1] >= '0' &&
            line.bytes[at - 1] <= '9') {
            return true;
        }
    }
    return false;
}

/* Returns whether it names the ZWR format. */
static bool skip_header(ExportReader *reader) {
    Text rest = reader->rest;
    const Text first = trim_end(take_line(reader, &rest));
    const Text second = trim_end(take_line(reader, &rest));
    if (first.length != 0 && first.bytes[0] == '^' && (is_node(first) || !has_time(second))) {
        return false;
    }
    const bool alone = is_node(second) || (!starts_routine(reader, rest) && second.length == 0);
    const Text last = alone ? first : second;
    const bool zwr = ends_with(last, TEXT("ZWR"));
    if (!zwr && starts_named_routine(reader, reader->rest)) {
        return false;
    }
    /* Nothing else shows that these lines are a header, and not data that is damaged. */
    Text after = rest;
    const bool data_follows = is_node(take_line(reader, &after)) || starts_routine(reader, rest);
    const bool plausible =
        zwr || has_time(first) || has_time(last) || (alone ? is_node(second) : data_follows);
    if (!plausible || (!zwr && has_value(last) && contains(last, "(")) ||
        (!zwr && !has_time(last) && has_value(first))) {
        return false;
    }
    reader->utf8 |= contains(first, "UTF-8") || contains(last, "UTF-8");
    for (size_t line = alone ? 1 : 0; line < HEADER_LINES; line++) {
        read_line(reader);
    }
    return zwr;
}

void export_open(ExportReader *reader, Text contents, bool utf8) {
    const char *end = memchr(contents.bytes, '\n', contents.length);
    /* A last Ctrl-Z counts only on a line of its own, since a value could end in one. */
    if (ends_with(contents, TEXT("\n\x1A")) || ends_with(contents, TEXT("\r\x1A")) ||
        ends_with(contents, TEXT("\"\x1A"))) {
        contents.length--;
    }
    *reader = (ExportReader){.utf8 = utf8,
                             .line_end = end == NULL ? '\r' : '\n',
                             .crlf = end != NULL && end != contents.bytes && end[-1] == '\r',
                             .rest = contents};
    const bool zwr = skip_header(reader);
    const ExportReader start = *reader;
    const Text line = read_filled_line(reader);
    *reader = start;
    if (!zwr && is_node(line) && !has_value(line)) {
        reader->format = EXPORT_GO;
    } else if (!zwr && starts_routine(reader, reader->rest)) {
        reader->format = EXPORT_RO;
    }
}

void export_close(ExportReader *reader) {
    buffer_free(&reader->decoded);
}

/* Items */

static bool reject(ExportReader *reader, const char *problem, Text line, Text rest) {
    reader->problem = problem;
    reader->column = line.length - rest.length + 1;
    return false;
}

static const char *read_zwr_value(ExportReader *reader, Text *rest, Text *value) {
    if (!take(rest, '=')) {
        return "expected = and a value";
    }
    reader->decoded.length = 0;
    Text after = *rest;
    if (!quote_read(&after, &reader->decoded, reader->utf8)) {
        return "expected a value: a number, or a string in quotes";
    }
    *rest = after;
    *value = buffer_text(&reader->decoded);
    return rest->length == 0 ? NULL : "expected the end of the line";
}

static const char *read_go_value(ExportReader *reader, Text rest, Text *value) {
    if (rest.length != 0) {
        return "expected the end of the line, since this file has each value on a line of its own";
    }
    if (reader->rest.length == 0) {
        return "the file ends before this node's value";
    }
    *value = read_line(reader);
    return NULL;
}

bool export_read_node(ExportReader *reader, Text *key, Text *value) {
    Text line = read_filled_line(reader);
    /* Some systems end each global, and then the file, with a pair of such lines. */
    while (reader->format == EXPORT_GO && (text_is(line, "*") || text_is(line, "**"))) {
        line = read_filled_line(reader);
    }
    if (line.length == 0) {
        return false;
    }
    Text rest = line;
    const char *problem = parse_reference(&rest, reader->utf8, &reader->decoded, &reader->key);
    if (problem == NULL) {
        problem = reader->format == EXPORT_GO ? read_go_value(reader, rest, value)
                                              : read_zwr_value(reader, &rest, value);
    }
    if (problem == NULL && value->length > LIMIT_STRING_LENGTH) {
        problem = "the value is longer than a string can be";
    }
    *key = key_text(&reader->key);
    return problem == NULL || reject(reader, problem, line, rest);
}

bool export_read_routine(ExportReader *reader, Text *name, Text *text) {
    const Text heading = read_filled_line(reader);
    if (heading.length == 0) {
        return false;
    }
    *name = routine_name(heading);
    if (name->length == 0) {
        return reject(reader, "expected a routine's name", heading, heading);
    }
    reader->decoded.length = 0;
    for (Text line; (line = read_line(reader)).length != 0;) {
        buffer_append(&reader->decoded, line);
        buffer_append_byte(&reader->decoded, '\n');
    }
    *text = buffer_text(&reader->decoded);
    return true;
}

/* Writing */

void export_write_header(Buffer *out, bool utf8) {
    static const char months[][4] = {"JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                     "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"};
    const time_t now = time(NULL);
    struct tm local;
    localtime_r(&now, &local);
    buffer_format(out, "Patois export%s\n%02d-%s-%d %02d:%02d:%02d ZWR\n", utf8 ? " UTF-8" : "",
                  local.tm_mday, months[local.tm_mon], local.tm_year + 1900, local.tm_hour,
                  local.tm_min, local.tm_sec);
}

void export_write_node(Buffer *out, Text key, Text value, bool utf8) {
    const QuoteStyle style = utf8 ? QUOTE_ZWR_UTF8 : QUOTE_ZWR;
    key_quote(out, key, style);
    buffer_append_byte(out, '=');
    /* GT.M quotes a number too, so that the two exports can be compared line by line. */
    Value number;
    if (number_parse_canonical(value, &number)) {
        buffer_append_byte(out, '"');
        buffer_append(out, value);
        buffer_append_byte(out, '"');
    } else {
        quote_text(out, value, style);
    }
    buffer_append_byte(out, '\n');
}
