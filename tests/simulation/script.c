#include "tests/simulation/script.h"

#include <string.h>

/* SplitMix64. */
static uint64_t random_next(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

unsigned pick(uint64_t *state, unsigned count)
{
    return (unsigned)(random_next(state) % count);
}

/* How common each event is. Those that a ward cannot do without are never left out. */
static const struct {
    unsigned weight;
    bool always;
} mix[EVENT_KIND_COUNT] = {
    [EVENT_WAIT] = {14, true},
    [EVENT_MEASURE] = {36, true},
    [EVENT_STATUS] = {4, false},
    [EVENT_LINK] = {6, false},
    [EVENT_REPEAT] = {3, false},
    [EVENT_CUFF_CLOCK] = {2, false},
    [EVENT_ADMIT] = {4, true},
    [EVENT_MISTYPE] = {1, false},
    [EVENT_DISCHARGE] = {1, false},
    [EVENT_MOVE] = {5, true},
    [EVENT_MOVE_UNRECORDED] = {2, false},
    [EVENT_RECORD_MOVE] = {4, true},
    [EVENT_TAKE_OFF] = {1, false},
    [EVENT_ENTER] = {3, false},
    [EVENT_ACKNOWLEDGE] = {12, true},
    [EVENT_PAUSE] = {2, false},
    [EVENT_REVIEW] = {3, false},
    [EVENT_BROKER_STALL] = {2, false},
    [EVENT_BROKER_DRIP] = {2, false},
    [EVENT_CRASH] = {1, false},
    [EVENT_DISK_FAIL] = {1, false},
    [EVENT_RECOVER] = {8, true},
    [EVENT_CHOOSE_QUIET] = {2, false},
    [EVENT_ACCEPT_LIMITS] = {4, false},
    [EVENT_STOP_CLOSE_WATCH] = {1, false},
    [EVENT_STATION_CLOCK] = {1, false},
};

/* Each seed leaves out some kinds of event, since one fault can hide another (swarm testing). */
void script_generate(struct script *script, uint64_t seed)
{
    uint64_t state = seed;
    unsigned weights[EVENT_KIND_COUNT], total = 0;
    for (int kind = 0; kind < EVENT_KIND_COUNT; kind++) {
        weights[kind] = mix[kind].always || pick(&state, 2) ? mix[kind].weight : 0;
        total += weights[kind];
    }
    unsigned cuffs = 1 + pick(&state, 4), people = 2 + pick(&state, 3);
    *script = (struct script){.seed = seed, .count = SCRIPT_EVENTS};
    for (struct event *event = script->events; event < script->events + script->count; event++) {
        for (unsigned drawn = pick(&state, total); drawn >= weights[event->kind]; event->kind++)
            drawn -= weights[event->kind];
        event->cuff = pick(&state, cuffs);
        event->person = pick(&state, people);
        event->choice = random_next(&state);
    }
}

static void events_cut(struct script *script, size_t start, size_t count)
{
    memmove(&script->events[start], &script->events[start + count],
            (script->count - start - count) * sizeof *script->events);
    script->count -= count;
}

void script_shrink(struct script *script, bool (*fails)(const struct script *script, void *context),
                   void *context)
{
    for (size_t size = script->count / 2; size;) {
        size_t before = script->count;
        for (size_t start = 0; start + size <= script->count;) {
            struct script shorter = *script;
            events_cut(&shorter, start, size);
            if (fails(&shorter, context))
                *script = shorter;
            else
                start += size;
        }
        if (size > 1 || script->count == before)
            size /= 2;
    }
}
