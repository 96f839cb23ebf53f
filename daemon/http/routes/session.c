#include <stdio.h>

#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "daemon/http/identity.h"
#include "daemon/http/passwords.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/http/shadow.h"
#include "daemon/station/accounts.h"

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

const struct route session_routes[] = {
    {"POST", API "/session", session_start, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {"GET", API "/session", session_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"DELETE", API "/session", session_end, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"POST", API "/session/password", password_replace, .access = ACCESS_VIEWER,
     .mode = ROUTE_DIRECT},
    {0},
};
