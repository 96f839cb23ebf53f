/* The least that a port of an automatic cuff does. The bsp_ functions are your board's. */
#include "firmware-client/core/cuff.h"

uint32_t bsp_millis(void *board);
uint32_t bsp_random(void);
bool bsp_was_reset(void);
void bsp_feed_watchdog(void *board);
int bsp_adc(void *board);
void bsp_pump(void *board, bool on);
void bsp_valve(void *board, float opening);
unsigned bsp_buttons(void *board);
void bsp_flash_read(void *board, uint32_t address, void *bytes, size_t size);
void bsp_flash_write(void *board, uint32_t address, const void *bytes, size_t size);
void bsp_flash_erase(void *board, uint32_t address);
bool bsp_mqtt_publish(void *board, const char *leaf, const char *text, size_t size, bool retain);

/* Serves the MQTT client without blocking, and calls cuff_set_online() and cuff_receive(). */
void bsp_mqtt_poll(struct cuff *cuff);

int main(void)
{
    static struct cuff cuff;
    const struct cuff_settings settings = {
        .sensor = cuff_sensor_preset(CUFF_MPX5050, 12, false),
        .nonce = bsp_random(),
        .was_reset = bsp_was_reset(),
    };
    const struct cuff_port port = {
        .clock_ms = bsp_millis,
        .feed_watchdog = bsp_feed_watchdog,
        .pressure = bsp_adc,
        .pump = bsp_pump,
        .valve = bsp_valve,
        .buttons = bsp_buttons,
        .flash_read = bsp_flash_read,
        .flash_write = bsp_flash_write,
        .flash_erase = bsp_flash_erase,
        .publish = bsp_mqtt_publish,
    };
    if (!cuff_start(&cuff, &settings, &port))
        return 1;
    for (;;) {
        bsp_mqtt_poll(&cuff);
        cuff_step(&cuff);
    }
}
