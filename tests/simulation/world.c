#include "tests/simulation/world.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/base/memory.h"
#include "tests/simulation/promises.h"

#define START INT64_C(1772352000000) /* 2026-03-01T08:00:00Z */

static event_handler *const handlers[EVENT_KIND_COUNT] = {
    [EVENT_WAIT] = time_wait,
    [EVENT_MEASURE] = cuff_measure,
    [EVENT_STATUS] = cuff_status,
    [EVENT_LINK] = cuff_link,
    [EVENT_REPEAT] = cuff_repeat,
    [EVENT_CUFF_CLOCK] = cuff_clock,
    [EVENT_ADMIT] = nurse_admit,
    [EVENT_MISTYPE] = nurse_mistype,
    [EVENT_DISCHARGE] = nurse_discharge,
    [EVENT_MOVE] = nurse_move,
    [EVENT_MOVE_UNRECORDED] = nurse_move_unrecorded,
    [EVENT_RECORD_MOVE] = nurse_record_move,
    [EVENT_TAKE_OFF] = nurse_take_off,
    [EVENT_ENTER] = nurse_enter,
    [EVENT_ACKNOWLEDGE] = nurse_acknowledge,
    [EVENT_PAUSE] = nurse_pause,
    [EVENT_REVIEW] = nurse_review,
    [EVENT_CHOOSE_QUIET] = nurse_choose_quiet,
    [EVENT_ACCEPT_LIMITS] = nurse_accept_limits,
    [EVENT_STOP_CLOSE_WATCH] = nurse_stop_close_watch,
    [EVENT_BROKER_STALL] = broker_stall,
    [EVENT_BROKER_DRIP] = broker_drip,
    [EVENT_CRASH] = station_crash,
    [EVENT_DISK_FAIL] = disk_fail,
    [EVENT_RECOVER] = machines_recover,
    [EVENT_STATION_CLOCK] = station_clock_step,
};

void world_tell(struct world *world, const char *format, ...)
{
    if (!world->story)
        return;
    char line[2 * PAYLOAD_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    struct civil time = civil_from_instant(world->now);
    buffer_printf(world->story, "%02d:%02d:%02d  %s\n", time.hour, time.minute, time.second, line);
}

bool world_move_is_unrecorded(const struct sim_cuff *cuff)
{
    return cuff->wearer != cuff->recorded;
}

static void world_furnish(struct world *world, uint64_t seed)
{
    static const enum profile profiles[] = {PROFILE_ADULT, PROFILE_ADULT, PROFILE_ADULT,
                                            PROFILE_OBSTETRIC, PROFILE_NEONATAL};
    world->now = START;
    world->station_skew = 0;
    world->measurement_count = world->queued = 0;
    world->broker_stalled = false;
    *world->broken = '\0';
    for (int i = 0; i < PEOPLE; i++) {
        struct person *person = &world->people[i];
        *person = (struct person){.profile = profiles[pick(&seed, COUNT_OF(profiles))]};
        snprintf(person->name, sizeof person->name, "Simulated %c", 'A' + i);
        snprintf(person->mrn, sizeof person->mrn, "H-%c", 'A' + i);
    }
    for (int i = 0; i < CUFFS; i++) {
        world->cuffs[i] = (struct sim_cuff){.kind = pick(&seed, KIND_COUNT)};
        snprintf(world->cuffs[i].device, sizeof world->cuffs[i].device, "c%d", i + 1);
    }
}

/* Mends every fault and empties every queue, so that all that was measured can be accounted for. */
static void world_settle(struct world *world)
{
    machines_recover(world, NULL, NULL);
    for (struct sim_cuff *cuff = world->cuffs; cuff < world->cuffs + CUFFS; cuff++) {
        nurse_record_move(world, cuff, NULL);
        cuff_send_queue(world, cuff);
        broker_deliver(world);
    }
    for (int i = 0; i < world->measurement_count; i++)
        if (world->measurements[i].cuff)
            promises_check_copies(world, &world->measurements[i]);
    promises_check_patients(world);
}

bool world_run(struct world *world, const struct script *script)
{
    world_furnish(world, ~script->seed);
    machines_start(world);
    for (size_t i = 0; i < script->count && !*world->broken; i++) {
        const struct event *event = &script->events[i];
        world->choice = event->choice;
        time_pass(world, SECOND_MS / 4);
        handlers[event->kind](world, &world->cuffs[event->cuff % CUFFS],
                              &world->people[event->person % PEOPLE]);
        broker_deliver(world);
    }
    world->choice = script->seed;
    if (!*world->broken)
        world_settle(world);
    machines_stop(world);
    return !*world->broken;
}
