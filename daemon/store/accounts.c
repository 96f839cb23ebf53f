#include "daemon/store/accounts.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

void store_credential_add(struct store *store, const struct credential *credential)
{
    const struct actor *holder = &credential->holder;
    query_run(store, "INSERT INTO credentials VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
              ARGS(INT(credential->kind), BLOB(credential->hash.bytes, sizeof credential->hash),
                   TEXT(holder->name), INT(holder->role), INT_OR_NULL(holder->credential),
                   INT_OR_NULL(holder->user), INT(credential->created),
                   INT_OR_NULL(credential->expires)));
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

bool store_credential_ended(struct store *store, int64_t id, int64_t now)
{
    return !query_value(store, "SELECT 1 FROM credentials WHERE id = ? AND ifnull(expires > ?, 1)",
                        ARGS(INT(id), INT(now))) &&
           !store_error(store);
}

void store_sessions_end(struct store *store, int64_t session, int64_t now)
{
    query_run(store, "DELETE FROM credentials WHERE kind = ? AND (id = ? OR expires <= ?)",
              ARGS(INT(CREDENTIAL_SESSION), INT(session), INT(now)));
}

/* That a patient is missing is not enough: an outage's copy lacks the discharged, and a repair may
 * lose some. The slow search is made only for one who is missing. */
#define IS_ERASED(id) \
    "(" id " IS NOT NULL AND " id " NOT IN (SELECT id FROM patients) AND 'patient ' || " id \
    " IN (SELECT detail FROM audit WHERE action = 'patient.erased'))"

void store_audit_add(struct store *store, const struct audit_entry *entry)
{
    bool erased = entry->patient &&
                  query_value(store, "SELECT 1 WHERE " IS_ERASED("?1"), ARGS(INT(entry->patient)));
    if (!erased)
        query_run(store, "INSERT INTO audit VALUES (NULL, ?, ?, ?, ?, ?)",
                  ARGS(INT(entry->time), TEXT(entry->actor), TEXT(entry->action),
                       INT_OR_NULL(entry->patient), TEXT(entry->detail)));
}

void store_audit_erased_delete(struct store *store)
{
    query_run(store, "DELETE FROM audit WHERE " IS_ERASED("patient"), NO_ARGS);
}

bool store_audit_holds(struct store *store, const struct audit_entry *entry)
{
    return query_value(
        store, "SELECT 1 FROM audit WHERE patient = ? AND time >= ? AND actor = ? AND action = ?",
        ARGS(INT(entry->patient), INT(entry->time), TEXT(entry->actor), TEXT(entry->action)));
}

void store_audit_list(struct store *store, int64_t patient, struct page *page,
                      void (*visit)(void *context, const struct audit_entry *entry), void *context)
{
#define LIST(which) \
    QUERY_PAGE(store, page, \
               "SELECT id, time, actor, action, detail, patient," \
               " (SELECT name FROM patients WHERE patients.id = patient) FROM audit WHERE " which, \
               "time", INT(patient))
    struct query query = patient ? LIST("patient = ?6") : LIST("true");
    while (query_next(&query)) {
        struct audit_entry entry = {.id = query_int(&query)};
        entry.time = query_int(&query);
        entry.actor = query_text(&query);
        entry.action = query_text(&query);
        entry.detail = query_text(&query);
        entry.patient = query_int(&query);
        entry.patient_name = query_text(&query);
        if (page_take(page, entry.time, entry.id))
            visit(context, &entry);
    }
}

/* Both kinds in one shape. Each statement goes on with the kind that it wants. */
#define SELECT_ACCOUNTS \
    "SELECT id, created, name, role, password FROM (" \
    "SELECT 0 AS account, id, created, name, role, password FROM users UNION ALL " \
    "SELECT 1, id, created, name, role, '' FROM credentials WHERE kind = 0) WHERE account = "

static bool account_next(struct query *query, struct account *account)
{
    if (!query_next(query))
        return false;
    account->id = query_int(query);
    account->created = query_int(query);
    TEXT_COPY(account->name, query_text(query));
    account->role = query_int(query);
    TEXT_COPY(account->password_hash, query_text(query));
    return true;
}

bool store_account_load(struct store *store, enum account_kind kind, int64_t id,
                        struct account *account)
{
    struct query query =
        query_start(store, SELECT_ACCOUNTS "? AND id = ?", ARGS(INT(kind), INT(id)));
    bool found = account_next(&query, account);
    query_end(&query);
    return found;
}

int64_t store_account_named(struct store *store, enum account_kind kind, const char *name)
{
    return query_value(store, SELECT_ACCOUNTS "? AND name = ? COLLATE NOCASE",
                       ARGS(INT(kind), TEXT(name)));
}

void store_accounts_list(struct store *store, enum account_kind kind, struct page *page,
                         account_visitor *visit, void *context)
{
    struct account account;
    struct query query = QUERY_PAGE(store, page, SELECT_ACCOUNTS "?6", "created", INT(kind));
    while (account_next(&query, &account))
        if (page_take(page, account.created, account.id))
            visit(context, &account);
}

void store_user_save(struct store *store, struct account *user)
{
    const struct argument *row = ARGS(INT(user->id), INT(user->role), TEXT(user->password_hash),
                                      TEXT(user->name), INT(user->created));
    if (!user->id) {
        user->id = query_insert(store, "INSERT INTO users VALUES (NULL, ?4, ?2, ?3, ?5)", row);
        return;
    }
    query_run(store, "UPDATE users SET role = ?2, password = ?3 WHERE id = ?1", row);
    query_run(store, "DELETE FROM credentials WHERE user = ?1", row);
}

void store_account_delete(struct store *store, enum account_kind kind, int64_t id)
{
    query_run(store,
              kind == ACCOUNT_USER ? "DELETE FROM users WHERE id = ?"
                                   : "DELETE FROM credentials WHERE id = ?",
              ARGS(INT(id)));
}

bool store_administrator_exists(struct store *store)
{
    return query_value(store, SELECT_ACCOUNTS "account AND role = ?", ARGS(INT(ROLE_ADMIN)));
}
