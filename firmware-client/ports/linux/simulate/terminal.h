/* A board's display and buttons, in the terminal. */
#pragma once

#include "firmware-client/sim/board.h"

#include <termios.h>

struct terminal {
    struct termios before;
};

/* False, having changed nothing, unless this is in the foreground of a terminal. */
bool terminal_open(struct terminal *terminal);
void terminal_close(const struct terminal *terminal);

/* Presses the buttons whose keys were typed, and draws the display. */
void terminal_step(struct board *board, bool online);
