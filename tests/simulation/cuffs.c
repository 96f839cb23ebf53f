/* The cuffs: what they measure, how they word it, and what goes wrong with them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "tests/simulation/world.h"

/* Beyond any station: a clock that is changed this near a measurement, having just looked right. */
#define CLOCK_SETTLES (5 * MINUTE_MS)

#define NEVER_SET (10000 * DAY_MS)

static const enum vital measured[] = {VITAL_SYS, VITAL_PULSE, VITAL_SPO2};

/* From few values, so that the same ones come again. */
static int value_choose(struct world *world, const int limits[LIMIT_COUNT])
{
    bool high = limits[LIMIT_HIGH] && pick(&world->choice, 2);
    int side = high ? 1 : -1, grade = (int)pick(&world->choice, 4);
    if (!grade)
        return limits[high ? LIMIT_HIGH : LIMIT_LOW] + 2 * side;
    return limits[high ? LIMIT_CRITICAL_HIGH : LIMIT_CRITICAL_LOW] + (grade * grade + 1) * side;
}

void values_choose(struct world *world, const struct person *person, int values[VITAL_COUNT])
{
    const struct limits limits = profile_limits(person ? person->profile : PROFILE_ADULT);
    unsigned abnormal = pick(&world->choice, COUNT_OF(measured) + 2);
    for (size_t i = 0; i < COUNT_OF(measured); i++) {
        const int *row = limits.of[measured[i]];
        int usual = row[LIMIT_HIGH] ? (row[LIMIT_LOW] + row[LIMIT_HIGH]) / 2 : 99;
        values[measured[i]] = i == abnormal ? value_choose(world, row) : usual;
    }
    values[VITAL_DIA] = values[VITAL_SYS] * 3 / 5;
}

static int64_t clock_read(const struct world *world, const struct sim_cuff *cuff)
{
    return cuff->stuck ? cuff->stuck_at : world->now + cuff->skew;
}

/* Whether it has stopped, or is so far out that its times are of no use. */
static bool clock_is_unusable(const struct world *world, const struct sim_cuff *cuff)
{
    return cuff->stuck || cuff->skew < -1000 * DAY_MS ||
           cuff->skew - world->station_skew > MINUTE_MS;
}

static void values_word(struct buffer *json, const struct measurement *measurement)
{
    static const char *const junk[] = {
        "\"--\"", "NaN", "\"unavailable\"", "\"\"", "\"E3\"", "[1,2]", "true", "9999"};
    uint64_t choice = measurement->choice;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (measurement->values[vital])
            buffer_printf(json, "\"%s\":%d,", vital_name(vital), measurement->values[vital]);
    if (measurement->spoiling == SPOILT_VALUE)
        buffer_printf(json, "\"%s\":%s,", vital_name(measurement->spoilt_vital),
                      junk[pick(&choice, COUNT_OF(junk))]);
}

static void dating_word(struct buffer *json, const struct world *world,
                        const struct measurement *measurement)
{
    enum cuff_kind kind = measurement->cuff->kind;
    const char *key = kind == KIND_AGEING ? "age_ms" : "time";
    if (kind == KIND_BARE)
        return;
    if (measurement->spoiling == SPOILT_TIME)
        buffer_printf(json, "\"%s\":\"soon\",", key);
    else if (kind == KIND_AGEING)
        buffer_printf(json, "\"age_ms\":%ld,", world->now - measurement->time);
    else
        buffer_printf(json, "\"time\":\"%s\",",
                      rfc3339_format((char[RFC3339_SIZE]){0}, measurement->stamp));
}

