/* Users, tokens and the audit trail: all for administrators. */
#include "daemon/station/accounts.h"

#include "daemon/base/text.h"
#include "daemon/http/listing.h"
#include "daemon/http/passwords.h"
#include "daemon/http/router.h"

static void account_members(struct json *json, const struct account *account)
{
    json_integer(json, "id", account->id);
    json_text(json, "name", account->name);
    json_text(json, "role", role_names[account->role]);
    json_time(json, "created", account->created);
}

static void account_write(void *json, const struct account *account)
{
    json_object(json, NULL);
    account_members(json, account);
    json_object_end(json);
}

static enum account_kind kind_of(const struct request *request)
{
    return text_starts(request->route->path, API "/users") ? ACCOUNT_USER : ACCOUNT_TOKEN;
}

static bool account_load(struct request *request, struct account *account)
{
    return store_account_load(request->store, kind_of(request), request->id, account) ||
           problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no %s %ld",
                       kind_of(request) == ACCOUNT_USER ? "user" : "token", request->id);
}

static bool accounts_list(struct request *request)
{
    struct page page;
    if (!listing_start(request, kind_of(request) == ACCOUNT_USER ? "users" : "tokens", &page))
        return false;
    store_accounts_list(request->store, kind_of(request), &page, account_write, &request->answer);
    return listing_finish(request, &page);
}

static bool account_remove(struct request *request)
{
    struct account account;
    request->status = MHD_HTTP_NO_CONTENT;
    return account_load(request, &account) &&
           station_account_remove(request->station, &request->actor, kind_of(request), &account,
                                  &request->problem);
}

static void role_read(struct fields *fields, struct account *account)
{
    int role;
    if (fields_choice(fields, "role", role_names, ROLE_COUNT, &role))
        account->role = role;
}

static bool newcomer_read(struct fields *fields, struct account *account)
{
    FIELDS_TEXT(fields, "name", account->name);
    fields_require(fields, "role");
    role_read(fields, account);
    return fields_finish(fields);
}

/* The user is loaded only now, since they may have changed while the password was hashed. */
static bool user_save(struct request *request)
{
    const struct account *given = &((struct password_task *)request->kept)->account;
    struct account user = *given;
    if (request->id && !account_load(request, &user))
        return false;
    if (given->role)
        user.role = given->role;
    if (*given->password_hash)
        TEXT_COPY(user.password_hash, given->password_hash);
    if (!station_user_save(request->station, &request->actor, &user, &request->problem))
        return false;
    account_write(&request->answer, &user);
    return true;
}

static bool user_add(struct request *request)
{
    struct password_task *task = password_task_new(request);
    password_field_read(&request->fields, "password", task->password);
    request->status = MHD_HTTP_CREATED;
    return newcomer_read(&request->fields, &task->account) &&
           password_hash_then(request, user_save);
}

static bool user_edit(struct request *request)
{
    struct password_task *task = password_task_new(request);
    password_field_read(&request->fields, "password", task->password);
    role_read(&request->fields, &task->account);
    if (!fields_finish(&request->fields))
        return false;
    return *task->password ? password_hash_then(request, user_save)
                           : request_change(request, user_save);
}

static bool token_add(struct request *request)
{
    struct account token = {0};
    char secret[SECRET_SIZE];
    if (!newcomer_read(&request->fields, &token) ||
        !station_token_add(request->station, &request->actor, &token, secret, &request->problem))
        return false;
    request->status = MHD_HTTP_CREATED;
    json_object(&request->answer, NULL);
    account_members(&request->answer, &token);
    json_text(&request->answer, "token", secret);
    json_object_end(&request->answer);
    return true;
}

static void audit_write(void *json, const struct audit_entry *entry)
{
    json_object(json, NULL);
    json_integer(json, "id", entry->id);
    json_time(json, "time", entry->time);
    json_text(json, "by", entry->actor);
    json_text(json, "action", entry->action);
    json_id_or_null(json, "patient", entry->patient);
    if (entry->patient)
        json_text(json, "patient_name", entry->patient_name);
    json_text(json, "detail", entry->detail);
    json_object_end(json);
}

static bool audit_list(struct request *request)
{
    int64_t patient = 0;
    argument_integer(request, "patient", 1, INT64_MAX, &patient);
    struct page page;
    if (!listing_start(request, "audit", &page))
        return false;
    store_audit_list(request->store, patient, &page, audit_write, &request->answer);
    return listing_finish(request, &page);
}

const struct route account_routes[] = {
    {"GET", API "/users", accounts_list, .access = ACCESS_ADMIN},
    {"POST", API "/users", user_add, .access = ACCESS_ADMIN, .mode = ROUTE_DIRECT},
    {"PATCH", API "/users/{id}", user_edit, .access = ACCESS_ADMIN, .mode = ROUTE_DIRECT},
    {"DELETE", API "/users/{id}", account_remove, .access = ACCESS_ADMIN},
    {"GET", API "/tokens", accounts_list, .access = ACCESS_ADMIN},
    {"POST", API "/tokens", token_add, .access = ACCESS_ADMIN},
    {"DELETE", API "/tokens/{id}", account_remove, .access = ACCESS_ADMIN},
    {"GET", API "/audit", audit_list, .access = ACCESS_ADMIN},
    {0},
};
