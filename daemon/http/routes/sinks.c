#include "daemon/store/sinks.h"

#include "daemon/http/router.h"

static void sink_write(void *context, const struct sink_state *state, const struct sink_lag *lag)
{
    struct request *request = context;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "name", state->name);
    json_text(json, "kind", state->kind);
    json_object(json, "lag");
    json_integer(json, "readings", lag->readings);
    json_integer(json, "corrections", lag->corrections);
    json_time_or_null(json, "since", lag->since);
    json_object_end(json);
    json_time_or_null(json, "delivered", state->delivered);
    json_integer(json, "refused", state->refused);
    json_bool(json, "failing", state->failing);
    json_text_or_null(json, "error", state->error);
    json_time_or_null(json, "error_time", state->error_time);
    json_object_end(json);
}

static bool sinks_list(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_array(json, "sinks");
    store_sinks_list(request->store, sink_write, request);
    json_array_end(json);
    json_null(json, "next");
    json_object_end(json);
    return true;
}

/* An error may quote what a patient record said. */
const struct route sink_routes[] = {
    {"GET", API "/sinks", sinks_list, .access = ACCESS_ADMIN},
    {0},
};
