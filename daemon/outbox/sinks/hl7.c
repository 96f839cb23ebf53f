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
static void hl7_pack(const struct receiver *receiver, const struct change *change,
                     const struct observation_set *set, struct payload *payload)
{
    if (!*change->mrn || change->reading->source == SOURCE_IMPORT)
        return;
    struct hl7_header header = {.parties = &receiver->settings->parties,
                                .station = receiver->station,
                                .time = clock_now(receiver->clock).wall};
    hl7_control_id(payload->id, receiver->station, change);
    buffer_printf(&payload->text, "%c", FRAME_START);
    hl7_oru_write(&payload->text, &header, change, set);
    buffer_printf(&payload->text, "%c\r", FRAME_END);
}

/* libcurl only finds the host and connects, which it can be told to give up. No HTTP is spoken. */
static bool mllp_open(struct receiver *receiver)
{
    const struct address *address = &receiver->settings->address;
    char url[sizeof address->host + 32];
    snprintf(url, sizeof url, strchr(address->host, ':') ? "http://[%s]:%d" : "http://%s:%d",
             address->host, address->port);
    receiver_open(receiver);
    curl_easy_setopt(receiver->curl, CURLOPT_URL, url);
    curl_easy_setopt(receiver->curl, CURLOPT_CONNECT_ONLY, 1L);
    return receiver_perform(receiver);
}

/* To close with bytes unread is a reset, which receivers log as a fault, and at which some undo the
 * message. So this says that no more will come, and reads on: to the receiver's own close, or to a
 * moment's quiet after the CR that ends a frame. */
static void mllp_close(struct receiver *receiver)
{
    curl_socket_t descriptor = CURL_SOCKET_BAD;
    if (receiver->curl)
        curl_easy_getinfo(receiver->curl, CURLINFO_ACTIVESOCKET, &descriptor);
    bool open = descriptor != CURL_SOCKET_BAD && shutdown(descriptor, SHUT_WR) == 0, whole = false;
    int64_t deadline = clock_now(receiver->clock).steady + LINGER_MS;
    while (open && clock_now(receiver->clock).steady < deadline &&
           !receiver_must_give_up(receiver)) {
        char rest[512];
        if (poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, POLL_MS) <= 0) {
            open = !whole;
            continue;
        }
        ssize_t size = recv(descriptor, rest, sizeof rest, MSG_DONTWAIT);
        open = size > 0;
        whole = open && rest[size - 1] == '\r';
    }
    receiver_close(receiver);
}

/* After a send or receive that gave `code`: whether to go on, having waited if need be. */
static bool transfer_continues(struct receiver *receiver, CURLcode code, short event,
                               int64_t deadline)
{
    if (code != CURLE_OK && code != CURLE_AGAIN)
        return receiver_fail(receiver, "%s", curl_easy_strerror(code));
    if (clock_now(receiver->clock).steady > deadline || receiver_must_give_up(receiver))
        return receiver_fail(receiver, "No ACK came in time");
    curl_socket_t descriptor = CURL_SOCKET_BAD;
    curl_easy_getinfo(receiver->curl, CURLINFO_ACTIVESOCKET, &descriptor);
    if (code == CURLE_AGAIN)
        poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, POLL_MS);
    return true;
}

static bool frame_send(struct receiver *receiver, const struct buffer *frame, int64_t deadline)
{
    for (size_t at = 0, sent = 0; at < frame->size; at += sent) {
        CURLcode code = curl_easy_send(receiver->curl, frame->data + at, frame->size - at, &sent);
        if (!transfer_continues(receiver, code, POLLOUT, deadline))
            return false;
    }
    return true;
}

/* By the byte, so that nothing of a following frame is taken. */
static bool frame_receive(struct receiver *receiver, struct buffer *frame, int64_t deadline)
{
    buffer_truncate(frame, 0);
    while (frame->size < ANSWER_MOST) {
        char byte;
        size_t size = 0;
        CURLcode code = curl_easy_recv(receiver->curl, &byte, 1, &size);
        if (code == CURLE_OK && size == 0)
            return receiver_fail(receiver, "It closed the connection without an ACK");
        if (!transfer_continues(receiver, code, POLLIN, deadline))
            return false;
        if (size && byte == FRAME_END)
            return true;
        if (size && byte == FRAME_START)
            buffer_truncate(frame, 0);
        else
            buffer_add(frame, &byte, size);
    }
    return receiver_fail(receiver, "Its answer is larger than %d KiB", ANSWER_MOST / 1024);
}

static bool ack_accepts(const struct hl7_ack *ack)
{
    return text_equal(ack->code, "AA") || text_equal(ack->code, "CA");
}

/* An ACK of another message, such as a second one for the last, is passed over. A receiver that
 * cannot read a message refuses it without its id. */
static bool ack_await(struct receiver *receiver, const char *id, int64_t deadline,
                      struct hl7_ack *ack)
{
    struct buffer frame = {0};
    bool good;
    do {
        good = frame_receive(receiver, &frame, deadline) &&
               ((frame.size && hl7_ack_read(frame.data, ack)) ||
                receiver_fail(receiver, "Its answer is not an HL7 ACK"));
    } while (good && !text_equal(ack->control_id, id) && (*ack->control_id || ack_accepts(ack)));
    buffer_free(&frame);
    return good;
}

static bool exchange(struct receiver *receiver, const struct payload *payload, struct hl7_ack *ack)
{
    int64_t deadline = clock_now(receiver->clock).steady + receiver->settings->remote.timeout;
    bool answered = frame_send(receiver, &payload->text, deadline) &&
                    ack_await(receiver, payload->id, deadline, ack);
    receiver->unsure |= !answered || !*ack->control_id;
    if (!answered)
        mllp_close(receiver);
    return answered;
}

static enum outcome hl7_send(struct receiver *receiver, const struct payload *payload)
{
    struct hl7_ack ack = {0};
    /* Some receivers close the connection after each message, so a used one may fail. */
    bool answered = receiver->curl && exchange(receiver, payload, &ack);
    if (!answered && !mllp_open(receiver)) {
        receiver_close(receiver);
        return OUTCOME_FAILED;
    }
    if (!answered && !exchange(receiver, payload, &ack))
        return OUTCOME_UNANSWERED;
    if (ack_accepts(&ack))
        return OUTCOME_DELIVERED;
    receiver_fail(receiver, "It answered %s: %s", ack.code, ack.text);
    return OUTCOME_REFUSED;
}

const struct sink_kind hl7_sink = {.name = "hl7",
                                   .settings_read = hl7_settings_read,
                                   .pack = hl7_pack,
                                   .send = hl7_send,
                                   .close = mllp_close};
