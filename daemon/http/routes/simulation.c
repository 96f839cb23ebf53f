/* A measurement of the simulated arm, for teaching. It runs on a worker and stores nothing. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/formats/waveforms.h"
#include "daemon/http/router.h"
#include "proto/waveform/arm.h"

enum { RATE_HZ = 100, SAMPLES_MAX = RATE_HZ * SIGNAL_SECONDS_MAX };

struct simulation {
    struct arm_settings arm;
    struct arm_recording recording;
    struct nibp_settings nibp;
};

/* The argument's position among the words; the first is the default. */
static int choice_read(struct request *request, const char *name, const char *const *words,
                       size_t count)
{
    int choice = 0;
    argument_choice(request, name, words, count, &choice);
    return choice;
}

static void amount_read(struct request *request, const char *name, int least, int most,
                        float *amount)
{
    int64_t value;
    if (argument_integer(request, name, least, most, &value))
        *amount = (float)value;
}

static bool simulation_read(struct request *request, struct simulation *simulation)
{
    static const char *const rhythms[] = {"regular", "fibrillation", "ectopic"};
    static const char *const sweeps[] = {"steady", "stepped", "inflation"};
    const char *methods[NIBP_METHODS];
    for (int method = 0; method < NIBP_METHODS; method++)
        methods[method] = nibp_method_name(method);

    struct arm_settings *arm = &simulation->arm;
    amount_read(request, "sys", 40, 260, &arm->sys);
    amount_read(request, "dia", 20, 200, &arm->dia);
    amount_read(request, "pulse", 30, 220, &arm->pulse);
    amount_read(request, "movement", 0, 5, &arm->movement);
    amount_read(request, "vibration", 0, 5, &arm->vibration);
    int64_t seed;
    if (argument_integer(request, "seed", 0, UINT32_MAX, &seed))
        arm->seed = (uint32_t)seed;
    arm->rhythm = choice_read(request, "rhythm", rhythms, COUNT_OF(rhythms));
    simulation->recording.sweep = choice_read(request, "sweep", sweeps, COUNT_OF(sweeps));
    simulation->nibp.method = choice_read(request, "method", methods, COUNT_OF(methods));
    if (arm->sys < arm->dia + 10)
        problem_set(&request->problem, PROBLEM_INVALID, "sys must be at least 10 above dia");
    return !request->problem.kind;
}

static void truth_member(struct json *json, const struct arm_settings *arm)
{
    json_object(json, "truth");
    json_number(json, "sys", arm->sys, 0);
    json_number(json, "dia", arm->dia, 0);
    json_number(json, "map", arm_map(arm), 0);
    json_number(json, "pulse", arm->pulse, 0);
    json_object_end(json);
}

static void methods_member(struct json *json, const float *samples, size_t count)
{
    json_object(json, "methods");
    for (int method = 0; method < NIBP_METHODS; method++) {
        struct nibp nibp;
        struct nibp_settings settings = {.rate_hz = RATE_HZ, .method = method};
        struct nibp_result result = trace_measure(&nibp, &settings, samples, count);
        json_object(json, nibp_method_name(method));
        outcome_members(json, &result);
        json_object_end(json);
    }
    json_object_end(json);
}

static bool simulation_get(struct request *request)
{
    struct simulation simulation = {
        .arm = arm_defaults(), .recording.rate_hz = RATE_HZ, .nibp.rate_hz = RATE_HZ};
    if (!simulation_read(request, &simulation))
        return false;
    float *samples = memory_new(SAMPLES_MAX * sizeof *samples);
    size_t count = arm_record(&simulation.arm, &simulation.recording, samples, SAMPLES_MAX);
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_object(json, "cuff");
    trace_members(json, &simulation.nibp, samples, count);
    json_object_end(json);
    truth_member(json, &simulation.arm);
    methods_member(json, samples, count);
    json_object_end(json);
    free(samples);
    return true;
}

const struct route simulation_routes[] = {
    {"GET", API "/simulation", simulation_get, .access = ACCESS_VIEWER},
    {0},
};
