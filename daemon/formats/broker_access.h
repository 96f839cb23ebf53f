/* Who may do what at the station's own Mosquitto, in the JSON of its dynamic-security plugin.
 *
 * That plugin has no patterns for a client's name, so each cuff gets a role of its own. The
 * logins below cannot be a cuff's, since no device's name holds an @. */
#pragma once

#include <cjson/cJSON.h>

#include "daemon/base/problem.h"
#include "daemon/formats/json_writer.h"

#define LOGIN_STATION "@station"
#define LOGIN_SECOND "@station-2" /* with the first's password and rights */
#define LOGIN_ENROLMENT "@enrolment"
#define CONTROL_TOPIC "$CONTROL/dynamic-security/v1"

/* The plugin's first file: those logins, and nothing for anyone else. */
void broker_access_initial(struct json *json, const char *prefix, const char *station_password,
                           const char *enrolment_password);

/* Commands for CONTROL_TOPIC. `mark` is unique to one adding, and is kept with the login. */
void broker_access_add(struct json *json, const char *prefix, const char *device,
                       const char *password, const char *mark);
void broker_access_remove(struct json *json, const char *device);
void broker_access_describe(struct json *json, const char *username);

/* Commands that make LOGIN_SECOND afresh, with the rights of the login that was `described`. */
void broker_access_second(struct json *json, const cJSON *described, const char *password);

/* Whether the last command of an answer has succeeded. */
bool broker_access_succeeded(const cJSON *answer, struct problem *problem);

/* Whether the login is the one added with `mark`, by these commands or an earlier sending of them.
 */
bool broker_access_added(const cJSON *answer, const char *mark, struct problem *problem);
