/* Checking passwords, and locking a name after wrong ones. Argon2id is slow on purpose, so it has a
 * thread of its own, and holds up neither readings nor queries. A request keeps its task until it
 * ends. */
#pragma once

#include <stdint.h>

#include "daemon/http/request.h"
#include "daemon/store/accounts.h"

enum { PASSWORD_LEAST = 10, PASSWORD_MOST = 256 };

struct password_task {
    struct account account;
    char password[PASSWORD_MOST + 1];
    char current[PASSWORD_MOST + 1]; /* which `password` is to replace */
    bool matches;

    struct job job;
    handler *then;
};

/* A zeroed task, which is then also `request->kept`. */
struct password_task *password_task_new(struct request *request);

/* Takes a field exactly as it was typed. */
void password_field_read(struct fields *fields, const char *key, char password[PASSWORD_MOST + 1]);

/* Each works on the request's task, and then runs `then` in a transaction. The first sets the
 * account's hash. The second sets `matches`, and takes as long for an account that has no hash. The
 * third sets `matches` by `current`, and if so the hash. Only the second may run in a shadow. */
bool password_hash_then(struct request *request, handler *then);
bool password_verify_then(struct request *request, handler *then);
bool password_replace_then(struct request *request, handler *then);

/* Slows the guessing of passwords. A name has a few free tries; then each makes the next wait twice
 * as long. Names that do not exist are treated alike, so that waiting gives none away. */

enum { BRAKE_SLOTS = 1024 };

/* Starts as {0}. Names are spread over the slots by a hash, and those that meet share their fate.
 */
struct sign_in_brake {
    struct {
        int tries;
        int64_t free_at;
    } slots[BRAKE_SLOTS];
};

/* Returns the milliseconds that `name` must still wait; or 0, and counts a try. `now` is steady. */
int64_t brake_try(struct sign_in_brake *brake, const char *name, int64_t now);

/* The try was good. */
void brake_release(struct sign_in_brake *brake, const char *name);
