/* Sets as the points at which membership changes, so that a range or a complement costs nothing. */
#include "runtime/exalt/characters.h"
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

#include <stdlib.h>

static void destroy(Object *object) {
    const Set *set = (const Set *)object;
    for (size_t index = 0; index < set->count; index++) {
        value_release(set->cuts[index].value);
    }
}

const ObjectClass exalt_set_class = {"set", destroy};

/* It is held, and has room for this many cuts. */
static Set *new_set(Vm *vm, Kind kind, Kind member, size_t room) {
    if (room > EXALT_LIMIT_BYTES / sizeof(Cut)) {
        EXALT_ERROR(vm, "a set cannot be larger than %d MB", EXALT_LIMIT_BYTES >> 20);
    }
    Set *set = object_new(&exalt_set_class, sizeof(Set) + room * sizeof(Cut));
    set->datum.kind = kind;
    set->member = member;
    vm_hold(vm, value_object(&set->datum.object));
    return set;
}

static int order_cuts(const Cut *left, const Cut *right) {
    const int order = exalt_order(left->value, right->value);
    return order != 0 ? order : left->is_after - right->is_after;
}

/* Adds a cut that is not below the last. Two at one point cancel. */
static void add_cut(Vm *vm, Set *set, Cut cut) {
    if (set->member <= KIND_INTEGER) {
        const bool is_logical = set->member == KIND_LOGICAL;
        const long double at =
            cut.value.tag == VALUE_REAL ? cut.value.real : (long double)cut.value.integer;
        const long double next = cut.is_after ? floorl(at) + 1 : ceill(at);
        if (next > (is_logical ? 1 : (long double)INT64_MAX)) {
            return;
        }
        if (next <= (is_logical ? 0 : (long double)INT64_MIN)) {
            set->starts_inside = !set->starts_inside;
            return;
        }
        cut = (Cut){is_logical ? value_logical(true) : value_integer((int64_t)next), false};
    }
    if (set->count != 0 && order_cuts(&set->cuts[set->count - 1], &cut) == 0) {
        value_release(set->cuts[--set->count].value);
    } else {
        cut.value = exalt_convert_scalar(vm, cut.value, set->member);
        set->cuts[set->count++] = cut;
    }
}

typedef struct Range {
    Cut low;
    Cut high;
} Range;

static int order_ranges(const void *left, const void *right) {
    return order_cuts(&((const Range *)left)->low, &((const Range *)right)->low);
}

static Kind with_member(Vm *vm, Kind member, Value value) {
    const Kind kind = member == KIND_MUTABLE ? kind_of(value) : kind_common(member, kind_of(value));
    if (kind > KIND_STRING || array_of(value) != NULL) {
        EXALT_ERROR(vm, "a set%s%s cannot have %s as a member",
                    member == KIND_MUTABLE ? "" : " of ",
                    member == KIND_MUTABLE ? "" : kind_name(member), exalt_describe(value).text);
    }
    return kind;
}

static Value merge_ranges(Vm *vm, size_t mark, Kind kind, Range *ranges, size_t count) {
    Kind member = KIND_MUTABLE;
    for (size_t index = 0; index < count; index++) {
        member = with_member(vm, with_member(vm, member, ranges[index].low.value),
                             ranges[index].high.value);
    }
    qsort(ranges, count, sizeof *ranges, order_ranges);
    Set *set = new_set(vm, kind, member, 2 * count);
    for (size_t index = 0; index < count;) {
        Range range = ranges[index++];
        if (order_cuts(&range.low, &range.high) > 0) {
            continue;
        }
        for (; index < count && order_cuts(&ranges[index].low, &range.high) <= 0; index++) {
            range.high =
                order_cuts(&ranges[index].high, &range.high) > 0 ? ranges[index].high : range.high;
        }
        add_cut(vm, set, range.low);
        add_cut(vm, set, range.high);
    }
    return exalt_settle(vm, mark, vm_unhold(vm));
}

