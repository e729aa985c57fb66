/* Typed variables, choices and calls. */
#include "backends/source/import/typed.h"

#include <math.h>
#include <stdlib.h>

static TypedRule *find_rule(Operation operation) {
    static TypedRule *(*const families[])(Operation) = {typed_array_rule, subscript_rule,
                                                        arrange_rule, product_rule, statement_rule};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (families[i](operation) != NULL) {
            return families[i](operation);
        }
    }
    return scalar_knows(operation) ? typed_array_each : NULL;
}

bool typed_knows(Operation operation) {
    return find_rule(operation) != NULL;
}

static bool has_typed_values(const IrNode *node) {
    bool found = node->kind == IR_REAL || node->kind == IR_LOGICAL || node->kind == IR_TRY ||
                 ir_is_operation(node, OP_NUMBER_ADVANCE) ||
                 (node->kind == IR_OPERATION && typed_knows(node->operation));
    for (size_t i = 0; i < node->count && !found; i++) {
        found = has_typed_values(node->children[i]);
    }
    return found;
}

Signature *typed_program_signature(Translation *translation, const IrNode *module) {
    return has_typed_values(module) ? ARENA_NEW(translation->arena, Signature) : NULL;
}

bool typed_same_signature(const Signature *left, const Signature *right) {
    if (left == NULL || right == NULL || left->count != right->count) {
        return left == right;
    }
    bool same = true;
    for (size_t i = 0; i < left->count; i++) {
        same &= left->parameters[i].type == right->parameters[i].type &&
                left->parameters[i].rank == right->parameters[i].rank;
    }
    return same;
}

/* One refusal makes others of the values round it, which would only mislead. */
Typed typed_refuse_mixture(Importer *importer) {
    const Translation *translation = importer->translation;
    if (translation->refusals.count > 0 &&
        VECTOR_LAST(&translation->refusals).position.line == importer->position.line) {
        return typed_scalar(term_integer(importer->arena, 1), TYPE_INT64);
    }
    return typed_refuse(importer, "this mixture of types");
}

Typed typed_refuse(Importer *importer, const char *what) {
    return typed_scalar(import_refuse(importer, "%s cannot be translated to %s", what,
                                      importer->translation->backend->title),
                        TYPE_INT64);
}

static Declared *find_declared(const Importer *importer, const Symbol *symbol) {
    Declared *declared = importer->site.signature->variables;
    while (declared != NULL && declared->symbol != symbol) {
        declared = declared->next;
    }
    return declared;
}

static Declared *declare(Importer *importer, const Symbol *symbol, Form form) {
    Signature *signature = importer->site.signature;
    Declared *declared = ARENA_NEW(importer->arena, Declared);
    *declared = (Declared){.symbol = symbol, .form = form, .next = signature->variables};
    return signature->variables = declared;
}

static Form stated_form(const IrNode *node) {
    return (Form){.type = node->type == TYPE_ANY && node->rank == 0 ? TYPE_MIXED : node->type,
                  .rank = node->rank};
}

void typed_begin(Importer *importer) {
    const Signature *signature = importer->site.signature;
    const Routine *routine = importer->routine;
    for (size_t i = 0; i < routine->parameter_count; i++) {
        if (signature->parameters[i].type != TYPE_VOID) {
            declare(importer, routine->parameters[i], signature->parameters[i]);
        }
    }
}

static Typed load(Importer *importer, const IrNode *place) {
    Symbol *symbol = import_place(importer, place);
    Declared *declared = find_declared(importer, symbol);
    const Form form = declared != NULL ? declared->form : stated_form(place);
    if (declared != NULL) {
        declared->was_read = true;
    }
    if (form.type == TYPE_OBJECT || form.type == TYPE_ANY) {
        return typed_refuse(importer, "a value of this type");
    }
    return (Typed){form.rank > 0 ? term_node(importer->arena, symbol, NULL, 0)
                                 : term_variable(importer->arena, symbol),
                   form};
}

