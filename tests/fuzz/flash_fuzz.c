/* A node starts on damaged flash. It had queued a few readings, and each four bytes of the input
 * spoil a stretch of its journal or queue. It must send just those that are unharmed, as they were,
 * and still queue a new one. */
#include "firmware-client/sim/board.h"
#include "tests/fuzz/fuzz.h"

enum { QUEUED = 6, RECORD_SIZE = sizeof(struct cuff_record), MARK_SIZE = 8, DAMAGE_SIZE = 4 };

struct heard {
    char readings[QUEUED + 1][CUFF_MESSAGE_SIZE];
    int count;
};

static bool publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    (void)retain;
    struct heard *heard = context;
    fuzz_json_check((struct span){text, size});
    if (strcmp(leaf, "reading") != 0)
        return true;
    assert(heard->count <= QUEUED);
    memcpy(heard->readings[heard->count++], text, size + 1);
    return true;
}

/* Starts a board, has it queue `more` failures of its sensor, and hears all that it sends. */
static void board_run(uint8_t *flash, int more, struct heard *heard)
{
    static struct board board;
    struct board_settings settings = board_defaults();
    struct board_hooks hooks = {.context = heard, .publish = publish};
    bool started = board_start(&board, &settings, &hooks, flash);
    assert(started);
    board.fault = BOARD_SENSOR_OPEN;
    for (int i = 0; i < more; i++) {
        board_step(&board);
        board_press(&board, CUFF_BUTTON_START);
        board_step(&board);
    }
    heard->count = 0;
    board_set_online(&board, true);
    for (int step = 0; step < CUFF_RATE_HZ; step++)
        board_step(&board);
}

static void flash_spoil(uint8_t *flash, struct span input)
{
    while (input.size >= DAMAGE_SIZE) {
        size_t address = fuzz_take_byte(&input) << 8;
        address += fuzz_take_byte(&input);
        size_t end = address + fuzz_take_byte(&input) + 1;
        uint8_t value = (uint8_t)fuzz_take_byte(&input);
        for (; address < end; address++)
            flash[address % CUFF_FLASH_SIZE] = value;
    }
}

/* No code can tell a mark that damage has wholly cleared from a receipt. */
static bool is_unharmed(const uint8_t *flash, const uint8_t *sound, int slot)
{
    size_t at = CUFF_QUEUE_START + (size_t)slot * CUFF_SLOT_SIZE;
    return memcmp(flash + at, sound + at, RECORD_SIZE) == 0 &&
           memcmp(flash + at + RECORD_SIZE, (uint8_t[MARK_SIZE]){0}, MARK_SIZE) != 0;
}

void fuzz(struct span input)
{
    static uint8_t sound[CUFF_FLASH_SIZE], flash[CUFF_FLASH_SIZE];
    static struct heard before, after;
    if (!before.count) {
        memset(sound, 0xFF, sizeof sound);
        board_run(sound, QUEUED, &before);
        board_run(sound, 0, &before);
        assert(before.count == QUEUED);
    }
    memcpy(flash, sound, sizeof flash);
    flash_spoil(flash, input);
    bool unharmed[QUEUED];
    for (int slot = 0; slot < QUEUED; slot++)
        unharmed[slot] = is_unharmed(flash, sound, slot);

    board_run(flash, 1, &after);
    int next = 1; /* the newest comes first */
    for (int i = 0; i < QUEUED; i++)
        if (unharmed[QUEUED - 1 - i]) {
            assert(next < after.count && strcmp(after.readings[next], before.readings[i]) == 0);
            next++;
        }
    assert(next == after.count);
}
