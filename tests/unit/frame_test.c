/* Serial frames: what is written is read, and what is damaged is not. */
#include "proto/frame.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

struct line {
    uint8_t bytes[1024];
    size_t size;
};

static void line_put(void *context, uint8_t byte)
{
    struct line *line = context;
    line->bytes[line->size++] = byte;
}

/* How many frames come out. Each must be `sent`. */
static int line_read(const struct line *line, size_t room, const struct frame *sent)
{
    char buffer[512];
    struct frame_reader reader = {.buffer = buffer, .room = room};
    struct frame got;
    int count = 0;
    for (size_t i = 0; i < line->size; i++) {
        if (!frame_read(&reader, line->bytes[i], &got))
            continue;
        count++;
        assert_string_equal(got.device, sent->device);
        assert_string_equal(got.leaf, sent->leaf);
        assert_int_equal(got.retained, sent->retained);
        assert_int_equal(got.size, sent->size);
        assert_memory_equal(got.payload, sent->payload, sent->size);
    }
    return count;
}

static void every_byte_passes_if_there_is_room(void **state)
{
    (void)state;
    char payload[256];
    for (size_t i = 0; i < sizeof payload; i++)
        payload[i] = (char)i;
    struct frame sent = {"a", "b", payload, sizeof payload, true};
    struct line line = {0};
    frame_write(&sent, line_put, &line);
    assert_int_equal(line_read(&line, 265, &sent), 1);
    assert_int_equal(line_read(&line, 264, &sent), 0);
}

static void a_flipped_bit_costs_only_its_frame(void **state)
{
    (void)state;
    struct frame sent = {"bed-1", "reading", "120/80", 6, false};
    struct line line = {0};
    frame_write(&sent, line_put, &line);
    size_t first_size = line.size;
    frame_write(&sent, line_put, &line);
    for (size_t bit = 0; bit < 8 * first_size; bit++) {
        struct line noisy = line;
        noisy.bytes[bit / 8] ^= 1 << bit % 8;
        assert_int_equal(line_read(&noisy, 512, &sent), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_byte_passes_if_there_is_room),
                                       cmocka_unit_test(a_flipped_bit_costs_only_its_frame)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
