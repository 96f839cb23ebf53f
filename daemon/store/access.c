#include "daemon/store/access.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

void store_credential_add(struct store *store, const struct credential *credential)
{
    const struct actor *holder = &credential->holder;
    query_run(store, "INSERT INTO credentials VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
              ARGS(INT(credential->kind), BLOB(credential->hash.bytes, sizeof credential->hash),
                   TEXT(holder->name), INT(holder->role), INT_OR_NULL(holder->credential),
                   INT(credential->created), INT_OR_NULL(credential->expires)));
}

bool store_credential_find(struct store *store, enum credential_kind kind,
                           const struct secret_hash *hash, int64_t now, struct actor *holder)
{
    struct query query = query_start(store,
                                     "SELECT id, name, role FROM credentials WHERE hash = ?"
                                     " AND kind = ? AND (expires IS NULL OR expires > ?)",
                                     ARGS(BLOB(hash->bytes, sizeof *hash), INT(kind), INT(now)));
    if (!query_next(&query))
        return false;
    holder->credential = query_int(&query);
    TEXT_COPY(holder->name, query_text(&query));
    holder->role = query_int(&query);
    query_end(&query);
    return true;
}

void store_sessions_end(struct store *store, int64_t session, int64_t now)
{
    query_run(store, "DELETE FROM credentials WHERE kind = ? AND (id = ? OR expires <= ?)",
              ARGS(INT(CREDENTIAL_SESSION), INT(session), INT(now)));
}

void store_audit_add(struct store *store, const struct audit_entry *entry)
{
    query_run(store, "INSERT INTO audit VALUES (NULL, ?, ?, ?, ?, ?)",
              ARGS(INT(entry->time), TEXT(entry->actor), TEXT(entry->action),
                   INT_OR_NULL(entry->patient), TEXT(entry->detail)));
}
