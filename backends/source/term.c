#include "backends/source/term.h"

#include <ctype.h>
#include <inttypes.h>

const PrimitiveInfo *primitive_info(Primitive primitive) {
    static const PrimitiveInfo rows[] = {
#define PRIMITIVE(identifier, routine, operands, result, impact)                                   \
    {routine, operands, RESULT_##result, IMPACT_##impact},
#include "backends/source/primitives.def"
#undef PRIMITIVE
    };
    return &rows[primitive];
}

bool routine_has_parameter(const Routine *routine, const Symbol *symbol) {
    for (size_t i = 0; i < routine->parameter_count; i++) {
        if (routine->parameters[i] == symbol) {
            return true;
        }
    }
    return false;
}

Term *term_new(Arena *arena, TermKind kind, Term *const *children, size_t count) {
    Term *term = ARENA_NEW(arena, Term);
    term->kind = kind;
    for (size_t i = 0; i < count; i++) {
        term_append(arena, term, children[i]);
    }
    return term;
}

Term *term_leaf(Arena *arena, TermKind kind) {
    return term_new(arena, kind, NULL, 0);
}

Term *term_constant(Arena *arena, Text text) {
    Term *term = term_leaf(arena, TERM_CONSTANT);
    term->text = text;
    term->tag = TAG_STRING;
    return term;
}

Term *term_integer(Arena *arena, int64_t integer) {
    Term *term = term_constant(arena, arena_format(arena, "%" PRId64, integer));
    term->tag = TAG_NUMBER;
    return term;
}

static Term *with_symbol(Term *term, Symbol *symbol) {
    term->symbol = symbol;
    return term;
}

Term *term_variable(Arena *arena, Symbol *symbol) {
    return with_symbol(term_leaf(arena, TERM_VARIABLE), symbol);
}

Term *term_node(Arena *arena, Symbol *symbol, Term *const *subscripts, size_t count) {
    return with_symbol(term_new(arena, TERM_NODE, subscripts, count), symbol);
}

Term *term_assign(Arena *arena, Symbol *symbol, Term *value) {
    return with_symbol(term_new(arena, TERM_ASSIGN, &value, 1), symbol);
}

Term *term_bind(Arena *arena, Symbol *symbol) {
    return with_symbol(term_leaf(arena, TERM_BIND), symbol);
}

Term *term_apply(Arena *arena, Primitive primitive, Term *const *operands, size_t count) {
    Term *term = term_new(arena, TERM_APPLY, operands, count);
    term->primitive = primitive;
    return term;
}

Term *term_call(Arena *arena, Routine *routine, Term *const *arguments, size_t count) {
    Term *term = term_new(arena, TERM_CALL, arguments, count);
    term->routine = routine;
    return term;
}

Term *term_select(Arena *arena, Term *condition, Term *then, Term *otherwise) {
    return term_new(arena, TERM_SELECT, TERM_LIST(condition, then, otherwise));
}

Term *term_not(Arena *arena, Term *condition) {
    return term_is(condition, P_NOT) ? condition->children[0] : APPLY(arena, P_NOT, condition);
}

static Term *as_sequence(Arena *arena, Term *body) {
    if (body != NULL && body->kind == TERM_SEQUENCE) {
        return body;
    }
    return term_new(arena, TERM_SEQUENCE, &body, body != NULL);
}

Term *term_if(Arena *arena, Term *condition, Term *then, Term *otherwise) {
    return term_new(arena, TERM_IF,
                    TERM_LIST(condition, as_sequence(arena, then), as_sequence(arena, otherwise)));
}

Term *term_marked(Arena *arena, TermKind kind, int label) {
    Term *term = term_leaf(arena, kind);
    term->label = label;
    return term;
}

Term *term_loop(Arena *arena, int label, Term *condition, Term *body) {
    Term *loop = term_marked(arena, TERM_LOOP, label);
    term_append(arena, loop, condition);
    term_append(arena, loop, as_sequence(arena, body));
    return loop;
}

Term *term_scope(Arena *arena, int label, Term *body) {
    Term *scope = term_marked(arena, TERM_SCOPE, label);
    term_append(arena, scope, as_sequence(arena, body));
    return scope;
}

Term *term_copy(Arena *arena, const Term *term) {
    Term *copy = ARENA_NEW(arena, Term);
    *copy = *term;
    copy->children = NULL;
    copy->count = 0;
    for (size_t i = 0; i < term->count; i++) {
        term_append(arena, copy, term_copy(arena, term->children[i]));
    }
    return copy;
}

void term_insert(Arena *arena, Term *parent, size_t index, Term *child) {
    if (parent->kind == TERM_SEQUENCE && child->kind == TERM_SEQUENCE) {
        for (size_t i = 0; i < child->count; i++) {
            term_insert(arena, parent, index + i, child->children[i]);
        }
        return;
    }
    parent->children = (Term **)arena_list_grow(arena, (void *)parent->children, parent->count);
    for (size_t i = parent->count++; i > index; i--) {
        parent->children[i] = parent->children[i - 1];
    }
    parent->children[index] = child;
}

void term_append(Arena *arena, Term *parent, Term *child) {
    term_insert(arena, parent, parent->count, child);
}

void term_remove(Term *parent, size_t index) {
    for (size_t i = index + 1; i < parent->count; i++) {
        parent->children[i - 1] = parent->children[i];
    }
    parent->count--;
}

Term *term_cut(Arena *arena, Term *sequence, size_t start, size_t end) {
    Term *part = term_leaf(arena, TERM_SEQUENCE);
    for (size_t i = start; i < sequence->count; i++) {
        if (i < end) {
            term_append(arena, part, sequence->children[i]);
        } else {
            sequence->children[i - (end - start)] = sequence->children[i];
        }
    }
    sequence->count -= end - start;
    return part;
}

bool text_is_canonical_number(Text text) {
    if (text_is(text, "0")) {
        return true;
    }
    const size_t start = text.length > 0 && text.bytes[0] == '-';
    size_t point = text.length;
    size_t first = text.length;
    size_t last = 0;
    for (size_t i = start; i < text.length; i++) {
        if (text.bytes[i] == '.' && point == text.length) {
            point = i;
        } else if (!isdigit((unsigned char)text.bytes[i])) {
            return false;
        } else if (text.bytes[i] != '0') {
            first = first < i ? first : i;
            last = i;
        }
    }
    if (first == text.length || text.bytes[start] == '0' ||
        (point < text.length && last != text.length - 1)) {
        return false;
    }
    const size_t digits = last - first + 1 - (first < point && point < last);
    return digits <= 18 && point - start <= 47 && (first < point || first - point <= 43);
}

bool term_to_integer(const Term *term, int64_t *integer) {
    const Text text = term->text;
    if (term->kind != TERM_CONSTANT || !text_is_canonical_number(text)) {
        return false;
    }
    const bool negative = text.bytes[0] == '-';
    if (text.length - negative > 18 || memchr(text.bytes, '.', text.length) != NULL) {
        return false;
    }
    int64_t magnitude = 0;
    for (size_t i = negative; i < text.length; i++) {
        magnitude = magnitude * 10 + (text.bytes[i] - '0');
    }
    *integer = negative ? -magnitude : magnitude;
    return true;
}

bool term_equal(const Term *left, const Term *right) {
    if (left->kind != right->kind || left->primitive != right->primitive ||
        left->symbol != right->symbol || left->routine != right->routine ||
        left->label != right->label || left->count != right->count ||
        !text_equal(left->text, right->text)) {
        return false;
    }
    for (size_t i = 0; i < left->count; i++) {
        if (!term_equal(left->children[i], right->children[i])) {
            return false;
        }
    }
    return true;
}

Term *term_rewrite(Arena *arena, Term *term, Rewriter *visit, void *context) {
    for (size_t i = 0; i < term->count;) {
        Term *child = term_rewrite(arena, term->children[i], visit, context);
        if (term->kind == TERM_SEQUENCE && child->kind == TERM_SEQUENCE) {
            term_remove(term, i);
            term_insert(arena, term, i, child);
            i += child->count;
        } else {
            term->children[i++] = child;
        }
    }
    return visit(term, context);
}

void term_rename(Term *term, const Symbol *from, Symbol *to) {
    term->symbol = term->symbol == from ? to : term->symbol;
    for (size_t i = 0; i < term->count; i++) {
        term_rename(term->children[i], from, to);
    }
}

size_t term_count_marked(const Term *term, TermKind kind, int label) {
    size_t count = term->kind == kind && term->label == label;
    for (size_t i = 0; i < term->count; i++) {
        count += term_count_marked(term->children[i], kind, label);
    }
    return count;
}

size_t term_count_symbol(const Term *term, TermKind kind, const Symbol *symbol) {
    size_t count = term->kind == kind && term->symbol == symbol;
    for (size_t i = 0; i < term->count; i++) {
        count += term_count_symbol(term->children[i], kind, symbol);
    }
    return count;
}

bool term_has_kind(const Term *term, TermKind kind) {
    bool found = term->kind == kind;
    for (size_t i = 0; i < term->count && !found; i++) {
        found = term_has_kind(term->children[i], kind);
    }
    return found;
}

bool term_has_primitive(const Term *term, Primitive primitive) {
    bool found = term_is(term, primitive);
    for (size_t i = 0; i < term->count && !found; i++) {
        found = term_has_primitive(term->children[i], primitive);
    }
    return found;
}

size_t term_size(const Term *term) {
    size_t size = 1;
    for (size_t i = 0; i < term->count; i++) {
        size += term_size(term->children[i]);
    }
    return size;
}

static Impact own_impact(const Term *term) {
    switch (term->kind) {
    case TERM_OMITTED:
    case TERM_CONSTANT:
    case TERM_SELECT:
        return IMPACT_PURE;
    case TERM_VARIABLE:
        if (term->symbol->tree || !term->symbol->trusted) {
            return IMPACT_FAILS;
        }
        return term->symbol->owner == NULL ? IMPACT_READS : IMPACT_PURE;
    case TERM_NODE:
        return IMPACT_READS;
    case TERM_APPLY:
        return primitive_info(term->primitive)->impact;
    default:
        return IMPACT_WRITES;
    }
}

Impact term_impact(const Term *term) {
    Impact impact = own_impact(term);
    for (size_t i = 0; i < term->count && impact != IMPACT_WRITES; i++) {
        const Impact child = term_impact(term->children[i]);
        impact = child > impact ? child : impact;
    }
    return impact;
}

static bool sequence_completes(const Term *sequence) {
    bool completes = true;
    for (size_t i = 0; i < sequence->count; i++) {
        const Term *statement = sequence->children[i];
        completes = (completes || statement->kind == TERM_LABEL) && term_completes(statement);
    }
    return completes;
}

bool term_completes(const Term *term) {
    switch (term->kind) {
    case TERM_LEAVE:
    case TERM_RETURN:
    case TERM_JUMP:
        return false;
    case TERM_APPLY:
        return !term_is(term, P_HALT) && !term_is(term, P_FAIL) && !term_is(term, P_ABORT);
    case TERM_SEQUENCE:
        return sequence_completes(term);
    case TERM_IF:
        return term_completes(term->children[1]) || term_completes(term->children[2]);
    case TERM_LOOP:
        return !term_is_text(term->children[0], "1") ||
               term_count_marked(term, TERM_LEAVE, term->label) > 0;
    case TERM_SCOPE:
        return term_completes(term->children[0]) ||
               term_count_marked(term, TERM_LEAVE, term->label) > 0;
    default:
        return true;
    }
}
