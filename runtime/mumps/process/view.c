/* VIEW and $VIEW, whose meaning the standard leaves open. The keywords are GT.M's. */
#include "runtime/mumps/process/internal.h"

/* The one region that a program sees, since all its globals are in one database. */
#define REGION "DEFAULT"

/* Those that ask for what is always so, or that tune something which Patois lacks. */
static const char *const without_effect[] = {
    "BREAKMSG",  "GDSCERT",      "GVDUPSETNOOP", "JOBPID",      "LINK",           "LV_GCOL",
    "LV_REHASH", "LVNULLSUBS",   "NOBADCHAR",    "NOISOLATION", "NOLOGTPRESTART", "POOLLIMIT",
    "STP_GCOL",  "LOGTPRESTART", "LOGNONTP",     "NOLOGNONTP",  "RESETGVSTATS",   "DMTERM",
    "NODMTERM",  "STATSHARE",    "NOSTATSHARE"};
static const char *const flushing[] = {"DBFLUSH", "DBSYNC",   "EPOCH",
                                       "FLUSH",   "JNLFLUSH", "JNLWAIT"};

static bool is_among(Text word, const char *const *names, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (keyword_is(word, names[index])) {
            return true;
        }
    }
    return false;
}

NATIVE(process_view) {
    NumberText space;
    const Text word = is_given(in[0]) ? mumps_text(in[0], &space) : TEXT("");
    if (keyword_is(word, "TRACE") && optional(in, count, 1) != NULL) {
        (mumps_truth(vm, in[1]) ? trace_start : trace_stop)(vm, optional(in, count, 2));
    } else if (keyword_is(word, "UNDEF") || keyword_is(word, "NOUNDEF")) {
        vm->stand_in = keyword_is(word, "UNDEF") ? value_undefined() : string_empty();
    } else if (is_among(word, flushing, COUNT_OF(flushing))) {
        system_commit(vm);
    } else if (!is_among(word, without_effect, COUNT_OF(without_effect))) {
        vm_raise(vm, "ZVIEWNOTFOUND", "VIEW \"%.*s\" is not supported", TEXT_ARGUMENTS(word));
    }
    return value_undefined();
}

NATIVE(process_inspect) {
    static const struct {
        const char *keyword;
        const char *answer;
    } facts[] = {{"BADCHAR", "0"},      {"GVFIRST", REGION}, {"GVNEXT", ""},    {"JNLACTIVE", "-1"},
                 {"LINK", "RECURSIVE"}, {"LVNULLSUBS", "1"}, {"REGION", REGION}};
    NumberText spaces[2];
    const Text word = mumps_text(in[0], &spaces[0]);
    if (keyword_is(word, "UNDEF")) {
        return value_integer(!mumps_forgives_undefined(vm));
    }
    if (keyword_is(word, "GVFILE")) {
        return special_value(vm, TEXT("ZGBLDIR"));
    }
    if (keyword_is(word, "GVNEXT") &&
        (optional(in, count, 1) == NULL || mumps_text(in[1], &spaces[1]).length == 0)) {
        return string_from_text(TEXT(REGION));
    }
    for (size_t index = 0; index < COUNT_OF(facts); index++) {
        if (keyword_is(word, facts[index].keyword)) {
            return string_from_text(text_from(facts[index].answer));
        }
    }
    vm_raise(vm, "ZVIEWNOTFOUND", "$VIEW(\"%.*s\") is not supported", TEXT_ARGUMENTS(word));
}
