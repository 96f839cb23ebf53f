#include "daemon/ward/accounts.h"

#include "daemon/base/text.h"

const char *const role_names[] = {NULL, "viewer", "nurse", "admin"};

struct signature signature_make(const struct actor *actor, int64_t time, const char *note)
{
    struct signature signature = {.time = time};
    TEXT_COPY(signature.by, actor->name);
    TEXT_COPY(signature.note, note);
    return signature;
}
