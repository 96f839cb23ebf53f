/* A patient's readings, in and out as CSV. Neither holds the loop or the database for long. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/csv/export.h"
#include "daemon/formats/csv/logbook.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/http/server.h"
#include "daemon/station/imports.h"
#include "daemon/store/observations.h"
#include "daemon/store/readings.h"

enum { OPTION_SIZE_MAX = 2048, EXPORT_STEP_READINGS = 250, EXPORT_PIECE_SIZE = 32 * 1024 };

struct upload {
    struct logbook_options options;
    struct import import;
    struct report report;
};

static void upload_free(void *kept)
{
    struct upload *upload = kept;
    history_free(&upload->import.history);
    report_free(&upload->report);
    free(upload);
}

static bool upload_parse(struct request *request)
{
    struct upload *upload = request->kept;
    logbook_read(&upload->import.history, &upload->report,
                 (struct span){request->body.data, request->body.size}, &upload->options,
                 &request->problem);
    buffer_free(&request->body);
    return !request->problem.kind;
}

/* Refused lines and dropped values, in the file's order. */
static void problems_write(struct json *json, const struct history *history,
                           const struct remarks *drops)
{
    json_array(json, "problems");
    for (size_t r = 0, d = 0; r < history->refusal_count || d < drops->count;) {
        bool refused = d == drops->count || (r < history->refusal_count &&
                                             history->refusals[r].line <= drops->items[d].line);
        json_object(json, NULL);
        json_integer(json, "line",
                     (int64_t)(refused ? history->refusals[r].line : drops->items[d].line));
        json_text(json, "reason", refused ? history->refusals[r++].reason : drops->items[d++].text);
        json_object_end(json);
    }
    json_array_end(json);
}

static void notices_write(struct json *json, const struct remarks *notices)
{
    json_array(json, "notices");
    for (size_t i = 0; i < notices->count; i++) {
        json_object(json, NULL);
        json_integer(json, "line", (int64_t)notices->items[i].line);
        json_integer(json, "count", (int64_t)notices->items[i].count);
        json_text(json, "text", notices->items[i].text);
        json_object_end(json);
    }
    json_array_end(json);
}

static void columns_write(struct json *json, const struct report *report)
{
    json_array(json, "columns");
    for (size_t i = 0; i < report->column_count; i++) {
        const struct report_column *column = &report->columns[i];
        json_object(json, NULL);
        json_integer(json, "line", (int64_t)column->line);
        json_integer(json, "column", column->number);
        json_text(json, "heading", column->title);
        json_text(json, "taken_as", column->use ? column->use : "ignored");
        json_array(json, "samples");
        for (int n = 0; n < REPORT_SAMPLES && *column->samples[n]; n++)
            json_text(json, NULL, column->samples[n]);
        json_array_end(json);
        json_object_end(json);
    }
    json_array_end(json);
}

static bool import_answer(struct request *request, const struct upload *upload)
{
    const struct history *history = &upload->import.history;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_integer(json, "imported", (int64_t)history->imported);
    json_integer(json, "duplicates", (int64_t)history->duplicates);
    json_integer(json, "rejected", (int64_t)history->rejected);
    json_integer(json, "dropped", (int64_t)upload->report.dropped);
    json_integer(json, "skipped", (int64_t)history->skipped);
    json_bool(json, "dry_run", upload->import.dry_run);
    problems_write(json, history, &upload->report.drops);
    notices_write(json, &upload->report.notices);
    columns_write(json, &upload->report);
    json_object_end(json);
    return true;
}

static bool import_step(struct request *request)
{
    struct upload *upload = request->kept;
    return station_import_step(request->station, &request->actor, &upload->import,
                               &request->problem);
}

/* A round trip to a worker gives the loop its turn, and is seen through when the server stops. */
static bool turn_pass(struct request *request)
{
    (void)request;
    return true;
}

static bool import_continue(struct request *request)
{
    const struct import *import = &((struct upload *)request->kept)->import;
    if (request->http->stopping)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The station is stopping. Import the file again for the rest of it");
    if (!request_change(request, import_step))
        return false;
    if (import->done == import->history.count)
        return import_answer(request, request->kept);
    request_offload(request, turn_pass, import_continue);
    return true;
}

