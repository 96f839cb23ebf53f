/* `cuffd serve` and `cuffd check-config`. */
#pragma once

int serve_main(int argc, char **argv);
int check_config_main(int argc, char **argv);
