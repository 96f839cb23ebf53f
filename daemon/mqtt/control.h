/* One exchange with the broker's dynamic-security plugin, under the enrolment login.
 *
 * That login has one connection at a time, so whoever else uses it cuts an exchange short. The
 * commands are then sent again, and must bear that. */
#pragma once

#include <cjson/cJSON.h>
#include <systemd/sd-event.h>

#include "daemon/mqtt/broker_settings.h"

struct control_outcome {
    cJSON *answer; /* NULL with a problem: the broker could not be reached within a few seconds */
    struct problem problem;
    bool repeated; /* the commands may have been carried out before this answer */
};

struct control;

/* It may stop the exchange, which ends `outcome`. */
typedef void control_done(void *context, struct control_outcome *outcome);

/* `commands` is copied. */
struct control *control_start(sd_event *loop, const struct broker_settings *settings,
                              const char *commands, control_done *done, void *context);

/* Takes NULL. */
void control_stop(struct control *control);

/* For a subcommand: it blocks. The caller deletes the answer. */
struct control_outcome control_send(const struct broker_settings *settings, const char *commands);
