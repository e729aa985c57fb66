/* The conditional functions. Each is read as conditions with an arm apiece and a default. That
 * becomes a chain of ifs, so only the chosen arm is evaluated; or, for the forms that choose
 * element by element from an array, one array.choose. */
#include "frontends/exalt/lower.h"

typedef struct Choice {
    Lowering *lowering;
    const Call *call;
    IrNode *block;
    Typed *conditions;
    const Syntax **arms;
    size_t count;
    const Syntax *otherwise;
} Choice;

static Choice open_choice(Lowering *lowering, const Call *call) {
    Arena *arena = lowering->builder.arena;
    return (Choice){.lowering = lowering,
                    .call = call,
                    .block = ir_block(&lowering->builder),
                    .conditions = ARENA_ARRAY(arena, Typed, call->count + 1),
                    .arms = ARENA_ARRAY(arena, const Syntax *, call->count + 1)};
}

static void add_arm(Choice *choice, Typed condition, const Syntax *arm) {
    if (arm != NULL) {
        choice->conditions[choice->count] = condition;
        choice->arms[choice->count++] = arm;
    }
}

static Typed selector(Choice *choice, const Syntax *item) {
    return exalt_keep(choice->lowering, choice->block, exalt_expression(choice->lowering, item));
}

static Typed compare(Choice *choice, Operator which, Typed value, int64_t bound) {
    return exalt_combine_by(choice->lowering, choice->call->where, which, value,
                            exalt_integer(choice->lowering, bound));
}

static Typed choose_each(Choice *choice, const Typed *arms, StaticType type) {
    IrBuilder *builder = &choice->lowering->builder;
    IrNode *node = ir_operation(builder, OP_ARRAY_CHOOSE, NULL, 0);
    for (size_t index = 0; index < choice->count; index++) {
        ir_append(builder, node, choice->conditions[index].node);
        ir_append(builder, node, arms[index].node);
    }
    ir_append(builder, node, arms[choice->count].node);
    type.rank = exalt_result_type(IS_ANY, RANK_EACH, choice->conditions, choice->count).rank;
    return exalt_finish(choice->lowering, choice->block, exalt_typed(node, type));
}

static Typed close_choice(Choice *choice) {
    Lowering *lowering = choice->lowering;
    IrBuilder *builder = &lowering->builder;
    const Builtin *builtin = choice->call->builtin;
    if (choice->count == 0) {
        return exalt_wrong_form(lowering, choice->call);
    }
    if (choice->count > LIMIT_NESTING / 2) {
        return exalt_error(lowering, choice->call->where, "too-deep",
                           "a conditional function can have at most %d arms", LIMIT_NESTING / 2);
    }
    Typed *arms = ARENA_ARRAY(builder->arena, Typed, choice->count + 1);
    choice->arms[choice->count] = choice->otherwise;
    StaticType type = {0};
    for (size_t index = 0; index <= choice->count && choice->arms[index] != NULL; index++) {
        arms[index] = exalt_expression(lowering, choice->arms[index]);
        type = exalt_either_type(index == 0 ? arms[0].type : type, arms[index].type);
    }
    if (builtin->key[0] != '\0' &&
        exalt_result_type(IS_ANY, RANK_EACH, choice->conditions, choice->count).rank != 0) {
        return choose_each(choice, arms, type);
    }
    IrNode *node = arms[choice->count].node;
    if (node == NULL) {
        node = ir_raise(builder, "ERR",
                        arena_format(builder->arena, "%.*s has no result for this case",
                                     (int)strcspn(builtin->form, "("), builtin->form));
    }
    for (size_t index = choice->count; index-- > 0;) {
        const Syntax *condition =
            exalt_wrap(lowering, choice->call->where, choice->conditions[index]);
        node =
            exalt_typed(
                ir_if(builder, exalt_condition(lowering, condition), arms[index].node, node), type)
                .node;
    }
    return exalt_finish(lowering, choice->block, (Typed){node, type});
}

BUILTIN_LOWERING(if) {
    if (strcmp(call->separators, " ,,") != 0 && strcmp(call->separators, " ,,,") != 0) {
        return exalt_wrong_form(lowering, call);
    }
    Choice choice = open_choice(lowering, call);
    if (call->count == 3) {
        add_arm(&choice, exalt_expression(lowering, call->items[0]), call->items[1]);
        choice.otherwise = call->items[2];
        return close_choice(&choice);
    }
    const Typed value = selector(&choice, call->items[0]);
    add_arm(&choice, compare(&choice, OPERATOR_LESS, value, 0), call->items[1]);
    add_arm(&choice, compare(&choice, OPERATOR_EQUAL, value, 0), call->items[2]);
    if (choice.count == 2) {
        choice.otherwise = call->items[3];
    } else {
        add_arm(&choice, compare(&choice, OPERATOR_GREATER, value, 0), call->items[3]);
    }
    return close_choice(&choice);
}

