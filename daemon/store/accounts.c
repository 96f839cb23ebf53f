#include "daemon/store/accounts.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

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
