/* The parts of Arm's MPS2 board (AN385, a Cortex-M3) that the image uses. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void mps2_start(void);

/* Real time, in steps of 10 ms. */
uint32_t mps2_clock_ms(void);

/* Sleeps for up to a millisecond. */
void mps2_sleep(void);

void mps2_uart_put(uint8_t byte);
bool mps2_uart_get(uint8_t *byte);
