/* Receipts and commands. Nothing in them is trusted, and none can reach past safety.c. */
#include "firmware-client/core/parts.h"

#include <string.h>

#define JSMN_STATIC
#define JSMN_STRICT
#include <jsmn.h>

/* A longer message is ignored. Its readings go again one by one, and so get short receipts. */
enum { TOKENS_MAX = 64, TEXT_MAX = 4096, COMMAND_ID_MAX = 64, TIME_SIZE = 40 };

struct document {
    const char *text;
    jsmntok_t tokens[TOKENS_MAX];
    int count;
};

static struct span span_at(const struct document *document, int index)
{
    const jsmntok_t *token = &document->tokens[index];
    return (struct span){document->text + token->start, (size_t)(token->end - token->start)};
}

/* The token after all that lies within this one. */
static int skip(const struct document *document, int index)
{
    int end = document->tokens[index].end;
    for (index++; index < document->count && document->tokens[index].start < end;)
        index++;
    return index;
}

/* The value of the outermost object's member, or 0 unless there is one of that type. */
static int find(const struct document *document, const char *key, jsmntype_t type)
{
    for (int i = 1; i + 1 < document->count; i = skip(document, i + 1))
        if (span_equal(span_at(document, i), span_of(key)))
            return document->tokens[i + 1].type == type ? i + 1 : 0;
    return 0;
}

static struct span find_span(const struct document *document, const char *key, jsmntype_t type)
{
    int index = find(document, key, type);
    return index ? span_at(document, index) : span_of("");
}

/* An instant, or 0. */
static int64_t find_time(const struct document *document, const char *key)
{
    char text[TIME_SIZE];
    struct writer writer = writer_start(text, sizeof text);
    int64_t instant;
    bool zoned;
    writer_span(&writer, find_span(document, key, JSMN_STRING));
    const int64_t year_2020 = INT64_C(1577836800000), year_9000 = INT64_C(221845392000000);
    bool is_time = rfc3339_parse(text, &instant, &zoned) && zoned;
    return is_time && instant > year_2020 && instant < year_9000 ? instant : 0;
}

static void take_receipt(struct cuff *cuff, const struct document *document)
{
    int ids = find(document, "ids", JSMN_ARRAY);
    if (!ids)
        return;
    unsigned before = cuff->queue.count;
    bool is_of_newest = false;
    for (int i = ids + 1, end = skip(document, ids); i < end; i = skip(document, i)) {
        is_of_newest |= cuff_record_is(&cuff->link.newest, span_at(document, i));
        cuff_queue_acknowledge(cuff, span_at(document, i));
    }
    cuff_clock_learn(cuff, find_time(document, "now"), is_of_newest);
    if (cuff->queue.count < before)
        cuff_link_note_receipt(cuff);
}

static const char *set_schedule(struct cuff *cuff, struct span digits)
{
    int interval = 0;
    for (size_t i = 0; i < digits.size; i++) {
        if (digits.start[i] < '0' || digits.start[i] > '9' || interval > CUFF_INTERVAL_MAX)
            return "invalid";
        interval = interval * 10 + (digits.start[i] - '0');
    }
    if (digits.size == 0 || interval > CUFF_INTERVAL_MAX)
        return "invalid";
    /* A schedule comes with each new wearer, who must not get the last one's inflation. */
    cuff->cycle.last_sys = 0;
    /* The station repeats a schedule, which must not put the next measurement off. */
    if (interval == cuff_interval(cuff))
        return "taken";
    cuff->journal.interval_min = interval;
    cuff->measure_at = cuff->now + interval * MINUTE_MS;
    return "taken";
}

static const char *obey(struct cuff *cuff, const struct document *document)
{
    struct span verb = find_span(document, "do", JSMN_STRING);
    int64_t expires = find_time(document, "expires");
    if (expires == 0)
        return "invalid";
    if (cuff_clock_instant(cuff) >= expires)
        return "expired";
    if (span_equal(verb, span_of("schedule")))
        return set_schedule(cuff, find_span(document, "interval_min", JSMN_PRIMITIVE));
    if (span_equal(verb, span_of("stop"))) {
        cuff_cycle_stop(cuff);
        return "taken";
    }
    if (!span_equal(verb, span_of("measure")))
        return "invalid";
    const char *refusal = cuff_cycle_refusal(cuff);
    if (refusal)
        return refusal;
    cuff_cycle_request(cuff, CUFF_ZEROING);
    return "taken";
}

static bool remember(struct cuff_link *link, struct span id)
{
    uint32_t hash = crc_add(0, id.start, id.size);
    for (uint32_t i = 0; i < link->command_count && i < CUFF_COMMANDS_KEPT; i++)
        if (link->commands[i] == hash)
            return false;
    link->commands[link->command_count++ % CUFF_COMMANDS_KEPT] = hash;
    return true;
}

static void take_command(struct cuff *cuff, const struct document *document)
{
    struct span id = find_span(document, "id", JSMN_STRING);
    /* The id goes back in the answer as it came. */
    if (!cuff_is_printable(id, COMMAND_ID_MAX) || !remember(&cuff->link, id))
        return;
    if (cuff_clock_can_judge(cuff))
        cuff_clock_learn(cuff, find_time(document, "now"), false);
    cuff_link_answer(cuff, id, obey(cuff, document));
}

void cuff_receive(struct cuff *cuff, const char *leaf, const char *text, size_t size, bool retained)
{
    if (retained || size > TEXT_MAX)
        return;
    struct document document = {.text = text};
    jsmn_parser parser;
    jsmn_init(&parser);
    document.count = jsmn_parse(&parser, text, size, document.tokens, TOKENS_MAX);
    if (document.count < 1 || document.tokens[0].type != JSMN_OBJECT)
        return;
    if (strcmp(leaf, "receipt") == 0)
        take_receipt(cuff, &document);
    else if (strcmp(leaf, "command") == 0)
        take_command(cuff, &document);
}