static void measurement_publish(struct world *world, struct measurement *measurement)
{
    static const char *const oddities[] = {"\"flags\":\"movement\"", "\"flags\":7",
                                           "\"error\":false", "\"unit\":\"mm Hg\"",
                                           "\"note\":\"\\uZZ\""};
    uint64_t choice = measurement->choice;
    struct sim_cuff *cuff = measurement->cuff;
    struct buffer json = {0};
    buffer_add_text(&json, "{");
    values_word(&json, measurement);
    dating_word(&json, world, measurement);
    if (cuff->kind <= KIND_AGEING)
        buffer_printf(&json, "\"id\":\"%d\",\"receipt\":true,", measurement->number);
    if (measurement->scanned)
        buffer_printf(&json, "\"mrn\":\"%s\",", measurement->person->mrn);
    if (measurement->user)
        buffer_printf(&json, "\"user\":%d,", measurement->user);
    /* Beyond any station: a cuff that never had the time, and does not say so of what it kept. */
    if (measurement->stamp < NEVER_SET && measurement->time < world->now)
        buffer_add_text(&json, "\"flags\":[\"time_unknown\"],");
    else if (measurement->spoiling == SPOILT_FIELD)
        buffer_printf(&json, "%s,", oddities[pick(&choice, COUNT_OF(oddities))]);
    if (measurement->spoiling == SPOILT_WHOLE)
        buffer_add_text(&json, "\"sys\":62,\"di");
    else
        json.data[json.size - 1] = '}';

    struct message *message = broker_publish(world, cuff);
    message->measurement = measurement;
    TEXT_COPY(message->payload, json.data);
    measurement->published = true;
    world_tell(world, "%s sends reading %d: %s", cuff->device, measurement->number, json.data);
    buffer_free(&json);
}

/* Mostly its wearer; but a nurse may borrow it and scan a wristband, or a visitor may try it. */
static void subject_choose(struct world *world, struct measurement *measurement,
                           struct person *other)
{
    struct sim_cuff *cuff = measurement->cuff;
    unsigned roll = pick(&world->choice, 12);
    measurement->person = cuff->wearer;
    if (roll == 0 && other->admitted) {
        measurement->person = other;
        measurement->scanned = true;
    } else if (cuff->kind == KIND_TIMED) {
        /* Beyond any station: a visitor who is the first to use it. */
        bool visitor = roll == 1 && cuff->user_known && !world_move_is_unrecorded(cuff);
        measurement->user = visitor ? 2 : 1;
        measurement->person = visitor ? NULL : cuff->wearer;
    }
}

static void spoiling_choose(struct world *world, struct measurement *measurement)
{
    const struct sim_cuff *cuff = measurement->cuff;
    unsigned roll = pick(&world->choice, 24);
    measurement->spoiling = roll <= SPOILT_WHOLE ? roll : SPOILT_NOTHING;
    /* Beyond any station: with no id, only its time and values tell a reading, and date it. */
    bool fragile = cuff->kind == KIND_TIMED && (cuff->stuck || cuff->offline);
    bool undatable =
        cuff->kind == KIND_QUEUEING && cuff->offline && measurement->spoiling == SPOILT_TIME;
    if (undatable || (fragile && measurement->spoiling != SPOILT_FIELD))
        measurement->spoiling = SPOILT_NOTHING;
    if (measurement->spoiling == SPOILT_WHOLE)
        memset(measurement->values, 0, sizeof measurement->values);
    if (measurement->spoiling != SPOILT_VALUE)
        return;
    measurement->spoilt_vital = measured[pick(&world->choice, COUNT_OF(measured))];
    measurement->values[measurement->spoilt_vital] = 0;
}

static bool says_the_same(const struct measurement *a, const struct measurement *b)
{
    bool timeless = a->spoiling == SPOILT_TIME && b->spoiling == SPOILT_TIME;
    return (timeless || a->stamp == b->stamp) && !memcmp(a->values, b->values, sizeof a->values);
}

/* Beyond any station: a new measurement that is, in all that it says, a repeat. Where the clock has
 * stopped, that goes only for a repeat of the last. */
static bool passes_for_repeat(const struct world *world, const struct measurement *measurement)
{
    const struct sim_cuff *cuff = measurement->cuff;
    if (cuff->kind != KIND_TIMED)
        return false;
    for (const struct measurement *other = world->measurements; other < measurement; other++)
        if (other->cuff == cuff && (!cuff->stuck || other == cuff->last) &&
            says_the_same(other, measurement))
            return true;
    return false;
}

