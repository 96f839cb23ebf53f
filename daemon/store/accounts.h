/* Users, their tokens and sessions, and the audit trail. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/accounts.h"

/* These numbers are stored. */
enum credential_kind { CREDENTIAL_TOKEN, CREDENTIAL_SESSION };

struct secret_hash {
    unsigned char bytes[32];
};

struct credential {
    enum credential_kind kind;
    struct secret_hash hash;
    struct actor holder; /* this ends with its `credential` or its `user` */
    int64_t created;
    int64_t expires; /* 0 for never */
};

void store_credential_add(struct store *store, const struct credential *credential);

/* Finds who holds a credential that has not expired by `now`. */
bool store_credential_find(struct store *store, enum credential_kind kind,
                           const struct secret_hash *hash, int64_t now, struct actor *holder);

/* Whether it is known to have expired or been revoked. */
bool store_credential_ended(struct store *store, int64_t id, int64_t now);

/* Deletes that session, if it is one, and all that have expired. */
void store_sessions_end(struct store *store, int64_t session, int64_t now);

struct audit_entry {
    int64_t id, time;
    const char *actor, *action, *detail;
    int64_t patient;          /* or 0 */
    const char *patient_name; /* filled in by a listing */
};

/* Adds nothing about a patient who has been erased. What is done on a worker, or over a network, is
 * audited afterwards, and the erasure may come in between. */
void store_audit_add(struct store *store, const struct audit_entry *entry);

/* Deletes such entries, for when some have come from another store. */
void store_audit_erased_delete(struct store *store);

/* Whether that actor has done the same to that patient at `entry->time` or later. */
bool store_audit_holds(struct store *store, const struct audit_entry *entry);

/* The entries about one patient; all, for 0. */
void store_audit_list(struct store *store, int64_t patient, struct page *page,
                      void (*visit)(void *context, const struct audit_entry *entry), void *context);

/* People's accounts, and the listing and revoking of tokens. */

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
