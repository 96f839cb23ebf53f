/* `cuffd analyse`: the result of one recording. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/formats/plot.h"
#include "daemon/formats/waveforms.h"
#include "proto/text/number.h"
#include "proto/text/recording.h"
#include "proto/waveform/strip.h"

struct order {
    const char *path, *plot_path;
    bool json;
    struct recording_options recording;
    struct nibp_settings nibp;
};

/* A result or an error, in each of the forms that may be wanted. */
struct outcome {
    const char *code, *message; /* NULL with a result */
    struct buffer headline, details, svg;
    struct json json;
};

/* A flag that was not given gives 0. */
static double number_read(const char *flag, const char *text, float least, float most,
                          struct problem *problem)
{
    double value = 0;
    if (text &&
        !(number_parse(span_of(text), &value) && (float)value >= least && (float)value <= most))
        problem_set(problem, PROBLEM_MALFORMED, "%s must be a number from %g to %g, not \"%s\"",
                    flag, least, most, text);
    return value;
}

static bool is_same_file(const char *path, const char *other_path)
{
    struct stat one, other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

static bool order_read(struct order *order, int argc, char **argv, struct problem *problem)
{
    const char *rate = NULL, *sys = NULL, *dia = NULL, *method = "ratio", *signal = "cuff";
    const char *json = NULL, *neonate = NULL;
    const struct command_option flags[] = {
        {"json", .value = &json},
        {"plot", "FILE", .value = &order->plot_path},
        {"rate", "HZ", .value = &rate},
        {"signal", "S", .value = &signal},
        {"method", "M", .value = &method},
        {"sys-ratio", "R", .value = &sys},
        {"dia-ratio", "R", .value = &dia},
        {"neonate", .value = &neonate},
        {0},
    };
    if (!flags_parse(argc, argv, flags, &order->path, 1, problem))
        return false;
    if (!order->path)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "name one recording; see cuffd analyse --help");
    if (order->plot_path && is_same_file(order->path, order->plot_path))
        return problem_set(problem, PROBLEM_MALFORMED, "--plot would overwrite the recording");
    if (nibp_method_find(method) < 0)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "--method must be ratio, slope, count or threshold, not \"%s\"", method);
    if (signal_find(signal) < 0)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "--signal must be cuff, ecg or ppg, not \"%s\"", signal);
    order->json = json;
    order->nibp.neonate = neonate;
    order->recording.signal = signal_find(signal);
    order->recording.rate = number_read("--rate", rate, SIGNAL_RATE_MIN, SIGNAL_RATE_MAX, problem);
    order->nibp.method = nibp_method_find(method);
    order->nibp.sys_ratio =
        (float)number_read("--sys-ratio", sys, NIBP_RATIO_MIN, NIBP_RATIO_MAX, problem);
    order->nibp.dia_ratio =
        (float)number_read("--dia-ratio", dia, NIBP_RATIO_MIN, NIBP_RATIO_MAX, problem);
    return !problem->kind;
}

static bool recording_load(const struct order *order, struct recording *recording,
                           struct problem *problem)
{
    struct buffer text = {0};
    if (file_read_text(order->path, RECORDING_FILE_MAX, &text, problem) &&
        !recording_read(recording, (struct span){text.data, text.size}, order->recording))
        problem_set(problem, PROBLEM_INVALID, "%s: %s", order->path, recording->problem);
    buffer_free(&text);
    return !problem->kind;
}

static void pressure_describe(struct outcome *outcome, const struct nibp_result *result,
                              enum nibp_method method)
{
    buffer_printf(&outcome->headline, "%d/%d mmHg, MAP %d, pulse %d /min%s", result->sys,
                  result->dia, result->map, result->pulse,
                  result->irregular ? ", irregular rhythm" : "");
    buffer_printf(&outcome->details,
                  "By the %s method on %s, from %d beats (%d refused).\n"
                  "Greatest pulse height %.1f mmHg.\n",
                  nibp_method_name(method), result->on_inflation ? "inflation" : "deflation",
                  result->beats_used, result->beats_refused, result->amplitude);
    struct json *json = &outcome->json;
    json_object(json, NULL);
    nibp_result_members(json, result);
    json_object_end(json);
}

static struct trace_plot plot_of(const struct recording *recording, const struct outcome *outcome)
{
    static const char *const labels[SIGNAL_COUNT] = {"Cuff pressure, mmHg", "ECG, mV", "PPG"};
    return (struct trace_plot){
        .title = outcome->code ? outcome->message : outcome->headline.data,
        .label = labels[recording->signal],
        .samples = recording->samples,
        .count = recording->count,
        .rate = recording->rate,
    };
}

