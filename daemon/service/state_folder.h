/* The folder that holds the database and the first administrator's token. */
#pragma once

#include <limits.h>

#include "daemon/station/station.h"

#define CONFIG_INSTALLED "/etc/cuffd/cuffd.conf"
#define STATE_FOLDER_DEFAULT "/var/lib/cuffd"

/* Writes FOLDER/NAME, and returns `path`. */
const char *state_path(char path[PATH_MAX], const char *folder, const char *name);

/* Creates the folder if need be, closed to other users, and locks it against a second daemon.
 * Returns the descriptor that holds the lock until it is closed, or -1. */
int state_folder_claim(const char *folder, struct problem *problem);

/* On the first start, makes an administrator's token and writes it to admin.token. */
bool state_folder_first_token(const char *folder, struct station *station, struct problem *problem);
