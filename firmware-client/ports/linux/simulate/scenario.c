#include "firmware-client/ports/linux/simulate/scenario.h"

#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"

#include <math.h>
#include <string.h>

static const char usage[] =
    "Usage: cuff-node simulate [OPTIONS]\n\n"
    "Runs the cuff's firmware on simulated boards and arms. For one node, a terminal shows the\n"
    "display and takes the buttons.";

/* The options as typed, or NULL. */
struct arguments {
    const char *count, *speed, *cycles, *press, *seed;
    const char *sys, *dia, *pulse, *rhythm, *strength, *movement, *vibration, *spo2, *temp;
    const char *mode, *category, *language, *sensor, *bits, *second_channel;
    const char *target, *interval, *vitals, *battery, *fault;
};

/* Each list is in the order of its enum. */
#define RHYTHMS "regular, fibrillation, ectopic"
#define CATEGORIES "adult, paediatric, neonatal"
#define LANGUAGES "en, fr"
#define SENSORS "mpx5050, mpx5700, mpx2050"
#define MODES "automatic, hand, thin"
enum { MODE_AUTOMATIC, MODE_HAND, MODE_THIN };
#define PRESSES "start, checkup, none"
enum { PRESS_START, PRESS_CHECKUP, PRESS_NONE };

static bool arguments_parse(struct scenario *scenario, struct arguments *given, int argc,
                            char **argv)
{
    const struct command_option options[] = {
        {"device", "NAME", &scenario->device, "The cuff's name (sim)"},
        {"count", "N", &given->count, "Run N nodes, named NAME-1 to NAME-N"},
        {"state", "FOLDER", &scenario->state, "Keep each node's queue in a file here (in memory)"},
        {"speed", "N", &given->speed, "N times real time (1)"},
        {"press", "BUTTON", &given->press, "What is pressed at first: " PRESSES},
        {"cycles", "N", &given->cycles, "Measure N times, and end when all is delivered"},
        {"mrn", "MRN", &scenario->mrn, "A wristband, scanned before the first measurement"},
        {"sys", "MMHG", &given->sys, "The arm's systolic pressure (120)"},
        {"dia", "MMHG", &given->dia, "Its diastolic pressure (two thirds of that)"},
        {"pulse", "N", &given->pulse, "Beats a minute (72)"},
        {"rhythm", "KIND", &given->rhythm, RHYTHMS},
        {"strength", "N", &given->strength, "Of the pulses (1)"},
        {"movement", "N", &given->movement, "1 is moderate (0)"},
        {"vibration", "N", &given->vibration, "1 is a vehicle (0)"},
        {"spo2", "PERCENT", &given->spo2, "What a check-up finds"},
        {"temp", "CELSIUS", &given->temp, "The patient's temperature"},
        {"seed", "N", &given->seed, "Chooses the artery and the noise"},
        {"mode", "KIND", &given->mode, MODES},
        {"category", "KIND", &given->category, CATEGORIES},
        {"language", "CODE", &given->language, LANGUAGES},
        {"sensor", "PART", &given->sensor, SENSORS},
        {"bits", "N", &given->bits, "The converter's: 10 or 12 (12)"},
        {"second-channel", NULL, &given->second_channel, "The pulses come amplified as well"},
        {"target", "MMHG", &given->target, "The first inflation (the category's)"},
        {"interval", "MINUTES", &given->interval, "The schedule, until the station sets one"},
        {"vitals", "SECONDS", &given->vitals, "Send pulse and temperature this often"},
        {"battery", "PERCENT", &given->battery, "The charge"},
        {"fault", "KIND", &given->fault, "Such as leak; a wrong word lists them all"},
        BROKER_OPTIONS(scenario->broker),
        {0},
    };
    return options_parse(argc, argv, usage, options) == 0 ||
           host_complain("\"%s\" is not an option; see cuff-node simulate --help", argv[1]);
}

/* These three leave the value alone if `text` is NULL, and return false after complaining. */

static bool word_read(const char *name, const char *text, const char *words, int *index)
{
    const char *word = words;
    for (int i = 0; text && *word; i++) {
        size_t size = strcspn(word, ",");
        if (strlen(text) == size && memcmp(text, word, size) == 0) {
            *index = i;
            return true;
        }
        word += size + strspn(word + size, ", ");
    }
    return !text || host_complain("--%s must be one of %s; not \"%s\"", name, words, text);
}

static bool whole_read(const char *name, const char *text, int least, int most, int *value)
{
    double number = *value;
    if (!option_number(name, text, least, most, &number))
        return false;
    *value = (int)number;
    return *value == number || host_complain("--%s must be a whole number", name);
}

