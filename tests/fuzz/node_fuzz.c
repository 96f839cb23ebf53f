/* The firmware's inbox, on a simulated board. Each line is sent as a command and as a receipt, and
 * whatever the cuff then publishes must be JSON that the station can read. */
#include "firmware-client/sim/board.h"
#include "tests/fuzz/fuzz.h"

static bool publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    (void)context;
    (void)leaf;
    (void)retain;
    assert(size < CUFF_MESSAGE_SIZE);
    fuzz_json_check((struct span){text, size});
    return true;
}

void fuzz(struct span input)
{
    static struct board board;
    static uint8_t flash[CUFF_FLASH_SIZE];
    struct board_settings settings = board_defaults();
    memset(flash, 0xFF, sizeof flash);
    bool started = board_start(&board, &settings, &(struct board_hooks){.publish = publish}, flash);
    assert(started);
    board_set_online(&board, true);
    while (input.start) {
        struct span line = span_split(&input, '\n');
        board_receive(&board, "command", line.start, line.size, false);
        board_receive(&board, "receipt", line.start, line.size, false);
        board_step(&board);
    }
}