BUILTIN_LOWERING(on) {
    Choice choice = open_choice(lowering, call);
    const Typed value =
        exalt_keep(lowering, choice.block,
                   exalt_convert(lowering, exalt_expression(lowering, call->items[0]),
                                 exalt_scalar(IS_INTEGER)));
    int64_t highest = 0;
    int64_t lowest = 1;
    for (size_t index = 1, group = 0; index < call->count; index++) {
        const Syntax *arm = call->items[index];
        const char separator = call->separators[index];
        group += separator == ';';
        if (group > 3 || (separator != ';' && (separator != ',' || group % 2 == 1))) {
            return exalt_wrong_form(lowering, call);
        }
        if (group == 2 && arm == NULL && separator == ';' && call->separators[index + 1] != ',') {
            continue;
        }
        if (group % 2 == 0) {
            add_arm(&choice,
                    compare(&choice, OPERATOR_EQUAL, value, group == 0 ? ++highest : --lowest),
                    arm);
        } else {
            add_arm(&choice,
                    group == 1 ? compare(&choice, OPERATOR_GREATER, value, highest)
                               : compare(&choice, OPERATOR_LESS, value, lowest),
                    arm);
        }
    }
    return close_choice(&choice);
}

/* Makes the condition under which a key is chosen. */
typedef Typed KeyTest(Choice *choice, const Syntax *key, void *context);

static Typed either(Choice *choice, Typed so_far, Typed next) {
    return so_far.node == NULL
               ? next
               : exalt_combine_by(choice->lowering, choice->call->where, OPERATOR_OR, so_far, next);
}

/* Reads key:arm pairs from item `index` on. Keys share an arm as [p,q] or p?2:q. */
static bool read_pairs(Choice *choice, size_t index, KeyTest *test, void *context) {
    const Call *call = choice->call;
    size_t keys = 0;
    for (const size_t first = index; index < call->count; index++) {
        if (index != first && call->separators[index] != ',' && call->separators[index] != ';') {
            return false;
        }
        const size_t end = index + 1 + strspn(&call->separators[index + 1], "2");
        if (call->separators[end] != ':') {
            if (choice->otherwise != NULL) {
                return false;
            }
            choice->otherwise = call->items[index];
            continue;
        }
        Typed condition = {0};
        for (; index < end; index++) {
            const Syntax *key = call->items[index];
            const bool is_list = key != NULL && key->kind == EXALT_ARGUMENTS;
            for (size_t which = 0; which < (is_list ? key->count : 1) && keys++ < LIMIT_NESTING;
                 which++) {
                condition = either(
                    choice, condition,
                    test(choice, is_list ? key->children[which]->children[0] : key, context));
            }
        }
        if (keys > LIMIT_NESTING) {
            return false;
        }
        add_arm(choice, condition, call->items[end]);
    }
    return true;
}

static Typed test_equal(Choice *choice, const Syntax *key, void *value) {
    return exalt_combine_by(choice->lowering, choice->call->where, OPERATOR_EQUAL,
                            *(const Typed *)value, exalt_expression(choice->lowering, key));
}

BUILTIN_LOWERING(case) {
    Choice choice = open_choice(lowering, call);
    Typed value = selector(&choice, call->items[0]);
    return call->separators[1] == ';' && read_pairs(&choice, 1, test_equal, &value)
               ? close_choice(&choice)
               : exalt_wrong_form(lowering, call);
}

static Typed test_itself(Choice *choice, const Syntax *key, UNUSED void *context) {
    return exalt_expression(choice->lowering, key);
}

BUILTIN_LOWERING(select) {
    Choice choice = open_choice(lowering, call);
    return read_pairs(&choice, 0, test_itself, NULL) ? close_choice(&choice)
                                                     : exalt_wrong_form(lowering, call);
}

enum {
    SCAN_OPERANDS = 4 /* before the patterns */
};

typedef struct Scan {
    IrNode *search;
    Typed found;
} Scan;

static Typed test_found(Choice *choice, const Syntax *key, void *context) {
    const Scan *scan = context;
    ir_append(&choice->lowering->builder, scan->search,
              exalt_expression(choice->lowering, key).node);
    return compare(choice, OPERATOR_EQUAL, scan->found,
                   (int64_t)scan->search->count - SCAN_OPERANDS);
}

BUILTIN_LOWERING(scan) {
    IrBuilder *builder = &lowering->builder;
    const size_t given = strspn(call->separators, " ,");
    if (given > SCAN_OPERANDS || call->separators[given] != ';') {
        return exalt_wrong_form(lowering, call);
    }
    Choice choice = open_choice(lowering, call);
    Scan scan = {.search = ir_operation(builder, OP_STRING_SCAN, NULL, 0)};
    for (size_t index = 0; index < SCAN_OPERANDS; index++) {
        const bool is_given = index == 0 || (index < given && call->items[index] != NULL);
        ir_append(builder, scan.search,
                  is_given ? exalt_expression(lowering, call->items[index]).node : NULL);
    }
    scan.found = exalt_temporary(lowering, choice.block, exalt_scalar(IS_INTEGER), scan.search);
    if (lowering->failure != NULL) {
        ir_append(builder, choice.block,
                  ir_if(builder, compare(&choice, OPERATOR_EQUAL, scan.found, 0).node,
                        ir_assign(builder, lowering->failure, ir_logical(builder, true)), NULL));
    }
    return read_pairs(&choice, given, test_found, &scan) ? close_choice(&choice)
                                                         : exalt_wrong_form(lowering, call);
}
