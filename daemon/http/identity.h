/* Who a request is from: a bearer token, or a browser's cookie. */
#pragma once

#include "daemon/http/request.h"

/* Sets the actor, or the problem. */
bool request_identify(struct request *request);

/* False where a browser says that another site's page made the request. */
bool request_is_same_site(const struct request *request);

/* Gives the browser its session's secret; "" takes it away. */
void answer_session_cookie(struct request *request, const char *secret);