/* The shortest decimal that reads back as this double, times a power of ten. */
static Typed real_constant(Importer *importer, double real, int64_t power) {
    Text literal = {0};
    for (int digits = 1; digits <= 17; digits++) {
        literal = arena_format(importer->arena, "%.*E", digits - 1, fabs(real));
        if (strtod(literal.bytes, NULL) == fabs(real)) {
            break;
        }
    }
    const char *mark = strchr(literal.bytes, 'E');
    literal = arena_format(importer->arena, "%.*sE%lld", (int)(mark - literal.bytes), literal.bytes,
                           strtoll(mark + 1, NULL, 10) + power);
    Text text;
    if (!number_spell(importer->arena, literal, &text)) {
        return typed_refuse(importer, "a REAL outside 1#-43 to 1#47");
    }
    Term *constant = term_constant(importer->arena, text);
    return typed_scalar(real < 0 ? import_apply(importer, P_NEGATE, &constant, 1) : constant,
                        TYPE_REAL);
}

/* 1.5#-3 is an operation on two constants, which people mean as one. */
static bool is_scaled_constant(const IrNode *node) {
    return ir_is_operation(node, OP_NUMBER_SCALE) &&
           (node->children[0]->kind == IR_INTEGER || node->children[0]->kind == IR_REAL) &&
           node->children[1]->kind == IR_INTEGER &&
           node->children[1]->number == (int32_t)node->children[1]->number;
}

static void copy_array(Importer *importer, Symbol *symbol, Typed value) {
    import_emit(importer, APPLY(importer->arena, P_MERGE,
                                term_node(importer->arena, symbol, NULL, 0), value.term));
}

/* Stores a value in a variable of this form. */
static void put(Importer *importer, Symbol *symbol, Form form, Typed value) {
    if (value.form.type == TYPE_VOID) {
        return;
    }
    if ((form.rank > 0) != (value.form.rank > 0)) {
        typed_refuse(importer, "a value that is sometimes an array and sometimes not");
    } else if (form.rank > 0) {
        copy_array(importer, symbol, typed_array_convert(importer, value, form.type));
    } else {
        import_emit(importer, term_assign(importer->arena, symbol,
                                          scalar_convert(importer, value, form.type)));
    }
}

static Form common_form(Form left, Form right) {
    if (left.type == TYPE_VOID || right.type == TYPE_VOID) {
        return left.type == TYPE_VOID ? right : left;
    }
    return (Form){.type = scalar_common_type(left.type, right.type),
                  .rank = left.rank == right.rank ? left.rank : SOME_RANK};
}

Typed typed_choose(Importer *importer, Term *condition, Arm *arm, const void *context) {
    Arena *arena = importer->arena;
    Block *outer = importer->block;
    Block blocks[2];
    Typed values[2];
    for (int i = 0; i < 2; i++) {
        blocks[i] = (Block){term_leaf(arena, TERM_SEQUENCE), NULL};
        importer->block = &blocks[i];
        values[i] = arm(importer, i, context);
    }
    const Form form = common_form(values[0].form, values[1].form);
    Symbol *result = translation_temporary(importer->translation, importer->routine, "t");
    for (int i = 0; i < 2; i++) {
        importer->block = &blocks[i];
        put(importer, result, form, values[i]);
    }
    importer->block = outer;
    import_emit(importer, term_if(arena, condition, blocks[0].statements, blocks[1].statements));
    if (form.type == TYPE_VOID) {
        return (Typed){term_leaf(arena, TERM_OMITTED), form};
    }
    return (Typed){form.rank > 0 ? term_node(arena, result, NULL, 0) : term_variable(arena, result),
                   form};
}

static Typed arm_of_if(Importer *importer, int which, const void *node) {
    return typed_value(importer, ((const IrNode *)node)->children[1 + which]);
}

/* Whether an operand that is a variable's own array may be changed by a later one. */
static bool is_overtaken(const IrNode *operand, const IrNode *later) {
    while (operand->kind == IR_BLOCK && operand->count > 0) {
        operand = operand->children[operand->count - 1];
    }
    return ir_is_place(operand) && later->kind != IR_REFERENCE && typed_changes(later, operand);
}

