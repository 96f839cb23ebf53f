/* The sink for a patient record: HL7 v2 over MLLP, one message at a time, each awaiting its ACK. */
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/base/text.h"
#include "daemon/outbox/sinks/kind.h"

#define SCHEME "mllp://"
enum { MLLP_PORT = 2575, FRAME_START = 0x0b, FRAME_END = 0x1c };
enum { ANSWER_MOST = 64 * 1024, POLL_MS = 100, LINGER_MS = 1000 };

static void hl7_settings_read(struct settings *file, const char *section,
                              struct sink_settings *sink)
{
    const char *url = settings_text(file, section, "url", "");
    if (!text_starts(url, SCHEME) || strpbrk(url + strlen(SCHEME), "/@?# ") ||
        !address_parse(url + strlen(SCHEME), MLLP_PORT, &sink->address))
        settings_fail(file, section, "url", "must be like " SCHEME "HOST:2575");
    struct hl7_parties *parties = &sink->parties;
    parties->facility = settings_text(file, section, "facility", "");
    parties->receiving_application = settings_text(file, section, "receiving_application", "");
    parties->receiving_facility = settings_text(file, section, "receiving_facility", "");
    parties->authority = settings_text(file, section, "authority", "");
}

/* What was imported was not observed on this ward, and does not belong in its record. */
static void hl7_pack(const struct conduit *conduit, const struct change *change,
                     struct shipment *shipment)
{
    if (!*change->mrn || change->reading->source == SOURCE_IMPORT)
        return;
    struct hl7_header header = {.parties = &conduit->settings->parties,
                                .station = conduit->station,
                                .time = clock_now(conduit->clock).wall};
    hl7_control_id(shipment->id, conduit->station, change);
    buffer_printf(&shipment->text, "%c", FRAME_START);
    hl7_oru_write(&shipment->text, &header, change);
    buffer_printf(&shipment->text, "%c\r", FRAME_END);
}

/* libcurl only finds the host and connects, which it can be told to give up. No HTTP is spoken. */
static bool connection_open(struct conduit *conduit)
{
    const struct address *address = &conduit->settings->address;
    char url[sizeof address->host + 32];
    snprintf(url, sizeof url, strchr(address->host, ':') ? "http://[%s]:%d" : "http://%s:%d",
             address->host, address->port);
    conduit_open(conduit);
    curl_easy_setopt(conduit->curl, CURLOPT_URL, url);
    curl_easy_setopt(conduit->curl, CURLOPT_CONNECT_ONLY, 1L);
    return conduit_perform(conduit);
}

/* To close with bytes unread is a reset, which receivers log as a fault, and at which some undo the
 * message. So this says that no more will come, and reads on: to the receiver's own close, or to a
 * moment's quiet after the CR that ends a frame. */
static void connection_close(struct conduit *conduit)
{
    curl_socket_t descriptor = CURL_SOCKET_BAD;
    if (conduit->curl)
        curl_easy_getinfo(conduit->curl, CURLINFO_ACTIVESOCKET, &descriptor);
    bool open = descriptor != CURL_SOCKET_BAD && shutdown(descriptor, SHUT_WR) == 0, whole = false;
    int64_t deadline = clock_now(conduit->clock).steady + LINGER_MS;
    while (open && clock_now(conduit->clock).steady < deadline && !conduit_must_give_up(conduit)) {
        char rest[512];
        if (poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, POLL_MS) <= 0) {
            open = !whole;
            continue;
        }
        ssize_t size = recv(descriptor, rest, sizeof rest, MSG_DONTWAIT);
        open = size > 0;
        whole = open && rest[size - 1] == '\r';
    }
    conduit_close(conduit);
}

