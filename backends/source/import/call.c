/* Routines, and the ways into them: calls, transfers, jumps and evaluated text. */
#include "backends/source/import/typed.h"

enum {
    /* Text that evaluates text, perhaps itself. */
    DEEPEST_EVALUATION = 16
};

int import_label(Importer *importer, Text name) {
    int *label = table_get(&importer->labels, name);
    if (label == NULL) {
        label = ARENA_NEW(importer->arena, int);
        *label = translation_label(importer->translation);
        table_put(&importer->labels, name, label);
    }
    return *label;
}

int import_entry_label(Importer *importer, const IrNode *entry) {
    return import_label(importer, entry->text.length > 0
                                      ? entry->text
                                      : arena_format(importer->arena, "+%u", entry->position.line));
}

static void jump_to(Importer *importer, const IrNode *place, int label) {
    VECTOR_PUSH(&importer->wanted_entries, place);
    import_emit(importer, term_marked(importer->arena, TERM_JUMP, label));
}

static const IrNode *find_place(const IrNode *node, Text name, uint32_t line) {
    const bool marks = node->kind == IR_ENTRY || (node->kind == IR_LABEL && line == 0);
    if (marks && (line == 0 ? text_equal(node->text, name) : node->position.line == line)) {
        return node;
    }
    const IrNode *found = NULL;
    for (size_t i = 0; i < node->count && found == NULL && node->kind != IR_OPERATION; i++) {
        found = find_place(node->children[i], name, line);
    }
    return found;
}

void import_jump(Importer *importer, Text name) {
    jump_to(importer, find_place(importer->site.function, name, 0), import_label(importer, name));
}

static bool may_disturb(const Routine *routine, const Term *term, const Symbol *symbol) {
    bool disturbs =
        (term->kind == TERM_CALL && !term->routine->support) || term->kind == TERM_LABEL;
    if (term->symbol != NULL && term->kind != TERM_VARIABLE) {
        disturbs |= term->symbol == symbol;
        /* A parameter may be another name for it. */
        for (size_t i = 0; i < routine->parameter_count; i++) {
            disturbs |= term->symbol == routine->parameters[i] ||
                        (symbol == routine->parameters[i] && !term->symbol->temporary);
        }
    }
    for (size_t i = 0; i < term->count && !disturbs; i++) {
        disturbs = may_disturb(routine, term->children[i], symbol);
    }
    return disturbs;
}

/* The constant that a variable was last given, if nothing since then could have changed it. */
static const Term *known_value(const Importer *importer, const Symbol *symbol) {
    for (const Block *block = importer->block; block != NULL; block = block->before) {
        for (size_t i = block->statements->count; i-- > 0;) {
            const Term *statement = block->statements->children[i];
            if (statement->kind == TERM_ASSIGN && statement->symbol == symbol) {
                const Term *value = statement->children[0];
                const bool copy = symbol->temporary && value->kind == TERM_VARIABLE;
                symbol = copy ? value->symbol : symbol;
                if (!copy) {
                    return value->kind == TERM_CONSTANT ? value : NULL;
                }
            } else if (!symbol->temporary && may_disturb(importer->routine, statement, symbol)) {
                return NULL;
            }
        }
    }
    return NULL;
}

static const IrNode *first_constant_of(const IrNode *node, Text name) {
    if (node->kind == IR_ASSIGN && node->children[0]->kind == IR_VARIABLE &&
        text_equal(node->children[0]->text, name) && node->children[1]->kind == IR_STRING) {
        return node->children[1];
    }
    const IrNode *found = NULL;
    for (size_t i = 0; i < node->count && found == NULL; i++) {
        found = first_constant_of(node->children[i], name);
    }
    return found;
}

/* The constant that the module gives a variable somewhere, in the hope that it gives no other. */
static const Term *guessed_value(Importer *importer, Term *variable) {
    const IrNode *value = first_constant_of(importer->site.module.tree, variable->symbol->name);
    if (value == NULL || variable->symbol->temporary || variable->implicit) {
        return NULL;
    }
    import_hold(importer, variable); /* it must still be defined */
    import_guess(importer, variable->symbol, value->text,
                 "code or a name that is built at run time cannot be translated");
    return term_constant(importer->arena, value->text);
}

