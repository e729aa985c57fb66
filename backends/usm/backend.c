/* USM's structures. It has no else, so that is the opposite `?` or a `!` with two cases; and no
 * jump, so a scope is a loop that runs once. */
#include "backends/usm/backend.h"

#include "backends/usm/writer.h"

extern const Text usm_support;

typedef struct Enclosing {
    int label;
    const struct Enclosing *outer;
} Enclosing;

static void print_sequence(UsmWriter *writer, const Term *sequence, const Enclosing *loops);

static void print_body(UsmWriter *writer, const Term *sequence, const Enclosing *loops) {
    usm_text_end_line(writer);
    writer->depth++;
    print_sequence(writer, sequence, loops);
    writer->depth--;
}

static void push_as(UsmWriter *writer, const Term *term, Type type) {
    (translation_is_integer(writer->translation, type) ? usm_text_push_number
                                                       : usm_text_push)(writer, term);
}

static bool is_short_exit(const Term *term) {
    return term->kind == TERM_LEAVE ||
           (term->kind == TERM_RETURN && (term->count == 0 || term_is_atom(term->children[0])));
}

static void print_exit(UsmWriter *writer, const Term *term, const Enclosing *loops) {
    if (term->kind == TERM_LEAVE) {
        usm_text_write_word(writer, TEXT("\\"));
        for (; loops->label != term->label; loops = loops->outer) {
            buffer_append_byte(writer->out, '\\');
        }
    } else if (is_short_exit(term)) {
        usm_text_write_word(writer, TEXT("}"));
        if (term->count > 0) {
            usm_text_write_atom(writer, term->children[0]);
        }
    } else {
        push_as(writer, term->children[0], writer->routine->result);
        usm_text_pop_into(writer, TEXT(USM_FIRST));
        usm_text_write_word(writer, TEXT("} " USM_FIRST));
    }
    usm_text_end_line(writer);
}

static bool is_plain_list(const UsmWriter *writer, const Term *condition) {
    return term_is(condition, P_OR) ? is_plain_list(writer, condition->children[0]) &&
                                          is_plain_list(writer, condition->children[1])
                                    : usm_text_is_plain_test(writer, condition);
}

static void write_question(UsmWriter *writer, const Term *condition) {
    if (!is_plain_list(writer, condition)) {
        usm_text_write_question(writer, condition);
    } else if (term_is(condition, P_OR)) {
        write_question(writer, condition->children[0]);
        write_question(writer, condition->children[1]);
    } else {
        usm_text_write_word(writer, TEXT("?"));
        usm_text_write_test(writer, condition);
    }
}

static void print_when(UsmWriter *writer, const Term *condition, const Term *then,
                       const Enclosing *loops) {
    const int depth = writer->depth;
    while ((condition->kind == TERM_SELECT && term_is_text(condition->children[2], "0")) ||
           (term_is(condition, P_AND) && term_impact(condition->children[1]) < IMPACT_FAILS)) {
        write_question(writer, condition->children[0]);
        usm_text_end_line(writer);
        writer->depth++;
        condition = condition->children[1];
    }
    write_question(writer, condition);
    if (then->count == 1 && is_short_exit(then->children[0])) {
        print_exit(writer, then->children[0], loops);
    } else {
        print_body(writer, then, loops);
    }
    writer->depth = depth;
}

static bool is_next_case(const Term *condition, const Term *otherwise) {
    const Term *next = otherwise->count == 1 ? otherwise->children[0] : otherwise;
    return next->kind == TERM_IF && term_is(condition, P_EQUAL) &&
           term_is(next->children[0], P_EQUAL) && condition->children[0]->kind == TERM_VARIABLE &&
           term_is_atom(condition->children[1]) &&
           term_equal(condition->children[0], next->children[0]->children[0]) &&
           term_is_atom(next->children[0]->children[1]);
}

static bool changes_operands(const Term *statements, const Term *condition) {
    bool changes =
        condition->symbol != NULL && (effects_of(statements, condition->symbol) & USE_WRITES) != 0;
    for (size_t i = 0; i < condition->count && !changes; i++) {
        changes = changes_operands(statements, condition->children[i]);
    }
    return changes;
}

