#include "daemon/formats/snippet.h"

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/reading_fields.h"

static bool number_within(const cJSON *item, double least, double most, double *value)
{
    return json_to_number(item, value) && *value >= least && *value <= most;
}

static bool whole_within(const cJSON *item, double least, double most, int64_t *whole)
{
    double value;
    if (!number_within(item, least, most, &value))
        return false;
    *whole = (int64_t)value;
    return (double)*whole == value;
}

/* Each returns what is wrong, or NULL. */
static const char *form_read(const cJSON *object, struct waveform *of)
{
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(object, "signal"));
    if (!name || signal_find(name) < 0)
        return "signal must be cuff, ecg or ppg";
    of->signal = signal_find(name);
    if (!number_within(cJSON_GetObjectItem(object, "rate"), SIGNAL_RATE_MIN, SIGNAL_RATE_MAX,
                       &of->rate))
        return "rate must be from 25 to 1000 Hz";
    if (!number_within(cJSON_GetObjectItem(object, "scale"), -1e6, 1e6, &of->scale) ||
        of->scale == 0)
        return "scale must be a number other than 0, within a million";
    const cJSON *offset = cJSON_GetObjectItem(object, "offset");
    if (offset && !cJSON_IsNull(offset) && !number_within(offset, -1e9, 1e9, &of->offset))
        return "offset must be a number within a thousand million";
    of->derive = of->signal == SIGNAL_CUFF && cJSON_IsTrue(cJSON_GetObjectItem(object, "derive"));
    of->ended = cJSON_IsTrue(cJSON_GetObjectItem(object, "last"));
    return NULL;
}

static const char *samples_read(const cJSON *object, struct snippet *snippet)
{
    const cJSON *samples = cJSON_GetObjectItem(object, "samples");
    if (!cJSON_IsArray(samples))
        return "samples must be an array";
    if (!whole_within(cJSON_GetObjectItem(object, "index"), 0, INT32_MAX, &snippet->start))
        return "index must be a whole number from 0";
    size_t count = (size_t)cJSON_GetArraySize(samples);
    snippet->end = snippet->start + (int64_t)count;
    int32_t *next = snippet->samples = memory_new((count + 1) * sizeof *next);
    for (const cJSON *item = samples->child; item; item = item->next) {
        int64_t sample = SAMPLE_MISSING;
        if (!whole_within(item, -INT32_MAX, INT32_MAX, &sample) && !json_is_placeholder(item))
            return "samples must be whole numbers of 32 bits";
        *next++ = (int32_t)sample;
    }
    return NULL;
}

static const char *snippet_read(const cJSON *object, struct snippet *snippet)
{
    if (!cJSON_IsObject(object))
        return "a snippet must be a JSON object";
    struct sent_reading *sent = &snippet->of.sent;
    reading_salvage(object, sent);
    /* A waveform keeps no flags, so its mrn carries the doubt to the reading that is derived. */
    if ((sent->flags & FLAG_TIME_UNKNOWN) && !*sent->mrn)
        sent_reading_disown(sent, "time unknown");
    /* Even a placeholder holds the snippets of one trace together. */
    if (!*sent->id)
        TEXT_COPY(sent->id, cJSON_GetStringValue(cJSON_GetObjectItem(object, "id")));
    if (!*sent->id)
        return "id is required";
    const char *fault = form_read(object, &snippet->of);
    return fault ? fault : samples_read(object, snippet);
}

bool snippet_decode(struct span text, struct snippet *snippet, struct problem *problem)
{
    cJSON *object = json_salvage(text, problem);
    if (!object)
        return false;
    const char *fault = snippet_read(object, snippet);
    cJSON_Delete(object);
    return !fault || problem_set(problem, PROBLEM_INVALID, "%s", fault);
}
