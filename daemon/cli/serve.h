/* `cuffd serve` and `cuffd check-config`. */
#pragma once

#define CONFIG_FLAGS \
    "[--config FILE] [--state DIR] [--broker mqtt://HOST:PORT] [--listen HOST:PORT] [--timezone " \
    "ZONE]"

int serve_main(int argc, char **argv);
int check_config_main(int argc, char **argv);