void cuff_measure(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    struct measurement *measurement = &world->measurements[world->measurement_count];
    *measurement = (struct measurement){.number = world->measurement_count + 1,
                                        .cuff = cuff,
                                        .time = world->now,
                                        .stamp = clock_read(world, cuff),
                                        .clock_unusable = clock_is_unusable(world, cuff),
                                        .choice = world->choice};
    subject_choose(world, measurement, person);
    values_choose(world, measurement->person, measurement->values);
    spoiling_choose(world, measurement);
    /* Beyond any station: a reading kept back with nothing that says when it was measured. */
    bool undatable = cuff->offline && cuff->kind == KIND_TIMED && measurement->clock_unusable;
    if (undatable || passes_for_repeat(world, measurement))
        return;
    world->measurement_count++;
    if (measurement->spoiling != SPOILT_WHOLE)
        cuff->last = measurement;
    world_tell(world, "%s takes reading %d on %s", cuff->device, measurement->number,
               measurement->person ? measurement->person->name : "a visitor");
    if (!cuff->offline)
        measurement_publish(world, measurement);
}

void cuff_status(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)person;
    if (cuff->offline || cuff->kind == KIND_AGEING || cuff->kind == KIND_BARE)
        return;
    struct message *message = broker_publish(world, cuff);
    snprintf(message->payload, sizeof message->payload, "{\"state\":\"idle\",\"time\":\"%s\"}",
             rfc3339_format((char[RFC3339_SIZE]){0}, clock_read(world, cuff)));
    world_tell(world, "%s sends its status: %s", cuff->device, message->payload);
}

static bool is_queued(const struct measurement *measurement, const struct sim_cuff *cuff)
{
    return measurement->cuff == cuff && !measurement->published;
}

/* Oldest first, newest first, or shuffled. */
void cuff_send_queue(struct world *world, struct sim_cuff *cuff)
{
    struct measurement *queue[SCRIPT_EVENTS];
    unsigned count = 0, order = pick(&world->choice, 3);
    for (int i = 0; i < world->measurement_count; i++)
        if (is_queued(&world->measurements[i], cuff))
            queue[count++] = &world->measurements[i];
    cuff->offline = false;
    for (unsigned i = 0; i < count; i++) {
        unsigned next = order == 2 ? i + pick(&world->choice, count - i) : i;
        struct measurement *measurement = queue[order == 1 ? count - 1 - i : next];
        queue[next] = order == 1 ? queue[next] : queue[i];
        measurement_publish(world, measurement);
    }
}

void cuff_link(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    if (cuff->kind == KIND_BARE)
        return;
    cuff->offline = !cuff->offline;
    world_tell(world, "%s %s", cuff->device, cuff->offline ? "goes out of range" : "is back");
    if (cuff->offline)
        return;
    if (pick(&world->choice, 2))
        cuff_status(world, cuff, person);
    cuff_send_queue(world, cuff);
}

/* As after a lost receipt, or from a bridge that reads a cuff's whole memory again. */
void cuff_repeat(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)person;
    int back = 1 + (int)pick(&world->choice, 8);
    if (back > world->measurement_count || cuff->offline || cuff->kind == KIND_BARE)
        return;
    struct measurement *measurement = &world->measurements[world->measurement_count - back];
    bool datable =
        cuff->kind != KIND_TIMED ||
        (!measurement->clock_unusable && measurement->spoiling != SPOILT_TIME && !cuff->stuck);
    if (measurement->cuff == cuff && datable)
        measurement_publish(world, measurement);
}

void cuff_clock(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    static const int64_t skews[] = {0,
                                    0,
                                    -20 * SECOND_MS,
                                    -100 * SECOND_MS,
                                    -10 * MINUTE_MS,
                                    -HOUR_MS,
                                    -400 * DAY_MS,
                                    -20000 * DAY_MS};
    (void)person;
    /* Beyond any station: a clock that is changed under readings which wait to be sent. */
    if (cuff->offline || cuff->kind == KIND_AGEING || cuff->kind == KIND_BARE)
        return;
    time_pass(world, SECOND_MS);
    unsigned roll = pick(&world->choice, COUNT_OF(skews) + 3);
    cuff->stuck_at = roll == COUNT_OF(skews) ? 0 : clock_read(world, cuff);
    cuff->stuck = roll >= COUNT_OF(skews);
    if (cuff->stuck) {
        world_tell(world, "the clock of %s sticks%s", cuff->device,
                   cuff->stuck_at ? "" : " at 1970");
    } else {
        cuff->skew = world->station_skew + skews[roll];
        world_tell(world, "the clock of %s is set %ld s behind", cuff->device,
                   -skews[roll] / SECOND_MS);
    }
    time_pass(world, CLOCK_SETTLES);
}
