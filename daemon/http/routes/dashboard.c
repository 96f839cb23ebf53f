/* The dashboard: the board's state, its events, and its files, which hold no data and need no
 * token. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/embedded.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/http/board.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/events.h"
#include "daemon/http/router.h"

extern const struct embedded_file web_files[];

static const char *content_type_of(const char *path)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(types); i++)
        if (text_equal(extension, types[i][0]))
            return types[i][1];
    return "application/octet-stream";
}

/* Browsers keep each file but ask before every use, so an upgrade never mixes old and new. */
static void validator_add(struct request *request, const struct embedded_file *file)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325); /* FNV-1a */
    for (size_t i = 0; i < file->size; i++)
        hash = (hash ^ (unsigned char)file->bytes[i]) * UINT64_C(0x100000001b3);
    char tag[sizeof "\"0123456789abcdef\""];
    snprintf(tag, sizeof tag, "\"%016" PRIx64 "\"", hash);
    answer_header(request, "ETag", tag);
    answer_header(request, "Cache-Control", "no-cache");
    const char *held = request_header(request, "If-None-Match");
    if (held && strstr(held, tag))
        request->status = MHD_HTTP_NOT_MODIFIED;
}

static bool file_answer(struct request *request, const char *path)
{
    const struct embedded_file *file = web_files;
    while (file->path && !text_equal(file->path, path))
        file++;
    if (!file->path)
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no file %s", path);
    validator_add(request, file);
    request->content_type = content_type_of(path);
    request->response = memory_check(
        MHD_create_response_from_buffer(file->size, (void *)file->bytes, MHD_RESPMEM_PERSISTENT));
    return true;
}

static bool index_get(struct request *request)
{
    return file_answer(request, "index.html");
}

static bool file_get(struct request *request)
{
    return file_answer(request, request->name);
}

static bool ward_get(struct request *request)
{
    return request_view_live(request, board_answer, NULL);
}

const struct route dashboard_routes[] = {
    {"GET", "/", index_get, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {"GET", "/web/{rest}", file_get, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {"GET", API "/ward", ward_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"GET", API "/events", events_watch, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {0},
};
