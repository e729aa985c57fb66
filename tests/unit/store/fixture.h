/* The store that the contract suite runs on: PATOIS_TEST_STORE if that is set, as by
 * tests/scripts/database_postgresql.sh, and otherwise a new file. Each test starts with it empty.
 */
#ifndef PATOIS_TESTS_UNIT_STORE_FIXTURE_H
#define PATOIS_TESTS_UNIT_STORE_FIXTURE_H

#include "runtime/store/store.h"
#include "tests/unit/suite.h"

#define assert_ok(call) ck_assert_int_eq((call), STORE_OK)

extern Store *store;

/* Of a file in the test's own folder. It lasts until the next call. */
const char *path_of(const char *name);

/* Gives what `action` returns in another process, which has a store of its own and flushes it. */
int in_other_process(int (*action)(Store *other));

/* A second store on the same database, for use after fork. */
Store *open_store(void);

void add_contract_tests(TCase *tests);
void add_lock_table_tests(TCase *tests);
void add_model_tests(TCase *tests);

#endif