/* The text that an expression is sure to give, or NULL. */
static const Term *known_text(Importer *importer, Term *term) {
    if (term->kind == TERM_VARIABLE) {
        const Term *value = known_value(importer, term->symbol);
        return value != NULL ? value : guessed_value(importer, term);
    }
    if (term_is(term, P_JOIN)) {
        const Term *left = known_text(importer, term->children[0]);
        const Term *right = known_text(importer, term->children[1]);
        if (left != NULL && right != NULL) {
            Term *parts[] = {import_again(importer, left), import_again(importer, right)};
            return import_apply(importer, P_JOIN, parts, 2);
        }
    }
    return term->kind == TERM_CONSTANT ? term : NULL;
}

static bool known_part(Importer *importer, const IrNode *part, const Term **value) {
    Term *term = import_value(importer, part);
    term = term_is(term, P_WHOLE) ? term->children[0] : term;
    *value = term->kind == TERM_OMITTED ? NULL : known_text(importer, term);
    return *value != NULL || term->kind == TERM_OMITTED;
}

bool import_target(Importer *importer, const IrNode *target, Site *site) {
    const Term *parts[3];
    int64_t offset = 0;
    if (!known_part(importer, target->children[0], &parts[0]) ||
        !known_part(importer, target->children[1], &parts[1]) ||
        !known_part(importer, target->children[2], &parts[2]) ||
        (parts[1] != NULL && !term_to_integer(parts[1], &offset))) {
        import_refuse(importer,
                      "a label or routine that is chosen at run time cannot be translated");
        return false;
    }
    *site = (Site){.module = parts[2] == NULL ? importer->site.module
                                              : link_module(importer, parts[2]->text)};
    if (site->module.tree == NULL) {
        import_refuse(importer, "the routine %.*s was not found", TEXT_ARGUMENTS(parts[2]->text));
        return false;
    }
    site->function = site->module.tree->children[0];
    const Text name = parts[0] == NULL ? TEXT("") : parts[0]->text;
    if (name.length > 0 && !link_find(site, name)) {
        import_refuse(importer, "the label %.*s was not found", TEXT_ARGUMENTS(name));
        return false;
    }
    if (name.length == 0 || offset != 0) {
        const int64_t line =
            name.length > 0 ? site->entry->position.line + offset : offset + (parts[1] == NULL);
        site->entry =
            line > 0 && line < INT32_MAX ? find_place(site->function, name, (uint32_t)line) : NULL;
        if (site->entry == NULL) {
            import_refuse(importer, "there is no such line");
            return false;
        }
    }
    return true;
}

static Term *import_reference(Importer *importer, const IrNode *reference) {
    const IrNode *place = reference->children[0];
    if (place->kind == IR_VARIABLE) {
        Symbol *symbol = import_place(importer, place);
        symbol->tree |= importer->site.support;
        return term_node(importer->arena, symbol, NULL, 0);
    }
    const Term *name = known_text(importer, import_value(importer, place));
    return name == NULL
               ? import_refuse(importer, "a name that is built at run time cannot be translated")
               : term_node(importer->arena, link_variable(importer, name->text), NULL, 0);
}

/* At least `wanted` of them. */
static Term **import_arguments(Importer *importer, const IrNode *list, size_t wanted) {
    Term **arguments = ARENA_ARRAY(importer->arena, Term *, list->count + wanted + 1);
    size_t *ends = ARENA_ARRAY(importer->arena, size_t, list->count + 1);
    for (size_t i = 0; i < list->count; i++) {
        const IrNode *argument = list->children[i];
        arguments[i] = argument->kind == IR_REFERENCE ? import_reference(importer, argument)
                                                      : import_value(importer, argument);
        ends[i] = importer->block->statements->count;
    }
    import_settle(importer, arguments, ends, list->count);
    for (size_t i = list->count; i < wanted; i++) {
        arguments[i] = term_leaf(importer->arena, TERM_OMITTED);
    }
    return arguments;
}

static Term *finish_call(Importer *importer, Term *call, bool has_value) {
    if (!has_value) {
        import_emit(importer, call);
        return NULL;
    }
    return importer->site.support ? call : import_hold(importer, call);
}

