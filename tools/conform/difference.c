/* Only the first screenful is shown, so a longest common subsequence of a window of lines, which
 * starts at the first difference, is enough. */
#include "tools/conform/difference.h"

#include "runtime/base/memory.h"
#include "tools/batch/print.h"

enum {
    WINDOW = 200,
    CHANGES_SHOWN = 20,
    LONGEST_LINE = 200
};

/* Each line includes its line end, if it has one. */
typedef struct Window {
    Text lines[WINDOW];
    size_t count;
    bool cut;
} Window;

typedef struct Comparison {
    Window expected;
    Window actual;
    size_t lines_before;
    uint8_t common[WINDOW + 1][WINDOW + 1]; /* lines shared from these two places on */
} Comparison;

static Text take_whole_line(Text *text) {
    const char *start = text->bytes;
    take_line(text);
    return (Text){start, (size_t)(text->bytes - start)};
}

static void fill_window(Window *window, Text text) {
    while (text.length != 0 && window->count < WINDOW) {
        window->lines[window->count++] = take_whole_line(&text);
    }
    window->cut = text.length != 0;
}

static void append_line(Buffer *out, char mark, size_t number, Text line) {
    const bool ended = line.bytes[line.length - 1] == '\n';
    line.length -= ended;
    buffer_format(out, "%6zu %c ", number, mark);
    append_legible(out,
                   text_slice(line, 0, line.length < LONGEST_LINE ? line.length : LONGEST_LINE));
    if (line.length > LONGEST_LINE) {
        buffer_format(out, "... (%zu bytes)", line.length);
    } else if (mark != ' ' && line.length != 0 && line.bytes[line.length - 1] == ' ') {
        buffer_append_string(out, "(ends in a blank)");
    }
    buffer_append_string(out, ended ? "\n" : " (no line end)\n");
}

static bool lines_match(const Comparison *comparison, size_t left, size_t right) {
    return left < comparison->expected.count && right < comparison->actual.count &&
           text_equal(comparison->expected.lines[left], comparison->actual.lines[right]);
}

static void count_common(Comparison *comparison) {
    for (size_t left = comparison->expected.count; left-- > 0;) {
        for (size_t right = comparison->actual.count; right-- > 0;) {
            const uint8_t without_left = comparison->common[left + 1][right];
            const uint8_t without_right = comparison->common[left][right + 1];
            const uint8_t longer = without_left > without_right ? without_left : without_right;
            comparison->common[left][right] = lines_match(comparison, left, right)
                                                  ? comparison->common[left + 1][right + 1] + 1
                                                  : longer;
        }
    }
}

static void append_changes(Buffer *out, const Comparison *comparison) {
    const Window *expected = &comparison->expected;
    const Window *actual = &comparison->actual;
    const size_t first = comparison->lines_before + 1;
    size_t left = 0;
    size_t right = 0;
    size_t shown = 0;
    bool after_change = false;
    while ((left < expected->count || right < actual->count) && shown < CHANGES_SHOWN) {
        if ((left == expected->count && expected->cut) || (right == actual->count && actual->cut)) {
            break;
        }
        const bool same = lines_match(comparison, left, right);
        if (same) {
            const bool last = left + 1 == expected->count && right + 1 == actual->count;
            if (after_change || (!last && !lines_match(comparison, left + 1, right + 1))) {
                append_line(out, ' ', first + left, expected->lines[left]);
            }
            left++;
            right++;
        } else if (right == actual->count ||
                   (left < expected->count &&
                    comparison->common[left + 1][right] >= comparison->common[left][right + 1])) {
            append_line(out, '-', first + left, expected->lines[left]);
            left++;
        } else {
            append_line(out, '+', first + right, actual->lines[right]);
            right++;
        }
        after_change = !same;
        shown += !same;
    }
    if (left < expected->count || right < actual->count || expected->cut || actual->cut) {
        buffer_append_string(out, "         ...\n");
    }
}

void difference_append(Buffer *out, Text expected, Text actual) {
    Comparison *comparison = memory_allocate_zeroed(1, sizeof(Comparison));
    Text last_common = {0};
    while (expected.length != 0) {
        Text expected_rest = expected;
        Text actual_rest = actual;
        const Text line = take_whole_line(&expected_rest);
        if (!text_equal(line, take_whole_line(&actual_rest))) {
            break;
        }
        last_common = line;
        expected = expected_rest;
        actual = actual_rest;
        comparison->lines_before++;
    }
    if (last_common.length != 0) {
        append_line(out, ' ', comparison->lines_before, last_common);
    }
    fill_window(&comparison->expected, expected);
    fill_window(&comparison->actual, actual);
    count_common(comparison);
    append_changes(out, comparison);
    memory_free(comparison);
}
