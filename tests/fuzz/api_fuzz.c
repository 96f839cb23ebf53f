/* An administrator's request, through its handler to a real station, whose changes are then undone.
 * The input is "METHOD PATH?QUERY", a new line and the body. Routes that run directly on the loop
 * need a live connection, and are left out. */
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/support/scene.h"

enum { ARGUMENTS_MAX = 16 };

/* These stand in for libmicrohttpd's: a connection with a query and no headers. */
/* NOLINTBEGIN(readability-identifier-naming): it chooses their names. */
struct MHD_Connection {
    struct {
        const char *key, *value;
    } arguments[ARGUMENTS_MAX];
    int count;
};

const char *MHD_lookup_connection_value(struct MHD_Connection *connection, enum MHD_ValueKind kind,
                                        const char *key)
{
    for (int i = 0; kind == MHD_GET_ARGUMENT_KIND && i < connection->count; i++)
        if (strcmp(connection->arguments[i].key, key) == 0)
            return connection->arguments[i].value;
    return NULL;
}

int MHD_get_connection_values(struct MHD_Connection *connection, enum MHD_ValueKind kind,
                              MHD_KeyValueIterator iterator, void *iterator_cls)
{
    for (int i = 0; i < connection->count; i++)
        iterator(iterator_cls, kind, connection->arguments[i].key, connection->arguments[i].value);
    return connection->count;
}

const union MHD_ConnectionInfo *MHD_get_connection_info(struct MHD_Connection *connection,
                                                        enum MHD_ConnectionInfoType info_type, ...)
{
    (void)connection, (void)info_type;
    return NULL;
}
/* NOLINTEND(readability-identifier-naming) */

static void query_split(struct MHD_Connection *connection, char *query)
{
    for (; query && connection->count < ARGUMENTS_MAX; connection->count++) {
        char *argument = strsep(&query, "&");
        connection->arguments[connection->count].key = strsep(&argument, "=");
        connection->arguments[connection->count].value = argument;
    }
}

static struct scene *scene_shared(void)
{
    static void *scene;
    if (scene)
        return scene;
    scene_open(&scene);
    scene_admit(scene, "H-2");
    scene_send(scene, "{'sys':210,'dia':95,'pulse':80,'spo2':96,'temp':37.1}");
    scene_send(scene, "{'sys':120,'dia':80,'mrn':'H-9'}");
    scene_send(scene, "{'error':'leak'}");
    scene_pass(scene, MINUTE_MS);
    return scene;
}

static void request_try(struct request *request, struct station *station, struct span body)
{
    request->problem = (struct problem){0};
    request->actor = (struct actor){.name = "admin", .role = ROLE_ADMIN};
    request->fields =
        (struct fields){.object = json_parse(body.size ? body : span_of("{}"), &request->problem),
                        .problem = &request->problem};
    if (!cJSON_IsObject(request->fields.object))
        return;
    station_begin(station);
    struct buffer *answer = &request->answer.text;
    if (!request->route->handle(request))
        assert(request->problem.kind && *request->problem.detail);
    else if (answer->size && !request->content_type)
        fuzz_json_check((struct span){answer->data, answer->size});
    assert(!store_error(station->store));
    station_rollback(station);
}

void fuzz(struct span input)
{
    struct scene *scene = scene_shared();
    char *line = fuzz_text(span_split(&input, '\n')), *rest = line;
    const char *method = strsep(&rest, " "), *path = strsep(&rest, "?");
    struct MHD_Connection connection = {0};
    query_split(&connection, rest);
    struct http http = {.settings = &(struct http_settings){.timezone = "Europe/London"},
                        .station = scene->station};
    struct request request = {.http = &http,
                              .connection = &connection,
                              .now = scene->now,
                              .store = scene->store,
                              .station = scene->station};
    router_admit(&request, method, path ? path : "");
    if (request.route && request.route->mode != ROUTE_DIRECT)
        request_try(&request, scene->station, input);
    cJSON_Delete(request.fields.object);
    buffer_free(&request.answer.text);
    buffer_free(&request.headers);
    free(line);
}
