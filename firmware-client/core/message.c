#include "firmware-client/core/message.h"

#include "proto/civil.h"

/* Starts an element of the array or a member of the object being written. */
static void put_comma(struct writer *writer)
{
    if (writer->overflowed)
        return;
    char last = writer->text[writer->size - 1];
    if (last != '{' && last != '[')
        writer_text(writer, ",");
}

static void put_quoted(struct writer *writer, const char *text)
{
    writer_text(writer, "\"");
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte < ' ') {
            writer_text(writer, byte < 0x10 ? "\\u000" : "\\u001");
            writer_span(writer, (struct span){&"0123456789abcdef"[byte & 0xF], 1});
            continue;
        }
        if (byte == '"' || byte == '\\')
            writer_text(writer, "\\");
        writer_span(writer, (struct span){text, 1});
    }
    writer_text(writer, "\"");
}

static void put_key(struct writer *writer, const char *key)
{
    put_comma(writer);
    put_quoted(writer, key);
    writer_text(writer, ":");
}

static void put_string(struct writer *writer, const char *key, const char *value)
{
    if (!value)
        return;
    put_key(writer, key);
    put_quoted(writer, value);
}

static void put_number(struct writer *writer, const char *key, int64_t value, int decimals)
{
    put_key(writer, key);
    writer_decimal(writer, value, decimals);
}

static void put_if_true(struct writer *writer, const char *key, bool value)
{
    if (!value)
        return;
    put_key(writer, key);
    writer_text(writer, "true");
}

static void put_time(struct writer *writer, int64_t time)
{
    char text[RFC3339_SIZE];
    if (time != 0)
        put_string(writer, "time", rfc3339_format(text, time));
}

static void put_origin(struct writer *writer, const struct message_origin *origin)
{
    put_string(writer, "id", origin->id);
    put_time(writer, origin->time);
    if (origin->has_age)
        put_number(writer, "age_ms", origin->age_ms, 0);
    put_string(writer, "mrn", origin->mrn);
    put_if_true(writer, "receipt", origin->wants_receipt);
}

static void put_flags(struct writer *writer, unsigned flags)
{
    if (flags == 0)
        return;
    put_key(writer, "flags");
    writer_text(writer, "[");
    for (int bit = 0; bit < FLAG_COUNT; bit++) {
        if (flags & 1u << bit) {
            put_comma(writer);
            put_quoted(writer, flag_name(bit));
        }
    }
    writer_text(writer, "]");
}

void message_write_reading(struct writer *writer, const struct reading_message *reading)
{
    writer_text(writer, "{");
    put_origin(writer, &reading->origin);
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (reading->values[vital] != 0 || reading->zeros & VITAL_BIT(vital))
            put_number(writer, vital_name(vital), reading->values[vital], vital_steps(vital) / 10);
    put_flags(writer, reading->flags);
    put_string(writer, "error", reading->error);
    writer_text(writer, "}");
}

void message_write_snippet(struct writer *writer, const struct snippet_message *snippet)
{
    writer_text(writer, "{");
    put_origin(writer, &snippet->origin);
    put_if_true(writer, "derive", snippet->derive);
    put_string(writer, "signal", signal_name(snippet->signal));
    put_number(writer, "rate", snippet->rate, 0);
    put_number(writer, "scale", 1, snippet->scale_exponent < 0 ? -snippet->scale_exponent : 0);
    for (int i = 0; i < snippet->scale_exponent; i++)
        writer_text(writer, "0");
    if (snippet->offset != 0)
        put_number(writer, "offset", snippet->offset, 0);
    put_number(writer, "index", snippet->index, 0);
    put_key(writer, "samples");
    writer_text(writer, "[");
    for (size_t i = 0; i < snippet->count; i++) {
        put_comma(writer);
        writer_integer(writer, snippet->samples[i]);
    }
    writer_text(writer, snippet->last ? "],\"last\":true}" : "],\"last\":false}");
}

void message_write_status(struct writer *writer, const struct status_message *status)
{
    writer_text(writer, "{");
    put_string(writer, "state", status->state);
    if (status->has_battery)
        put_number(writer, "battery", status->battery, 0);
    put_string(writer, "category", status->category);
    put_time(writer, status->time);
    writer_text(writer, "}");
}
