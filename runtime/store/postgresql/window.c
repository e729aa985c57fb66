/* Reads, and the rows that they fetch ahead.
 *
 * A window is dropped by any update within it, and at the edges of a transaction. Outside one it
 * also ends with each lock, each flush, and a short lifetime. */
#include "runtime/store/keys.h"
#include "runtime/store/postgresql/postgresql.h"

#include <endian.h>

enum {
    /* One row to find, and one to show whether it has descendants. */
    FEWEST_ROWS = 2,
    MOST_ROWS = 2048,
    GROWTH = 4,
    /* Gets read ahead once this many have come in ascending order. */
    RUN_LENGTH = 4,
    LIFETIME_MICROSECONDS = 20 * 1000
};

static Text key_at(const Postgresql *postgresql, int row) {
    return postgresql_field(postgresql, postgresql->window.rows, row, 0);
}

/* Whether a walk in the window's direction meets `one` strictly before `other`. */
static bool precedes(const Window *window, Text one, Text other) {
    const int order = keys_compare(one, other);
    return window->direction == FORWARD ? order < 0 : order > 0;
}

/* Whether the window would have this key if it existed. A backward one stops short of its origin.
 */
static bool covers(const Postgresql *postgresql, Text key) {
    const Window *window = &postgresql->window;
    const int order = keys_compare(key, buffer_text(&window->origin));
    return (window->direction == FORWARD ? order >= 0 : order < 0) &&
           (window->count < window->limit ||
            !precedes(window, key_at(postgresql, window->count - 1), key));
}

static bool is_fresh(const Postgresql *postgresql) {
    const Window *window = &postgresql->window;
    return window->valid &&
           (postgresql->depth != 0 || (window->epoch == postgresql->store.epoch &&
                                       store_clock() - window->fetched < LIFETIME_MICROSECONDS));
}

void window_note_put(Postgresql *postgresql, Text key) {
    postgresql->window.valid = postgresql->window.valid && !covers(postgresql, key);
}

/* The first row that does not precede the key, or the count. Scans ask for the same or the next. */
static int find_row(const Postgresql *postgresql, Text key) {
    const Window *window = &postgresql->window;
    int low = 0;
    int high = window->count;
    for (int row = window->used - 1; row <= window->used + 1 && row < high; row++) {
        if (row >= 0 && precedes(window, key_at(postgresql, row), key)) {
            low = row + 1;
        } else if (row >= 0) {
            high = row;
        }
    }
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (precedes(window, key_at(postgresql, middle), key)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* A window that was mostly used, by a walk that goes on, is followed by a larger one. */
static int next_limit(const Postgresql *postgresql, Text key, Direction direction) {
    const Window *window = &postgresql->window;
    if (window->count == 0 || window->direction != direction ||
        precedes(window, key, buffer_text(&window->origin))) {
        return FEWEST_ROWS;
    }
    const int used = window->used + 1;
    const int limit = used * GROWTH < MOST_ROWS ? used * GROWTH : MOST_ROWS;
    return used == 1 ? FEWEST_ROWS : limit;
}

static StoreStatus fetch(Postgresql *postgresql, Text key, Direction direction) {
    Window *window = &postgresql->window;
    const int limit = next_limit(postgresql, key, direction);
    const uint64_t encoded = htobe64((uint64_t)limit);
    const Request request = {direction == FORWARD ? STATEMENT_FORWARD : STATEMENT_BACKWARD,
                             {key, {(const char *)&encoded, sizeof encoded}}};
    const StoreStatus status = postgresql_exchange(postgresql, &request);
    if (status != STORE_OK) {
        return status;
    }
    postgresql->libpq.PQclear(window->rows);
    window->origin.length = 0;
    buffer_append(&window->origin, key);
    *window = (Window){.rows = postgresql->result,
                       .valid = true,
                       .direction = direction,
                       .origin = window->origin,
                       .count = postgresql->libpq.PQntuples(postgresql->result),
                       .limit = limit,
                       .epoch = postgresql->store.epoch,
                       .fetched = store_clock()};
    postgresql->result = NULL;
    return STORE_OK;
}

static StoreStatus get_one(Postgresql *postgresql, Text key, Text *value) {
    const StoreStatus status = postgresql_exchange(postgresql, &(Request){STATEMENT_GET, {key}});
    if (status != STORE_OK || postgresql->libpq.PQntuples(postgresql->result) == 0) {
        return status != STORE_OK ? status : STORE_ABSENT;
    }
    *value = postgresql_field(postgresql, postgresql->result, 0, 0);
    return STORE_OK;
}

static bool continues_run(Postgresql *postgresql, Text key) {
    const bool above = keys_compare(key, buffer_text(&postgresql->missed)) > 0;
    postgresql->ascending = above ? postgresql->ascending + 1 : 0;
    postgresql->missed.length = 0;
    buffer_append(&postgresql->missed, key);
    return postgresql->ascending >= RUN_LENGTH;
}

StoreStatus postgresql_get(Store *store, Text key, Text *value) {
    Postgresql *postgresql = (Postgresql *)store;
    Window *window = &postgresql->window;
    if (!is_fresh(postgresql) || !covers(postgresql, key)) {
        /* Each extra row that a transaction reads is one more that it can conflict over. */
        if (postgresql->depth != 0 || !continues_run(postgresql, key)) {
            return get_one(postgresql, key, value);
        }
        const StoreStatus status = fetch(postgresql, key, FORWARD);
        if (status != STORE_OK) {
            return status;
        }
    }
    const int row = find_row(postgresql, key);
    if (row == window->count || !text_equal(key_at(postgresql, row), key)) {
        return STORE_ABSENT;
    }
    window->used = row;
    if (postgresql->libpq.PQgetisnull(window->rows, row, 1)) {
        return get_one(postgresql, key, value);
    }
    *value = postgresql_field(postgresql, window->rows, row, 1);
    return STORE_OK;
}

/* The row that a seek finds; the count if it finds nothing; or -1 if the window cannot tell. */
static int seek_row(const Postgresql *postgresql, Text key, Direction direction) {
    const Window *window = &postgresql->window;
    if (window->direction != direction || precedes(window, key, buffer_text(&window->origin))) {
        return -1;
    }
    int row = find_row(postgresql, key);
    row += direction == BACKWARD && row < window->count && text_equal(key_at(postgresql, row), key);
    return row == window->limit ? -1 : row;
}

StoreStatus postgresql_seek(Store *store, Text key, size_t scope, Direction direction,
                            Text *found) {
    Postgresql *postgresql = (Postgresql *)store;
    int row = is_fresh(postgresql) ? seek_row(postgresql, key, direction) : -1;
    if (row < 0) {
        const StoreStatus status = fetch(postgresql, key, direction);
        if (status != STORE_OK) {
            return status;
        }
        row = 0;
    }
    if (row == postgresql->window.count) {
        return STORE_ABSENT;
    }
    postgresql->window.used = row;
    *found = key_at(postgresql, row);
    return keys_common(*found, key) < scope ? STORE_ABSENT : STORE_OK;
}
