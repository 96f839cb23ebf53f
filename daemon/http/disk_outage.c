#include "daemon/http/disk_outage.h"

#include "daemon/http/server.h"
#include "daemon/store/alarms.h"

bool request_view_live(struct request *request, handler *work, handler *then)
{
    const struct station *shadow = request->http->shadow;
    if (!shadow) {
        request_offload(request, work, then);
        return true;
    }
    request->store = shadow->store;
    return work(request) && (!then || then(request));
}

bool request_change_live(struct request *request, handler *change)
{
    if (request->http->shadow)
        request->station = request->http->shadow;
    return request_change(request, change);
}

struct store *http_live_store(const struct http *http)
{
    return http->shadow ? http->shadow->store : http->reader;
}

bool request_alarm_is_shadowed(const struct request *request)
{
    const struct station *shadow = request->http->shadow;
    struct alarm alarm;
    return shadow && store_alarm_load(shadow->store, request->id, &alarm);
}
