#include "daemon/ward/news2.h"

#include <assert.h>
#include <limits.h>

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

const char *const consciousness_names[] = {NULL,    "alert", "confused",
                                           "voice", "pain",  "unresponsive"};
const char *const news2_part_names[] = {"resp",  "spo2",          "oxygen", "sys",
                                        "pulse", "consciousness", "temp"};
const char *const news2_band_names[] = {"low", "low_medium", "medium", "high"};

const char *const news2_when_names[] = {"observed", "always", "never"};

enum { AGE_LEAST = 16 };
enum { STEPS_MOST = 7, POINTS_MOST = 3, TOTAL_MEDIUM = 5, TOTAL_HIGH = 7 };

const struct news2_response news2_responses[] = {
    {"0", "Carry on as usual, and take a full set again within 12 hours.", 12 * 60},
    {"1 to 4",
     "Have a registered nurse see the patient and decide whether more is needed. Take a full set "
     "again within 4 hours.",
     4 * 60},
    {"3 in one part",
     "Tell the patient's medical team, who decide whether more is needed. Take a full set every "
     "hour.",
     60},
    {"5 or 6",
     "Call the medical team now, and ask for an urgent review at the bedside. Take a full set "
     "every hour.",
     60},
    {"7 or more",
     "Call a senior doctor and the critical care team now, as an emergency. Monitor without a "
     "break, and record a full set every 30 minutes.",
     30},
};

static const struct news2_step charts[NEWS2_PART_COUNT][STEPS_MOST] = {
    [NEWS2_RESP] = {{8, 3}, {11, 1}, {20, 0}, {24, 2}, {INT_MAX, 3}},
    [NEWS2_SPO2] = {{91, 3}, {93, 2}, {95, 1}, {INT_MAX, 0}},
    [NEWS2_OXYGEN] = {{BREATHING_AIR, 0}, {INT_MAX, 2}},
    [NEWS2_SYS] = {{90, 3}, {100, 2}, {110, 1}, {219, 0}, {INT_MAX, 3}},
    [NEWS2_PULSE] = {{40, 3}, {50, 1}, {90, 0}, {110, 1}, {130, 2}, {INT_MAX, 3}},
    [NEWS2_CONSCIOUSNESS] = {{CONSCIOUSNESS_ALERT, 0}, {INT_MAX, 3}},
    [NEWS2_TEMP] = {{350, 3}, {360, 1}, {380, 0}, {390, 1}, {INT_MAX, 2}},
};
static const struct news2_step scale_2_on_air[] = {{83, 3}, {85, 2}, {87, 1}, {INT_MAX, 0}};
static const struct news2_step scale_2_on_oxygen[] = {{83, 3}, {85, 2}, {87, 1},     {92, 0},
                                                      {94, 1}, {96, 2}, {INT_MAX, 3}};

const struct news2_step *news2_steps(enum news2_part part, int spo2_scale, bool on_oxygen)
{
    if (part == NEWS2_SPO2 && spo2_scale == 2)
        return on_oxygen ? scale_2_on_oxygen : scale_2_on_air;
    return charts[part];
}

int news2_points(const struct news2_step *steps, int value)
{
    assert(value);        /* a missing part is not scored */
    assert(steps->up_to); /* every part has a chart */
    while (value > steps->up_to)
        steps++;
    return steps->points;
}

bool news2_suits(const struct patient *patient, int64_t now)
{
    int age = patient_age(patient, now);
    return patient->profile == PROFILE_ADULT && (age == AGE_UNKNOWN || age >= AGE_LEAST);
}

struct news2 news2_score(const struct news2_inputs *inputs, int64_t window)
{
    struct news2 score = {0};
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (inputs->of[part].time > score.time)
            score.time = inputs->of[part].time;
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (!inputs->of[part].value || score.time - inputs->of[part].time > window)
            score.missing |= 1u << part;

    bool on_oxygen =
        !(score.missing & 1u << NEWS2_OXYGEN) && inputs->of[NEWS2_OXYGEN].value == BREATHING_OXYGEN;
    for (int part = 0; part < NEWS2_PART_COUNT; part++) {
        const struct news2_step *steps = news2_steps(part, inputs->spo2_scale, on_oxygen);
        int points = score.missing & 1u << part ? 0 : news2_points(steps, inputs->of[part].value);
        score.points[part] = points;
        score.total += points;
        score.observed |= !(score.missing & 1u << part) && inputs->of[part].by_nurse;
        if (points == POINTS_MOST)
            score.band = NEWS2_LOW_MEDIUM;
    }
    if (score.total >= TOTAL_MEDIUM)
        score.band = score.total >= TOTAL_HIGH ? NEWS2_HIGH : NEWS2_MEDIUM;
    return score;
}

enum priority news2_priority(const struct news2 *score)
{
    if (score->band == NEWS2_LOW)
        return PRIORITY_NONE;
    return score->band == NEWS2_HIGH ? PRIORITY_HIGH : PRIORITY_MEDIUM;
}

void news2_describe(const struct news2 *score, char *text, size_t room)
{
    struct buffer words = {0};
    buffer_printf(&words, "NEWS2 is %s%d%s", score->missing ? "at least " : "", score->total,
                  score->band == NEWS2_LOW_MEDIUM ? ", with 3 in one part" : "");
    const char *lead = "; missing: ";
    for (int part = 0; part < NEWS2_PART_COUNT; part++) {
        if (!(score->missing & 1u << part))
            continue;
        buffer_printf(&words, "%s%s", lead, news2_part_names[part]);
        lead = ", ";
    }
    text_copy(text, room, words.data);
    buffer_free(&words);
}

const struct news2_response *news2_response(const struct news2 *score)
{
    return &news2_responses[score->total ? score->band + 1 : 0];
}

const char *news2_advice(const struct news2 *score)
{
    if (score->missing && score->band == NEWS2_LOW)
        return "The true score may be higher. Take the missing observations.";
    return news2_response(score)->text;
}
