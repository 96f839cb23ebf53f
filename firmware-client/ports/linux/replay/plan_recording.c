/* A recording goes as snippets. The station derives the reading of a cuff trace; the pulse of an
 * ECG or PPG strip is found here, as a node finds it, and follows as the strip's reading. */
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/replay/plan.h"
#include "proto/civil.h"
#include "proto/waveform/strip.h"

#include <math.h>
#include <string.h>

/* A snippet holds a second, or more where that would make more snippets than this. */
enum { SNIPPETS_MAX = 120, SNIPPET_SAMPLES_MAX = SIGNAL_SAMPLES_MAX / SNIPPETS_MAX };

/* Chooses the finest useful power of ten at which every sample fits 16 bits. */
static void scale_choose(struct snippet_message *snippet, const struct recording *recording)
{
    static const int finest[SIGNAL_COUNT] = {
        [SIGNAL_CUFF] = -2, [SIGNAL_ECG] = -3, [SIGNAL_PPG] = -4};
    double least = recording->samples[0], most = least;
    for (size_t i = 1; i < recording->count; i++) {
        least = fmin(least, recording->samples[i]);
        most = fmax(most, recording->samples[i]);
    }
    snippet->scale_exponent = finest[recording->signal];
    if (fmax(-least, most) > INT16_MAX * pow(10, snippet->scale_exponent))
        snippet->offset = (int32_t)fmax(-INT32_MAX, fmin((least + most) / 2, INT32_MAX));
    while (fmax(snippet->offset - least, most - snippet->offset) >
           INT16_MAX * pow(10, snippet->scale_exponent))
        snippet->scale_exponent++;
}

static int64_t offset_of(const struct recording *recording, size_t index)
{
    return (int64_t)index * SECOND_MS / recording->rate;
}

static void snippets_add(struct plan *plan, const struct recording *recording,
                         const struct plan_settings *settings, struct message_origin origin)
{
    int16_t samples[SNIPPET_SAMPLES_MAX];
    char text[MESSAGE_SIZE(SNIPPET_SAMPLES_MAX) + MESSAGE_SIZE(0)];
    struct snippet_message snippet = {.origin = {.id = origin.id},
                                      .signal = recording->signal,
                                      .rate = recording->rate,
                                      .samples = samples,
                                      .derive = recording->signal == SIGNAL_CUFF};
    if (snippet.derive)
        snippet.origin = origin;
    scale_choose(&snippet, recording);
    double scale = pow(10, snippet.scale_exponent);
    size_t each = (recording->count + SNIPPETS_MAX - 1) / SNIPPETS_MAX;
    if (each < (size_t)recording->rate)
        each = (size_t)recording->rate;

    for (size_t index = 0; index < recording->count; index += each) {
        snippet.index = (uint32_t)index;
        snippet.last = index + each >= recording->count;
        snippet.count = snippet.last ? recording->count - index : each;
        for (size_t i = 0; i < snippet.count; i++)
            samples[i] =
                (int16_t)lround(((double)recording->samples[index + i] - snippet.offset) / scale);
        struct writer payload = writer_start(text, sizeof text);
        message_write_snippet(&payload, &snippet);
        plan_add(plan, settings->device, "waveform", &payload,
                 plan_due(settings, offset_of(recording, index + snippet.count)));
    }
}

/* False if the strip gives no pulse, so that no reading follows it. */
static bool pulse_add(struct plan *plan, const struct recording *recording,
                      const struct plan_settings *settings, struct message_origin origin)
{
    struct strip_settings analysis = {.signal = recording->signal, .rate = recording->rate};
    struct strip_result result = strip_measure(&analysis, recording->samples, recording->count);
    if (result.refusal != STRIP_ANSWERED)
        return host_complain("sending the strip without a reading. %s",
                             strip_advice(result.refusal));

    struct reading_message reading = {.origin = origin,
                                      .values[VITAL_PULSE] = result.pulse,
                                      .flags = result.irregular ? FLAG_IRREGULAR : 0};
    char text[2 * MESSAGE_SIZE(0)];
    struct writer payload = writer_start(text, sizeof text);
    message_write_reading(&payload, &reading);
    plan_add(plan, settings->device, "reading", &payload, plan->messages[plan->count - 1].due);
    return true;
}

bool plan_recording(struct plan *plan, const struct recording *recording,
                    const struct plan_settings *settings)
{
    int64_t span = offset_of(recording, recording->count);
    if (!plan_begin(plan, settings, settings->start, span))
        return false;
    plan->noun = "message";
    plan->devices = 1;

    char id[PLAN_ID_SIZE];
    plan_id(plan, 1, id);
    struct message_origin origin = {.id = id,
                                    .time = plan->start,
                                    .mrn = settings->mrn,
                                    .wants_receipt = settings->wants_receipts};
    plan_add_status(plan, settings, settings->device, "measuring", 0);
    snippets_add(plan, recording, settings, origin);
    bool has_reading =
        recording->signal == SIGNAL_CUFF || pulse_add(plan, recording, settings, origin);
    if (has_reading && settings->wants_receipts) {
        struct plan_message *last = &plan->messages[plan->count - 1];
        memcpy(last->id, id, sizeof id);
        last->companions = plan->counted - 1;
    }
    plan_add_status(plan, settings, settings->device, "off", plan_due(settings, span));
    return true;
}
