/* The card reader, and the steps of a simulated payment. A card's number is shown and printed only
 * by its last four digits, and a PIN goes no further than the host's decision. */
#include "runtime/usm/terminal/host.h"
#include "runtime/usm/terminal/terminal.h"

#define BANNER TEXT("SIMULATION - NO MONEY MOVES")

typedef struct Account {
    int code;
    bool has_card;
    bool needs_pin;
    const char *name;
} Account;

enum {
    SAVINGS,
    CHEQUE,
    CREDIT,
    COMBINED
};

static const Account accounts[] = {
    [SAVINGS] = {10, true, true, "Savings account"},
    [CHEQUE] = {20, true, true, "Cheque account"},
    [CREDIT] = {30, true, false, "Credit card"},
    [COMBINED] = {40, true, false, "Combo card"},
    {90, true, false, "Loyalty card"},
    {91, false, false, "Cash payment"},
    {92, false, false, "Cheque payment"},
};

typedef struct Service {
    int code;
    bool has_amount;
    bool has_cash;
    bool takes_money;
    bool needs_card;
    const char *name;
} Service;

static const Service services[] = {
    {0, .has_amount = true, .takes_money = true, .name = "PURCHASE"},
    {1, .has_cash = true, .takes_money = true, .needs_card = true, .name = "CASH WITHDRAWAL"},
    {9, true, true, .takes_money = true, .needs_card = true, .name = "GOODS AND CASH"},
    {20, .has_amount = true, .name = "REFUND"},
    {30, .needs_card = true, .name = "BALANCE"},
};

typedef struct Payment {
    Terminal *terminal;
    const Account *account;
    const Service *service;
    Card card;
    int32_t amount; /* in cents, like the cash */
    int32_t cash;
    int number;
} Payment;

static Event wait_for_card(Terminal *terminal, Lines lines, Tracks *tracks) {
    Screen screen = terminal_screen(terminal, lines, true);
    screen.wanted = WANT_CARD;
    const Event event = terminal_ask(terminal, &screen);
    *tracks = tracks_from_swipe(
        arena_copy(&terminal->arena, event.kind == EVENT_SWIPE ? event.text : TEXT("")));
    return event;
}

NATIVE(usm_tracks) {
    Terminal *terminal = terminal_begin(vm);
    const Text prompt = terminal_printable(terminal, USM_TEXT(in[0]));
    Tracks tracks;
    const Event event = wait_for_card(terminal, (Lines){(Text[]){prompt}, 1}, &tracks);
    const int read = (tracks.first.length != 0) + 2 * (tracks.second.length != 0);
    usm_stack_add(vm, value_integer(event_is_key(event, KEYPAD_CANCEL) ? -1 : read));
    usm_stack_add(vm, string_from_text(tracks.first));
    usm_stack_add(vm, string_from_text(tracks.second));
    return value_undefined();
}

/* The lines of a step's screen, under the same heading. */
static Lines step(const Payment *payment, const char *message, const char *last) {
    const Text lines[] = {BANNER,
                          text_from(payment->service->name),
                          text_from(payment->account->name),
                          TEXT(""),
                          text_from(message),
                          text_from(last)};
    Text *items = ARENA_ARRAY(&payment->terminal->arena, Text, COUNT_OF(lines));
    memcpy(items, lines, sizeof lines);
    return (Lines){items, COUNT_OF(lines)};
}

typedef struct Question {
    const char *label;
    Wanted wanted;
    bool (*is_valid)(Text answer);
    const char *hint;
} Question;

static bool is_card_number(Text answer) {
    return is_digits(answer, 12, 19);
}

static bool is_expiry(Text answer) {
    const int month = usm_parse_number(answer) / 100;
    return is_digits(answer, 4, 4) && month >= 1 && month <= 12;
}

static bool is_four_digits(Text answer) {
    return is_digits(answer, 4, 4);
}

static bool is_amount(Text answer) {
    return amount_in_cents(answer) != 0;
}

static bool is_pin(Text answer) {
    return is_digits(answer, 4, 12);
}

static const Question number_question = {"Card No|", WANT_SECRET, is_card_number,
                                         "12 to 19 digits"};
static const Question expiry_question = {"Expiry MMYY|", WANT_TEXT, is_expiry,
                                         "a month and a year"};
