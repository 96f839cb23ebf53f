/* Roles, the person or token that acts, and the signature that they leave. */
#pragma once

#include <stdint.h>

enum { ACTOR_NAME_MAX = 64, NOTE_MAX = 500 };

/* Each role may do all that those before it may. */
enum role { ROLE_NONE, ROLE_VIEWER, ROLE_NURSE, ROLE_ADMIN };
enum { ROLE_COUNT = ROLE_ADMIN + 1 };
extern const char *const role_names[ROLE_COUNT];

struct actor {
    char name[ACTOR_NAME_MAX + 1];
    enum role role;
    int64_t credential; /* the token or session that they came with */
    int64_t user;       /* set only while a user signs in */
};

/* A time of 0 means that nobody has signed. */
struct signature {
    int64_t time;
    char by[ACTOR_NAME_MAX + 1];
    char note[NOTE_MAX + 1];
};

struct signature signature_make(const struct actor *actor, int64_t time, const char *note);
