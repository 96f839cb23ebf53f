#include "proto/frame.h"

#include "proto/crc.h"

#include <string.h>

enum { END = 0xC0, ESCAPE = 0xDB, ESCAPED_END = 0xDC, ESCAPED_ESCAPE = 0xDD };
enum { FLAG_RETAINED = 1, CRC_SIZE = 4, SIZE_LEAST = 3 + CRC_SIZE };

/* The CRC of any bytes that are followed by their own. */
#define CRC_RESIDUE UINT32_C(0x2144DF1C)

struct sink {
    void (*put)(void *context, uint8_t byte);
    void *context;
    uint32_t crc;
};

static void bytes_put(struct sink *sink, const void *bytes, size_t size)
{
    sink->crc = crc_add(sink->crc, bytes, size);
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = ((const uint8_t *)bytes)[i];
        if (byte == END || byte == ESCAPE) {
            sink->put(sink->context, ESCAPE);
            byte = byte == END ? ESCAPED_END : ESCAPED_ESCAPE;
        }
        sink->put(sink->context, byte);
    }
}

void frame_write(const struct frame *frame, void (*put)(void *context, uint8_t byte), void *context)
{
    struct sink sink = {put, context, 0};
    put(context, END);
    bytes_put(&sink, &(uint8_t){frame->retained ? FLAG_RETAINED : 0}, 1);
    bytes_put(&sink, frame->device, strlen(frame->device) + 1);
    bytes_put(&sink, frame->leaf, strlen(frame->leaf) + 1);
    bytes_put(&sink, frame->payload, frame->size);
    uint32_t crc = sink.crc;
    for (int i = 0; i < CRC_SIZE; i++)
        bytes_put(&sink, &(uint8_t){(uint8_t)(crc >> 8 * i)}, 1);
    put(context, END);
}

static bool body_split(char *body, size_t size, struct frame *frame)
{
    if (size < SIZE_LEAST || crc_add(0, body, size) != CRC_RESIDUE)
        return false;
    char *end = body + size - CRC_SIZE;
    *end = '\0';
    frame->retained = body[0] & FLAG_RETAINED;
    frame->device = body + 1;
    frame->leaf = frame->device + strlen(frame->device) + 1;
    if (frame->leaf > end)
        return false;
    frame->payload = frame->leaf + strlen(frame->leaf) + 1;
    if (frame->payload > end)
        return false;
    frame->size = (size_t)(end - frame->payload);
    return true;
}

static bool frame_end(struct frame_reader *reader, struct frame *frame)
{
    bool sound = !reader->overflowed && body_split(reader->buffer, reader->size, frame);
    reader->dropped += !sound && reader->size > 0;
    reader->size = 0;
    reader->escaped = reader->overflowed = false;
    return sound;
}

bool frame_read(struct frame_reader *reader, uint8_t byte, struct frame *frame)
{
    if (byte == END)
        return frame_end(reader, frame);
    bool escaped = reader->escaped;
    reader->escaped = byte == ESCAPE;
    if (reader->escaped)
        return false;
    if (escaped && (byte == ESCAPED_END || byte == ESCAPED_ESCAPE))
        byte = byte == ESCAPED_END ? END : ESCAPE;
    if (reader->size < reader->room)
        reader->buffer[reader->size++] = (char)byte;
    else
        reader->overflowed = true;
    return false;
}
