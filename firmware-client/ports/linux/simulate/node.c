#include "firmware-client/ports/linux/simulate/node.h"

#include "firmware-client/core/cuff.h"
#include "firmware-client/ports/linux/host.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* A simulated board's flash, kept in a file so that its queue outlasts the program. */

/* Returns once the bytes are on disk. False after complaining. */
static bool flash_file_write(int file, uint32_t address, const uint8_t *bytes, size_t size)
{
    errno = ENOSPC; /* which a short write does not set */
    return (pwrite(file, bytes, size, address) == (ssize_t)size && fdatasync(file) == 0) ||
           host_complain("cannot write a queue's file: %s", strerror(errno));
}

static bool file_load(int file, const char *path, uint8_t flash[CUFF_FLASH_SIZE])
{
    if (flock(file, LOCK_EX | LOCK_NB) != 0)
        return host_complain("%s: another node is using it", path);
    ssize_t size = read(file, flash, CUFF_FLASH_SIZE);
    if (size < 0)
        return host_complain("%s: %s", path, strerror(errno));
    return size == CUFF_FLASH_SIZE || flash_file_write(file, 0, flash, CUFF_FLASH_SIZE);
}

/* Makes or opens FOLDER/DEVICE.flash, locks it, and reads it over `flash`, which must be erased.
 * Returns its descriptor, or -1 after complaining. */
static int flash_file_open(const char *folder, const char *device, uint8_t flash[CUFF_FLASH_SIZE])
{
    char path[PATH_MAX];
    mkdir(folder, S_IRWXU); /* if this fails, opening says why */
    int file = -1;
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/%s.flash", folder, device) < (int)sizeof path)
        file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) {
        host_complain("%s: %s", path, strerror(errno));
        return -1;
    }
    if (file_load(file, path, flash))
        return file;
    close(file);
    return -1;
}

/* The node. */

enum { NURSE_PAUSE_MS = 35000 }; /* a little more than the rest that the core insists on */

static void node_log(const struct node *node, const char *what, const char *more)
{
    if (!node->logs)
        return;
    int64_t now = host_now();
    char clock[32];
    strftime(clock, sizeof clock, "%FT%T", gmtime_r(&(time_t){now / 1000}, &(struct tm){0}));
    printf("%s.%03dZ %s %s%s%s\n", clock, (int)(now % 1000), node->device, what, *more ? " | " : "",
           more);
}

static bool on_publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    struct node *node = context;
    uint64_t serial = broker_publish(node->broker, node->device, leaf, text, size, retain);
    if (serial)
        node->published = serial;
    return serial;
}

/* While measuring, the figures change many times a second. Only new words are worth a line. */
static void on_display(void *context, const char *top, const char *bottom)
{
    struct node *node = context;
    char words[CUFF_COLUMNS + 1] = "";
    for (size_t i = 0, size = 0; top[i] && size < CUFF_COLUMNS; i++)
        if (isalpha((unsigned char)top[i]))
            words[size++] = top[i];
    if (cuff_state(&node->board.cuff) == CUFF_IDLE || strcmp(words, node->prompt) != 0)
        node_log(node, top, bottom);
    memcpy(node->prompt, words, sizeof words);
}

static void on_flash(void *context, uint32_t address, const uint8_t *bytes, size_t size)
{
    struct node *node = context;
    if (node->file >= 0 && !node->failed)
        node->failed = !flash_file_write(node->file, address, bytes, size);
}

static int64_t on_calendar(void *context)
{
    (void)context;
    return host_now();
}

static void online_set(struct node *node, bool online)
{
    node->online = online;
    node->published = 0;
    board_set_online(&node->board, online);
    node_log(node, online ? "is online" : "is offline", "");
}

static void on_connect(void *context)
{
    struct node *node = context;
    broker_subscribe(node->broker, node->device, "receipt");
    broker_subscribe(node->broker, node->device, "command");
    node->outage_told = false;
    online_set(node, true);
}

