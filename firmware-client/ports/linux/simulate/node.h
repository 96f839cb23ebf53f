/* One simulated board, its connection, and the nurse who presses its button. */
#pragma once

#include "firmware-client/ports/linux/broker.h"
#include "firmware-client/ports/linux/simulate/scenario.h"

struct node {
    const struct scenario *scenario;
    char device[DEVICE_MAX + 1];
    struct board board;
    uint8_t flash[CUFF_FLASH_SIZE];
    int file; /* -1 if there is none */
    struct broker *broker;
    uint64_t published; /* the serial number of this connection's last message, or 0 */
    bool logs;          /* prints a line when its state or prompt changes */
    bool online, outage_told, failed;
    enum cuff_state state;
    char prompt[CUFF_COLUMNS + 1];
    int cycles, idle_ms;
    bool pressed;
};

/* `number` counts from 0. False after complaining. Close it either way. */
bool node_open(struct node *node, const struct scenario *scenario, int number);
void node_close(struct node *node);

/* Serves the connection, and then lives through `steps` of CUFF_STEP_MS. */
void node_step(struct node *node, short revents, int steps);

/* Whether the broker has all that was published, or is gone. */
bool node_flushed(const struct node *node);

/* Whether it has measured as often as the scenario asks, and has every receipt. */
bool node_finished(const struct node *node);

/* Tells the station that it is being switched off on purpose. */
void node_sign_off(struct node *node);
