/* The names of errors.
 *
 * The runtime raises an error under one code: the standard's if it has one ("M9"), and otherwise Z
 * and a mnemonic ("ZIOEOF"). Programs written for GT.M look for its mnemonic and number in $ZSTATUS
 * and $ECODE, so this table relates the three. */
#include "runtime/mumps/process/internal.h"

typedef struct ErrorName {
    const char *mnemonic;
    int32_t number;
    const char *standard;
} ErrorName;

static const ErrorName names[] = {
    {"ACTLSTTOOLONG", 150374474, "M58"},  {"BADCHAR", 150381066, NULL},
    {"BADJPIPARAM", 150372386, NULL},     {"COMMA", 150372474, NULL},
    {"CTRAP", 150372498, NULL},           {"CTRLC", 150372506, NULL},
    {"DEVICEREADONLY", 150373618, NULL},  {"DEVICEWRITEONLY", 150382042, NULL},
    {"DEVOPENFAIL", 150379354, NULL},     {"DEVPARMNEG", 150372658, NULL},
    {"DEVPARUNK", 150372642, NULL},       {"DIVZERO", 150373210, "M9"},
    {"EQUAL", 150372722, NULL},           {"EXPR", 150372778, NULL},
    {"FALLINTOFLST", 150374442, "M11"},   {"FCNSVNEXPECTED", 150372810, NULL},
    {"FMLLSTMISSING", 150374466, "M20"},  {"FNARGINC", 150372818, "M2"},
    {"FNNAMENEG", 150376002, "M39"},      {"GVNAKED", 150372946, "M1"},
    {"GVSUBOFLOW", 150372986, NULL},      {"GVUNDEF", 150372994, "M7"},
    {"INDEXTRACHARS", 150373010, NULL},   {"INVCMD", 150373050, NULL},
    {"INVCTLMNE", 150376986, NULL},       {"INVDLRCVAL", 150381090, NULL},
    {"INVECODEVAL", 150379498, "M101"},   {"INVFCN", 150373058, NULL},
    {"INVMNEMCSPC", 150379794, "M35"},    {"INVSTACODE", 150379514, NULL},
    {"INVSVN", 150373074, "M8"},          {"IOEOF", 150373082, NULL},
    {"IONOTOPEN", 150373090, NULL},       {"JOBFAIL", 150373114, NULL},
    {"JOBPARUNK", 150373154, NULL},       {"JUSTFRACT", 150373170, NULL},
    {"LABELEXPECTED", 150373186, NULL},   {"LABELMISSING", 150373194, "M13"},
    {"MAXNRSUBSCRIPTS", 150373282, NULL}, {"MAXSTRLEN", 150373290, "M75"},
    {"MERGEDESC", 150379322, "M19"},      {"MULTLAB", 150373434, "M57"},
    {"NEGFRACPWR", 150376226, "M95"},     {"NOCANONICNAME", 150379530, "M90"},
    {"NOPRINCIO", 150376330, NULL},       {"NOSOCKETINDEV", 150379162, NULL},
    {"NOTEXTRINSIC", 150374450, "M16"},   {"NULSUBSC", 150373498, NULL},
    {"NUMOFLOW", 150373506, "M92"},       {"OFFSETINV", 150375970, "M12"},
    {"OPENCONN", 150376394, NULL},        {"ORDER2", 150376010, NULL},
    {"PATCODE", 150373530, NULL},         {"PATUPPERLIM", 150373562, "M10"},
    {"QUITARGREQD", 150374554, "M17"},    {"QUITARGUSE", 150374426, NULL},
    {"RANDARGNEG", 150373586, "M3"},      {"RDFLTOOSHORT", 150375298, "M18"},
    {"REC2BIG", 150373602, NULL},         {"RESTRICTEDOP", 150384210, NULL},
    {"RHMISSING", 150373610, NULL},       {"RPARENMISSING", 150373642, NULL},
    {"SELECTFALSE", 150373698, "M4"},     {"SETECODE", 150379506, NULL},
    {"SETZDIR", 150379682, NULL},         {"SOCKINIT", 150376386, NULL},
    {"SOCKNOTFND", 150377418, NULL},      {"SPOREOL", 150373706, NULL},
    {"STACKOFLOW", 150373746, NULL},      {"SVNONEW", 150381178, NULL},
    {"SVNOSET", 150373770, NULL},         {"TEXTARG", 150373794, "M5"},
    {"TLVLZERO", 150376058, "M44"},       {"TPLOCK", 150376074, "M41"},
    {"TPQUIT", 150376082, "M42"},         {"TRESTNOT", 150376066, "M27"},
    {"UNDEF", 150373850, "M6"},           {"UNIMPLOP", 150373858, NULL},
    {"VAREXPECTED", 150373866, NULL},     {"VIEWNOTFOUND", 150374042, NULL},
    {"ZDATEFMT", 150373922, NULL},        {"ZGBLDIRACC", 150374122, "M26"},
    {"ZGOTOLTZERO", 150373962, NULL},     {"ZGOTOTOOBIG", 150373970, NULL},
    {"ZLINKFILE", 150373978, NULL},       {"ZPARSFLDBAD", 150373994, NULL},
    {"ZPRTLABNOTFND", 150374026, NULL},
};

