#include "daemon/station/accounts.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/text.h"

static struct secret_hash secret_hash(const char *secret)
{
    struct secret_hash hash;
    crypto_generichash(hash.bytes, sizeof hash.bytes, (const unsigned char *)secret, strlen(secret),
                       NULL, 0);
    return hash;
}

void secret_make(char secret[SECRET_SIZE])
{
    unsigned char random[32];
    randombytes_buf(random, sizeof random);
    /* The prefix lets a scanner for leaked secrets know one when it sees it. */
    size_t used = (size_t)snprintf(secret, SECRET_SIZE, "cuffd_");
    sodium_bin2base64(secret + used, SECRET_SIZE - used, random, sizeof random,
                      sodium_base64_VARIANT_URLSAFE_NO_PADDING);
}

void station_credential_issue(struct station *station, enum credential_kind kind,
                              const struct actor *holder, char secret[SECRET_SIZE])
{
    secret_make(secret);
    int64_t now = station->now.wall;
    store_credential_add(
        station->store,
        &(struct credential){
            .kind = kind,
            .hash = secret_hash(secret),
            .holder = *holder,
            .created = now,
            .expires = kind == CREDENTIAL_SESSION ? now + SESSION_LASTS(holder->role) : 0,
        });
}

bool credential_check(struct store *store, enum credential_kind kind, const char *secret,
                      int64_t now, struct actor *holder)
{
    struct secret_hash hash = secret_hash(secret);
    return store_credential_find(store, kind, &hash, now, holder);
}

/* Users and tokens share their names, so that a name in the audit trail means one of them. */
static bool name_is_free(struct station *station, const char *name, struct problem *problem)
{
    if (!*name)
        return problem_set(problem, PROBLEM_INVALID, "name is required");
    if (strcasecmp(name, "station") == 0 || strcasecmp(name, "cuffd") == 0)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "The station signs its own acts with that name");
    return !(store_account_named(station->store, ACCOUNT_USER, name) ||
             store_account_named(station->store, ACCOUNT_TOKEN, name)) ||
           problem_set(problem, PROBLEM_CONFLICT, "A user or token has that name already");
}

static bool administrator_remains(struct station *station, struct problem *problem)
{
    return store_administrator_exists(station->store) ||
           problem_set(problem, PROBLEM_CONFLICT, "That would leave no administrator");
}

bool station_user_save(struct station *station, const struct actor *actor, struct account *user,
                       struct problem *problem)
{
    struct account before;
    bool known = store_account_load(station->store, ACCOUNT_USER, user->id, &before);
    if (!known && !name_is_free(station, user->name, problem))
        return false;
    if (known) {
        station_audit(
            station, actor, "user.changed", 0, "%s, from %s to %s%s", user->name,
            role_names[before.role], role_names[user->role],
            text_equal(before.password_hash, user->password_hash) ? "" : ", with a new password");
    } else {
        user->created = station->now.wall;
        station_audit(station, actor, "user.added", 0, "%s, %s", user->name,
                      role_names[user->role]);
    }
    store_user_save(station->store, user);
    return administrator_remains(station, problem);
}

bool station_token_add(struct station *station, const struct actor *actor, struct account *token,
                       char secret[SECRET_SIZE], struct problem *problem)
{
    if (!name_is_free(station, token->name, problem))
        return false;
    struct actor holder = {.role = token->role};
    TEXT_COPY(holder.name, token->name);
    station_credential_issue(station, CREDENTIAL_TOKEN, &holder, secret);
    token->id = store_account_named(station->store, ACCOUNT_TOKEN, token->name);
    token->created = station->now.wall;
    station_audit(station, actor, "token.added", 0, "%s, %s", token->name, role_names[token->role]);
    return true;
}

bool station_account_remove(struct station *station, const struct actor *actor,
                            enum account_kind kind, const struct account *account,
                            struct problem *problem)
{
    store_account_delete(station->store, kind, account->id);
    station_audit(station, actor, kind == ACCOUNT_USER ? "user.removed" : "token.removed", 0, "%s",
                  account->name);
    return administrator_remains(station, problem);
}
