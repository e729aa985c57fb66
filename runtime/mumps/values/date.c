/* $ZDATE: a value of $HOROLOG, written by a format such as "DD MON YEAR 24:60". */
#include "runtime/mumps/values/digits.h"
#include "runtime/mumps/values/pieces.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/subscript.h"

#include <time.h>

enum {
    FIRST_DAY = -365,     /* 1 January 1840 */
    LAST_DAY = 364570088, /* 31 December 999999 */
    UNIX_EPOCH_DAY = 47117,
    SECONDS_PER_DAY = 86400
};

typedef enum Field {
    FIELD_YEAR,
    FIELD_MONTH,
    FIELD_DAY,
    FIELD_WEEKDAY,
    FIELD_HOUR,
    FIELD_CLOCK_HOUR,
    FIELD_HALF,
    FIELD_MINUTE,
    FIELD_SECOND,
    FIELD_COUNT
} Field;

/* A code with no digits stands for a name. Where one code starts another, the longer is first. */
static const struct DateCode {
    const char *code;
    Field field;
    int digits;
} date_codes[] = {{"YEAR", FIELD_YEAR, 4},   {"YYYYYY", FIELD_YEAR, 6},   {"YYYYY", FIELD_YEAR, 5},
                  {"YYYY", FIELD_YEAR, 4},   {"YYY", FIELD_YEAR, 3},      {"YY", FIELD_YEAR, 2},
                  {"MON", FIELD_MONTH, 0},   {"MM", FIELD_MONTH, 2},      {"DD", FIELD_DAY, 2},
                  {"DAY", FIELD_WEEKDAY, 0}, {"12", FIELD_CLOCK_HOUR, 2}, {"24", FIELD_HOUR, 2},
                  {"AM", FIELD_HALF, 0},     {"60", FIELD_MINUTE, 2},     {"SS", FIELD_SECOND, 2}};

typedef struct Moment {
    int fields[FIELD_COUNT];
    Text names[FIELD_COUNT]; /* separated by commas; the field counts them from 1 */
} Moment;

static Text item_of(Text list, int number) {
    const Value none = value_undefined();
    const Span span = span_of_pieces(&none, list, TEXT(","), number, number);
    return text_slice(list, span.start, span.end);
}

static void read_horolog(Vm *vm, Text horolog, Moment *moment) {
    const int64_t day = number_truncate(number_parse(vm, item_of(horolog, 1)));
    const int64_t second = number_truncate(number_parse(vm, item_of(horolog, 2)));
    if (day < FIRST_DAY || day > LAST_DAY) {
        vm_raise(vm, "ZZDATEBADDATE", "the day must be from %d to %d", FIRST_DAY, LAST_DAY);
    }
    if (second < 0 || second >= SECONDS_PER_DAY) {
        vm_raise(vm, "ZZDATEBADTIME", "the second must be from 0 to %d", SECONDS_PER_DAY - 1);
    }
    const time_t instant = (day - UNIX_EPOCH_DAY) * SECONDS_PER_DAY + second;
    struct tm parts;
    gmtime_r(&instant, &parts);
    moment->fields[FIELD_YEAR] = parts.tm_year + 1900;
    moment->fields[FIELD_MONTH] = parts.tm_mon + 1;
    moment->fields[FIELD_DAY] = parts.tm_mday;
    moment->fields[FIELD_WEEKDAY] = parts.tm_wday + 1;
    moment->fields[FIELD_HOUR] = parts.tm_hour;
    moment->fields[FIELD_CLOCK_HOUR] = (parts.tm_hour + 11) % 12 + 1;
    moment->fields[FIELD_HALF] = parts.tm_hour / 12 + 1;
    moment->fields[FIELD_MINUTE] = parts.tm_min;
    moment->fields[FIELD_SECOND] = parts.tm_sec;
}

/* Appends what the start of the format stands for, and returns how long that part is, or 0. */
static size_t append_part(Buffer *out, Text format, const Moment *moment) {
    if (format.bytes[0] != '\0' && strchr(" +-.,/:;*", format.bytes[0]) != NULL) {
        buffer_append_byte(out, format.bytes[0]);
        return 1;
    }
    for (const struct DateCode *row = date_codes; row < date_codes + COUNT_OF(date_codes); row++) {
        if (text_starts_with(format, text_from(row->code))) {
            const int number = moment->fields[row->field];
            if (row->digits == 0) {
                buffer_append(out, item_of(moment->names[row->field], number));
            } else {
                buffer_format(out, "%0*d", row->digits, number % (int)powers_of_ten[row->digits]);
            }
            return strlen(row->code);
        }
    }
    return 0;
}

NATIVE(text_date) {
    Text operands[] = {TEXT(""), TEXT("MM/DD/YY"),
                       TEXT("JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC"),
                       TEXT("SUN,MON,TUE,WED,THU,FRI,SAT")};
    NumberText spaces[COUNT_OF(operands)];
    for (size_t i = 0; i < count; i++) {
        if (!subscript_is_empty(in[i])) {
            operands[i] = mumps_text(in[i], &spaces[i]);
        }
    }
    Moment moment = {.names = {[FIELD_MONTH] = operands[2],
                               [FIELD_WEEKDAY] = operands[3],
                               [FIELD_HALF] = TEXT("AM,PM")}};
    read_horolog(vm, operands[0], &moment);
    Buffer *out = vm_scratch(vm);
    for (Text format = operands[1]; format.length != 0;) {
        const size_t length = append_part(out, format, &moment);
        if (length == 0) {
            vm_raise(vm, "ZZDATEFMT", "the $ZDATE format has an unknown code at %s",
                     values_excerpt(vm, format));
        }
        vm_check_length(vm, out->length);
        format = text_slice(format, length, format.length);
    }
    return string_from_text(buffer_text(out));
}