Value set_from_ranges(Vm *vm, Kind kind, Value *const *in, size_t count) {
    const size_t mark = exalt_mark(vm);
    size_t total = 0;
    for (size_t index = 0; index + 1 < count; index += 2) {
        total += array_of(*in[index]) == NULL ? 1 : array_of(*in[index])->count + 1;
    }
    Range *ranges = exalt_workspace(vm, total, sizeof(Range));
    total = 0;
    for (size_t index = 0; index + 1 < count; index += 2) {
        const bool is_range = exalt_is_given(in[index + 1]);
        const Array *array = is_range ? NULL : array_of(*in[index]);
        if (is_range &&
            (kind_of(*in[index]) == KIND_COMPLEX || kind_of(*in[index]) == KIND_QUATERNION ||
             kind_of(*in[index + 1]) == KIND_COMPLEX ||
             kind_of(*in[index + 1]) == KIND_QUATERNION)) {
            exalt_reject(vm, "a range", in + index, 2, "they have no order");
        }
        for (size_t element = 0; element < (array == NULL ? 1 : array->count); element++) {
            const Value low = array == NULL ? *in[index] : array_peek(vm, array, element);
            ranges[total++] = (Range){{low, false}, {is_range ? *in[index + 1] : low, true}};
        }
    }
    return merge_ranges(vm, mark, kind, ranges, total);
}

Value set_from_elements(Vm *vm, Kind kind, Value elements) {
    return set_from_ranges(vm, kind, (Value *[]){&elements, &(Value){.words = {0}}}, 2);
}

static Set *copy_set(Vm *vm, const Set *set, Kind kind, Kind member) {
    Set *copy = new_set(vm, kind, member, set->count);
    copy->starts_inside = set->starts_inside;
    for (size_t index = 0; index < set->count; index++) {
        add_cut(vm, copy, set->cuts[index]);
    }
    return copy;
}

Value set_complement(Vm *vm, const Set *set) {
    copy_set(vm, set, set->datum.kind, set->member)->starts_inside = !set->starts_inside;
    return vm_unhold(vm);
}

/* To a narrower type, a set keeps the members of that type. To a wider, a range of integers has to
 * be listed, and a complement becomes the complement in the wider type. */
Value set_convert(Vm *vm, const Set *set, Kind kind, Kind member) {
    member = member == KIND_MUTABLE ? set->member : member;
    if (member == set->member && kind == set->datum.kind) {
        return exalt_share(value_object((Object *)&set->datum.object));
    }
    if (set->count == 0 || member == set->member ||
        (set->member == KIND_REAL && member == KIND_INTEGER)) {
        copy_set(vm, set, kind, member);
        return vm_unhold(vm);
    }
    if (kind_common(member, set->member) == KIND_MUTABLE) {
        EXALT_ERROR(vm, "cannot convert %s(%s) to %s(%s)", kind_name(set->datum.kind),
                    kind_name(set->member), kind_name(kind), kind_name(member));
    }
    const size_t mark = exalt_mark(vm);
    const Set *finite = set->starts_inside ? set_of(exalt_hold(vm, set_complement(vm, set))) : set;
    const Array *members = array_as(vm, exalt_hold(vm, set_members(vm, finite)), member);
    const Value result = set_from_elements(vm, kind, array_value(members));
    ((Set *)result.object)->starts_inside = set->starts_inside;
    return exalt_settle(vm, mark, result);
}

static bool has_only_whole_members(const Set *set) {
    bool is_whole = !set->starts_inside;
    for (size_t index = 0; is_whole && index < set->count; index += 2) {
        const double low = set->cuts[index].value.real;
        is_whole =
            low == set->cuts[index + 1].value.real && low == trunc(low) && fabs(low) < 0x1p63;
    }
    return is_whole;
}

/* INTEGER with REAL gives INTEGER where that loses nothing, so that ranges stay symbolic. */
static Kind common_member(const Set *left, const Set *right, Combination combination) {
    if (left->member == KIND_MUTABLE || right->member == KIND_MUTABLE) {
        return left->member == KIND_MUTABLE ? right->member : left->member;
    }
    const Kind member = kind_common(left->member, right->member);
    if (member != KIND_REAL || left->member == right->member) {
        return member;
    }
    const bool left_is_real = left->member == KIND_REAL;
    const bool drops_fractions = !combination_keeps(combination, left_is_real, !left_is_real) &&
                                 !(left_is_real ? right : left)->starts_inside;
    return drops_fractions || has_only_whole_members(left_is_real ? left : right) ? KIND_INTEGER
                                                                                  : KIND_REAL;
}

