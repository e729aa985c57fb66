/* The routines of a translation. Each place that the program calls becomes one, in the order first
 * called, so several files make one program and code that nothing reaches is left out.
 *
 * The support files share one set of labels. In them a name with `%` is a global, whose first value
 * is set at the label `initial`, and any other is a local. */
#include "backends/source/import/typed.h"

#define SUPPORT_FILES(FILE)                                                                        \
    FILE(decimal, true)                                                                            \
    FILE(power, true)                                                                              \
    FILE(text, true)                                                                               \
    FILE(tree, true)                                                                               \
    FILE(name, true)                                                                               \
    FILE(output, true)                                                                             \
    FILE(word, true)                                                                               \
    FILE(record, true)                                                                             \
    FILE(integer, false)                                                                           \
    FILE(real, false)                                                                              \
    FILE(complex, false)                                                                           \
    FILE(string, true)                                                                             \
    FILE(array, true)

#define DECLARE(name, plain) extern const Text support_##name;
SUPPORT_FILES(DECLARE)
#undef DECLARE

typedef struct Link {
    Site site;
    Routine *routine;
    bool imported;
} Link;

typedef struct Linker {
    VECTOR(Link *) links;
    Table modules;
    Table globals;
    Table support_sites;
    Table support_globals;
} Linker;

Primitive link_primitive(Text name) {
    Primitive primitive = 0;
    while (primitive < PRIMITIVE_COUNT && (primitive_info(primitive)->routine == NULL ||
                                           !text_is(name, primitive_info(primitive)->routine))) {
        primitive++;
    }
    return primitive;
}

static Symbol *intern(Translation *translation, Table *table, Routine *owner, Text name) {
    Symbol *symbol = table_get(table, name);
    if (symbol == NULL) {
        symbol = translation_symbol(translation, owner, name);
        table_put(table, name, symbol);
    }
    return symbol;
}

static Symbol *support_global(Translation *translation, Text name) {
    Symbol *symbol = intern(translation, &translation->linker->support_globals, NULL, name);
    symbol->support = symbol->trusted = true;
    return symbol;
}

Symbol *link_support_symbol(Translation *translation, const char *name) {
    return support_global(translation, text_from(name));
}

Symbol *link_variable(Importer *importer, Text name) {
    Translation *translation = importer->translation;
    if (!importer->site.support) {
        return intern(translation, &translation->linker->globals, NULL, name);
    }
    if (name.bytes[0] == '%') {
        return support_global(translation, name);
    }
    Symbol *symbol = intern(translation, &importer->locals, importer->routine, name);
    symbol->trusted = true;
    return symbol;
}

Module link_module(Importer *importer, Text name) {
    Translation *translation = importer->translation;
    Module *module = table_get(&translation->linker->modules, name);
    if (module == NULL) {
        module = ARENA_NEW(translation->arena, Module);
        *module = translation->compilers.load(translation->compilers.context, name);
        table_put(&translation->linker->modules, name, module);
    }
    return *module;
}

static const IrNode *find_entry(const IrNode *node, Text name) {
    const IrNode *found = node->kind == IR_ENTRY && text_equal(node->text, name) ? node : NULL;
    for (size_t i = 0; i < node->count && found == NULL && node->kind != IR_OPERATION; i++) {
        found = find_entry(node->children[i], name);
    }
    return found;
}

bool link_find(Site *site, Text name) {
    const IrNode *module = site->module.tree;
    for (size_t i = 0; i < module->count; i++) {
        site->function = module->children[i];
        site->entry = find_entry(site->function, name);
        if (site->entry != NULL || (i > 0 && site->function->kind == IR_FUNCTION &&
                                    text_equal(site->function->text, name))) {
            return true;
        }
    }
    return false;
}

const IrNode *link_parameters(const Site *site) {
    return (site->entry != NULL ? site->entry : site->function)->children[0];
}

static bool same_site(const Site *left, const Site *right) {
    return left->function == right->function && left->entry == right->entry &&
           left->returns_value == right->returns_value && left->keeps_flag == right->keeps_flag &&
           left->has_arguments == right->has_arguments && left->caught == right->caught &&
           typed_same_signature(left->signature, right->signature);
}

static Text site_name(const Site *site) {
    const Text name = (site->entry != NULL ? site->entry : site->function)->text;
    return name.length > 0 ? name : site->module.tree->text;
}

Routine *link_routine(Translation *translation, const Site *site) {
    Linker *linker = translation->linker;
    for (size_t i = 1; i < linker->links.count; i++) {
        if (same_site(&linker->links.items[i]->site, site)) {
            return linker->links.items[i]->routine;
        }
    }
    Link *link = ARENA_NEW(translation->arena, Link);
    *link = (Link){*site, translation_routine(translation, site_name(site)), false};
    link->routine->returns_value = site->returns_value;
    link->routine->support = site->support;
    VECTOR_PUSH(&linker->links, link);
    return link->routine;
}