Typed *typed_operands(Importer *importer, IrNode *const *nodes, size_t count, bool first_is_place) {
    Typed *values = ARENA_ARRAY(importer->arena, Typed, count + 3);
    Term **terms = ARENA_ARRAY(importer->arena, Term *, count + 1);
    size_t *ends = ARENA_ARRAY(importer->arena, size_t, count + 1);
    for (size_t i = 0; i < count; i++) {
        values[i] = typed_value(importer, nodes[i]);
        for (size_t later = i + 1; later < count && values[i].form.rank > 0; later++) {
            if (!(i == 0 && first_is_place) && is_overtaken(nodes[i], nodes[later])) {
                values[i] = typed_array_copy(importer, values[i]);
                break;
            }
        }
        terms[i] = values[i].term;
        ends[i] = importer->block->statements->count;
    }
    import_settle(importer, terms, ends, count);
    for (size_t i = 0; i < count; i++) {
        values[i].term = terms[i];
    }
    return values;
}

/* An array comes back in a global. */
static Typed returned_array(Importer *importer, Form form) {
    Symbol *returned = link_support_symbol(importer->translation, "%returned");
    return typed_array_copy(importer, (Typed){term_node(importer->arena, returned, NULL, 0), form});
}

Typed typed_call(Importer *importer, Site site, const Typed *arguments, size_t count) {
    Arena *arena = importer->arena;
    if (site.signature == NULL) {
        site.signature = ARENA_NEW(arena, Signature);
        *site.signature =
            (Signature){.parameters = ARENA_ARRAY(arena, Form, count + 1), .count = count};
    }
    Term *call = term_leaf(arena, TERM_CALL);
    for (size_t i = 0; i < count; i++) {
        site.signature->parameters[i] =
            (Form){.type = arguments[i].form.type, .rank = arguments[i].form.rank};
        term_append(arena, call, arguments[i].term);
    }
    site.has_arguments = count > 0;
    site.caught = typed_is_careful(importer);
    call->routine = link_routine(importer->translation, &site);
    link_complete(importer->translation, call->routine);
    Typed result = {call, link_site(importer->translation, call->routine)->signature->result};
    if (!site.returns_value) {
        import_emit(importer, call);
        result = (Typed){term_leaf(arena, TERM_OMITTED), {0}};
    } else {
        result.term = import_hold(importer, call);
    }
    typed_check(importer);
    return result.form.rank > 0 ? returned_array(importer, result.form) : result;
}

/* Before a function has given its result any array. Each later assignment must bear it out. */
static int likely_rank(const Signature *signature) {
    for (size_t i = 0; i < signature->count; i++) {
        if (signature->parameters[i].rank > 0) {
            return signature->parameters[i].rank;
        }
    }
    return 1;
}

/* A call of the function that is being imported gives what its result variable holds so far. */
static Form recursive_result(Importer *importer, const Site *site, const IrNode *call) {
    if (call->type != TYPE_ANY && call->rank == 0) {
        return stated_form(call);
    }
    const IrNode *body = site->function->children[1];
    const IrNode *last = body->children[body->count - 1];
    Declared *declared = site->function == importer->site.function && last->kind == IR_RETURN &&
                                 ir_is_place(last->children[0])
                             ? find_declared(importer, import_place(importer, last->children[0]))
                             : NULL;
    if (declared == NULL || (declared->provisional && declared->was_read)) {
        return typed_refuse(importer, "this recursion for an array").form;
    }
    if (declared->provisional) {
        declared->provisional = false;
        declared->form.rank = likely_rank(importer->site.signature);
    }
    return (Form){.type = declared->form.type, .rank = declared->form.rank};
}

static Typed call(Importer *importer, const IrNode *node) {
    Site site;
    if (!import_target(importer, node->children[0], &site)) {
        return typed_scalar(term_integer(importer->arena, 1), TYPE_INT64);
    }
    site.returns_value = node->number == IR_CALL_FUNCTION;
    site.signature = site.entry != NULL ? importer->site.signature : NULL;
    const IrNode *list = node->children[1];
    const Typed result = typed_call(
        importer, site, typed_values(importer, list->children, list->count), list->count);
    if (!site.returns_value || result.form.type != TYPE_VOID) {
        return result;
    }
    const Form form = recursive_result(importer, &site, node);
    return form.rank > 0 ? returned_array(importer, form) : (Typed){result.term, form};
}