/* After a send or receive that gave `code`: whether to go on, having waited if need be. */
static bool transfer_continues(struct conduit *conduit, CURLcode code, short event,
                               int64_t deadline)
{
    if (code != CURLE_OK && code != CURLE_AGAIN)
        return conduit_fail(conduit, "%s", curl_easy_strerror(code));
    if (clock_now(conduit->clock).steady > deadline || conduit_must_give_up(conduit))
        return conduit_fail(conduit, "No ACK came in time");
    curl_socket_t descriptor = CURL_SOCKET_BAD;
    curl_easy_getinfo(conduit->curl, CURLINFO_ACTIVESOCKET, &descriptor);
    if (code == CURLE_AGAIN)
        poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, POLL_MS);
    return true;
}

static bool frame_send(struct conduit *conduit, const struct buffer *frame, int64_t deadline)
{
    for (size_t at = 0, sent = 0; at < frame->size; at += sent) {
        CURLcode code = curl_easy_send(conduit->curl, frame->data + at, frame->size - at, &sent);
        if (!transfer_continues(conduit, code, POLLOUT, deadline))
            return false;
    }
    return true;
}

/* By the byte, so that nothing of a following frame is taken. */
static bool frame_receive(struct conduit *conduit, struct buffer *frame, int64_t deadline)
{
    buffer_truncate(frame, 0);
    while (frame->size < ANSWER_MOST) {
        char byte;
        size_t size = 0;
        CURLcode code = curl_easy_recv(conduit->curl, &byte, 1, &size);
        if (code == CURLE_OK && size == 0)
            return conduit_fail(conduit, "It closed the connection without an ACK");
        if (!transfer_continues(conduit, code, POLLIN, deadline))
            return false;
        if (size && byte == FRAME_END)
            return true;
        if (size && byte == FRAME_START)
            buffer_truncate(frame, 0);
        else
            buffer_add(frame, &byte, size);
    }
    return conduit_fail(conduit, "Its answer is larger than %d KiB", ANSWER_MOST / 1024);
}

static bool ack_accepts(const struct hl7_ack *ack)
{
    return text_equal(ack->code, "AA") || text_equal(ack->code, "CA");
}

/* An ACK of another message, such as a second one for the last, is passed over. A receiver that
 * cannot read a message refuses it without its id. */
static bool ack_await(struct conduit *conduit, const char *id, int64_t deadline,
                      struct hl7_ack *ack)
{
    struct buffer frame = {0};
    bool good;
    do {
        good = frame_receive(conduit, &frame, deadline) &&
               ((frame.size && hl7_ack_read(frame.data, ack)) ||
                conduit_fail(conduit, "Its answer is not an HL7 ACK"));
    } while (good && !text_equal(ack->control_id, id) && (*ack->control_id || ack_accepts(ack)));
    buffer_free(&frame);
    return good;
}

static bool exchange(struct conduit *conduit, const struct shipment *shipment, struct hl7_ack *ack)
{
    int64_t deadline = clock_now(conduit->clock).steady + conduit->settings->remote.timeout;
    bool answered = frame_send(conduit, &shipment->text, deadline) &&
                    ack_await(conduit, shipment->id, deadline, ack);
    conduit->unsure |= !answered || !*ack->control_id;
    if (!answered)
        connection_close(conduit);
    return answered;
}

static enum outcome hl7_send(struct conduit *conduit, const struct shipment *shipment)
{
    struct hl7_ack ack = {0};
    /* Some receivers close the connection after each message, so a used one may fail. */
    bool answered = conduit->curl && exchange(conduit, shipment, &ack);
    if (!answered && !connection_open(conduit)) {
        conduit_close(conduit);
        return OUTCOME_FAILED;
    }
    if (!answered && !exchange(conduit, shipment, &ack))
        return OUTCOME_UNANSWERED;
    if (ack_accepts(&ack))
        return OUTCOME_DELIVERED;
    conduit_fail(conduit, "It answered %s: %s", ack.code, ack.text);
    return OUTCOME_REFUSED;
}

const struct sink_kind hl7_sink = {.name = "hl7",
                                   .settings_read = hl7_settings_read,
                                   .pack = hl7_pack,
                                   .send = hl7_send,
                                   .close = connection_close};
