/* cuff-node replay. A file is read and checked whole (table.h, or proto/text/recording.h), turned
 * into a plan of messages (plan.h), and only then sent (sender.h). */
#include "firmware-client/ports/linux/commands.h"
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"
#include "firmware-client/ports/linux/replay/sender.h"
#include "proto/civil.h"
#include "proto/topic.h"

#include <math.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: cuff-node replay FILE [OPTIONS]\n\n"
    "Sends a CSV table of readings, or a recording of cuff pressure, ECG or PPG, as its cuffs\n"
    "would, and waits for the station's receipts. FILE may be - for standard input.";

/* The options as typed, or NULL. */
struct arguments {
    const char *speed, *start, *device, *mrn, *signal, *rate, *timeout;
    const char *no_receipts, *dry_run, *quiet;
};

struct replay {
    const char *path;
    struct arguments given;
    struct broker_settings broker;
    struct recording_options recording;
    struct plan_settings plan;
    struct sender_settings sender;
};

static bool arguments_parse(struct replay *replay, int argc, char **argv)
{
    struct arguments *given = &replay->given;
    const struct command_option options[] = {
        {"speed", "N", &given->speed, "N times real time, or max (max)"},
        {"start", "TIME", &given->start, "The time to give the file's beginning"},
        {"device", "NAME", &given->device, "The cuff, where the file names none (replay)"},
        {"mrn", "MRN", &given->mrn, "A scanned wristband, where the file names no cuff"},
        {"signal", "KIND", &given->signal, "cuff, ecg or ppg, where no header says (cuff)"},
        {"rate", "HZ", &given->rate, "Samples a second, for a recording with no times"},
        {"timeout", "SECONDS", &given->timeout, "Give up after this long without progress (60)"},
        {"no-receipts", NULL, &given->no_receipts, "Take the broker's word; expect no station"},
        {"dry-run", NULL, &given->dry_run, "Print each topic and message, and send nothing"},
        {"quiet", NULL, &given->quiet, "Print only errors"},
        BROKER_OPTIONS(replay->broker),
        {0},
    };
    int operands = options_parse(argc, argv, usage, options);
    replay->path = argv[1];
    return operands == 1 || host_complain("replay takes one FILE; see cuff-node replay --help");
}

static bool numbers_check(struct replay *replay)
{
    const struct arguments *given = &replay->given;
    const char *speed = given->speed && strcmp(given->speed, "max") != 0 ? given->speed : NULL;
    double timeout_s = 60;
    replay->plan.speed = INFINITY;
    bool valid = option_number("speed", speed, 0.01, 1e9, &replay->plan.speed) &&
                 option_number("rate", given->rate, SIGNAL_RATE_MIN, SIGNAL_RATE_MAX,
                               &replay->recording.rate) &&
                 option_number("timeout", given->timeout, 0.1, 86400, &timeout_s);
    replay->sender.patience_ms = valid ? (int64_t)(timeout_s * SECOND_MS) : 0;
    return valid;
}

static bool arguments_check(struct replay *replay)
{
    const struct arguments *given = &replay->given;
    struct plan_settings *plan = &replay->plan;
    plan->device = given->device ? given->device : "replay";
    plan->mrn = given->mrn;
    plan->wants_receipts = !given->no_receipts;
    replay->sender = (struct sender_settings){.broker = &replay->broker, .quiet = given->quiet};

    bool zoned;
    if (given->start &&
        !(rfc3339_parse(given->start, &plan->start, &zoned) && zoned && plan->start))
        return host_complain("--start must be a time with its zone, like 2026-03-01T08:15:00Z");
    if (!device_name_valid(plan->device, strlen(plan->device)))
        return host_complain("--device must be " DEVICE_NAME_RULE);
    size_t mrn_size = plan->mrn ? strlen(plan->mrn) : 0;
    if (plan->mrn && (mrn_size == 0 || mrn_size > MRN_MAX ||
                      mosquitto_validate_utf8(plan->mrn, (int)mrn_size) != MOSQ_ERR_SUCCESS))
        return host_complain("--mrn must be 1 to %d bytes of printable UTF-8", MRN_MAX);
    int signal = given->signal ? signal_find(given->signal) : SIGNAL_CUFF;
    if (signal < 0)
        return host_complain("--signal must be cuff, ecg or ppg, not \"%s\"", given->signal);
    replay->recording.signal = (enum signal_kind)signal;
    return numbers_check(replay) && broker_settings_resolve(&replay->broker);
}

