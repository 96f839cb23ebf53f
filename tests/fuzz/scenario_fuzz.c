/* The options of `cuff-node simulate`, and a board that starts on them. Each line of the input is
 * the value of one option, which its first byte chooses. */
#include "firmware-client/ports/linux/simulate/scenario.h"
#include "tests/fuzz/fuzz.h"

enum { OPTIONS_MAX = 16 };

static bool publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    (void)context, (void)leaf, (void)retain;
    fuzz_json_check((struct span){text, size});
    return true;
}

static void board_try(const struct scenario *scenario)
{
    static struct board board;
    static uint8_t flash[CUFF_FLASH_SIZE];
    memset(flash, 0xFF, sizeof flash);
    if (!board_start(&board, &scenario->board, &(struct board_hooks){.publish = publish}, flash))
        return;
    board.fault = scenario->fault;
    board_set_online(&board, true);
    if (scenario->mrn)
        cuff_scan(&board.cuff, scenario->mrn);
    board_press(&board, scenario->button);
    for (int step = 0; step < 2 * CUFF_RATE_HZ; step++)
        board_step(&board);
}

void fuzz(struct span input)
{
    /* All but those that name a file, or take no value. */
    static char *const names[] = {
        "--count",    "--speed",  "--press",    "--cycles",   "--mrn",       "--sys",   "--dia",
        "--pulse",    "--rhythm", "--strength", "--movement", "--vibration", "--spo2",  "--temp",
        "--seed",     "--mode",   "--category", "--language", "--sensor",    "--bits",  "--target",
        "--interval", "--vitals", "--battery",  "--fault",    "--broker",    "--prefix"};
    char *argv[2 * OPTIONS_MAX + 2] = {"simulate"};
    int argc = 1;
    while (input.start && argc < 2 * OPTIONS_MAX) {
        argv[argc++] = names[(fuzz_take_byte(&input) - 'A') % COUNT_OF(names)];
        argv[argc++] = fuzz_text(span_split(&input, '\n'));
    }
    struct scenario scenario;
    if (scenario_read(&scenario, argc, argv))
        board_try(&scenario);
    for (int i = 2; i < argc; i += 2)
        free(argv[i]);
}