Value set_combine(Vm *vm, const Set *left, const Set *right, Combination combination) {
    const size_t mark = exalt_mark(vm);
    const Kind kind = left->datum.kind;
    const Kind member = common_member(left, right, combination);
    const Set *sides[2];
    sides[0] = set_of(exalt_hold(vm, set_convert(vm, left, kind, member)));
    sides[1] = set_of(exalt_hold(vm, set_convert(vm, right, right->datum.kind, member)));
    Set *set = new_set(vm, kind, member, sides[0]->count + sides[1]->count);
    bool inside[] = {sides[0]->starts_inside, sides[1]->starts_inside};
    bool is_kept = set->starts_inside = combination_keeps(combination, inside[0], inside[1]);
    for (size_t next[2] = {0}; next[0] < sides[0]->count || next[1] < sides[1]->count;) {
        const size_t side = next[0] == sides[0]->count ||
                            (next[1] < sides[1]->count &&
                             order_cuts(&sides[1]->cuts[next[1]], &sides[0]->cuts[next[0]]) < 0);
        const Cut cut = sides[side]->cuts[next[side]++];
        inside[side] = !inside[side];
        if (combination_keeps(combination, inside[0], inside[1]) != is_kept) {
            is_kept = !is_kept;
            add_cut(vm, set, cut);
        }
    }
    return exalt_settle(vm, mark, vm_unhold(vm));
}

bool set_contains(const Set *set, Value value) {
    const Kind kind = kind_common(set->member, kind_of(value));
    if (set->count == 0 || kind == KIND_MUTABLE) {
        return set->starts_inside;
    }
    if (kind_is_numeric(kind) && set->member <= KIND_REAL) {
        const Numeric x = numeric_of(value);
        if (x.parts[1] != 0 || x.parts[2] != 0 || x.parts[3] != 0 ||
            (set->member == KIND_INTEGER &&
             (x.parts[0] != trunc(x.parts[0]) || fabs(x.parts[0]) > 0x1p63))) {
            return set->starts_inside;
        }
    }
    const Cut probe = {value, false};
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (order_cuts(&set->cuts[middle], &probe) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return set->starts_inside != (low % 2 == 1);
}

static _Noreturn void uncountable(Vm *vm, const Set *set) {
    EXALT_ERROR(vm, "this %s(%s) has more than %d members, so they cannot be listed",
                kind_name(set->datum.kind), kind_name(set->member), EXALT_LIMIT_MEMBERS);
}

/* The code of the first character after the cut, if its value is one character. */
static int64_t character_after(Vm *vm, const Set *set, const Cut *cut) {
    size_t offset = 0;
    if (set->member != KIND_STRING || characters_count(string_text(&cut->value)) != 1) {
        uncountable(vm, set);
    }
    return characters_next(string_text(&cut->value), &offset) + cut->is_after;
}

/* Either cut may be NULL, for no bound. */
static void list_range(Vm *vm, const Set *set, const Cut *low, const Cut *high, Value *members) {
    const bool is_bounded = low != NULL && high != NULL;
    if (is_bounded && set->member > KIND_INTEGER && exalt_order(low->value, high->value) == 0) {
        array_push(vm, members, low->value);
        return;
    }
    if (!is_bounded && set->member > KIND_INTEGER) {
        uncountable(vm, set);
    }
    const bool is_logical = set->member == KIND_LOGICAL;
    int64_t first = low != NULL ? low->value.integer : is_logical ? 0 : INT64_MIN;
    int64_t last = high != NULL ? (int64_t)(high->value.words.body - 1)
                   : is_logical ? 1
                                : INT64_MAX;
    if (set->member > KIND_INTEGER) {
        first = character_after(vm, set, low);
        last = character_after(vm, set, high) - 1;
    }
    if (last >= first &&
        (uint64_t)last - (uint64_t)first >=
            EXALT_LIMIT_MEMBERS - array_of(*members)->count % EXALT_LIMIT_MEMBERS) {
        uncountable(vm, set);
    }
    for (int64_t offset = 0; offset <= last - first; offset++) {
        Value member =
            is_logical ? value_logical(first + offset != 0) : value_integer(first + offset);
        if (set->member == KIND_STRING) {
            Buffer *text = vm_scratch(vm);
            characters_append(text, (uint32_t)(first + offset));
            member = string_from_text(buffer_text(text));
        }
        array_push(vm, members, member);
    }
}

Value set_members(Vm *vm, const Set *set) {
    const size_t mark = exalt_mark(vm);
    Value *members = array_growing(vm);
    for (size_t index = !set->starts_inside; index <= set->count; index += 2) {
        list_range(vm, set, index == 0 ? NULL : &set->cuts[index - 1],
                   index == set->count ? NULL : &set->cuts[index], members);
    }
    return exalt_settle(vm, mark, value_copy(members));
}
