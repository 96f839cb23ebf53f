#include "daemon/station/access.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

static struct secret_hash secret_hash(const char *secret)
{
    struct secret_hash hash;
    crypto_generichash(hash.bytes, sizeof hash.bytes, (const unsigned char *)secret, strlen(secret),
                       NULL, 0);
    return hash;
}

void secret_make(char secret[SECRET_SIZE])
{
    unsigned char random[32];
    randombytes_buf(random, sizeof random);
    /* The prefix lets a scanner for leaked secrets know one when it sees it. */
    size_t used = (size_t)snprintf(secret, SECRET_SIZE, "cuffd_");
    sodium_bin2base64(secret + used, SECRET_SIZE - used, random, sizeof random,
                      sodium_base64_VARIANT_URLSAFE_NO_PADDING);
}

void station_credential_issue(struct station *station, enum credential_kind kind,
                              const struct actor *holder, char secret[SECRET_SIZE])
{
    secret_make(secret);
    int64_t now = station->now.wall;
    store_credential_add(
        station->store,
        &(struct credential){
            .kind = kind,
            .hash = secret_hash(secret),
            .holder = *holder,
            .created = now,
            .expires = kind == CREDENTIAL_SESSION ? now + SESSION_LASTS(holder->role) : 0,
        });
}

bool credential_check(struct store *store, enum credential_kind kind, const char *secret,
                      int64_t now, struct actor *holder)
{
    struct secret_hash hash = secret_hash(secret);
    return store_credential_find(store, kind, &hash, now, holder);
}
