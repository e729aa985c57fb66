/* A routine is the part of an IR function that control can reach from one entry. The function is
 * cut at each place that can be jumped to; the parts that are reached keep their order. */
#include "backends/source/import/typed.h"

typedef struct Part {
    size_t start; /* among the function's statements */
    size_t end;
    Term *statements; /* NULL until it is reached */
} Part;

typedef struct Outline {
    VECTOR(const IrNode *) statements;
    VECTOR(Part) parts;
} Outline;

bool import_is_target(const Importer *importer, const IrNode *entry) {
    return entry->text.length > 0 || entry == importer->site.entry || importer->jumps_by_offset ||
           entry->position.line == 1;
}

static bool has_offset_transfer(const IrNode *node) {
    bool found = node->kind == IR_EVALUATE && node->number == IR_CALL_INLINE &&
                 node->type == TYPE_VOID && ir_is_constant(node->children[0]);
    found |= node->kind == IR_TRANSFER && !ir_is_none(node->children[0]->children[1]);
    for (size_t i = 0; i < node->count && !found; i++) {
        found = has_offset_transfer(node->children[i]);
    }
    return found;
}

/* The comments between a return and the next entry belong to that entry. */
static size_t start_of_heading(const Outline *outline) {
    for (size_t i = outline->statements.count; i > VECTOR_LAST(&outline->parts).start; i--) {
        const IrNode *node = outline->statements.items[i - 1];
        if (node->kind == IR_RETURN) {
            return i;
        }
        if (node->kind != IR_COMMENT && (node->kind != IR_ENTRY || node->text.length > 0)) {
            break;
        }
    }
    return outline->statements.count;
}

static bool starts_part(const Outline *outline, const Part *part, const IrNode *entry) {
    size_t index = part->start;
    while (index < part->end && outline->statements.items[index] != entry) {
        index++;
    }
    return index < part->end;
}

static void add_statements(const Importer *importer, Outline *outline, const IrNode *node) {
    if (node->kind == IR_BLOCK) {
        for (size_t i = 0; i < node->count; i++) {
            add_statements(importer, outline, node->children[i]);
        }
        return;
    }
    const size_t index = outline->statements.count;
    if (node->kind == IR_LABEL || (node->kind == IR_ENTRY && import_is_target(importer, node))) {
        const size_t start = !importer->jumps_by_offset && (importer->site.entry == NULL ||
                                                            importer->site.entry->text.length > 0)
                                 ? start_of_heading(outline)
                                 : index;
        VECTOR_LAST(&outline->parts).end = start;
        VECTOR_PUSH(&outline->parts, (Part){start, index, NULL});
    }
    VECTOR_PUSH(&outline->statements, node);
    VECTOR_LAST(&outline->parts).end = index + 1;
}

static bool contains(const IrNode *node, const IrNode *place) {
    bool found = node == place;
    for (size_t i = 0; i < node->count && !found && node->kind != IR_OPERATION; i++) {
        found = contains(node->children[i], place);
    }
    return found;
}

static size_t part_of(const Outline *outline, const IrNode *place) {
    size_t index = 0;
    for (size_t i = 0; i < outline->statements.count; i++) {
        while (outline->parts.items[index].end <= i) {
            index++;
        }
        if (contains(outline->statements.items[i], place)) {
            return index;
        }
    }
    return outline->parts.count;
}

static void import_part(Importer *importer, const Outline *outline, Part *part) {
    Block block = {term_leaf(importer->arena, TERM_SEQUENCE), NULL};
    importer->block = &block;
    part->statements = block.statements;
    bool reachable = true;
    for (size_t i = part->start; i < part->end; i++) {
        const IrNode *node = outline->statements.items[i];
        const size_t before = block.statements->count;
        if (reachable || node->kind == IR_COMMENT) {
            import_statement(importer, node);
        }
        reachable &=
            block.statements->count <= before || term_completes(term_last(block.statements));
    }
    importer->block = NULL;
}

static void reach(Importer *importer, Outline *outline, size_t index) {
    for (; index < outline->parts.count && outline->parts.items[index].statements == NULL;
         index++) {
        import_part(importer, outline, &outline->parts.items[index]);
        if (!term_completes(outline->parts.items[index].statements)) {
            break;
        }
    }
}

static void import_parameters(Importer *importer) {
    Routine *routine = importer->routine;
    const IrNode *parameters = link_parameters(&importer->site);
    routine->parameter_count = importer->site.has_arguments ? parameters->count : 0;
    routine->parameters = ARENA_ARRAY(importer->arena, Symbol *, routine->parameter_count + 1);
    for (size_t i = 0; i < routine->parameter_count; i++) {
        routine->parameters[i] = import_place(importer, parameters->children[i]);
    }
    if (importer->site.signature != NULL) {
        typed_begin(importer);
    }
}

static Term *join_parts(Importer *importer, const Outline *outline, size_t first) {
    Arena *arena = importer->arena;
    Term *body = term_leaf(arena, TERM_SEQUENCE);
    for (size_t i = 0; i < outline->parts.count; i++) {
        if (i < first && body->count == 0 && outline->parts.items[i].statements != NULL) {
            term_append(
                arena, body,
                term_marked(arena, TERM_JUMP, import_entry_label(importer, importer->site.entry)));
        }
        if (outline->parts.items[i].statements != NULL) {
            term_append(arena, body, outline->parts.items[i].statements);
        }
    }
    if (importer->routine->returns_value && term_completes(body)) {
        term_append(arena, body,
                    APPLY(arena, P_FAIL, import_text(importer, "a value must be returned")));
    }
    return body;
}

void import_routine(Importer *importer) {
    const Site *site = &importer->site;
    importer->jumps_by_offset = !site->support && has_offset_transfer(site->function);
    import_parameters(importer);
    Outline outline = {0};
    VECTOR_PUSH(&outline.parts, (Part){0});
    add_statements(importer, &outline, site->function->children[1]);
    const size_t first = site->entry == NULL ? 0 : part_of(&outline, site->entry);
    if (site->entry != NULL && !starts_part(&outline, &outline.parts.items[first], site->entry)) {
        importer->position = site->entry->position;
        import_refuse(importer, "a call into a block or a loop cannot be translated");
    }
    reach(importer, &outline, first);
    for (size_t i = 0; i < importer->wanted_entries.count; i++) {
        reach(importer, &outline, part_of(&outline, importer->wanted_entries.items[i]));
    }
    Term *body = join_parts(importer, &outline, first);
    if (!site->support) {
        body = term_scope(importer->arena, translation_label(importer->translation), body);
        body->frame = true;
        body->keeps_flag = site->keeps_flag;
    }
    importer->routine->body = SEQUENCE(importer->arena, body);
    VECTOR_FREE(&outline.statements);
    VECTOR_FREE(&outline.parts);
}
