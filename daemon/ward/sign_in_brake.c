#include "daemon/ward/sign_in_brake.h"

#include <ctype.h>

#include "proto/civil.h"

/* The longest wait is 64 s: a nurse whom someone else has locked out must not be out for long. */
enum { FREE_TRIES = 4, DOUBLINGS_MOST = 6 };
#define FORGOTTEN_AFTER HOUR_MS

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
    *free_at = now + (*tries < FREE_TRIES ? 0 : SECOND_MS << (*tries - FREE_TRIES));
    *tries += *tries < FREE_TRIES + DOUBLINGS_MOST;
    return 0;
}

void brake_release(struct sign_in_brake *brake, const char *name)
{
    brake->slots[slot_of(name)].tries = 0;
}
