/* A database of an earlier release is copied before it is migrated. */
#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#include "daemon/base/embedded.h"
#include "daemon/base/memory.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/store/schema.h"

#define MIGRATION_TEST(test) cmocka_unit_test_setup_teardown(test, folder_enter, folder_leave)
#define COPY "cuffd.db.version-1"

/* Linked instead of the real ones, so that there is always a later version. */
const struct embedded_file migration_files[] = {
    {"001/notes.sql", "CREATE TABLE notes (size INTEGER)", 0},
    {"002/notes.sql", "UPDATE notes SET size = 2 * size", 0},
    {"002/rules.sql", "CREATE UNIQUE INDEX notes_by_size ON notes (size)", 0},
    {"002/watched-by-cache.sql",
     "CREATE TABLE patients (id); CREATE TABLE limits (patient); CREATE TABLE alarms (patient);"
     "CREATE TABLE monitoring (patient); CREATE TABLE assignments (device)",
     0},
    {0},
};

static int folder_enter(void **state)
{
    char *folder = *state = memory_new(PATH_MAX);
    snprintf(folder, PATH_MAX, "%s/cuffd-test-XXXXXX", P_tmpdir);
    return !mkdtemp(folder) || chdir(folder);
}

static int folder_leave(void **state)
{
    const char *const files[] = {"cuffd.db", "cuffd.db-wal", "cuffd.db-shm", COPY};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        remove(files[i]);
    int failed = rmdir(*state);
    free(*state);
    return failed;
}

static void version_1_make(int note, int other_note)
{
    struct store *store = connection_open("cuffd.db", true, &(struct problem){0});
    store_script(store, "PRAGMA application_id = 0x63756666; PRAGMA user_version = 1");
    store_script(store, migration_files[0].bytes);
    query_run(store, "INSERT INTO notes VALUES (?), (?)", ARGS(INT(note), INT(other_note)));
    assert_null(store_error(store));
    store_close(store);
}

static void assert_holds(const char *path, int version, int sum)
{
    struct store *store = connection_open(path, false, &(struct problem){0});
    assert_non_null(store);
    assert_int_equal(schema_version(store), version);
    assert_int_equal(query_value(store, "SELECT sum(size) FROM notes", NO_ARGS), sum);
    store_close(store);
}

static bool opens(void)
{
    struct store *store = store_open("cuffd.db", &(struct problem){0});
    bool opened = store;
    store_close(store);
    return opened;
}

static void the_copy_is_of_the_database_as_it_was(void **state)
{
    (void)state;
    version_1_make(1, 2);
    for (int start = 0; start < 2; start++) {
        assert_true(opens());
        assert_holds("cuffd.db", 2, 6);
        assert_holds(COPY, 1, 3);
    }
}

static void nothing_is_migrated_without_a_copy(void **state)
{
    (void)state;
    version_1_make(1, 2);
    assert_int_equal(mkdir(COPY, 0700), 0);
    assert_false(opens());
    assert_holds("cuffd.db", 1, 3);
}

static void a_migration_that_fails_changes_nothing(void **state)
{
    (void)state;
    version_1_make(1, 1);
    assert_false(opens());
    assert_holds("cuffd.db", 1, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MIGRATION_TEST(the_copy_is_of_the_database_as_it_was),
        MIGRATION_TEST(nothing_is_migrated_without_a_copy),
        MIGRATION_TEST(a_migration_that_fails_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
