/* The subscriber that does nothing: no station can take readings faster from the same broker. */
#include <stdio.h>

#include "tests/bench/load/client.h"
#include "tests/bench/load/load.h"

static void on_reading(void *taken, const char *topic, const char *payload)
{
    (void)topic, (void)payload;
    ++*(long *)taken;
}

void idle_run(const struct options *options)
{
    long taken = 0;
    struct client client = {.take = on_reading, .context = &taken};
    client_connect(&client, options->broker);
    client_subscribe(&client, PREFIX "/cuff/+/reading", 1);
    puts("ready");
    while (taken < options->count)
        client_exchange(&client, NULL);
    client_publish(&client, PREFIX "/cuff/idle/receipt", "{\"ids\":[\"last\"]}");
    while (!client.acknowledged)
        client_exchange(&client, NULL);
    printf("{\"readings\":%ld}\n", taken);
    /* Its memory and processor time can be read only while it lives. */
    getchar();
    client_close(&client);
}