static void cuff_analyse(const struct order *order, const struct recording *recording,
                         struct outcome *outcome)
{
    struct nibp nibp;
    struct nibp_settings settings = order->nibp;
    settings.rate_hz = (float)recording->rate;
    struct nibp_result result =
        trace_measure(&nibp, &settings, recording->samples, recording->count);
    if (result.error == NIBP_OK) {
        pressure_describe(outcome, &result, settings.method);
    } else {
        outcome->code = nibp_error_name(result.error);
        outcome->message = nibp_error_advice(result.error);
    }
    struct trace_plot plot = plot_of(recording, outcome);
    if (order->plot_path)
        trace_plot_cuff(&outcome->svg, &plot, &nibp, &result);
}

static void strip_describe(const struct order *order, const struct recording *recording,
                           struct outcome *outcome)
{
    struct strip_settings settings = {.signal = recording->signal, .rate = recording->rate};
    struct strip_result result = strip_measure(&settings, recording->samples, recording->count);
    if (result.refusal == STRIP_ANSWERED) {
        buffer_printf(&outcome->headline, "%s %d /min%s",
                      recording->signal == SIGNAL_ECG ? "Heart rate" : "Pulse", result.pulse,
                      result.irregular ? ", irregular rhythm" : "");
        json_object(&outcome->json, NULL);
        json_integer(&outcome->json, "pulse", result.pulse);
        json_bool(&outcome->json, "irregular", result.irregular);
        json_object_end(&outcome->json);
    } else {
        outcome->code = strip_refusal_code(result.refusal);
        outcome->message = strip_advice(result.refusal);
    }
    struct trace_plot plot = plot_of(recording, outcome);
    if (order->plot_path)
        trace_plot_strip(&outcome->svg, &plot);
}

static bool plot_write(const char *path, const struct buffer *svg, struct problem *problem)
{
    FILE *file = fopen(path, "we");
    bool written = file && fwrite(svg->data, 1, svg->size, file) == svg->size;
    if ((file && fclose(file) != 0) || !written)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot write %s: %s", path,
                           strerror(errno));
    return true;
}

static void json_error_print(const char *code, const char *message)
{
    struct json json = {0};
    json_object(&json, NULL);
    json_object(&json, "error");
    json_text(&json, "code", code);
    json_text(&json, "message", message);
    json_object_end(&json);
    json_object_end(&json);
    puts(json.text.data);
    buffer_free(&json.text);
}

static int fail(const struct order *order, const char *code, const struct problem *problem)
{
    if (order->json)
        json_error_print(code, problem->detail);
    else
        fprintf(stderr, "cuffd analyse: %s\n", problem->detail);
    return 1;
}

static int outcome_print(const struct order *order, const struct outcome *outcome)
{
    if (outcome->code && order->json)
        json_error_print(outcome->code, outcome->message);
    else if (outcome->code)
        printf("No result (%s). %s\n", outcome->code, outcome->message);
    else if (order->json)
        puts(outcome->json.text.data);
    else
        printf("%s\n%s", outcome->headline.data,
               outcome->details.data ? outcome->details.data : "");
    return outcome->code ? 1 : 0;
}

static int analyse(const struct order *order, struct recording *recording)
{
    struct problem problem = {0};
    if (!recording_load(order, recording, &problem))
        return fail(order, "unreadable_file", &problem);
    if (recording->bridged_s > 0)
        fprintf(stderr, "cuffd analyse: %.2f s of missing samples were bridged\n",
                recording->bridged_s);

    struct outcome outcome = {0};
    if (recording->signal == SIGNAL_CUFF)
        cuff_analyse(order, recording, &outcome);
    else
        strip_describe(order, recording, &outcome);
    int status = order->plot_path && !plot_write(order->plot_path, &outcome.svg, &problem)
                     ? fail(order, "plot_not_written", &problem)
                     : outcome_print(order, &outcome);
    buffer_free(&outcome.headline);
    buffer_free(&outcome.details);
    buffer_free(&outcome.svg);
    buffer_free(&outcome.json.text);
    return status;
}

int analyse_main(int argc, char **argv)
{
    struct order order = {0};
    struct problem problem = {0};
    if (!order_read(&order, argc, argv, &problem))
        return command_exit(&problem);
    struct recording *recording = memory_new(sizeof *recording);
    int status = analyse(&order, recording);
    free(recording);
    return status;
}
