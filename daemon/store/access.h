/* Credentials, and the audit trail. */
#pragma once

#include "daemon/store/page.h"
#include "daemon/store/store.h"
#include "daemon/ward/actor.h"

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
