#include "daemon/cli/analyse.h"

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/formats/analysis_json.h"
#include "daemon/formats/json_writer.h"
#include "daemon/formats/trace_plot.h"
#include "proto/text/encoding.h"
#include "proto/text/number.h"
#include "proto/text/recording.h"
#include "proto/waveform/nibp.h"
#include "proto/waveform/strip.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char USAGE[] =
    "Usage: cuffd analyse FILE [options]\n"
    "Measures blood pressure from a cuff recording, or the rate from an ECG or PPG strip.\n\n"
    "  --json            print the result for programs\n"
    "  --plot FILE.svg   draw the trace, its beats and its envelope\n"
    "  --rate HZ         the sampling rate of a file with no times, 25 to 1000\n"
    "  --signal S        cuff (the default), ecg or ppg, where no header says\n"
    "  --method M        ratio (the default), slope, count or threshold\n"
    "  --sys-ratio R     the ratio method's systolic fraction, 0.2 to 0.9\n"
    "  --dia-ratio R     and its diastolic fraction\n"
    "  --neonate         accept a neonate's weaker pulses and lower pressures\n";

struct request {
    const char *path, *plot_path;
    bool json, help;
    struct recording_options recording;
    struct nibp_settings nibp;
};

/* A result or an error, in each of the forms that may be wanted. */
struct outcome {
    const char *code, *message; /* NULL with a result */
    struct buffer headline, details, svg;
    struct json json;
};

static bool read_number(const char *option, float least, float most, double *value,
                        struct problem *problem)
{
    if (number_parse(span_of(optarg), value) && (float)*value >= least && (float)*value <= most)
        return true;
    return problem_set(problem, PROBLEM_INVALID, "%s must be a number from %g to %g, not \"%s\"",
                       option, least, most, optarg);
}

static bool read_ratio(const char *option, float *ratio, struct problem *problem)
{
    double value = 0;
    if (!read_number(option, NIBP_RATIO_MIN, NIBP_RATIO_MAX, &value, problem))
        return false;
    *ratio = (float)value;
    return true;
}

static bool read_option(struct request *request, int option, const char *word,
                        struct problem *problem)
{
    switch (option) {
    case 'h':
        return request->help = true;
    case 'j':
        return request->json = true;
    case 'n':
        return request->nibp.neonate = true;
    case 'p':
        request->plot_path = optarg;
        return true;
    case 'r':
        return read_number("--rate", SIGNAL_RATE_MIN, SIGNAL_RATE_MAX, &request->recording.rate,
                           problem);
    case 'S':
        return read_ratio("--sys-ratio", &request->nibp.sys_ratio, problem);
    case 'D':
        return read_ratio("--dia-ratio", &request->nibp.dia_ratio, problem);
    case 'm':
        request->nibp.method = nibp_method_find(optarg);
        return nibp_method_find(optarg) >= 0 ||
               problem_set(problem, PROBLEM_INVALID,
                           "--method must be ratio, slope, count or threshold, not \"%s\"", optarg);
    case 's':
        request->recording.signal = signal_find(optarg);
        return signal_find(optarg) >= 0 ||
               problem_set(problem, PROBLEM_INVALID,
                           "--signal must be cuff, ecg or ppg, not \"%s\"", optarg);
    case ':':
        return problem_set(problem, PROBLEM_INVALID, "%s needs a value", word);
    default:
        return problem_set(problem, PROBLEM_INVALID, "unknown option %s", word);
    }
}