Term *import_call(Importer *importer, const IrNode *node) {
    const IrNode *list = node->children[1];
    const bool has_value = node->number == IR_CALL_FUNCTION;
    const IrNode *label = node->children[0]->children[0];
    if (importer->site.support) {
        Term **arguments = import_arguments(importer, list, 0);
        const char *name = arena_copy(importer->arena, label->text).bytes;
        return finish_call(importer, link_call(importer->translation, name, arguments, list->count),
                           has_value);
    }
    Site site;
    if (!import_target(importer, node->children[0], &site)) {
        return term_integer(importer->arena, 1);
    }
    const IrNode *parameters = link_parameters(&site);
    site.returns_value = has_value;
    site.keeps_flag = has_value || node->number == IR_CALL_BLOCK;
    site.has_arguments = !ir_is_none(list) && parameters->count > 0;
    const size_t count = site.has_arguments ? parameters->count : 0;
    Term **arguments = import_arguments(importer, list, count);
    if (list->count > count || (!ir_is_none(list) && ir_is_none(parameters)) ||
        (site.entry != NULL && site.entry->number != 0 && node->number != IR_CALL_BLOCK)) {
        import_fail(importer, NULL, "a call does not fit its label");
        return term_integer(importer->arena, 0);
    }
    Routine *routine = link_routine(importer->translation, &site);
    return finish_call(importer, term_call(importer->arena, routine, arguments, count), has_value);
}

/* Into another file or out of a block, it is a call and a return: the bindings stay in force just
 * the same. */
void import_transfer(Importer *importer, const IrNode *node) {
    Site site;
    if (!import_target(importer, node->children[0], &site)) {
        return;
    }
    const Returning *returning = &importer->returning;
    if (site.entry->number != 0) {
        import_refuse(importer, "a jump into a block cannot be translated");
        return;
    }
    if (site.function == importer->site.function && importer->evaluation == NULL &&
        returning->label == 0) {
        jump_to(importer, site.entry, import_entry_label(importer, site.entry));
        return;
    }
    site.returns_value = returning->label == 0 && importer->site.returns_value;
    Term *call = term_call(importer->arena, link_routine(importer->translation, &site), NULL, 0);
    Term *value = finish_call(importer, call, site.returns_value);
    import_emit(importer, returning->label != 0
                              ? term_marked(importer->arena, TERM_LEAVE, returning->label)
                              : term_new(importer->arena, TERM_RETURN, &value, value != NULL));
}

static const IrNode *compile_known(Importer *importer, const IrNode *node) {
    const Compilers *compilers = &importer->translation->compilers;
    const Term *text = known_text(importer, import_value(importer, node->children[0]));
    if (text == NULL || importer->evaluation_depth >= DEEPEST_EVALUATION) {
        import_refuse(importer, "code that is built at run time cannot be translated");
        return NULL;
    }
    const Module module = compilers->compile(compilers->context, node->text, text->text);
    if (module.tree == NULL) {
        import_refuse(importer, "this text is not valid here");
        return NULL;
    }
    return module.tree->children[0]->children[1];
}

/* The value of a body that does nothing but return it. */
static const IrNode *sole_value(const IrNode *body) {
    while (body->kind == IR_BLOCK && body->count == 1) {
        body = body->children[0];
    }
    return body->kind == IR_RETURN && !ir_is_none(body->children[0]) ? body->children[0] : NULL;
}

const IrNode *import_evaluated_expression(Importer *importer, const IrNode *node) {
    const IrNode *body = compile_known(importer, node);
    const IrNode *value = body == NULL ? NULL : sole_value(body);
    if (body != NULL && (value == NULL || value->kind == IR_EVALUATE)) {
        import_refuse(importer, "code that is built at run time cannot be translated");
        return NULL;
    }
    return value;
}

static Term *import_fragment(Importer *importer, const IrNode *node, const IrNode *body) {
    if (sole_value(body) != NULL) {
        return import_value(importer, sole_value(body));
    }
    const bool own_frame = node->number != IR_CALL_INLINE;
    const Returning outer = importer->returning;
    if (!own_frame) {
        import_statement(importer, body);
        return NULL;
    }
    const int label = translation_label(importer->translation);
    importer->returning = (Returning){label, NULL, &outer};
    Term *frame = term_scope(importer->arena, label, import_body(importer, body, false));
    importer->returning = outer;
    frame->frame = true;
    import_emit(importer, frame);
    return NULL;
}

Term *import_evaluate(Importer *importer, const IrNode *node) {
    const IrNode *body = compile_known(importer, node);
    if (body == NULL) {
        return term_integer(importer->arena, 1);
    }
    const Importer outer = *importer;
    Temporaries temporaries = {0};
    importer->temporaries = &temporaries;
    importer->evaluation = outer.evaluation != NULL ? outer.evaluation : node;
    importer->evaluation_depth++;
    importer->labels = (Table){0};
    Term *value = import_fragment(importer, node, body);
    table_free(&importer->labels);
    VECTOR_FREE(&temporaries.terms);
    importer->labels = outer.labels;
    importer->temporaries = outer.temporaries;
    importer->evaluation = outer.evaluation;
    importer->evaluation_depth--;
    return value;
}