static void on_message(void *context, const struct broker_message *message)
{
    struct node *node = context;
    board_receive(&node->board, message->topic.leaf, message->payload, message->size,
                  message->retained);
}

static bool node_name(struct node *node, int number)
{
    const char *stem = node->scenario->device;
    int size = node->scenario->count
                   ? snprintf(node->device, sizeof node->device, "%s-%d", stem, number + 1)
                   : snprintf(node->device, sizeof node->device, "%s", stem);
    return (size <= DEVICE_MAX && device_name_valid(node->device, (size_t)size)) ||
           host_complain("--device, with any number added, must be " DEVICE_NAME_RULE);
}

bool node_open(struct node *node, const struct scenario *scenario, int number)
{
    memset(node, 0, sizeof *node);
    node->scenario = scenario;
    node->file = -1;
    memset(node->flash, 0xFF, sizeof node->flash);
    if (!node_name(node, number))
        return false;
    if (scenario->state)
        node->file = flash_file_open(scenario->state, node->device, node->flash);
    if (scenario->state && node->file < 0)
        return false;
    node->broker =
        broker_open(&scenario->broker, (struct broker_client){.will_device = node->device,
                                                              .context = node,
                                                              .on_connect = on_connect,
                                                              .on_message = on_message});

    struct board_settings settings = scenario->board;
    settings.arm.seed += (uint32_t)number;
    if (getrandom(&settings.cuff.nonce, sizeof settings.cuff.nonce, 0) < 0)
        return host_complain("the system gives no random numbers");
    const struct board_hooks hooks = {node, on_publish, on_display, on_flash, on_calendar};
    if (!board_start(&node->board, &settings, &hooks, node->flash))
        return host_complain("the firmware cannot work with this sensor, converter and mode");
    node->board.fault = scenario->fault;
    return !scenario->mrn || cuff_scan(&node->board.cuff, scenario->mrn) ||
           host_complain("--mrn must be 1 to %d characters of printable ASCII", MRN_MAX);
}

void node_close(struct node *node)
{
    if (node->broker)
        broker_close(node->broker);
    if (node->file >= 0)
        close(node->file);
}

static void nurse_step(struct node *node)
{
    enum cuff_state state = cuff_state(&node->board.cuff);
    if ((state == CUFF_IDLE) != (node->state == CUFF_IDLE)) {
        node->cycles += state == CUFF_IDLE;
        node_log(node, state == CUFF_IDLE ? "has finished" : "has begun", "");
    }
    node->state = state;
    bool wanted = !node->pressed || node->cycles < node->scenario->cycles;
    node->idle_ms = state == CUFF_IDLE && wanted ? node->idle_ms + CUFF_STEP_MS : 0;
    if (node->pressed && node->idle_ms < NURSE_PAUSE_MS)
        return;
    board_press(&node->board, node->scenario->button);
    node->pressed = true;
    node->idle_ms = 0;
}

void node_step(struct node *node, short revents, int steps)
{
    broker_step(node->broker, revents);
    if (node->online && !broker_connected(node->broker))
        online_set(node, false);
    if (*broker_problem(node->broker) && !node->outage_told) {
        host_complain("%s: %s: %s", node->device, node->scenario->broker.url,
                      broker_problem(node->broker));
        node->outage_told = true;
    }
    /* Time begins once the first connection is made or has failed, which a thin node must know. */
    if (!node->pressed && !node->online && !node->outage_told)
        return;
    for (int i = 0; i < steps; i++) {
        board_step(&node->board);
        nurse_step(node);
    }
}

bool node_flushed(const struct node *node)
{
    return !node->published || broker_acknowledged(node->broker, node->published);
}

bool node_finished(const struct node *node)
{
    return node->scenario->cycles && node->cycles >= node->scenario->cycles &&
           node->state == CUFF_IDLE && cuff_queued(&node->board.cuff) == 0 && node_flushed(node);
}

void node_sign_off(struct node *node)
{
    static const char off[] = "{\"state\":\"off\"}";
    on_publish(node, "status", off, strlen(off), true);
    board_set_online(&node->board, false);
}
