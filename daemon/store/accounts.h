/* People's accounts, and the listing and revoking of tokens. */
#pragma once

#include "daemon/store/page.h"
#include "daemon/store/store.h"
#include "daemon/ward/actor.h"

enum { PASSWORD_HASH_SIZE = 128 };

enum account_kind { ACCOUNT_USER, ACCOUNT_TOKEN };

/* A user or a token. Only a user has a password. */
struct account {
    int64_t id, created;
    char name[ACTOR_NAME_MAX + 1];
    enum role role;
    char password_hash[PASSWORD_HASH_SIZE];
};

typedef void account_visitor(void *context, const struct account *account);

bool store_account_load(struct store *store, enum account_kind kind, int64_t id,
                        struct account *account);

/* The id of the one with that name, in any letter case; or 0. */
int64_t store_account_named(struct store *store, enum account_kind kind, const char *name);

void store_accounts_list(struct store *store, enum account_kind kind, struct page *page,
                         account_visitor *visit, void *context);

/* A user whose id is 0 is added, and given one. Changing a user ends their sessions. */
void store_user_save(struct store *store, struct account *user);

/* Its sessions end with it. */
void store_account_delete(struct store *store, enum account_kind kind, int64_t id);

/* Whether any user or token is an administrator. */
bool store_administrator_exists(struct store *store);
