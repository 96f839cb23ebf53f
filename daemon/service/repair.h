/* Puts another database in the place of the one in use: a backup, or one that has been rebuilt. */
#pragma once

#include <limits.h>

#include "daemon/service/service.h"

/* Writes FOLDER/PREFIX-TIME.db, with the time in a form that sorts and suits any file system. */
void dated_database_path(char name[PATH_MAX], const char *folder, const char *prefix);

/* Puts `copy` in the database's place. Whatever was there is kept, under the name left in `aside`.
 */
bool state_database_replace(const char *state, const char *copy, char aside[PATH_MAX],
                            struct problem *problem);

/* Finishes a replacement that was cut short, if there is one. For before the database is opened. */
bool state_database_resume(const char *state, struct problem *problem);

/* Rebuilds a damaged database while the shadow watches the ward, provided that nothing is lost by
 * it. Whether to give up part of the history is for a person to decide, with `cuffd repair`. */
struct self_repair;

/* For when the database is known to be damaged, and so no longer changes. */
struct self_repair *self_repair_start(struct service *service);

/* Ends the service's loop with SERVICE_AGAIN once the new database is ready. */
void self_repair_tick(struct self_repair *repair);

/* Call it once the store is closed, with the folder still locked. Returns whether the new database
 * has taken the old one's place. Takes NULL. */
bool self_repair_finish(struct self_repair *repair);
