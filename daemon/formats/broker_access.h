/* Who may do what at the station's own Mosquitto, in the JSON of its dynamic-security plugin.
 *
 * That plugin has no patterns for a client's name, so each cuff gets a role of its own. The two
 * logins below cannot be a cuff's, since no device's name holds an @. */
#pragma once

#include "daemon/formats/json_writer.h"

#define LOGIN_STATION "@station"
#define LOGIN_ENROLMENT "@enrolment"
#define CONTROL_TOPIC "$CONTROL/dynamic-security/v1"

/* The plugin's first file: the two logins, and nothing for anyone else. */
void broker_access_initial(struct json *json, const char *prefix, const char *station_password,
                           const char *enrolment_password);

/* Commands for CONTROL_TOPIC. The last of each decides whether it has succeeded. */
void broker_access_add(struct json *json, const char *prefix, const char *device,
                       const char *password);
void broker_access_remove(struct json *json, const char *device);
