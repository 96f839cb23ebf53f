/* Readings and waveforms, and the messages that carry them. */
#include "firmware-client/core/parts.h"

_Static_assert(MESSAGE_SIZE(CUFF_SNIPPET_SAMPLES) + MRN_MAX <= CUFF_MESSAGE_SIZE,
               "a snippet fits even if all of its mrn needs escaping");

bool cuff_is_printable(struct span text, size_t most)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.start[i] < ' ' || text.start[i] > '~')
            return false;
    return text.size > 0 && text.size <= most;
}

bool cuff_is_erased(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)bytes)[i] != 0xFF)
            return false;
    return true;
}

void cuff_record_stamp(const struct cuff *cuff, struct cuff_record *record)
{
    record->uptime = cuff->now;
    record->time = cuff_clock_instant(cuff);
}

struct cuff_record cuff_record_new(struct cuff *cuff)
{
    struct cuff_record record = {
        .key = {cuff->settings.nonce, cuff->journal.boot, ++cuff->numbers}};
    cuff_record_stamp(cuff, &record);
    return record;
}

static void write_id(const struct cuff_key *key, char id[CUFF_ID_SIZE])
{
    struct writer writer = writer_start(id, CUFF_ID_SIZE);
    writer_integer(&writer, key->nonce);
    writer_text(&writer, "-");
    writer_integer(&writer, key->boot);
    writer_text(&writer, "-");
    writer_integer(&writer, key->number);
}

bool cuff_record_is(const struct cuff_key *key, struct span id)
{
    char text[CUFF_ID_SIZE];
    write_id(key, text);
    return span_equal(id, span_of(text));
}

/* The result points into `record` and `id`. */
static struct message_origin
cuff_record_origin(const struct cuff *cuff, const struct cuff_record *record, char id[CUFF_ID_SIZE])
{
    write_id(&record->key, id);
    struct message_origin origin = {
        .id = id, .time = record->time, .mrn = record->mrn[0] ? record->mrn : NULL};
    int64_t age = cuff->now - record->uptime;
    if (record->time != 0 || record->key.boot != cuff->journal.boot)
        return origin;
    if (cuff->epoch != 0) {
        origin.time = cuff->epoch + record->uptime;
    } else if (age <= UINT32_MAX) {
        origin.has_age = true;
        origin.age_ms = (uint32_t)age;
    }
    return origin;
}

static const char *error_name(unsigned error)
{
    static const char *const names[] = {"overpressure", "timeout", "sensor_stuck",
                                        "sensor_range", "leak",    "valve_blocked",
                                        "offline",      "stopped"};
    if (error >= CUFF_OVERPRESSURE)
        return names[error - CUFF_OVERPRESSURE];
    return error ? nibp_error_name((enum nibp_error)error) : NULL;
}

bool cuff_publish(struct cuff *cuff, const char *leaf, const struct writer *writer)
{
    bool retain = span_equal(span_of(leaf), span_of("status"));
    return cuff->link.online && !writer->overflowed &&
           cuff->port.publish(cuff->port.context, leaf, writer->text, writer->size, retain);
}

bool cuff_record_publish(struct cuff *cuff, const struct cuff_record *record, bool wants_receipt)
{
    char id[CUFF_ID_SIZE];
    struct reading_message message = {.origin = cuff_record_origin(cuff, record, id),
                                      .flags = record->flags,
                                      .error = error_name(record->error)};
    message.origin.wants_receipt = wants_receipt;
    if (message.origin.time == 0 && !message.origin.has_age)
        message.flags |= FLAG_TIME_UNKNOWN;
    for (int vital = 0; vital < VITAL_ORIGINAL_COUNT; vital++)
        message.values[vital] = record->values[vital];
    struct writer writer = writer_start(cuff->link.text, sizeof cuff->link.text);
    message_write_reading(&writer, &message);
    return cuff_publish(cuff, "reading", &writer);
}

/* Waveforms go out as they are taken, and are never kept. */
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
    return cuff_publish(cuff, "waveform", &writer);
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
