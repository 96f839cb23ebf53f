/* Waveforms go out as they are taken, and are never kept. */
#include "firmware-client/core/parts.h"

_Static_assert(MESSAGE_SIZE(CUFF_SNIPPET_SAMPLES) + MRN_MAX <= CUFF_MESSAGE_SIZE,
               "a snippet fits even if all of its mrn needs escaping");

void cuff_stream_begin(struct cuff *cuff, enum signal_kind signal)
{
    cuff->stream.signal = signal;
    cuff->stream.index = cuff->stream.count = 0;
}

static bool flush(struct cuff *cuff, bool last)
{
    struct cuff_stream *stream = &cuff->stream;
    bool is_cuff = stream->signal == SIGNAL_CUFF;
    char id[CUFF_ID_SIZE];
    struct snippet_message snippet = {
        .origin = cuff_record_origin(cuff, &cuff->cycle.record, id),
        .signal = stream->signal,
        .rate = CUFF_RATE_HZ,
        .scale_exponent = is_cuff ? -2 : -3,
        .index = stream->index,
        .samples = stream->samples,
        .count = stream->count,
        .last = last,
        .derive = is_cuff && cuff->settings.thin,
    };
    /* Once told, the time stands: the station refuses snippets that disagree. */
    cuff->cycle.record.time = snippet.origin.time;
    if (snippet.derive)
        snippet.origin.wants_receipt = true;
    else
        snippet.origin = (struct message_origin){.id = id};
    stream->index += stream->count;
    stream->count = 0;
    if (!cuff->link.online)
        return false;
    struct writer writer = writer_start(cuff->link.text, sizeof cuff->link.text);
    message_write_snippet(&writer, &snippet);
    return cuff_link_publish(cuff, "waveform", &writer);
}

static int16_t to_sample(float scaled)
{
    if (scaled > -INT16_MAX && scaled < INT16_MAX)
        return (int16_t)(scaled + (scaled < 0 ? -0.5f : 0.5f));
    return scaled < 0 ? -INT16_MAX : INT16_MAX;
}

/* A full snippet waits for the next sample, so that the last one is never empty. */
bool cuff_stream_add(struct cuff *cuff, float value)
{
    struct cuff_stream *stream = &cuff->stream;
    bool is_sent = stream->count < CUFF_SNIPPET_SAMPLES || flush(cuff, false);
    float steps = stream->signal == SIGNAL_CUFF ? 100 : 1000;
    stream->samples[stream->count++] = to_sample(value * steps);
    return is_sent;
}

bool cuff_stream_end(struct cuff *cuff)
{
    return cuff->stream.count > 0 && flush(cuff, true);
}
