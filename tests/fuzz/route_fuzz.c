/* The real route tables, asked by nobody. The first byte chooses the method, and the rest is the
 * path. libmicrohttpd finds no headers on a NULL connection. */
#include "daemon/http/router.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    static const char *const methods[] = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"};
    const char *method = methods[fuzz_take_byte(&input) % COUNT_OF(methods)];
    char *path = fuzz_text(input);
    struct request request = {0};
    if (router_admit(&request, method, path))
        assert(request.route->access == ACCESS_OPEN);
    else
        assert(request.problem.kind);
    if (request.route) {
        const char *pattern = request.route->path;
        assert(strncmp(pattern, path, strcspn(pattern, "{")) == 0);
        assert(!strstr(pattern, "{id}") || request.id > 0);
    }
    buffer_free(&request.headers);
    free(path);
}
