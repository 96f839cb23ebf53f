#include "daemon/http/passwords.h"

#include <assert.h>
#include <ctype.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/server.h"
#include "proto/civil.h"

enum { ARGON_PASSES = 2, ARGON_BYTES = 19 * 1024 * 1024, WAITING_MOST = 32 };

/* The longest wait is 64 s: a nurse whom someone else has locked out must not be out for long. */
enum { FREE_TRIES = 4, DOUBLINGS_MOST = 6 };
#define FORGOTTEN_AFTER HOUR_MS

_Static_assert(PASSWORD_HASH_SIZE == crypto_pwhash_argon2id_STRBYTES, "a hash fits an account");

static void task_forget(void *task)
{
    sodium_memzero(task, sizeof(struct password_task));
    free(task);
}

struct password_task *password_task_new(struct request *request)
{
    assert(!request->kept); /* or an earlier password would never be wiped */
    request->forget = task_forget;
    return request->kept = memory_new(sizeof(struct password_task));
}

void password_field_read(struct fields *fields, const char *key, char password[PASSWORD_MOST + 1])
{
    cJSON *item = fields_take(fields, key);
    const char *text = cJSON_GetStringValue(item);
    if (text && *text && strlen(text) <= PASSWORD_MOST)
        text_copy(password, PASSWORD_MOST + 1, text);
    else if (item)
        problem_set(fields->problem, PROBLEM_INVALID, "%s must be text of %d to %d bytes", key,
                    PASSWORD_LEAST, PASSWORD_MOST);
    cJSON_Delete(item);
}

static void hash_work(void *context, void *tool)
{
    (void)tool;
    struct request *request = context;
    struct password_task *task = request->kept;
    if (crypto_pwhash_argon2id_str(task->account.password_hash, task->password,
                                   strlen(task->password), ARGON_PASSES, ARGON_BYTES) != 0)
        problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                    "There is no memory to hash a password");
}

static bool password_matches(const struct account *account, const char *password)
{
    return !crypto_pwhash_argon2id_str_verify(account->password_hash, password, strlen(password));
}

static void verify_work(void *context, void *tool)
{
    struct password_task *task = ((struct request *)context)->kept;
    if (*task->account.password_hash)
        task->matches = password_matches(&task->account, task->password);
    else
        hash_work(context, tool);
}

static void replace_work(void *context, void *tool)
{
    struct password_task *task = ((struct request *)context)->kept;
    task->matches = password_matches(&task->account, task->current);
    if (task->matches)
        hash_work(context, tool);
}

static void task_done(void *context)
{
    struct request *request = context;
    struct password_task *task = request->kept;
    assert(request->http->passwords_waiting > 0);
    request->http->passwords_waiting--;
    if (!request->problem.kind && task->job.work == verify_work)
        request_change_live(request, task->then);
    else if (!request->problem.kind)
        request_change(request, task->then);
    request_finish(request);
}

static bool task_submit(struct request *request, void (*work)(void *, void *), handler *then)
{
    struct password_task *task = request->kept;
    if (request->http->passwords_waiting == WAITING_MOST)
        return problem_set(&request->problem, PROBLEM_TOO_MANY,
                           "Too many people are signing in at once; try again");
    request->http->passwords_waiting++;
    task->job = (struct job){.work = work, .done = task_done, .context = request};
    task->then = then;
    request_defer(request);
    workers_submit(request->http->hasher, &task->job);
    return true;
}

static bool password_is_long_enough(struct request *request)
{
    const struct password_task *task = request->kept;
    return strlen(task->password) >= PASSWORD_LEAST ||
           problem_set(&request->problem, PROBLEM_INVALID,
                       "password must have at least %d characters", PASSWORD_LEAST);
}

bool password_hash_then(struct request *request, handler *then)
{
    return password_is_long_enough(request) && task_submit(request, hash_work, then);
}

bool password_replace_then(struct request *request, handler *then)
{
    return password_is_long_enough(request) && task_submit(request, replace_work, then);
}

bool password_verify_then(struct request *request, handler *then)
{
    return task_submit(request, verify_work, then);
}

static unsigned slot_of(const char *name)
{
    unsigned hash = 0;
    for (; *name; name++)
        hash = hash * 31 + (unsigned)tolower((unsigned char)*name);
    return hash % BRAKE_SLOTS;
}

int64_t brake_try(struct sign_in_brake *brake, const char *name, int64_t now)
{
    int *tries = &brake->slots[slot_of(name)].tries;
    int64_t *free_at = &brake->slots[slot_of(name)].free_at;
    if (*tries && now < *free_at)
        return *free_at - now;
    if (now > *free_at + FORGOTTEN_AFTER)
        *tries = 0;
    assert(*tries <= FREE_TRIES + DOUBLINGS_MOST); /* which bounds the wait */
    *free_at = now + (*tries < FREE_TRIES ? 0 : SECOND_MS << (*tries - FREE_TRIES));
    *tries += *tries < FREE_TRIES + DOUBLINGS_MOST;
    return 0;
}

void brake_release(struct sign_in_brake *brake, const char *name)
{
    brake->slots[slot_of(name)].tries = 0;
}