enum {
    /* The low bits of a GT.M number are its severity. */
    SEVERITY_BITS = 3,
    LAST_SYSTEM_ERROR = 4095
};

/* A row for any code, even one that the table lacks: its number is then 0. */
typedef struct Identity {
    Text mnemonic;
    int64_t number;
    const char *standard;
    bool from_system;
} Identity;

/* The second letters nearly always differ, which saves measuring the name. */
static bool is_named(Text code, const char *name) {
    return name != NULL && code.length > 1 && code.bytes[1] == name[1] && text_is(code, name);
}

static void append_with_comma(Buffer *out, Text text) {
    buffer_append(out, text);
    buffer_append_byte(out, ',');
}

static Identity identify(Text code) {
    const Text bare =
        code.length > 1 && code.bytes[0] == 'Z' ? text_slice(code, 1, code.length) : code;
    Value number;
    if (text_starts_with(code, TEXT(SYSTEM_ERROR_PREFIX)) &&
        number_parse_canonical(text_slice(code, sizeof SYSTEM_ERROR_PREFIX - 1, code.length),
                               &number)) {
        return (Identity){bare, number.integer, NULL, true};
    }
    for (const ErrorName *name = names; name != names + COUNT_OF(names); name++) {
        if (is_named(code, name->standard) || is_named(bare, name->mnemonic) ||
            is_named(code, name->mnemonic)) {
            return (Identity){text_from(name->mnemonic), name->number, name->standard, false};
        }
    }
    const bool is_numbered = number_parse_canonical(bare, &number) && number.tag == VALUE_INTEGER;
    return (Identity){bare, is_numbered ? number.integer : 0, NULL, false};
}

void codes_append_ecode(Buffer *out, Text code, bool gtm) {
    const Identity identity = identify(code);
    if (identity.number == 0) {
        const bool conforms = code.length != 0 && strchr("MUZ", code.bytes[0]) != NULL;
        buffer_format(out, "%s%.*s,", conforms ? "" : "Z", TEXT_ARGUMENTS(code));
        return;
    }
    if (identity.standard != NULL) {
        append_with_comma(out, text_from(identity.standard));
    }
    if (identity.standard == NULL || gtm) {
        char space[INTEGER_TEXT_SIZE];
        buffer_append_byte(out, 'Z');
        append_with_comma(out, text_from_integer(identity.number, space));
    }
}

void codes_append_status(Buffer *out, Text code, Text place, Text message) {
    const Identity identity = identify(code);
    char space[INTEGER_TEXT_SIZE];
    append_with_comma(out, text_from_integer(identity.number, space));
    append_with_comma(out, place);
    buffer_append(out, identity.from_system ? TEXT("%SYSTEM-E-") : TEXT("%GTM-E-"));
    append_with_comma(out, identity.mnemonic);
    buffer_append_byte(out, ' ');
    buffer_append(out, message);
}

static const ErrorName *numbered(int64_t number) {
    for (const ErrorName *name = names; name != names + COUNT_OF(names); name++) {
        if (name->number >> SEVERITY_BITS == number >> SEVERITY_BITS) {
            return name;
        }
    }
    return NULL;
}

static bool is_system_error(int64_t number) {
    return number > 0 && number <= LAST_SYSTEM_ERROR;
}

NATIVE(error_message) {
    const int64_t number = mumps_integer(vm, in[0]);
    const ErrorName *name = numbered(number);
    Buffer *text = vm_scratch(vm);
    if (is_system_error(number)) {
        buffer_format(text, "%%SYSTEM-E-ENO%d, %s", (int)number, strerror((int)number));
    } else {
        buffer_format(text, "%%GTM-E-%s, error number %lld",
                      name == NULL ? "UNKNOWN" : name->mnemonic, (long long)number);
    }
    return string_from_text(buffer_text(text));
}

NATIVE(error_signal) {
    const int64_t number = mumps_integer(vm, in[0]);
    const ErrorName *name = numbered(number);
    Buffer *code = vm_scratch(vm);
    if (name != NULL) {
        buffer_format(code, "Z%s", name->mnemonic);
    } else {
        buffer_format(code, "%s%lld", is_system_error(number) ? SYSTEM_ERROR_PREFIX : "Z",
                      (long long)number);
    }
    vm_raise(vm, buffer_string(code), "ZMESSAGE raised error number %lld", (long long)number);
}
