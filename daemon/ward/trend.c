#include "daemon/ward/trend.h"

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

#define WEEK_MS (7 * DAY_MS)
#define MONTH_MS (31 * DAY_MS)
#define FIRST_MONDAY (4 * DAY_MS)

static void vital_tally_merge(struct vital_tally *tally, struct vital_tally other)
{
    if (!other.count)
        return;
    if (!tally->count || other.least < tally->least)
        tally->least = other.least;
    if (other.most > tally->most)
        tally->most = other.most;
    tally->count += other.count;
    tally->sum += other.sum;
}

void tally_add(struct tally *tally, const int values[VITAL_COUNT])
{
    tally->readings++;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int value = values[vital];
        vital_tally_merge(&tally->of[vital], (struct vital_tally){value != 0, value, value, value});
    }
}

void tally_merge(struct tally *tally, const struct tally *other)
{
    tally->readings += other->readings;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        vital_tally_merge(&tally->of[vital], other->of[vital]);
}

const struct bucket_size bucket_sizes[] = {
    {"1m", MINUTE_MS},       {"2m", 2 * MINUTE_MS},
    {"5m", 5 * MINUTE_MS},   {"10m", 10 * MINUTE_MS},
    {"15m", 15 * MINUTE_MS}, {"30m", 30 * MINUTE_MS},
    {"1h", HOUR_MS},         {"2h", 2 * HOUR_MS},
    {"3h", 3 * HOUR_MS},     {"4h", 4 * HOUR_MS},
    {"6h", 6 * HOUR_MS},     {"12h", 12 * HOUR_MS},
    {"1d", DAY_MS},          {"1w", WEEK_MS},
    {"1mo", MONTH_MS},       {0},
};

const struct bucket_size *bucket_size_named(const char *name)
{
    for (const struct bucket_size *size = bucket_sizes; size->name; size++)
        if (text_equal(size->name, name))
            return size;
    return NULL;
}

const struct bucket_size *bucket_size_to_suit(int64_t duration, int64_t most)
{
    const struct bucket_size *size = bucket_sizes;
    while (size[1].name && size->length * most < duration)
        size++;
    return size;
}

static int64_t round_down(int64_t time, int64_t length)
{
    return time - (time % length + length) % length;
}

/* The wall clock's time at the start of the bucket in which it shows `local`. */
static int64_t local_start(const struct bucket_size *size, int64_t local)
{
    if (size->length != MONTH_MS)
        return round_down(local - FIRST_MONDAY, size->length) + FIRST_MONDAY;
    return round_down(local, DAY_MS) - (civil_from_instant(local).day - 1) * DAY_MS;
}

static int64_t first_shown(int64_t local)
{
    return zone_from_local(local, local - WEEK_MS);
}

static struct period short_bucket_around(const struct bucket_size *size, int64_t time)
{
    int64_t offset = zone_to_local(time) - time;
    int64_t start = local_start(size, time + offset) - offset;
    struct period bucket = {start, start + size->length};
    /* Where clocks change by half an hour, the hour that follows is cut short. */
    while (bucket.start + MINUTE_MS <= time && zone_to_local(bucket.start) != bucket.start + offset)
        bucket.start += MINUTE_MS;
    return bucket;
}

struct period bucket_around(const struct bucket_size *size, int64_t time)
{
    if (size->length <= HOUR_MS)
        return short_bucket_around(size, time);
    int64_t local = local_start(size, zone_to_local(time));
    struct period bucket = {.end = first_shown(local)};
    /* More than once only where the clocks have gone back across the start of a bucket. */
    do {
        local = local_start(size, local + size->length);
        bucket = (struct period){bucket.end, first_shown(local)};
    } while (bucket.end <= time);
    return bucket;
}
