#include "runtime/usm/terminal/host.h"

const char *verdict_text(Verdict verdict) {
    static const struct {
        Verdict verdict;
        const char *text;
    } texts[] = {
        {VERDICT_REVERSED, "REVERSED"},
        {VERDICT_UNREADABLE, "CARD NOT READ"},
        {VERDICT_DIGITS_DIFFER, "LAST DIGITS DIFFER"},
        {VERDICT_EXPIRED, "CARD EXPIRED"},
        {VERDICT_BAD_NUMBER, "BAD CARD NUMBER"},
        {VERDICT_UNSUPPORTED, "NOT SUPPORTED"},
        {VERDICT_APPROVED, "APPROVED"},
        {VERDICT_REFUSED, "REFUSED BY THE BANK"},
        {VERDICT_NO_FUNDS, "INSUFFICIENT FUNDS"},
        {VERDICT_WRONG_PIN, "WRONG PIN"},
    };
    for (size_t index = 0; index < COUNT_OF(texts); index++) {
        if (texts[index].verdict == verdict) {
            return texts[index].text;
        }
    }
    return "CANCELLED";
}

bool is_digits(Text text, size_t fewest, size_t most) {
    for (size_t at = 0; at < text.length; at++) {
        if (text.bytes[at] < '0' || text.bytes[at] > '9') {
            return false;
        }
    }
    return text.length >= fewest && text.length <= most;
}

/* Takes from *rest what comes before the mark, and the mark; or all of it. */
static Text take_until(Text *rest, char mark) {
    size_t length = 0;
    while (length < rest->length && rest->bytes[length] != mark) {
        length++;
    }
    const Text taken = text_slice(*rest, 0, length);
    *rest = text_slice(*rest, length + (length < rest->length), rest->length);
    return taken;
}

Tracks tracks_from_swipe(Text swipe) {
    Tracks tracks = {TEXT(""), TEXT("")};
    if (text_starts_with(swipe, TEXT("%"))) {
        take_until(&swipe, '%');
        tracks.first = take_until(&swipe, '?');
    }
    take_until(&swipe, ';');
    tracks.second = take_until(&swipe, '?');
    return tracks;
}

/* Track 2 is NUMBER=YYMM..., and track 1 is BNUMBER^NAME^YYMM... */
bool card_from_tracks(Tracks tracks, Card *card) {
    Text rest = tracks.second;
    card->number = take_until(&rest, '=');
    if (rest.length == 0) {
        rest = tracks.first;
        take_until(&rest, 'B');
        card->number = take_until(&rest, '^');
        take_until(&rest, '^');
    }
    if (rest.length < 4 || !is_digits(text_slice(rest, 0, 4), 4, 4)) {
        return false;
    }
    card->year = usm_parse_number(text_slice(rest, 0, 2));
    card->month = usm_parse_number(text_slice(rest, 2, 4));
    return card->month >= 1 && card->month <= 12;
}

/* Luhn's formula. */
static bool has_check_digit(Text number) {
    int sum = 0;
    for (size_t place = 0; place < number.length; place++) {
        const int weighted = (number.bytes[number.length - 1 - place] - '0') << (place % 2);
        sum += weighted / 10 + weighted % 10;
    }
    return sum % 10 == 0;
}

Verdict card_check(Card card, const struct tm *today) {
    if (!is_digits(card.number, 12, 19) || !has_check_digit(card.number)) {
        return VERDICT_BAD_NUMBER;
    }
    const int last_month = (2000 + card.year) * 12 + card.month - 1;
    return last_month < (1900 + today->tm_year) * 12 + today->tm_mon ? VERDICT_EXPIRED
                                                                     : VERDICT_APPROVED;
}

int32_t amount_in_cents(Text text) {
    const bool has_comma = text.length != 0 && memchr(text.bytes, ',', text.length) != NULL;
    const Text whole = take_until(&text, has_comma ? ',' : '.');
    if (!is_digits(whole, 0, 7) || !is_digits(text, 0, 2)) {
        return 0;
    }
    return usm_parse_number(whole) * 100 + usm_parse_number(text) * (text.length == 1 ? 10 : 1);
}

Verdict host_authorise(Card card, int64_t cents_taken, Text pin) {
    if (text_is(text_slice(card.number, card.number.length - 4, card.number.length), "0002")) {
        return VERDICT_REFUSED;
    }
    if (text_is(pin, "0000")) {
        return VERDICT_WRONG_PIN;
    }
    return cents_taken > HOST_BALANCE ? VERDICT_NO_FUNDS : VERDICT_APPROVED;
}

NATIVE(usm_verify_cheque) {
    enum {
        ACCOUNT_FIELD = 6,
        AMOUNT_FIELD = 8
    };
    const Text record = USM_TEXT(in[0]);
    const Text account = usm_field(record, ACCOUNT_FIELD);
    const int32_t cents = amount_in_cents(usm_field(record, AMOUNT_FIELD));
    if (account.length == 0 || text_is(account, "0") || cents == 0) {
        return value_integer(VERDICT_INCOMPLETE);
    }
    return value_integer(cents > HOST_BALANCE ? VERDICT_NO_FUNDS : VERDICT_APPROVED);
}