/* EXALT counts characters, where the other dialects count bytes. */
static bool counts_characters(Operation operation) {
    static const bool counting[OPERATION_COUNT] = {
        [OP_CONVERT_CHARACTER] = true,    [OP_STRING_LENGTH] = true,
        [OP_STRING_SPLIT] = true,         [OP_STRING_CHARACTER] = true,
        [OP_STRING_CODE] = true,          [OP_STRING_BETWEEN] = true,
        [OP_STRING_MIDDLE] = true,        [OP_STRING_PUT_BETWEEN] = true,
        [OP_STRING_PUT_MIDDLE] = true,    [OP_STRING_SPLICE_BETWEEN] = true,
        [OP_STRING_SPLICE_MIDDLE] = true, [OP_STRING_LOCATE] = true,
        [OP_STRING_TRANSLATE] = true,     [OP_STRING_TABLE] = true,
        [OP_STRING_SCAN] = true,          [OP_PRINT_TAB] = true};
    return counting[operation];
}

static bool has_wide_text(const IrNode *node) {
    bool found = ir_is_operation(node, OP_STRING_CHARACTER) &&
                 node->children[0]->kind == IR_INTEGER && node->children[0]->number > INT8_MAX;
    for (size_t i = 0; node->kind == IR_STRING && i < node->text.length; i++) {
        found |= (unsigned char)node->text.bytes[i] > INT8_MAX;
    }
    for (size_t i = 0; i < node->count && !found; i++) {
        found = has_wide_text(node->children[i]);
    }
    return found;
}

/* A series is imported again whenever one of its temporaries turns out to need another form. */
static Typed block_value(Importer *importer, const IrNode *node) {
    const size_t statements = importer->block->statements->count;
    const size_t refusals = importer->translation->refusals.count;
    for (;;) {
        const int widenings = importer->site.signature->widenings;
        for (size_t i = 0; i + 1 < node->count; i++) {
            import_statement(importer, node->children[i]);
        }
        const Typed value = typed_value(importer, node->children[node->count - 1]);
        if (widenings == importer->site.signature->widenings) {
            return value;
        }
        importer->block->statements->count = statements;
        importer->translation->refusals.count = refusals;
    }
}

static Typed expression(Importer *importer, const IrNode *node) {
    switch (node->kind) {
    case IR_REAL:
        return real_constant(importer, node->real, 0);
    case IR_VARIABLE:
    case IR_TEMPORARY:
        return load(importer, node);
    case IR_REFERENCE: {
        const Typed value = load(importer, node->children[0]);
        return (Typed){
            term_node(importer->arena, import_place(importer, node->children[0]), NULL, 0),
            value.form};
    }
    case IR_IF:
        return typed_choose(importer, import_value(importer, node->children[0]), arm_of_if, node);
    case IR_CALL:
        return call(importer, node);
    default:
        break;
    }
    if (is_scaled_constant(node)) {
        const IrNode *left = node->children[0];
        return real_constant(importer, left->kind == IR_REAL ? left->real : (double)left->number,
                             node->children[1]->number);
    }
    if (node->kind == IR_BLOCK && node->count > 0) {
        return block_value(importer, node);
    }
    if (node->kind == IR_OPERATION && typed_knows(node->operation)) {
        const bool miscounts =
            counts_characters(node->operation) && has_wide_text(importer->site.module.tree);
        return miscounts
                   ? typed_refuse(importer,
                                  "counting characters, in a program with some outside ASCII,")
                   : find_rule(node->operation)(importer, node);
    }
    Term *term = import_value(importer, node);
    const IrType type = node->kind == IR_STRING                                  ? TYPE_TEXT
                        : node->kind == IR_INTEGER || node->kind == IR_OPERATION ? TYPE_INT64
                                                                                 : TYPE_LOGICAL;
    return typed_scalar(term, term->kind == TERM_OMITTED ? TYPE_VOID : type);
}

