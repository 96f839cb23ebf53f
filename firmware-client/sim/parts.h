/* How the simulated board's files call each other. */
#pragma once

#include "firmware-client/sim/board.h"

/* Moves the air, the arm and the converters on by one step. */
void board_move_air(struct board *board);

/* The board as the core sees it. */
struct cuff_port board_port(struct board *board);
