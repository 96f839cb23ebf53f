/* One exchange with the broker's dynamic-security plugin, for a subcommand: it blocks. */
#pragma once

#include "daemon/mqtt/broker_settings.h"

/* Sends `commands` under the enrolment login. Fails if the broker cannot be reached within a few
 * seconds, or refuses the last command. */
bool control_send(const struct broker_settings *settings, const char *commands,
                  struct problem *problem);