static void print_if(UsmWriter *writer, const Term *term, const Enclosing *loops) {
    if (term->children[2]->count == 0) {
        print_when(writer, term->children[0], term->children[1], loops);
        return;
    }
    if (!term_is(term->children[0], P_EQUAL) && usm_text_is_plain_test(writer, term->children[0]) &&
        !changes_operands(term->children[1], term->children[0])) {
        print_when(writer, term->children[0], term->children[1], loops);
        print_when(writer, term_not(writer->translation->arena, term->children[0]),
                   term->children[2], loops);
        return;
    }
    usm_text_open_choice(writer, term->children[0]);
    print_sequence(writer, term->children[1], loops);
    while (is_next_case(term->children[0], term->children[2])) {
        term = term->children[2]->children[0];
        writer->depth--;
        usm_text_write_word(writer, TEXT(":"));
        usm_text_write_atom(writer, term->children[0]->children[1]);
        print_body(writer, term->children[1], loops);
        writer->depth++;
    }
    if (term->children[2]->count > 0) {
        usm_text_open_otherwise(writer);
        print_sequence(writer, term->children[2], loops);
    }
    writer->depth--;
}

static void write_count(UsmWriter *writer, const Term *count) {
    static const char *const holders[] = {USM_FIRST, USM_SECOND, USM_THIRD};
    Buffer held = {0};
    bool ready[3];
    /* A variable cannot wait while a later bound calls something. */
    const bool calls = term_impact(count->children[1]) == IMPACT_WRITES ||
                       term_impact(count->children[2]) == IMPACT_WRITES;
    for (size_t i = 0; i < 3; i++) {
        const Term *bound = count->children[i];
        ready[i] = term_is_atom(bound) && (!calls || term_impact(bound) == IMPACT_PURE);
        if (!ready[i]) {
            usm_text_push(writer, bound);
            buffer_format(&held, "%s%s", held.length > 0 ? " " : "", holders[i]);
        }
    }
    if (held.length > 0) {
        usm_text_pop_into(writer, buffer_text(&held));
    }
    buffer_free(&held);
    usm_text_write_word(writer, TEXT("#"));
    const size_t shown = !term_is_text(count->children[1], "1")   ? 3
                         : !term_is_text(count->children[0], "1") ? 2
                                                                  : 1;
    for (size_t i = 0; i < shown; i++) {
        const size_t bound = (i + 2) % 3;
        if (ready[bound]) {
            usm_text_write_atom(writer, count->children[bound]);
        } else {
            usm_text_write_word(writer, text_from(holders[bound]));
        }
    }
    if (!count->symbol->temporary || term_count_symbol(count, TERM_VARIABLE, count->symbol) > 0) {
        buffer_format(writer->out, " . %.*s", TEXT_ARGUMENTS(count->symbol->spelling));
    }
}

static void print_loop(UsmWriter *writer, const Term *loop, const Enclosing *outer) {
    const Enclosing loops = {loop->label, outer};
    Term *condition = loop->children[0];
    if (loop->kind == TERM_COUNT) {
        write_count(writer, loop);
    } else if (loop->kind == TERM_SCOPE || term_is_text(condition, "1")) {
        usm_text_write_word(writer, loop->kind == TERM_SCOPE ? TEXT("# 1") : TEXT("#"));
    } else if (usm_text_is_plain_test(writer, condition)) {
        usm_text_write_word(writer, TEXT("@"));
        usm_text_write_test(writer, condition);
    } else {
        Arena *arena = writer->translation->arena;
        usm_text_write_word(writer, TEXT("#"));
        Term *leave = term_marked(arena, TERM_LEAVE, loop->label);
        print_body(writer, SEQUENCE(arena, term_if(arena, term_not(arena, condition), leave, NULL)),
                   &loops);
    }
    print_body(writer, term_last(loop), &loops);
}

