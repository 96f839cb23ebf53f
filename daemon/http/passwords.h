/* Argon2id is slow on purpose, so it has a thread of its own, and holds up neither readings nor
 * queries. A request keeps its task until it ends. */
#pragma once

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
