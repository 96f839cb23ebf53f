#include "daemon/http/identity.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/text.h"
#include "daemon/http/server.h"
#include "daemon/http/shadow.h"
#include "daemon/station/access.h"

#define COOKIE "cuffd_session"

bool request_identify(struct request *request)
{
    static const char bearer[] = "Bearer ";
    const char *header = request_header(request, "Authorization");
    const char *secret = MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND, COOKIE);
    bool by_token = header && strncasecmp(header, bearer, strlen(bearer)) == 0;
    if (by_token)
        secret = header + strlen(bearer);
    if (!secret)
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED,
                           "Sign in, or send the header Authorization: Bearer TOKEN");
    struct store *store = http_live_store(request->http);
    store_begin(store);
    bool known = credential_check(store, by_token ? CREDENTIAL_TOKEN : CREDENTIAL_SESSION, secret,
                                  request->now.wall, &request->actor);
    if (!store_commit(store))
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The database cannot be read: %s", store_error(store));
    return known || problem_set(&request->problem, PROBLEM_UNAUTHENTICATED, "%s",
                                by_token ? "That token is not valid" : "The session has ended");
}

bool request_is_same_site(const struct request *request)
{
    const char *site = request_header(request, "Sec-Fetch-Site");
    if (site)
        return text_equal(site, "same-origin");
    /* Browsers send the header above only to HTTPS and to loopback. */
    const char *origin = request_header(request, "Origin"), *host = request_header(request, "Host");
    const char *authority = origin ? strstr(origin, "://") : NULL;
    return !origin || (authority && host && strcasecmp(authority + strlen("://"), host) == 0);
}

void answer_session_cookie(struct request *request, const char *secret)
{
    char cookie[SECRET_SIZE + 100];
    snprintf(cookie, sizeof cookie, COOKIE "=%s; Path=/; Max-Age=%ld; HttpOnly; SameSite=Strict%s",
             secret, *secret ? SESSION_LASTS(request->actor.role) / SECOND_MS : 0,
             request->http->settings->key ? "; Secure" : "");
    answer_header(request, "Set-Cookie", cookie);
}
