/* What is sent, and when.
 *
 * The queue goes out in rounds, newest first. What has no receipt goes again in the next round,
 * after a delay that doubles. How the patient is now must not wait behind hours of backlog, and a
 * station sounds for a critical value however late it comes. */
#include "firmware-client/core/parts.h"

enum { SEND_GAP_MS = 100, RETRY_MIN_MS = 5000, RETRY_MAX_MS = 120000, STATUS_GAP_MS = 60000 };

void cuff_set_online(struct cuff *cuff, bool online)
{
    struct cuff_link *link = &cuff->link;
    if (online && !link->online) {
        cuff_queue_rewind(cuff);
        link->retry_ms = RETRY_MIN_MS;
        link->status_due = true;
        link->online_at = cuff->now;
    }
    link->online = online;
}

void cuff_link_note_newest(struct cuff *cuff, const struct cuff_key *key)
{
    cuff->link.newest = *key;
    cuff->link.newest_at = cuff->now;
}

void cuff_link_submit(struct cuff *cuff, const struct cuff_record *record)
{
    cuff_link_note_newest(cuff, &record->key);
    if (cuff->settings.thin)
        cuff_record_publish(cuff, record, true);
    else
        cuff_queue_add(cuff, record);
}

void cuff_link_note_receipt(struct cuff *cuff)
{
    struct cuff_link *link = &cuff->link;
    link->retry_ms = RETRY_MIN_MS;
    if (link->retry_at > cuff->now + RETRY_MIN_MS)
        link->retry_at = cuff->now + RETRY_MIN_MS;
}

/* Differs whenever something has changed that the station should hear of at once. */
static uint32_t status_mark(const struct cuff *cuff)
{
    return (uint32_t)(cuff->state != CUFF_IDLE) | (uint32_t)cuff->queue.full << 1 |
           (uint32_t)cuff_panel_battery_low(cuff) << 2 | (uint32_t)cuff_interval(cuff) << 3 |
           cuff->queue.dropped << 16;
}

/* Leaves the object open, for the caller to add to and send_status() to close. */
static struct writer begin_status(struct cuff *cuff)
{
    struct writer writer = writer_start(cuff->link.text, sizeof cuff->link.text);
    message_write_status(&writer, &(struct status_message){
                                      .state = cuff->state == CUFF_IDLE ? "idle" : "measuring",
                                      .has_battery = cuff->panel.battery >= 0,
                                      .battery = cuff->panel.battery,
                                      .category = cuff_category_names[cuff->settings.category],
                                      .time = cuff_clock_instant(cuff),
                                  });
    writer.size--;
    writer_text(&writer, ",\"interval_min\":");
    writer_integer(&writer, cuff_interval(cuff));
    writer_text(&writer, ",\"queued\":");
    writer_integer(&writer, cuff->queue.count);
    if (cuff->queue.full)
        writer_text(&writer, ",\"queue_full\":true");
    if (cuff->queue.dropped > 0) {
        writer_text(&writer, ",\"dropped\":");
        writer_integer(&writer, cuff->queue.dropped);
    }
    return writer;
}

static void send_status(struct cuff *cuff, struct writer *writer)
{
    writer_text(writer, "}");
    if (!cuff_publish(cuff, "status", writer))
        return;
    cuff->link.status_due = false;
    cuff->link.status_mark = status_mark(cuff);
    cuff->link.status_at = cuff->now + STATUS_GAP_MS;
}

void cuff_link_answer(struct cuff *cuff, struct span command, const char *answer)
{
    struct writer writer = begin_status(cuff);
    writer_text(&writer, ",\"command\":\"");
    writer_span(&writer, command);
    writer_text(&writer, "\",\"answer\":\"");
    writer_text(&writer, answer);
    writer_text(&writer, "\"");
    send_status(cuff, &writer);
}

void cuff_link_step(struct cuff *cuff)
{
    struct cuff_link *link = &cuff->link;
    if (!link->online || cuff->now < link->send_at)
        return;
    link->send_at = cuff->now + SEND_GAP_MS;
    if (link->status_due || link->status_mark != status_mark(cuff) ||
        cuff->now >= link->status_at) {
        struct writer writer = begin_status(cuff);
        send_status(cuff, &writer);
    }
    if (cuff->queue.count == 0)
        return;
    if (cuff_queue_send(cuff)) {
        /* New readings must not put off the old ones' next round for ever. */
        if (link->retry_at < cuff->now + RETRY_MIN_MS)
            link->retry_at = cuff->now + link->retry_ms;
    } else if (cuff->now >= link->retry_at) {
        cuff_queue_rewind(cuff);
        link->retry_ms = link->retry_ms < RETRY_MAX_MS / 2 ? 2 * link->retry_ms : RETRY_MAX_MS;
    }
}