/* NULL if it is absent or empty. */
static const char *words_read(struct request *request, const char *name, const char *example)
{
    const char *text = request_argument(request, name);
    if (text && (text_has_control(text) || !utf8_valid(text, strlen(text)) ||
                 strlen(text) > OPTION_SIZE_MAX))
        problem_set(&request->problem, PROBLEM_INVALID, "%s must be like %s, in at most %d bytes",
                    name, example, OPTION_SIZE_MAX);
    return text && *text ? text : NULL;
}

static void options_read(struct request *request, struct logbook_options *options)
{
    int order = ORDER_UNKNOWN;
    argument_choice(request, "dates", date_order_names, ORDER_COUNT, &order);
    options->order = order;
    options->columns.names = words_read(request, "columns", "date,sys,dia");
    options->columns.ignored = words_read(request, "ignore", "Room,4");
    options->person = words_read(request, "person", "a01");
    options->now = clock_now(request->station->clock).wall;
}

static bool import_start(struct request *request)
{
    struct patient patient;
    struct upload *upload = request->kept = memory_new(sizeof *upload);
    request->forget = upload_free;
    upload->import.patient = request->id;
    argument_bool(request, "dry_run", &upload->import.dry_run);
    options_read(request, &upload->options);
    if (request->problem.kind || !request_patient(request, &patient))
        return false;
    request_offload(request, upload_parse, import_continue);
    return true;
}

struct download {
    struct store *store;
    int64_t patient;
    struct page page;
    struct buffer text;
    size_t sent; /* of `text` */
};

static void download_free(void *context)
{
    struct download *download = context;
    buffer_free(&download->text);
    free(download);
}

static void row_add(void *context, const struct reading *reading)
{
    struct download *download = context;
    struct observation_set set = {0};
    if (reading->source != SOURCE_CUFF)
        store_observations_load(download->store, reading->id, &set);
    export_row(&download->text, reading, &set);
}

/* Each step is a read of its own, so a slow client holds no view of the database open. */
static bool download_step(struct download *download)
{
    buffer_truncate(&download->text, 0);
    download->sent = 0;
    download->page.room = EXPORT_STEP_READINGS;
    download->page.more = false;
    store_begin(download->store);
    store_readings_of_patient(download->store, download->patient, READINGS_NO_VALUES,
                              &download->page, row_add, download);
    page_resume(&download->page, download->page.last);
    return store_commit(download->store);
}

static ssize_t download_read(void *context, uint64_t position, char *piece, size_t room)
{
    (void)position;
    struct download *download = context;
    if (download->sent == download->text.size && download->page.more && !download_step(download))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    size_t size = download->text.size - download->sent;
    if (!size)
        return MHD_CONTENT_READER_END_OF_STREAM;
    size = size < room ? size : room;
    memcpy(piece, download->text.data + download->sent, size);
    download->sent += size;
    return (ssize_t)size;
}

static bool export_audit(struct request *request)
{
    station_audit(request->station, &request->actor, "readings.exported", request->id, "as CSV");
    return true;
}

static bool export_start(struct request *request)
{
    struct patient patient;
    struct period period;
    if (!argument_period(request, &period) || !request_patient(request, &patient) ||
        !request_change(request, export_audit))
        return false;
    struct download *download = memory_new(sizeof *download);
    *download = (struct download){.store = request->http->reader,
                                  .patient = patient.id,
                                  .page = page_between(period.start, period.end, 0)};
    download->page.more = true;
    export_header(&download->text);
    request->response = memory_check(MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, EXPORT_PIECE_SIZE, download_read, download, download_free));
    request->content_type = "text/csv; charset=utf-8";
    char disposition[80];
    snprintf(disposition, sizeof disposition, "attachment; filename=\"patient-%ld.csv\"",
             patient.id);
    answer_header(request, "Content-Disposition", disposition);
    return true;
}

const struct route import_routes[] = {
    {"POST", API "/patients/{id}/import", import_start, .access = ACCESS_NURSE,
     .mode = ROUTE_DIRECT, .file_max = LOGBOOK_FILE_MAX},
    {"GET", API "/patients/{id}/export.csv", export_start, .access = ACCESS_VIEWER,
     .mode = ROUTE_DIRECT},
    {0},
};
