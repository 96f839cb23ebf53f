/* Signing in; and, for administrators, users, tokens and the audit trail. */
#include <stdio.h>

#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/passwords.h"
#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/station/accounts.h"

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

static bool session_get(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "name", request->actor.name);
    json_text(json, "role", role_names[request->actor.role]);
    int64_t user = store_account_named(request->store, ACCOUNT_USER, request->actor.name);
    if (user)
        json_integer(json, "user", user);
    json_object_end(json);
    return true;
}

static bool session_issue(struct request *request, const char *how)
{
    char secret[SECRET_SIZE];
    store_sessions_end(request->store, 0, request->now.wall);
    station_credential_issue(request->station, CREDENTIAL_SESSION, &request->actor, secret);
    station_audit(request->station, &request->actor, "session.started", 0, "with %s", how);
    answer_session_cookie(request, secret);
    return session_get(request);
}

static bool token_trade(struct request *request)
{
    char secret[4 * SECRET_SIZE] = "";
    fields_require(&request->fields, "token");
    FIELDS_TEXT(&request->fields, "token", secret);
    if (!fields_finish(&request->fields))
        return false;
    if (!credential_check(request->store, CREDENTIAL_TOKEN, secret, request->now.wall,
                          &request->actor))
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED, "That token is not valid");
    return session_issue(request, "a token");
}

static bool guess_allow(struct request *request, const char *name)
{
    int64_t wait = brake_try(&request->http->brake, name, request->now.steady);
    if (!wait)
        return true;
    char seconds[24];
    snprintf(seconds, sizeof seconds, "%ld", (wait + SECOND_MS - 1) / SECOND_MS);
    answer_header(request, "Retry-After", seconds);
    return problem_set(&request->problem, PROBLEM_TOO_MANY,
                       "Too many wrong passwords: try again in %s s", seconds);
}

static bool user_load(struct request *request, const char *name, struct account *user)
{
    struct store *store = http_live_store(request->http);
    int64_t id = store_account_named(store, ACCOUNT_USER, name);
    return store_account_load(store, ACCOUNT_USER, id, user);
}

static bool user_sign_in(struct request *request, const struct account *user)
{
    brake_release(&request->http->brake, user->name);
    request->actor = (struct actor){.role = user->role, .user = user->id};
    TEXT_COPY(request->actor.name, user->name);
    return session_issue(request, "a password");
}

static bool password_checked(struct request *request)
{
    const struct password_task *task = request->kept;
    struct account user;
    if (!task->matches ||
        !store_account_load(request->store, ACCOUNT_USER, task->account.id, &user) ||
        !text_equal(user.password_hash, task->account.password_hash)) {
        log_warning("a sign-in with a password failed");
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED,
                           "That name or password is wrong");
    }
    return user_sign_in(request, &user);
}

static bool password_check(struct request *request)
{
    struct password_task *task = password_task_new(request);
    char name[ACTOR_NAME_MAX + 1] = "";
    FIELDS_TEXT(&request->fields, "name", name);
    fields_require(&request->fields, "password");
    password_field_read(&request->fields, "password", task->password);
    if (!fields_finish(&request->fields) || !guess_allow(request, name))
        return false;
    user_load(request, name, &task->account);
    return password_verify_then(request, password_checked);
}

static bool session_start(struct request *request)
{
    return cJSON_GetObjectItemCaseSensitive(request->fields.object, "name")
               ? password_check(request)
               : request_change_live(request, token_trade);
}

static bool session_delete(struct request *request)
{
    store_sessions_end(request->store, request->actor.credential, request->now.wall);
    answer_session_cookie(request, "");
    request->status = MHD_HTTP_NO_CONTENT;
    return true;
}

static bool session_end(struct request *request)
{
    return request_change_live(request, session_delete);
}

/* Any change to a user ends their sessions, so one that still stands shows that there was none. */
static bool password_replaced(struct request *request)
{
    struct password_task *task = request->kept;
    if (store_credential_ended(request->store, request->actor.credential, request->now.wall))
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED, "The session has ended");
    if (!task->matches)
        return problem_set(&request->problem, PROBLEM_INVALID, "The current password is wrong");
    return station_user_save(request->station, &request->actor, &task->account,
                             &request->problem) &&
           user_sign_in(request, &task->account);
}

static bool password_replace(struct request *request)
{
    struct password_task *task = password_task_new(request);
    fields_require(&request->fields, "current");
    password_field_read(&request->fields, "current", task->current);
    password_field_read(&request->fields, "password", task->password);
    if (!fields_finish(&request->fields))
        return false;
    if (!user_load(request, request->actor.name, &task->account))
        return problem_set(&request->problem, PROBLEM_CONFLICT, "A token has no password");
    return guess_allow(request, task->account.name) &&
           password_replace_then(request, password_replaced);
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
    {"POST", API "/session", session_start, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {"GET", API "/session", session_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"DELETE", API "/session", session_end, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"POST", API "/session/password", password_replace, .access = ACCESS_VIEWER,
     .mode = ROUTE_DIRECT},
    {0},
};