const Site *link_site(const Translation *translation, const Routine *routine) {
    return &translation->linker->links.items[routine->index]->site;
}

static Importer open_importer(Translation *translation, const Site *site, Routine *routine) {
    return (Importer){.translation = translation,
                      .arena = translation->arena,
                      .site = *site,
                      .routine = routine,
                      .position = site->function->position};
}

void link_complete(Translation *translation, const Routine *routine) {
    Link *link = translation->linker->links.items[routine->index];
    if (link->imported) {
        return;
    }
    link->imported = true;
    Importer importer = open_importer(translation, &link->site, link->routine);
    Temporaries temporaries = {0};
    importer.temporaries = &temporaries;
    import_routine(&importer);
    if (!structure_jumps(translation, link->routine)) {
        import_refuse(&importer, "a jump into a block or a loop cannot be translated");
    } else if (link->site.support) {
        simplify_control(translation, link->routine);
        propagate_temporaries(translation, link->routine);
        simplify_control(translation, link->routine);
    }
    VECTOR_FREE(&temporaries.terms);
    VECTOR_FREE(&importer.wanted_entries);
    table_free(&importer.locals);
    table_free(&importer.labels);
}

static bool returns_value(const IrNode *node, const IrNode *entry, bool *inside) {
    if (node->kind == IR_ENTRY && node->text.length > 0) {
        *inside = node == entry;
    }
    bool found = *inside && node->kind == IR_RETURN && !ir_is_none(node->children[0]);
    for (size_t i = 0; i < node->count && !found && node->kind != IR_OPERATION; i++) {
        found = returns_value(node->children[i], entry, inside);
    }
    return found;
}

Routine *link_support(Translation *translation, const char *name) {
    Site *site = table_get(&translation->linker->support_sites, text_from(name));
    if (!site->has_arguments) {
        site->has_arguments = true;
        site->returns_value = returns_value(site->function, site->entry, &(bool){false});
    }
    Routine *routine = link_routine(translation, site);
    link_complete(translation, routine);
    return routine;
}

Term *link_call(Translation *translation, const char *name, Term *const *arguments, size_t count) {
    const Primitive primitive = link_primitive(text_from(name));
    return primitive != PRIMITIVE_COUNT
               ? term_apply(translation->arena, primitive, arguments, count)
               : term_call(translation->arena, link_support(translation, name), arguments, count);
}

static void index_support(Translation *translation, const Site *file, const IrNode *node,
                          bool *initial) {
    if (node->kind == IR_ENTRY && node->text.length > 0) {
        *initial = text_is(node->text, "initial");
        Site *site = ARENA_NEW(translation->arena, Site);
        *site = *file;
        site->entry = node;
        /* A file's own name, on its first line, is not a routine. */
        if (node->position.line > 1) {
            table_put(&translation->linker->support_sites, node->text, site);
        }
    } else if (node->kind == IR_ASSIGN && *initial) {
        Importer importer = open_importer(translation, file, NULL);
        importer.block = &(Block){term_leaf(translation->arena, TERM_SEQUENCE), NULL};
        support_global(translation, node->children[0]->text)->initial =
            import_value(&importer, node->children[1]);
    }
    for (size_t i = 0; i < node->count && (node->kind == IR_BLOCK || node->kind == IR_FUNCTION);
         i++) {
        index_support(translation, file, node->children[i], initial);
    }
}

static void open_support(Translation *translation, Text name, Text text, bool plain) {
    const Compilers *compilers = &translation->compilers;
    const Module module = compilers->compile_support(compilers->context, name, text);
    const Site file = {
        .module = module, .function = module.tree->children[0], .support = true, .plain = plain};
    index_support(translation, &file, file.function, &(bool){false});
}

void link_program(Translation *translation, Module program) {
    translation->linker = ARENA_NEW(translation->arena, Linker);
#define OPEN(name, plain) open_support(translation, TEXT(#name), support_##name, plain);
    SUPPORT_FILES(OPEN)
#undef OPEN
    Module *own = ARENA_NEW(translation->arena, Module);
    *own = program;
    table_put(&translation->linker->modules, program.tree->text, own);
    const Site site = {.module = program,
                       .function = program.tree->children[0],
                       .signature = typed_program_signature(translation, program.tree)};
    link_routine(translation, &site)->name = translation->name;
    for (size_t i = 0; i < translation->routines.count; i++) {
        link_complete(translation, translation->routines.items[i]);
    }
    import_finish(translation);
}

void link_free(Translation *translation) {
    Linker *linker = translation->linker;
    VECTOR_FREE(&linker->links);
    table_free(&linker->modules);
    table_free(&linker->globals);
    table_free(&linker->support_sites);
    table_free(&linker->support_globals);
}
