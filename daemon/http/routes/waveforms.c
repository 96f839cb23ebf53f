#include <stdlib.h>

#include "daemon/formats/trace_json.h"
#include "daemon/http/router.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/waveforms.h"

static void strip_members(struct json *json, const float *values, size_t count, double rate)
{
    size_t stride = count / TRACE_POINTS_MAX + 1;
    json_number(json, "rate", rate, 3);
    json_number(json, "step", (double)stride / rate, 6);
    json_array(json, "values");
    for (size_t i = 0; i < count; i += stride)
        json_number(json, NULL, values[i], 3);
    json_array_end(json);
}

static void signal_member(struct request *request, const struct waveform *waveform,
                          enum nibp_method method)
{
    struct json *json = &request->answer;
    struct cuff cuff;
    store_cuff_load(request->store, waveform->device, &cuff);
    struct nibp_settings settings = {.rate_hz = (float)waveform->rate,
                                     .method = method,
                                     .neonate = cuff.category == CUFF_NEONATAL};
    float *values = store_values_load(request->store, waveform);
    json_object(json, signal_name(waveform->signal));
    json_bool(json, "complete", waveform->state == WAVEFORM_COMPLETE);
    json_integer(json, "missing", waveform->length - waveform->held);
    if (waveform->signal == SIGNAL_CUFF)
        trace_members(json, &settings, values, (size_t)waveform->length);
    else
        strip_members(json, values, (size_t)waveform->length, waveform->rate);
    json_object_end(json);
    free(values);
}

static bool waveform_get(struct request *request)
{
    const char *name = request_argument(request, "method");
    int method = name ? nibp_method_find(name) : NIBP_RATIO, found = 0;
    if (method < 0)
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "method must be ratio, slope, count or threshold");
    json_object(&request->answer, NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        struct waveform waveform;
        int64_t id = store_waveform_of_reading(request->store, request->id, signal);
        if (!store_waveform_load(request->store, id, &waveform))
            continue;
        signal_member(request, &waveform, method);
        found++;
    }
    json_object_end(&request->answer);
    return found || problem_set(&request->problem, PROBLEM_NOT_FOUND, "Reading %ld has no waveform",
                                request->id);
}

const struct route waveform_routes[] = {
    {"GET", API "/readings/{id}/waveform", waveform_get, .access = ACCESS_VIEWER},
    {0},
};
