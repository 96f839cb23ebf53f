/* A reading's waveforms, with their analysis. */
#include <math.h>
#include <stdlib.h>

#include "daemon/formats/waveforms.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/readings.h"
#include "daemon/http/server.h"
#include "daemon/station/analysis.h"
#include "daemon/store/waveforms.h"

static bool signal_load(struct request *request, enum signal_kind signal, struct waveform *waveform)
{
    int64_t id = store_waveform_of_reading(request->store, request->id, signal);
    return store_waveform_load(request->store, id, waveform);
}

static void signal_member(struct request *request, const struct waveform *waveform,
                          const struct nibp_settings *chosen)
{
    struct json *json = &request->answer;
    struct nibp_settings settings = analysis_settings_for(request->store, chosen, waveform);
    float *values = store_values_load(request->store, waveform);
    size_t count = (size_t)waveform->length;
    json_object(json, signal_name(waveform->signal));
    json_bool(json, "complete", waveform->state == WAVEFORM_COMPLETE);
    json_integer(json, "missing", waveform->length - waveform->held);
    gaps_member(json, values, count, waveform->rate);
    if (waveform->signal == SIGNAL_CUFF)
        trace_members(json, &settings, values, count);
    else
        strip_members(json, waveform->signal, values, count, waveform->rate);
    json_object_end(json);
    free(values);
}

static bool waveform_get(struct request *request)
{
    struct nibp_settings chosen = request->http->station->settings->analysis;
    const char *name = request_argument(request, "method");
    if (name && nibp_method_find(name) < 0)
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "method must be ratio, slope, count or threshold");
    if (name)
        chosen.method = nibp_method_find(name);
    if (!request_reading(request, &(struct reading){0}))
        return false;
    bool found = false;
    json_object(&request->answer, NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        struct waveform waveform;
        if (!signal_load(request, signal, &waveform) || waveform.state == WAVEFORM_REFUSED)
            continue;
        signal_member(request, &waveform, &chosen);
        found = true;
    }
    json_object_end(&request->answer);
    return found || problem_set(&request->problem, PROBLEM_NOT_FOUND, "Reading %ld has no waveform",
                                request->id);
}

static bool samples_get(struct request *request)
{
    static const char *const columns[] = {
        [SIGNAL_CUFF] = "cuff_mmhg", [SIGNAL_ECG] = "ecg_mv", [SIGNAL_PPG] = "ppg"};
    const char *name = request_argument(request, "signal");
    int signal = name ? signal_find(name) : SIGNAL_CUFF;
    if (signal < 0)
        return problem_set(&request->problem, PROBLEM_INVALID, "signal must be cuff, ecg or ppg");
    struct waveform waveform;
    if (!request_reading(request, &(struct reading){0}))
        return false;
    if (!signal_load(request, signal, &waveform))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "Reading %ld has no %s waveform",
                           request->id, signal_name(signal));
    float *values = store_values_load(request->store, &waveform);
    buffer_printf(&request->answer.text, "t_s,%s\n", columns[signal]);
    for (int64_t i = 0; i < waveform.length; i++)
        if (!isnan(values[i]))
            buffer_printf(&request->answer.text, "%.6f,%.7g\n", (double)i / waveform.rate,
                          values[i]);
    free(values);
    request->content_type = "text/csv";
    return true;
}

const struct route waveform_routes[] = {
    {"GET", API "/readings/{id}/waveform", waveform_get, .access = ACCESS_VIEWER},
    {"GET", API "/readings/{id}/waveform.csv", samples_get, .access = ACCESS_VIEWER},
    {0},
};