static const Question digits_question = {"Last 4 digits|", WANT_TEXT, is_four_digits, "4 digits"};
static const Question amount_question = {"Amount|", WANT_TEXT, is_amount, "an amount, as 12.50"};
static const Question cash_question = {"Cash|", WANT_TEXT, is_amount, "an amount, as 12.50"};
static const Question pin_question = {"PIN|", WANT_SECRET, is_pin, "4 to 12 digits"};

/* Asks until the answer is valid. False if it is cancelled. */
static bool ask(const Payment *payment, const Question *question, Text *answer) {
    Terminal *terminal = payment->terminal;
    const char *message = "";
    do {
        *answer = TEXT("");
        const Lines lines = step(payment, message, question->label);
        if (!terminal_form(terminal, lines, (Lines){answer, 1}, question->wanted)) {
            return false;
        }
        message = arena_format(&terminal->arena, "Expected %s", question->hint).bytes;
    } while (!question->is_valid(*answer));
    return true;
}

static Text last_digits(Card card) {
    return text_slice(card.number, card.number.length - 4, card.number.length);
}

static Verdict enter_card(Payment *payment, const struct tm *today) {
    Text expiry;
    if (!ask(payment, &number_question, &payment->card.number) ||
        !ask(payment, &expiry_question, &expiry)) {
        return VERDICT_CANCELLED;
    }
    payment->card.month = usm_parse_number(expiry) / 100;
    payment->card.year = usm_parse_number(expiry) % 100;
    return card_check(payment->card, today);
}

/* The embossed digits are asked for because a copied stripe seldom matches its plastic. */
static Verdict read_card(Payment *payment) {
    const struct tm today = terminal_clock(payment->terminal->vm);
    Tracks tracks;
    const Event event = wait_for_card(
        payment->terminal, step(payment, "Swipe the card, or press", "Enter to type its number"),
        &tracks);
    if (event.kind != EVENT_SWIPE) {
        return event_cancels(event) ? VERDICT_CANCELLED : enter_card(payment, &today);
    }
    if (!card_from_tracks(tracks, &payment->card)) {
        return VERDICT_UNREADABLE;
    }
    const Verdict verdict = card_check(payment->card, &today);
    if (verdict != VERDICT_APPROVED) {
        return verdict;
    }
    Text digits;
    if (!ask(payment, &digits_question, &digits)) {
        return VERDICT_CANCELLED;
    }
    return text_equal(digits, last_digits(payment->card)) ? VERDICT_APPROVED
                                                          : VERDICT_DIGITS_DIFFER;
}

static bool choose_account(Payment *payment) {
    Text title[] = {BANNER, TEXT("Which account?")};
    Text options[] = {TEXT("[1] Savings"), TEXT("[2] Cheque"), TEXT("[3] Credit")};
    const int choice = terminal_menu(payment->terminal, (Lines){title, COUNT_OF(title)},
                                     (Lines){options, COUNT_OF(options)}, 1);
    if (choice > 0) {
        payment->account = &accounts[SAVINGS + choice - 1];
    }
    return choice > 0;
}

static bool ask_cents(const Payment *payment, const Question *question, int32_t *cents) {
    Text answer;
    const bool answered = ask(payment, question, &answer);
    *cents = amount_in_cents(answer);
    return answered;
}

static Verdict authorise(Payment *payment) {
    const Service *service = payment->service;
    const Verdict verdict = payment->account->has_card ? read_card(payment) : VERDICT_APPROVED;
    if (verdict != VERDICT_APPROVED) {
        return verdict;
    }
    Text pin = TEXT("");
    if ((payment->account == &accounts[COMBINED] && !choose_account(payment)) ||
        (service->has_amount && !ask_cents(payment, &amount_question, &payment->amount)) ||
        (service->has_cash && !ask_cents(payment, &cash_question, &payment->cash)) ||
        (payment->account->needs_pin && !ask(payment, &pin_question, &pin))) {
        return VERDICT_CANCELLED;
    }
    payment->number = ++payment->terminal->transaction_count;
    if (!payment->account->has_card) {
        return VERDICT_APPROVED;
    }
    const int64_t taken = service->takes_money ? (int64_t)payment->amount + payment->cash : 0;
    return host_authorise(payment->card, taken, pin);
}

