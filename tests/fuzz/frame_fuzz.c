/* Serial frames. The input is first noise on the line, and then the payload of a frame that must
 * arrive whole in spite of that noise. */
#include "proto/frame.h"
#include "tests/fuzz/fuzz.h"

enum { ROOM = 256, PAYLOAD_MAX = 200 };

struct line {
    struct frame_reader reader;
    struct frame frame;
    bool arrived;
};

static void line_put(void *context, uint8_t byte)
{
    struct line *line = context;
    line->arrived = frame_read(&line->reader, byte, &line->frame);
    assert(!line->arrived || line->frame.payload[line->frame.size] == '\0');
}

void fuzz(struct span input)
{
    char buffer[ROOM];
    struct line line = {.reader = {.buffer = buffer, .room = sizeof buffer}};
    for (size_t i = 0; i < input.size; i++)
        line_put(&line, (uint8_t)input.start[i]);

    struct frame sent = {"c1", "reading", input.start, input.size, input.size % 2};
    frame_write(&sent, line_put, &line);
    assert(line.arrived || input.size > PAYLOAD_MAX);
    if (!line.arrived)
        return;
    assert(strcmp(line.frame.device, sent.device) == 0 && strcmp(line.frame.leaf, sent.leaf) == 0);
    assert(span_equal((struct span){line.frame.payload, line.frame.size}, input));
    assert(line.frame.retained == sent.retained);
}
