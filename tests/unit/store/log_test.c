/* The write-ahead log stays short, on a real file. */
#include "daemon/store/store.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/store/query.h"
#include "tests/unit/support/scene.h"

enum { MEGABYTE = 1024 * 1024 };

struct disk {
    char folder[32], database[64], log[64];
    struct store *store;
};

static int disk_open(void **state)
{
    struct disk *disk = *state = memory_new(sizeof *disk);
    *disk = (struct disk){.folder = "/tmp/cuffd-log-XXXXXX"};
    assert_non_null(mkdtemp(disk->folder));
    snprintf(disk->database, sizeof disk->database, "%s/db", disk->folder);
    snprintf(disk->log, sizeof disk->log, "%s/db-wal", disk->folder);
    disk->store = store_open(disk->database, &(struct problem){0});
    query_run(disk->store, "CREATE TABLE ballast (bytes)", NO_ARGS);
    return 0;
}

static int disk_close(void **state)
{
    struct disk *disk = *state;
    store_close(disk->store);
    unlink(disk->database);
    rmdir(disk->folder);
    free(disk);
    return 0;
}

static int64_t megabytes_of(const char *path)
{
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    return file.st_size / MEGABYTE;
}

static void megabytes_write(struct disk *disk, int count)
{
    while (count--)
        assert_int_equal(
            query_run(disk->store, "INSERT INTO ballast VALUES (zeroblob(?))", ARGS(INT(MEGABYTE))),
            1);
}

static void quiet_moments_keep_it_short(void **state)
{
    struct disk *disk = *state;
    for (int round = 1; round <= 4; round++) {
        assert_false(store_log_is_long(disk->store));
        megabytes_write(disk, 3);
        assert_true(store_log_is_long(disk->store));
        assert_true(store_log_fold(disk->store));
        assert_int_equal(megabytes_of(disk->database), 3 * round);
    }
    assert_int_equal(megabytes_of(disk->log), 3);
}

static void without_them_it_is_still_bounded(void **state)
{
    struct disk *disk = *state;
    megabytes_write(disk, 60);
    assert_in_range(megabytes_of(disk->log), 4, 20);
}

static void a_long_reader_puts_folding_off_and_no_more(void **state)
{
    struct disk *disk = *state;
    struct store *reader = store_open_reader(disk->store, &(struct problem){0});
    store_begin(reader);
    assert_int_equal(query_value(reader, "SELECT count(*) FROM ballast", NO_ARGS), 0);
    megabytes_write(disk, 3);
    assert_true(store_log_fold(disk->store));
    assert_false(store_log_is_long(disk->store));
    assert_int_equal(megabytes_of(disk->database), 0);
    store_close(reader);
    megabytes_write(disk, 3);
    assert_true(store_log_is_long(disk->store) && store_log_fold(disk->store));
    assert_int_equal(megabytes_of(disk->database), 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(quiet_moments_keep_it_short, disk_open, disk_close),
        cmocka_unit_test_setup_teardown(without_them_it_is_still_bounded, disk_open, disk_close),
        cmocka_unit_test_setup_teardown(a_long_reader_puts_folding_off_and_no_more, disk_open,
                                        disk_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
