#include "firmware-client/ports/cortex-m/mps2.h"

struct uart {
    uint32_t data, state, control, interrupts, divider;
};

struct systick {
    uint32_t control, reload, value;
};

#define UART ((volatile struct uart *)0x40004000)
#define SYSTICK ((volatile struct systick *)0xE000E010)
#define COUNTER_100_HZ (*(volatile uint32_t *)0x40028014)

enum { CLOCK_HZ = 25000000, BAUD = 115200 };
enum { UART_TX = 1, UART_RX = 2 }; /* in `state`, that buffer is full; in `control`, it is on */
enum { SYSTICK_ON = 1, SYSTICK_INTERRUPTS = 2, SYSTICK_FROM_CORE = 4 };

/* Picolibc's vector table names this. The interrupt serves only to end a sleep. */
void arm_systick_isr(void);
void arm_systick_isr(void)
{
}

void mps2_start(void)
{
    UART->divider = CLOCK_HZ / BAUD;
    UART->control = UART_TX | UART_RX;
    SYSTICK->reload = CLOCK_HZ / 1000 - 1;
    SYSTICK->control = SYSTICK_ON | SYSTICK_INTERRUPTS | SYSTICK_FROM_CORE;
}

uint32_t mps2_clock_ms(void)
{
    return COUNTER_100_HZ * 10;
}

void mps2_sleep(void)
{
    __asm__ volatile("wfi");
}

void mps2_uart_put(uint8_t byte)
{
    while (UART->state & UART_TX)
        continue;
    UART->data = byte;
}

bool mps2_uart_get(uint8_t *byte)
{
    if (!(UART->state & UART_RX))
        return false;
    *byte = (uint8_t)UART->data;
    return true;
}
