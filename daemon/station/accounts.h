/* Adding, changing and removing users and tokens. The last administrator cannot go. */
#pragma once

#include "daemon/station/access.h"
#include "daemon/store/accounts.h"

/* Adds a user whose id is 0; otherwise changes their role or password, and signs them out. */
bool station_user_save(struct station *station, const struct actor *actor, struct account *user,
                       struct problem *problem);

/* Fills in the rest of a token that has a name and a role, and writes its secret. */
bool station_token_add(struct station *station, const struct actor *actor, struct account *token,
                       char secret[SECRET_SIZE], struct problem *problem);

bool station_account_remove(struct station *station, const struct actor *actor,
                            enum account_kind kind, const struct account *account,
                            struct problem *problem);
