/* Cards, amounts, and the simulated bank. Nothing leaves the process, and no money moves. */
#ifndef PATOIS_RUNTIME_USM_TERMINAL_HOST_H
#define PATOIS_RUNTIME_USM_TERMINAL_HOST_H

#include "runtime/usm/state.h"

/* What .Transact gives. The bank's refusals are positive, and are ISO 8583's response codes. */
typedef enum Verdict {
    VERDICT_REVERSED = -7,
    VERDICT_UNREADABLE,
    VERDICT_DIGITS_DIFFER,
    VERDICT_EXPIRED,
    VERDICT_BAD_NUMBER,
    VERDICT_UNSUPPORTED,
    VERDICT_CANCELLED,
    VERDICT_APPROVED,
    VERDICT_REFUSED = 5,
    VERDICT_INCOMPLETE = 30,
    VERDICT_NO_FUNDS = 51,
    VERDICT_WRONG_PIN = 55
} Verdict;

enum {
    /* In cents: what every account holds, whatever has been paid from it. */
    HOST_BALANCE = 500000
};

/* Without their sentinels. Either may be empty. */
typedef struct Tracks {
    Text first;
    Text second;
} Tracks;

typedef struct Card {
    Text number;
    int year; /* of its expiry, within the century */
    int month;
} Card;

const char *verdict_text(Verdict verdict);

bool is_digits(Text text, size_t fewest, size_t most);

/* From `%TRACK1?;TRACK2?`, of which either may be missing. */
Tracks tracks_from_swipe(Text swipe);

/* False if neither track has a number and an expiry. */
bool card_from_tracks(Tracks tracks, Card *card);
Verdict card_check(Card card, const struct tm *today);

/* The cents in "12" or "12.5" or "12,50"; 0 unless it is a positive amount below ten million. */
int32_t amount_in_cents(Text text);

/* `pin` is empty if none was asked for. */
Verdict host_authorise(Card card, int64_t cents_taken, Text pin);

#endif