static bool table_plan(const struct replay *replay, const struct table *table, struct plan *plan)
{
    if (table->rows[0].device && (replay->given.device || replay->given.mrn))
        return host_complain("%s names its own cuffs; --device or --mrn would mix their patients",
                             replay->path);
    if (table->ignored[0] && !replay->given.quiet)
        host_complain("%s: these columns are not sent: %s", replay->path, table->ignored);
    return plan_table(plan, table, &replay->plan);
}

static bool recording_plan(const struct replay *replay, struct plan *plan)
{
    struct recording *recording = host_resize(NULL, 1, sizeof *recording);
    bool planned = false;
    if (!recording_read(recording, replay->plan.text, replay->recording))
        host_complain("%s: %s\n(It was read as a recording. A table of readings has a header such "
                      "as patient,t_s,sys,dia.)",
                      replay->path, recording->problem);
    else if (replay->given.signal && recording->signal != replay->recording.signal)
        host_complain("%s: its header says %s, not %s", replay->path,
                      signal_name(recording->signal), replay->given.signal);
    else
        planned = plan_recording(plan, recording, &replay->plan);
    if (planned && recording->bridged_s > 0 && !replay->given.quiet)
        host_complain("%s: gaps of %.2f s in all are bridged", replay->path, recording->bridged_s);
    free(recording);
    return planned;
}

static bool plan_print(const struct replay *replay, const struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct plan_message *message = &plan->messages[i];
        char topic[TOPIC_SIZE];
        topic_of_cuff(topic, replay->broker.prefix, message->device, message->leaf);
        printf("%s %s\n", topic, message->payload);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) || host_complain("cannot write the messages");
}

static bool plan_send(const struct replay *replay, const struct plan *plan)
{
    char start[RFC3339_SIZE], end[RFC3339_SIZE];
    rfc3339_format(start, plan->start);
    const char *plural = plan->counted == 1 ? "" : "s";
    if (!replay->given.quiet) {
        printf("Sending %zu %s%s from %zu cuff%s, dated %s to %s.\n", plan->counted, plan->noun,
               plural, plan->devices, plan->devices == 1 ? "" : "s", start,
               rfc3339_format(end, plan->end));
        fflush(stdout);
    }
    host_catch_stop();
    size_t confirmed = sender_run(plan, replay->sender);
    if (confirmed < plan->counted)
        return host_complain("%zu of %zu %s%s confirmed. Run it again with --start %s, and none is "
                             "stored twice",
                             confirmed, plan->counted, plan->noun, plural, start);
    if (!replay->given.quiet)
        printf("%zu %s%s confirmed in %.1f s.\n", confirmed, plan->noun, plural,
               (double)(host_ticks() - replay->sender.origin) / SECOND_MS);
    return true;
}

static bool replay_text(struct replay *replay, struct span text)
{
    replay->plan.text = text;
    replay->plan.now = host_now();
    replay->sender.origin = host_ticks() + 1; /* rounded up, so that nothing leaves early */

    struct table table = {0};
    struct plan plan = {0};
    bool is_recording = replay->given.signal || replay->given.rate;
    enum table_result result = is_recording ? TABLE_ABSENT : table_read(&table, text);
    bool done = result == TABLE_READ     ? table_plan(replay, &table, &plan)
                : result == TABLE_ABSENT ? recording_plan(replay, &plan)
                                         : host_complain("%s: %s", replay->path, table.problem);
    if (done)
        done = replay->given.dry_run ? plan_print(replay, &plan) : plan_send(replay, &plan);
    plan_free(&plan);
    table_free(&table);
    return done;
}

int replay_main(int argc, char **argv)
{
    struct replay replay = {0};
    if (!arguments_parse(&replay, argc, argv) || !arguments_check(&replay))
        return EXIT_USAGE;
    char *text = host_read_text(replay.path, RECORDING_FILE_MAX);
    bool done = text && replay_text(&replay, span_of(text));
    free(text);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