Typed typed_value(Importer *importer, const IrNode *node) {
    const Position outer = importer->position;
    importer->position = node->position.line != 0 ? node->position : outer;
    const Typed value = expression(importer, node);
    importer->position = outer;
    return value;
}

Term *typed_term(Importer *importer, const IrNode *node) {
    const Typed value = typed_value(importer, node);
    return value.form.rank > 0 ? NULL : value.term;
}

/* An array that was just made for the purpose can be made in the variable itself. */
static bool make_in_place(Importer *importer, size_t start, Symbol *symbol, Typed value) {
    Term *statements = importer->block->statements;
    const Symbol *made = value.term->symbol;
    if (!made->temporary || find_declared(importer, made) != NULL || typed_is_careful(importer)) {
        return false;
    }
    for (size_t i = start; i < statements->count; i++) {
        const Term *statement = statements->children[i];
        if (term_count_symbol(statement, TERM_NODE, symbol) +
                    term_count_symbol(statement, TERM_VARIABLE, symbol) >
                0 ||
            (!symbol->temporary && importer->routine->index != 0)) {
            return false;
        }
    }
    for (size_t i = start; i < statements->count; i++) {
        term_rename(statements->children[i], made, symbol);
    }
    return true;
}

static bool is_empty_value(const Term *term) {
    return term_is_text(term, "0") || term_is_text(term, "");
}

bool typed_changes(const IrNode *node, const IrNode *place) {
    const bool stores = node->kind == IR_ASSIGN || node->kind == IR_REFERENCE ||
                        (node->kind == IR_OPERATION && node->count > 0 &&
                         operation_operand(node->operation, 0) == 'w');
    bool found = stores && node->children[0]->kind == place->kind &&
                 (place->kind == IR_VARIABLE ? text_equal(node->children[0]->text, place->text)
                                             : node->children[0]->number == place->number);
    for (size_t i = 0; i < node->count && !found; i++) {
        found = typed_changes(node->children[i], place);
    }
    return found;
}

static bool is_widened(const Declared *declared) {
    return declared != NULL && declared->widened.type != TYPE_VOID;
}

/* A series' temporaries have no stated type, and may hold an INTEGER first and a REAL later. */
static Form open_form(const Importer *importer, const IrNode *place, const Declared *earlier,
                      Form first) {
    const bool is_number =
        first.type == TYPE_INT64 || first.type == TYPE_REAL || first.type == TYPE_MIXED;
    if (is_widened(earlier)) {
        return earlier->widened;
    }
    const bool may_widen = place->kind == IR_TEMPORARY && first.rank == 0 && is_number &&
                           typed_changes(importer->site.function, place);
    return may_widen ? (Form){.type = TYPE_MIXED} : (Form){.type = first.type, .rank = first.rank};
}

static Typed initial_value(Importer *importer, const IrNode *assignment) {
    const IrNode *value = assignment->children[1];
    if (assignment->kind != IR_LET || !ir_is_operation(value, OP_MUTABLE_MAKE) ||
        value->count != 0 || assignment->children[0]->rank != 0) {
        return typed_value(importer, value);
    }
    const Typed terms = typed_array_new(importer, TYPE_MIXED, 1);
    typed_array_set_shape(importer, terms, term_integer(importer->arena, 0));
    return terms;
}

/* A first assignment fixes the form. Only a function's result, which starts as an empty scalar,
 * may then become an array, if nothing has read it. */
