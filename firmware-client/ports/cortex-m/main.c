/* The core on a bare Cortex-M3, measuring the simulated arm and talking to the gateway through a
 * UART. It has run only under QEMU, whose semihosting gives it its arguments and the date. */
#include "firmware-client/ports/cortex-m/mps2.h"
#include "firmware-client/sim/board.h"
#include "proto/frame.h"

#include <semihost.h>
#include <stdlib.h>
#include <string.h>

struct image {
    struct board board;
    uint8_t flash[CUFF_FLASH_SIZE];
    char arguments[512], incoming[CUFF_MESSAGE_SIZE];
    struct frame_reader reader;
    const char *device;
    int speed;
    int64_t calendar_ms;
    uint32_t clock_ms, greeted_at, answered_at;
    bool online;
};

static void byte_put(void *context, uint8_t byte)
{
    (void)context;
    mps2_uart_put(byte);
}

static bool on_publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    const struct image *image = context;
    frame_write(&(struct frame){image->device, leaf, text, size, retain}, byte_put, NULL);
    return true;
}

static int64_t on_calendar(void *context)
{
    const struct image *image = context;
    return image->calendar_ms;
}

static void online_set(struct image *image, bool online)
{
    if (online != image->online)
        board_set_online(&image->board, online);
    image->online = online;
}

static void link_step(struct image *image)
{
    struct frame frame;
    for (uint8_t byte; mps2_uart_get(&byte);) {
        if (!frame_read(&image->reader, byte, &frame) || strcmp(frame.device, image->device) != 0)
            continue;
        image->answered_at = image->clock_ms;
        if (strcmp(frame.leaf, FRAME_LINK) == 0)
            online_set(image, strcmp(frame.payload, FRAME_LINK_UP) == 0);
        else
            board_receive(&image->board, frame.leaf, frame.payload, frame.size, frame.retained);
    }
    if (image->clock_ms - image->answered_at > FRAME_SILENCE_MS)
        online_set(image, false);
    if (image->clock_ms - image->greeted_at >= FRAME_LINK_MS) {
        image->greeted_at = image->clock_ms;
        on_publish(image, FRAME_LINK, "", 0, false);
    }
}

static int number_next(int usual)
{
    const char *word = strtok(NULL, " ");
    return word ? (int)strtol(word, NULL, 10) : usual;
}

/* The command line is the image's path, and then any of DEVICE SYS DIA SPEED. */
static bool image_start(struct image *image)
{
    if (sys_semihost_get_cmdline(image->arguments, sizeof image->arguments) != 0)
        return false;
    strtok(image->arguments, " ");
    const char *device = strtok(NULL, " ");
    image->device = device ? device : "qemu";
    struct board_settings settings = board_defaults();
    settings.arm.sys = (float)number_next(120);
    settings.arm.dia = (float)number_next(80);
    image->speed = number_next(1);
    settings.cuff.nonce = sys_semihost_time();
    image->calendar_ms = (int64_t)sys_semihost_time() * 1000;
    image->clock_ms = mps2_clock_ms();
    image->reader = (struct frame_reader){.buffer = image->incoming, .room = CUFF_MESSAGE_SIZE};
    memset(image->flash, 0xFF, sizeof image->flash);
    const struct board_hooks hooks = {
        .context = image, .publish = on_publish, .calendar_ms = on_calendar};
    return device_name_valid(image->device, strlen(image->device)) && image->speed > 0 &&
           settings.arm.sys > settings.arm.dia &&
           board_start(&image->board, &settings, &hooks, image->flash);
}

int main(void)
{
    static struct image image;
    mps2_start();
    if (!image_start(&image)) {
        sys_semihost_write0("Usage: -append 'DEVICE SYS DIA SPEED'\n");
        exit(EXIT_FAILURE);
    }
    for (;; mps2_sleep()) {
        uint32_t elapsed = mps2_clock_ms() - image.clock_ms;
        image.clock_ms += elapsed;
        image.calendar_ms += elapsed;
        link_step(&image);
        for (int i = 0; elapsed && i < image.speed; i++)
            board_step(&image.board);
    }
}