static bool real_read(const char *name, const char *text, double least, double most, float *value)
{
    double number = *value;
    bool valid = option_number(name, text, least, most, &number);
    *value = (float)number;
    return valid;
}

static bool patient_read(struct board_settings *board, const struct arguments *given)
{
    struct arm_settings *arm = &board->arm;
    int rhythm = ARM_REGULAR, seed = (int)arm->seed;
    float temp = (float)board->temp / 10;
    if (!real_read("sys", given->sys, 30, 300, &arm->sys))
        return false;
    arm->dia = arm->sys * 2 / 3;
    bool valid = real_read("dia", given->dia, 10, arm->sys - 5, &arm->dia) &&
                 real_read("pulse", given->pulse, 20, 250, &arm->pulse) &&
                 real_read("strength", given->strength, 0, 5, &arm->strength) &&
                 real_read("movement", given->movement, 0, 10, &arm->movement) &&
                 real_read("vibration", given->vibration, 0, 10, &arm->vibration) &&
                 real_read("temp", given->temp, 25, 45, &temp) &&
                 whole_read("spo2", given->spo2, 50, 100, &board->spo2) &&
                 whole_read("seed", given->seed, 0, 1000000000, &seed) &&
                 word_read("rhythm", given->rhythm, RHYTHMS, &rhythm);
    arm->rhythm = (enum arm_rhythm)rhythm;
    arm->seed = (uint32_t)seed;
    board->temp = (int)lroundf(temp * 10);
    return valid;
}

static bool cuff_read(struct cuff_settings *cuff, const struct arguments *given)
{
    int mode = MODE_AUTOMATIC, category = 0, language = 0, sensor = 0, bits = 12;
    bool valid = word_read("mode", given->mode, MODES, &mode) &&
                 word_read("category", given->category, CATEGORIES, &category) &&
                 word_read("language", given->language, LANGUAGES, &language) &&
                 word_read("sensor", given->sensor, SENSORS, &sensor) &&
                 whole_read("bits", given->bits, 10, 12, &bits) &&
                 (bits != 11 || host_complain("--bits must be 10 or 12")) &&
                 whole_read("target", given->target, 60, category == CUFF_NEONATAL ? 130 : 280,
                            &cuff->first_target) &&
                 whole_read("interval", given->interval, 0, 1440, &cuff->interval_min) &&
                 whole_read("vitals", given->vitals, 15, 86400, &cuff->vitals_s);
    cuff->hand_pumped = mode == MODE_HAND;
    cuff->thin = mode == MODE_THIN;
    cuff->category = (enum cuff_category)category;
    cuff->language = (enum cuff_language)language;
    cuff->sensor = cuff_sensor_preset((enum cuff_preset)sensor, bits, given->second_channel);
    return valid;
}

static bool fault_read(const char *text, enum board_fault *fault)
{
    int found = text ? board_fault_find(text) : BOARD_SOUND;
    if (found >= 0) {
        *fault = (enum board_fault)found;
        return true;
    }
    host_complain("there is no fault \"%s\"; there are:", text);
    for (int i = 0; i < BOARD_FAULTS; i++)
        host_complain("  %s", board_fault_name((enum board_fault)i));
    return false;
}

bool scenario_read(struct scenario *scenario, int argc, char **argv)
{
    *scenario = (struct scenario){.board = board_defaults(), .device = "sim", .speed = 1};
    struct arguments given = {0};
    int press = PRESS_START;
    bool valid = arguments_parse(scenario, &given, argc, argv) &&
                 whole_read("count", given.count, 1, SCENARIO_NODES_MAX, &scenario->count) &&
                 whole_read("cycles", given.cycles, 1, 1000000, &scenario->cycles) &&
                 whole_read("battery", given.battery, 0, 100, &scenario->board.battery) &&
                 option_number("speed", given.speed, 0.1, 1000, &scenario->speed) &&
                 word_read("press", given.press, PRESSES, &press) &&
                 fault_read(given.fault, &scenario->fault) &&
                 patient_read(&scenario->board, &given) && cuff_read(&scenario->board.cuff, &given);
    if (press != PRESS_NONE)
        scenario->button = press == PRESS_CHECKUP ? CUFF_BUTTON_CHECKUP : CUFF_BUTTON_START;
    if (valid && scenario->mrn && scenario->count > 1)
        return host_complain("--mrn names one patient, so it cannot go with --count");
    return valid && broker_settings_resolve(&scenario->broker);
}
