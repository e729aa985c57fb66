/* Every expression is a box that the track enters at the left and leaves at the right, at the same
 * height. Alternatives and the way back of a loop hang below that line; the way round an optional
 * part passes above it. Lengths are in pixels. */
#include "tools/grammar/railroad.h"

#include "tools/batch/print.h"
#include "tools/grammar/ebnf.h"

enum {
    CHARACTER_WIDTH = 8,
    PADDING = 10,     /* between a label and the ends of its box */
    HALF_HEIGHT = 11, /* of that box */
    RADIUS = 8,
    SWITCH = 2 * RADIUS, /* the room that a change of track takes, across and down */
    GAP = 10
};

typedef struct Extent {
    int width;
    int above;
    int below;
} Extent;

static Extent measure(const Expression *expression);
static void draw(Buffer *out, const Expression *expression, int x, int y);

static int larger(int left, int right) {
    return left > right ? left : right;
}

/* False if the expression is not drawn as one box. */
static bool label_of(Buffer *label, const Expression *expression) {
    const size_t shortest = expression_abbreviation(label, expression);
    if (shortest != 0 && shortest < label->length) {
        buffer_append_string(label, " ]");
        memmove(label->bytes + shortest + 1, label->bytes + shortest, label->length - shortest - 2);
        label->bytes[shortest] = '[';
        return true;
    }
    label->length = 0;
    if (expression->kind == EXPRESSION_LITERAL) {
        append_legible(label, text_is(expression->text, " ") ? TEXT("space") : expression->text);
    } else if (expression->kind <= EXPRESSION_NAME) {
        ebnf_append_expression(label, expression);
    }
    return label->length != 0;
}

static int label_width(const Buffer *label) {
    int characters = 0;
    for (size_t index = 0; index < label->length; index++) {
        characters += ((unsigned char)label->bytes[index] & 0xC0) != 0x80;
    }
    return characters * CHARACTER_WIDTH + 2 * PADDING;
}

/* From one track down to the next. */
static int drop(Extent upper, Extent lower) {
    return larger(upper.below + GAP + lower.above, SWITCH);
}

static Extent measure_sequence(const Expression *sequence) {
    Extent whole = {0};
    for (size_t index = 0; index < sequence->count; index++) {
        const Extent part = measure(sequence->parts[index]);
        whole = (Extent){whole.width + (index == 0 ? 0 : GAP) + part.width,
                         larger(whole.above, part.above), larger(whole.below, part.below)};
    }
    return whole;
}

static Extent measure_stack(const Expression *stack) {
    Extent last = measure(stack->parts[0]);
    Extent whole = last;
    int depth = 0;
    const size_t tracks = stack->count == 1 ? 2 : stack->count;
    for (size_t index = 1; index < tracks; index++) {
        const Extent part = index < stack->count ? measure(stack->parts[index]) : (Extent){0};
        depth += drop(last, part);
        whole.width = larger(whole.width, part.width);
        last = part;
    }
    return (Extent){whole.width + 2 * SWITCH, whole.above, depth + last.below};
}

static Extent measure(const Expression *expression) {
    Buffer label = {0};
    Extent extent = {0};
    if (label_of(&label, expression)) {
        extent = (Extent){label_width(&label), HALF_HEIGHT, HALF_HEIGHT};
    } else if (expression->kind == EXPRESSION_SEQUENCE) {
        extent = measure_sequence(expression);
    } else if (expression->kind == EXPRESSION_OPTIONAL) {
        const Extent part = measure(expression->parts[0]);
        extent = (Extent){part.width + 2 * SWITCH, drop((Extent){0}, part), part.below};
    } else {
        extent = measure_stack(expression);
    }
    buffer_free(&label);
    return extent;
}

static void draw_track(Buffer *out, int x, int y, int length) {
    if (length != 0) {
        buffer_format(out, "<path d=\"M%d %dh%d\"/>", x, y, length);
    }
}

/* A quarter circle that moves by one radius each way, in the directions of these signs. */
static void append_turn(Buffer *out, int across, int down, bool starts_level) {
    const bool clockwise = (across == down) == starts_level;
    buffer_format(out, "a%d %d 0 0 %d %d %d", RADIUS, RADIUS, clockwise, across * RADIUS,
                  down * RADIUS);
}

