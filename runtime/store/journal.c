#include "runtime/store/backend.h"

/* Followed by the key, and then the data. */
typedef struct Step {
    uint8_t kind;
    bool has_data;
    uint16_t key_length;
    uint32_t number;
    size_t data_length;
} Step;

void journal_record(Journal *journal, StepKind kind, size_t number, Text key, const Text *data) {
    const Step step = {(uint8_t)kind, data != NULL, (uint16_t)key.length, (uint32_t)number,
                       data == NULL ? 0 : data->length};
    buffer_append(&journal->steps, (Text){(const char *)&step, sizeof step});
    buffer_append(&journal->steps, key);
    if (data != NULL) {
        buffer_append(&journal->steps, *data);
    }
}

static StoreStatus replay_read(Store *store, const Step *step, Text key, Text before) {
    const Direction direction = step->kind == STEP_SEEK_FORWARD ? FORWARD : BACKWARD;
    Text now = TEXT("");
    const StoreStatus status =
        step->kind == STEP_GET ? store->backend->get(store, key, &now)
                               : store->backend->seek(store, key, step->number, direction, &now);
    if (status != STORE_OK && status != STORE_ABSENT) {
        return status;
    }
    if (status == STORE_OK ? step->has_data && text_equal(now, before) : !step->has_data) {
        return STORE_OK;
    }
    const StoreStatus undone = store->backend->rollback(store, 0);
    return undone == STORE_OK ? STORE_CONFLICT : undone;
}

static StoreStatus replay_step(Store *store, const Step *step, Text key, Text data) {
    const Backend *backend = store->backend;
    switch ((StepKind)step->kind) {
    case STEP_PUT:
        return backend->put(store, key, data);
    case STEP_REMOVE:
        return backend->remove(store, key, step->number != 0);
    case STEP_BEGIN:
        return backend->begin(store, store->isolation);
    case STEP_COMMIT:
        return backend->commit(store);
    case STEP_ROLLBACK:
        return backend->rollback(store, step->number);
    default:
        return replay_read(store, step, key, data);
    }
}

StoreStatus journal_replay(const Journal *journal, Store *store) {
    StoreStatus status = STORE_OK;
    for (size_t at = 0; at < journal->steps.length && status == STORE_OK;) {
        Step step;
        memcpy(&step, journal->steps.bytes + at, sizeof step);
        const Text key = {journal->steps.bytes + at + sizeof step, step.key_length};
        const Text data = {key.bytes + key.length, step.data_length};
        at += sizeof step + key.length + data.length;
        status = replay_step(store, &step, key, data);
    }
    return status;
}
