/* MQTT messages on a serial line.
 *
 * A frame is: flags (bit 0: retained), DEVICE, NUL, LEAF, NUL, the payload, and the CRC-32 of all
 * that, low byte first. It is escaped as in SLIP (RFC 1055) and stands between two END bytes, so a
 * reader is in step again at the next END, whatever noise came before. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A node sends this leaf every FRAME_LINK_MS, and the gateway answers on it with FRAME_LINK_UP
 * while it has a broker. Either side takes FRAME_SILENCE_MS without a frame for a broken link. */
#define FRAME_LINK "link"
#define FRAME_LINK_UP "up"
#define FRAME_LINK_DOWN "down"
enum { FRAME_LINK_MS = 1000, FRAME_SILENCE_MS = 10000 };

struct frame {
    const char *device, *leaf;
    const char *payload; /* when read, followed by a NUL */
    size_t size;
    bool retained;
};

/* Gives `put` each byte in turn, so that sending needs no buffer. */
void frame_write(const struct frame *frame, void (*put)(void *context, uint8_t byte),
                 void *context);

/* Start with `buffer` and `room` set and the rest zero. */
struct frame_reader {
    char *buffer;
    size_t room, size;
    bool escaped, overflowed;
    uint32_t dropped; /* frames that were damaged or too long */
};

/* Takes one byte. True if it ended a sound frame, which points into the buffer until the next. */
bool frame_read(struct frame_reader *reader, uint8_t byte, struct frame *frame);
