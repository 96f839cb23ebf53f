/* Logins at the station's own broker. */
#pragma once

#include <cjson/cJSON.h>
#include <systemd/sd-event.h>

#include "daemon/mqtt/settings.h"
#include "daemon/station/station.h"

/* One exchange with the broker's dynamic-security plugin, under the enrolment login.
 *
 * That login has one connection at a time, so whoever else uses it cuts an exchange short. The
 * commands are then sent again, and must bear that. */
struct control;

struct control_outcome {
    cJSON *answer; /* NULL with a problem: the broker could not be reached within a few seconds */
    struct problem problem;
    bool repeated; /* the commands may have been carried out before this answer */
};

/* It may stop the exchange, which ends `outcome`. */
typedef void control_done(void *context, struct control_outcome *outcome);

/* `commands` is copied. */
struct control *control_start(sd_event *loop, const struct broker_settings *settings,
                              const char *commands, control_done *done, void *context);

/* Takes NULL. */
void control_stop(struct control *control);

/* For a subcommand: it blocks. The caller deletes the answer. */
struct control_outcome control_send(const struct broker_settings *settings, const char *commands);

/* Tries the station's second login while all is well, so that it is there when it is needed.
 *
 * Where the station's own broker refuses it, as one that was set up by an earlier release does, it
 * is made afresh through the enrolment login, with the rights that the first login has. */
struct second_login;

/* Works in the background, and logs what it cannot mend. NULL if the settings name no such login.
 */
struct second_login *second_login_check(sd_event *loop, const struct station *station,
                                        const struct broker_settings *settings);

/* Takes NULL. */
void second_login_stop(struct second_login *check);