static bool is_same_file(const char *path, const char *other_path)
{
    struct stat one, other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

static bool read_request(struct request *request, int argc, char **argv, struct problem *problem)
{
    static const struct option options[] = {
        {"help", no_argument, NULL, 'h'},
        {"json", no_argument, NULL, 'j'},
        {"neonate", no_argument, NULL, 'n'},
        {"plot", required_argument, NULL, 'p'},
        {"rate", required_argument, NULL, 'r'},
        {"sys-ratio", required_argument, NULL, 'S'},
        {"dia-ratio", required_argument, NULL, 'D'},
        {"method", required_argument, NULL, 'm'},
        {"signal", required_argument, NULL, 's'},
        {0},
    };
    optind = 0;
    for (int option; (option = getopt_long(argc, argv, ":h", options, NULL)) != -1;)
        if (!read_option(request, option, argv[optind - 1], problem))
            return false;
    request->path = argv[optind];
    if (request->help)
        return true;
    if (argc - optind != 1)
        return problem_set(problem, PROBLEM_INVALID, "name one recording");
    if (request->plot_path && is_same_file(request->path, request->plot_path))
        return problem_set(problem, PROBLEM_INVALID, "--plot would overwrite the recording");
    return true;
}

static bool read_recording(const struct request *request, struct recording *recording,
                           struct problem *problem)
{
    struct buffer bytes = {0};
    if (file_read(request->path, RECORDING_FILE_MAX, &bytes, problem)) {
        char *text = memory_new(TEXT_DECODED_SIZE(bytes.size));
        size_t length = 0;
        const char *fault = text_decode(bytes.data ? bytes.data : "", bytes.size, text, &length);
        if (!fault && !recording_read(recording, (struct span){text, length}, request->recording))
            fault = recording->problem;
        if (fault)
            problem_set(problem, PROBLEM_MALFORMED, "%s: %s", request->path, fault);
        free(text);
    }
    buffer_free(&bytes);
    return problem->kind == PROBLEM_NONE;
}

static void describe_pressure(struct outcome *outcome, const struct nibp_result *result,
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

static void analyse_cuff(const struct request *request, const struct recording *recording,
                         struct outcome *outcome)
{
    struct nibp nibp;
    struct nibp_settings settings = request->nibp;
    settings.rate_hz = (float)recording->rate;
    nibp_start(&nibp, &settings);
    for (size_t i = 0; i < recording->count; i++)
        nibp_add(&nibp, recording->samples[i]);
    struct nibp_result result = nibp_measure(&nibp);
    if (result.error == NIBP_OK) {
        describe_pressure(outcome, &result, settings.method);
    } else {
        outcome->code = nibp_error_name(result.error);
        outcome->message = nibp_error_advice(result.error);
    }
    struct trace_plot plot = plot_of(recording, outcome);
    if (request->plot_path)
        trace_plot_cuff(&outcome->svg, &plot, &nibp, &result);
}

static void analyse_strip(const struct request *request, const struct recording *recording,
                          struct outcome *outcome)
{
    struct strip strip;
    strip_start(&strip,
                &(struct strip_settings){.signal = recording->signal, .rate = recording->rate});
    for (size_t i = 0; i < recording->count; i++)
        strip_add(&strip, recording->samples[i]);
    struct strip_result result = strip_finish(&strip);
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
    if (request->plot_path)
        trace_plot_strip(&outcome->svg, &plot);
}

static bool write_plot(const char *path, const struct buffer *svg, struct problem *problem)
{
    FILE *file = fopen(path, "we");
    bool written = file && fwrite(svg->data, 1, svg->size, file) == svg->size;
    if ((file && fclose(file) != 0) || !written)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot write %s: %s", path,
                           strerror(errno));
    return true;
}

static void print_json_error(const char *code, const char *message)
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

static int fail(const struct request *request, const char *code, const struct problem *problem)
{
    if (request->json)
        print_json_error(code, problem->detail);
    else
        fprintf(stderr, "cuffd analyse: %s\n", problem->detail);
    return 1;
}

static int print_outcome(const struct request *request, const struct outcome *outcome)
{
    if (outcome->code && request->json)
        print_json_error(outcome->code, outcome->message);
    else if (outcome->code)
        printf("No result (%s). %s\n", outcome->code, outcome->message);
    else if (request->json)
        puts(outcome->json.text.data);
    else
        printf("%s\n%s", outcome->headline.data,
               outcome->details.data ? outcome->details.data : "");
    return outcome->code ? 1 : 0;
}

static int analyse(const struct request *request, struct recording *recording)
{
    struct problem problem = {0};
    if (!read_recording(request, recording, &problem))
        return fail(request, "unreadable_file", &problem);
    if (recording->bridged_s > 0)
        fprintf(stderr, "cuffd analyse: %.2f s of missing samples were bridged\n",
                recording->bridged_s);

    struct outcome outcome = {0};
    if (recording->signal == SIGNAL_CUFF)
        analyse_cuff(request, recording, &outcome);
    else
        analyse_strip(request, recording, &outcome);
    int status = request->plot_path && !write_plot(request->plot_path, &outcome.svg, &problem)
                     ? fail(request, "plot_not_written", &problem)
                     : print_outcome(request, &outcome);
    buffer_free(&outcome.headline);
    buffer_free(&outcome.details);
    buffer_free(&outcome.svg);
    buffer_free(&outcome.json.text);
    return status;
}

int analyse_main(int argc, char **argv)
{
    struct request request = {0};
    struct problem problem = {0};
    if (!read_request(&request, argc, argv, &problem)) {
        fprintf(stderr, "cuffd analyse: %s\n\n%s", problem.detail, USAGE);
        return 2;
    }
    if (request.help) {
        fputs(USAGE, stdout);
        return 0;
    }
    struct recording *recording = memory_new(sizeof *recording);
    int status = analyse(&request, recording);
    free(recording);
    return status;
}
