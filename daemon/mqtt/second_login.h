/* Tries the station's second login while all is well, so that it is there when it is needed.
 *
 * Where the station's own broker refuses it, as one that was set up by an earlier release does, it
 * is made afresh through the enrolment login, with the rights that the first login has. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/mqtt/broker_settings.h"
#include "daemon/station/station.h"

struct second_login;

/* Works in the background, and logs what it cannot mend. NULL if the settings name no such login.
 */
struct second_login *second_login_check(sd_event *loop, const struct station *station,
                                        const struct broker_settings *settings);

/* Takes NULL. */
void second_login_stop(struct second_login *check);
