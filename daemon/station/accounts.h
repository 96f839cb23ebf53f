/* Users, tokens and sessions. The last administrator cannot go. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/store/accounts.h"

/* A secret is 256 random bits, so a quick hash is enough to keep it by. */
enum { SECRET_SIZE = 64 };

/* A wall screen has nobody to sign it in again. */
#define SESSION_LASTS(role) ((role) == ROLE_VIEWER ? 365 * DAY_MS : DAY_MS)

void secret_make(char secret[SECRET_SIZE]);

/* Makes a credential for `holder` and writes its secret, which cannot be had again. A session ends
 * with the credential that `holder` came with. */
void station_credential_issue(struct station *station, enum credential_kind kind,
                              const struct actor *holder, char secret[SECRET_SIZE]);

/* Finds who holds a secret. Needs no transaction, and any connection will do. */
bool credential_check(struct store *store, enum credential_kind kind, const char *secret,
                      int64_t now, struct actor *holder);

/* Adds a user whose id is 0; otherwise changes their role or password, and signs them out. */
bool station_user_save(struct station *station, const struct actor *actor, struct account *user,
                       struct problem *problem);

/* Fills in the rest of a token that has a name and a role, and writes its secret. */
bool station_token_add(struct station *station, const struct actor *actor, struct account *token,
                       char secret[SECRET_SIZE], struct problem *problem);

bool station_account_remove(struct station *station, const struct actor *actor,
                            enum account_kind kind, const struct account *account,
                            struct problem *problem);