/* Leaves the track heading one way, moves down (or up, if negative), and ends heading another. */
static void draw_switch(Buffer *out, int x, int y, int leaving, int depth, int arriving) {
    const int down = depth < 0 ? -1 : 1;
    buffer_format(out, "<path d=\"M%d %d", x, y);
    append_turn(out, leaving, down, true);
    buffer_format(out, "v%d", depth - down * SWITCH);
    append_turn(out, arriving, down, false);
    buffer_append_string(out, "\"/>");
}

/* Draws a part, or only track if it is NULL, across `width`. */
static void draw_across(Buffer *out, const Expression *part, int x, int y, int width) {
    const int used = part == NULL ? 0 : measure(part).width;
    if (part != NULL) {
        draw(out, part, x, y);
    }
    draw_track(out, x + used, y, width - used);
}

static void draw_branch(Buffer *out, const Expression *part, int x, int y, int width, int depth) {
    if (depth == 0) {
        draw_track(out, x, y, SWITCH);
        draw_track(out, x + width - SWITCH, y, SWITCH);
    } else {
        draw_switch(out, x, y, 1, depth, 1);
        draw_switch(out, x + width, y, -1, depth, -1);
    }
    draw_across(out, part, x + SWITCH, y + depth, width - 2 * SWITCH);
}

static void draw_choice(Buffer *out, const Expression *choice, int x, int y, int width) {
    int depth = 0;
    for (size_t index = 0; index < choice->count; index++) {
        if (index != 0) {
            depth += drop(measure(choice->parts[index - 1]), measure(choice->parts[index]));
        }
        draw_branch(out, choice->parts[index], x, y, width, depth);
    }
}

static void draw_loop(Buffer *out, const Expression *repeat, int x, int y, int width) {
    const Expression *separator = repeat->count == 1 ? NULL : repeat->parts[1];
    const int depth =
        drop(measure(repeat->parts[0]), separator == NULL ? (Extent){0} : measure(separator));
    draw_branch(out, repeat->parts[0], x, y, width, 0);
    draw_switch(out, x + SWITCH, y, -1, depth, 1);
    draw_switch(out, x + width - SWITCH, y, 1, depth, -1);
    draw_across(out, separator, x + SWITCH, y + depth, width - 2 * SWITCH);
}

static void draw_sequence(Buffer *out, const Expression *sequence, int x, int y) {
    for (size_t index = 0; index < sequence->count; index++) {
        const int width =
            measure(sequence->parts[index]).width + (index + 1 < sequence->count ? GAP : 0);
        draw_across(out, sequence->parts[index], x, y, width);
        x += width;
    }
}

static void draw_box(Buffer *out, const Expression *expression, const Buffer *label, int x, int y) {
    const bool linked = expression->kind == EXPRESSION_NAME;
    const int width = label_width(label);
    if (linked) {
        buffer_format(out, "<a href=\"#%.*s\">", TEXT_ARGUMENTS(expression->text));
    }
    buffer_format(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\"/>", x,
                  y - HALF_HEIGHT, width, 2 * HALF_HEIGHT, linked ? 2 : HALF_HEIGHT);
    buffer_format(out, "<text x=\"%d\" y=\"%d\">", x + width / 2, y);
    append_markup(out, buffer_text(label));
    buffer_append_string(out, linked ? "</text></a>" : "</text>");
}

static void draw(Buffer *out, const Expression *expression, int x, int y) {
    const Extent extent = measure(expression);
    Buffer label = {0};
    if (label_of(&label, expression)) {
        draw_box(out, expression, &label, x, y);
    } else if (expression->kind == EXPRESSION_SEQUENCE) {
        draw_sequence(out, expression, x, y);
    } else if (expression->kind == EXPRESSION_CHOICE) {
        draw_choice(out, expression, x, y, extent.width);
    } else if (expression->kind == EXPRESSION_OPTIONAL) {
        draw_branch(out, expression->parts[0], x, y, extent.width, 0);
        draw_branch(out, NULL, x, y, extent.width, -extent.above);
    } else {
        draw_loop(out, expression, x, y, extent.width);
    }
    buffer_free(&label);
}

void railroad_append_diagram(Buffer *out, const Expression *expression) {
    const Extent extent = measure(expression);
    const int y = extent.above + GAP;
    const int width = extent.width + 2 * SWITCH;
    buffer_format(out, "<svg width=\"%d\" height=\"%d\">", width + 2, y + extent.below + GAP);
    buffer_format(out, "<path d=\"M1 %dv%dM%d %dv%d\"/>", y - RADIUS, SWITCH, width + 1, y - RADIUS,
                  SWITCH);
    draw_branch(out, expression, 1, y, width, 0);
    buffer_append_string(out, "</svg>");
}