static void print_pair(Terminal *terminal, const char *label, Text value) {
    const int width = PAPER_COLUMNS - (int)strlen(label);
    terminal_print(terminal, ALIGN_LEFT, FONT_NORMAL,
                   arena_format(&terminal->arena, "%s%*.*s", label, width, TEXT_ARGUMENTS(value)));
}

static void print_cents(Terminal *terminal, const char *label, int32_t cents) {
    if (cents != 0) {
        print_pair(terminal, label,
                   arena_format(&terminal->arena, "%d.%02d", cents / 100, cents % 100));
    }
}

static bool moves_money(const Payment *payment) {
    return payment->amount != 0 || payment->cash != 0;
}

static void print_receipt(const Payment *payment, Verdict verdict, const char *copy) {
    Terminal *terminal = payment->terminal;
    Arena *arena = &terminal->arena;
    const struct tm clock = terminal_clock(terminal->vm);
    char time[32];
    terminal_print(terminal, ALIGN_CENTRE, FONT_NORMAL, BANNER);
    terminal_print(terminal, ALIGN_CENTRE, FONT_TALL, text_from(payment->service->name));
    print_pair(terminal, "Time", (Text){time, strftime(time, sizeof time, "%F %T", &clock)});
    print_pair(terminal, "Transaction", arena_format(arena, "%06d", payment->number));
    print_pair(terminal, "Paid by", text_from(payment->account->name));
    if (payment->account->has_card) {
        print_pair(terminal, "Card",
                   arena_format(arena, "**** %.4s", last_digits(payment->card).bytes));
    }
    print_cents(terminal, "Amount", payment->amount);
    print_cents(terminal, "Cash", payment->cash);
    print_cents(terminal, "Balance",
                verdict == VERDICT_APPROVED && !moves_money(payment) ? HOST_BALANCE : 0);
    print_pair(terminal, "Result",
               verdict > 0 ? arena_format(arena, "%02d %s", verdict, verdict_text(verdict))
                           : text_from(verdict_text(verdict)));
    terminal_print(terminal, ALIGN_CENTRE, FONT_NORMAL, text_from(copy));
    terminal_print(terminal, ALIGN_LEFT, FONT_NORMAL, TEXT(""));
}

static Event announce(const Payment *payment, Verdict verdict, const char *keys) {
    Screen screen =
        terminal_screen(payment->terminal, step(payment, verdict_text(verdict), keys), true);
    screen.wanted = WANT_KEY;
    return terminal_ask(payment->terminal, &screen);
}

/* Only the Cancel key reverses: a payment that has been approved stands if nobody answers. */
static Verdict conclude(const Payment *payment) {
    Verdict verdict = VERDICT_APPROVED;
    print_receipt(payment, verdict, "MERCHANT COPY");
    const char *keys = moves_money(payment) ? "Cancel reverses | Enter accepts" : "Press Enter";
    if (event_is_key(announce(payment, verdict, keys), KEYPAD_CANCEL) && moves_money(payment)) {
        verdict = VERDICT_REVERSED;
        print_receipt(payment, verdict, "MERCHANT COPY");
    }
    print_receipt(payment, verdict, "CUSTOMER COPY");
    return verdict;
}

NATIVE(usm_transact) {
    Payment payment = {0};
    for (size_t index = 0; index < COUNT_OF(accounts); index++) {
        if (accounts[index].code == usm_as_number(in[0])) {
            payment.account = &accounts[index];
        }
    }
    for (size_t index = 0; index < COUNT_OF(services); index++) {
        if (services[index].code == usm_as_number(in[1])) {
            payment.service = &services[index];
        }
    }
    if (payment.account == NULL || payment.service == NULL ||
        (payment.service->needs_card && !payment.account->has_card)) {
        return value_integer(VERDICT_UNSUPPORTED);
    }
    payment.terminal = terminal_begin(vm);
    const Verdict verdict = authorise(&payment);
    if (verdict > VERDICT_APPROVED) {
        print_receipt(&payment, verdict, "CUSTOMER COPY");
    }
    if (verdict != VERDICT_APPROVED && verdict != VERDICT_CANCELLED) {
        announce(&payment, verdict, "Press Enter");
    }
    return value_integer(verdict == VERDICT_APPROVED ? conclude(&payment) : verdict);
}
