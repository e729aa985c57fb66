/* Printing the text form, which docs/ir.md describes. A node goes on one line if it fits. */
#include "ir/builder.h"
#include "ir/text_form.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LINE_WIDTH = 100,
    INDENT = 2,
    REAL_TEXT_SIZE = 32,
    FEWEST_DIGITS = 15,
    MOST_DIGITS = 17
};

typedef struct Printer {
    Buffer *out;
    bool positions;
} Printer;

/* With as few digits as read back the same, and never looking like an integer. */
static void print_real(Buffer *out, double real) {
    char text[REAL_TEXT_SIZE];
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS; digits++) {
        snprintf(text, sizeof text, isfinite(real) ? "%.*g" : "%+.*g", digits, real);
        if (strtod(text, NULL) == real) {
            break;
        }
    }
    buffer_format(out, strpbrk(text, ".en") != NULL ? "%s" : "%s.0", text);
}

static void print_variable(Buffer *out, Text name) {
    bool is_plain = name.length != 0;
    for (size_t index = 0; index < name.length; index++) {
        const unsigned char byte = (unsigned char)name.bytes[index];
        is_plain = is_plain && (isalnum(byte) || byte == '%' || byte == '_' || byte == '.');
    }
    buffer_append_byte(out, '$');
    (is_plain ? buffer_append : buffer_append_quoted)(out, name);
}

static void print_type(Buffer *out, const IrNode *node) {
    if (node->type != ir_natural_type(node) || node->rank != 0) {
        buffer_format(out, ":%s", ir_type_name(node->type));
    }
    if (node->rank != 0) {
        buffer_format(out, "/%u", (unsigned)node->rank);
    }
}

static bool is_atom(const IrNode *node) {
    return ir_is_constant(node) || ir_is_place(node);
}

static void print_atom(Buffer *out, const IrNode *node) {
    switch (node->kind) {
    case IR_INTEGER:
        buffer_format(out, "%" PRId64, node->number);
        break;
    case IR_REAL:
        print_real(out, node->real);
        break;
    case IR_LOGICAL:
        buffer_append_string(out, node->number != 0 ? "true" : "false");
        break;
    case IR_STRING:
        buffer_append_quoted(out, node->text);
        break;
    case IR_VARIABLE:
        print_variable(out, node->text);
        break;
    case IR_TEMPORARY:
        buffer_format(out, "%%%" PRId64, node->number);
        break;
    default:
        buffer_append_string(out, "none");
        break;
    }
    print_type(out, node);
}

static void print_head(Buffer *out, const IrNode *node) {
    const IrKindInfo *info = ir_kind_info(node->kind);
    buffer_format(out, "(%s",
                  node->kind == IR_OPERATION ? operation_info(node->operation)->name : info->name);
    print_type(out, node);
    if (info->fields & HAS_TEXT) {
        buffer_append_byte(out, ' ');
        buffer_append_quoted(out, node->text);
    }
    if (info->fields & HAS_NUMBER) {
        buffer_format(out, " %" PRId64, node->number);
    }
    if (info->fields & HAS_CALL_KIND) {
        buffer_format(out, " %s", ir_call_kind_name((IrCallKind)node->number));
    }
}

static void print_tail(const Printer *printer, const IrNode *node) {
    if (printer->positions) {
        buffer_format(printer->out, " @%u:%u", node->position.line, node->position.column);
    }
    buffer_append_byte(printer->out, ')');
}

/* Gives up once the output is longer than `end`. */
static bool print_flat(const Printer *printer, const IrNode *node, size_t end) {
    if (is_atom(node)) {
        print_atom(printer->out, node);
        return printer->out->length <= end;
    }
    if ((node->kind == IR_BLOCK || node->kind == IR_MODULE) && node->count > 1) {
        return false;
    }
    print_head(printer->out, node);
    for (size_t index = 0; index < node->count; index++) {
        buffer_append_byte(printer->out, ' ');
        if (printer->out->length > end || !print_flat(printer, node->children[index], end)) {
            return false;
        }
    }
    print_tail(printer, node);
    return printer->out->length <= end;
}

static void print_node(const Printer *printer, const IrNode *node, size_t indent) {
    Buffer *out = printer->out;
    const size_t start = out->length;
    const size_t room = indent < LINE_WIDTH ? LINE_WIDTH - indent : 0;
    if (print_flat(printer, node, start + room) || is_atom(node)) {
        return;
    }
    out->length = start;
    print_head(out, node);
    bool on_first_line = node->kind != IR_BLOCK;
    for (size_t index = 0; index < node->count; index++) {
        on_first_line = on_first_line && is_atom(node->children[index]);
        buffer_append_byte(out, on_first_line ? ' ' : '\n');
        buffer_repeat(out, ' ', on_first_line ? 0 : indent + INDENT);
        print_node(printer, node->children[index], indent + INDENT);
    }
    print_tail(printer, node);
}

void ir_print(Buffer *out, const IrNode *node, bool positions) {
    print_node(&(Printer){out, positions}, node, 0);
    buffer_append_byte(out, '\n');
}