static void print_comment(UsmWriter *writer, Text text) {
    usm_text_write_word(writer, TEXT("'"));
    for (size_t i = text.length > 0 && text.bytes[0] == ' '; i < text.length; i++) {
        buffer_append_byte(writer->out,
                           (char)((unsigned char)text.bytes[i] < ' ' ? ' ' : text.bytes[i]));
    }
}

static void print_statement(UsmWriter *writer, const Term *term, const Enclosing *loops) {
    if (term->kind == TERM_COMMENT) {
        print_comment(writer, term->text);
    } else if (term->kind == TERM_ASSIGN) {
        push_as(writer, term->children[0], term->symbol->type);
        usm_text_pop_into(writer, term->symbol->spelling);
    } else if (term->kind == TERM_IF) {
        print_if(writer, term, loops);
    } else if (term->kind == TERM_SCOPE || term_is_loop(term)) {
        print_loop(writer, term, loops);
    } else if (term->kind == TERM_LEAVE || term->kind == TERM_RETURN) {
        print_exit(writer, term, loops);
    } else {
        usm_text_push(writer, term);
    }
    usm_text_end_line(writer);
}

static void print_sequence(UsmWriter *writer, const Term *sequence, const Enclosing *loops) {
    for (size_t i = 0; i < sequence->count; i++) {
        print_statement(writer, sequence->children[i], loops);
    }
}

static void print_title(UsmWriter *writer, Term *body) {
    while (body->count > 0 && body->children[0]->kind == TERM_COMMENT) {
        print_statement(writer, body->children[0], NULL);
        term_remove(body, 0);
    }
}

static void print_function(UsmWriter *writer, const Routine *routine) {
    Term *body = routine->body;
    writer->routine = routine;
    print_title(writer, body);
    usm_text_write_word(writer, TEXT("{"));
    for (size_t i = 0; i < routine->parameter_count; i++) {
        usm_text_write_word(writer, routine->parameters[i]->spelling);
    }
    buffer_format(writer->out, " .%.*s", TEXT_ARGUMENTS(routine->spelling));
    const Term *value = NULL;
    for (size_t i = 0; i < body->count; i++) {
        if (body->children[i]->kind == TERM_RETURN) {
            value = body->children[i]->count > 0 ? body->children[i]->children[0] : NULL;
            term_remove(body, i);
        }
    }
    print_body(writer, body, NULL);
    if (value != NULL && !term_is_atom(value)) {
        writer->depth++;
        push_as(writer, value, routine->result);
        usm_text_pop_into(writer, TEXT(USM_FIRST));
        writer->depth--;
    }
    usm_text_write_word(writer, TEXT("}"));
    if (value != NULL && term_is_atom(value)) {
        usm_text_write_atom(writer, value);
    } else if (routine->returns_value) {
        usm_text_write_word(writer, value != NULL ? TEXT(USM_FIRST) : TEXT("0"));
    }
    usm_text_end_line(writer);
    buffer_append_byte(writer->out, '\n');
}

/* The manual wants each function defined before the program that calls it. */
static void print(Translation *translation, Buffer *out) {
    Buffer rest = {0};
    UsmWriter writer = {.translation = translation, .out = out};
    Routine *program = translation->routines.items[0];
    names_assign(translation);
    print_title(&writer, program->body);
    buffer_repeat(out, '\n', out->length > 0 && translation->routines.count > 1);
    writer.out = &rest;
    for (int support = 1; support >= 0; support--) {
        for (size_t i = 1; i < translation->routines.count; i++) {
            if (translation->routines.items[i]->support == support) {
                print_function(&writer, translation->routines.items[i]);
            }
        }
    }
    writer.routine = program;
    print_sequence(&writer, program->body, NULL);
    sections_append(out, usm_support, "'= ", &writer.used);
    buffer_append(out, buffer_text(&rest));
    buffer_free(&rest);
    table_free(&writer.used);
}

const Backend usm_backend = {
    .name = "usm",
    .title = "USM",
    .naming = {.underscores = true,
               .longest = 60,
               .reserved = " abort and clear count extract false mod not or true xor TestPrint "},
    .lowest = INT32_MIN,
    .highest = INT32_MAX,
    .count_overshoots = true,
    .supports = usm_text_supports,
    .print = print,
};