static Declared *declare_by(Importer *importer, const IrNode *assignment, Typed value) {
    const IrNode *place = assignment->children[0];
    Symbol *symbol = import_place(importer, place);
    Declared *earlier = find_declared(importer, symbol);
    if (earlier != NULL && assignment->kind != IR_LET &&
        !(earlier->provisional && !earlier->was_read && value.form.rank > 0)) {
        earlier->provisional = false;
        return earlier;
    }
    const bool is_open =
        place->type == TYPE_ANY && (value.form.type != TYPE_VOID || is_widened(earlier));
    Declared *declared =
        declare(importer, symbol,
                is_open ? open_form(importer, place, earlier, value.form) : stated_form(place));
    declared->provisional = is_open && earlier == NULL && assignment->kind == IR_ASSIGN;
    declared->widened = earlier != NULL ? earlier->widened : (Form){0};
    const bool keeps_shape =
        place->kind == IR_VARIABLE ? !is_open : !typed_changes(importer->site.function, place);
    if (keeps_shape && value.form.rank == declared->form.rank) {
        memcpy(declared->form.extents, value.form.extents, sizeof value.form.extents);
    }
    return declared;
}

/* NULL if the variable can take the value. */
static const char *misfit(const IrNode *place, Form form, Form value) {
    if (form.type == TYPE_OBJECT || form.type == TYPE_ANY) {
        return place->type == TYPE_ANY ? "MUTABLE values" : "a variable of this type";
    }
    if (place->type != TYPE_ANY || value.type == TYPE_VOID) {
        return NULL;
    }
    if (value.rank != form.rank && (form.rank != SOME_RANK || value.rank == 0)) {
        return "a variable whose rank changes";
    }
    const bool is_wide = form.type == TYPE_MIXED || form.type == TYPE_COMPLEX;
    return value.type == form.type || is_wide ? NULL : "MUTABLE values";
}

/* A series starts its temporaries as numbers, before their real form is known. One that is read
 * before it is first given an array would have to hold both. */
static bool widen(Importer *importer, Declared *declared, Form value) {
    const bool fits = value.rank == 0 && (value.type == TYPE_INT64 || value.type == TYPE_REAL ||
                                          value.type == TYPE_MIXED);
    if (!declared->symbol->temporary || declared->form.type != TYPE_MIXED || is_widened(declared) ||
        fits || value.type == TYPE_VOID || (value.rank > 0 && declared->was_read)) {
        return false;
    }
    declared->widened = (Form){.type = value.type, .rank = value.rank};
    importer->site.signature->widenings++;
    return true;
}

void typed_assign(Importer *importer, const IrNode *node) {
    const IrNode *place = node->children[0];
    const size_t start = importer->block->statements->count;
    Typed value = initial_value(importer, node);
    Symbol *symbol = import_place(importer, place);
    const bool is_first = find_declared(importer, symbol) == NULL;
    Declared *declared = declare_by(importer, node, value);
    if (widen(importer, declared, value.form)) {
        return;
    }
    if (node->kind == IR_LET && is_widened(declared) && term_is_text(value.term, "0")) {
        value = typed_scalar(scalar_empty(importer, declared->form.type),
                             declared->form.rank > 0 ? TYPE_VOID : declared->form.type);
    }
    const char *problem = misfit(place, declared->form, value.form);
    if (problem != NULL) {
        typed_refuse(importer, problem);
        declared->form = (Form){.type = TYPE_INT64};
    } else if (value.form.rank == 0 || value.form.type != declared->form.type ||
               !make_in_place(importer, start, symbol, value)) {
        put(importer, symbol, declared->form, value);
        if (is_first && node->kind == IR_ASSIGN && is_empty_value(value.term)) {
            term_last(importer->block->statements)->implicit = true;
        }
    }
}

void typed_return(Importer *importer, const IrNode *node) {
    Arena *arena = importer->arena;
    Signature *signature = importer->site.signature;
    Typed value = typed_value(importer, node->children[0]);
    if (signature->result.type != TYPE_VOID &&
        (signature->result.rank > 0) != (value.form.rank > 0)) {
        typed_refuse(importer, "a function that sometimes gives an array");
    }
    signature->result = (Form){.type = value.form.type, .rank = value.form.rank};
    if (value.form.rank > 0) {
        copy_array(importer, link_support_symbol(importer->translation, "%returned"), value);
        value.term = term_integer(arena, 0);
    }
    import_emit(importer,
                term_new(arena, TERM_RETURN, &value.term, importer->routine->returns_value));
}
