/* One request, as its handler sees it. */
#pragma once

#include <microhttpd.h>

#include "daemon/base/workers.h"
#include "daemon/formats/json_reader.h"
#include "daemon/formats/json_writer.h"
#include "daemon/station/station.h"
#include "daemon/store/store.h"
#include "daemon/ward/trends.h"

struct request;

/* Writes the answer and returns true; or sets `request->problem` and returns false. */
typedef bool handler(struct request *request);

struct request {
    struct http *http;
    struct MHD_Connection *connection;
    const struct route *route;

    struct actor actor;        /* ROLE_NONE on an open route */
    int64_t id;                /* {id} in the route's path */
    char name[DEVICE_MAX + 1]; /* {name} */
    struct buffer body;
    struct fields fields; /* the body, unless the route takes a file */

    struct moment now;
    struct store *store;     /* to read from: on the loop, or on a worker, whichever runs it */
    struct station *station; /* NULL while a worker runs it */

    int64_t patient_shown; /* whose record a query answers with, for the audit trail; or 0 */

    struct problem problem;
    unsigned status;               /* 200 unless changed */
    struct json answer;            /* or any other text, with its `content_type` */
    const char *content_type;      /* JSON unless changed */
    struct MHD_Response *response; /* instead of `answer`, where a handler makes its own */
    struct buffer headers;         /* names and values, each ending in a NUL */

    /* For a handler that keeps something: `forget` is called with it when the request ends. */
    void *kept;
    void (*forget)(void *kept);

    /* For exchange.c and request.c. */
    enum { REQUEST_NEW, REQUEST_RECEIVING, REQUEST_HANDLED } stage;
    bool fhir; /* its path is under /fhir/, where problems take FHIR's form */
    size_t received;
    int deferrals;
    struct job job;
    handler *work, *then;
};

/* These return NULL where there is none. */
const char *request_header(const struct request *request, const char *name);
const char *request_argument(const struct request *request, const char *name);

/* Arguments of the query. Each returns whether it was there and good; a bad one is a problem. */
bool argument_integer(struct request *request, const char *name, int64_t least, int64_t most,
                      int64_t *value);
bool argument_bool(struct request *request, const char *name, bool *value);
bool argument_choice(struct request *request, const char *name, const char *const *words,
                     size_t count, int *choice);

/* Reads `from` and `to`, either of which may be missing. False if these or any earlier arguments
 * were bad. */
bool argument_period(struct request *request, struct period *period);

/* Adds a header to the answer. Its value must not come from a user unchecked. */
void answer_header(struct request *request, const char *name, const char *value);

/* For a direct route that answers later: the connection waits until each request_defer() has had
 * its request_finish(), which must be before the server stops. */
void request_defer(struct request *request);
void request_finish(struct request *request);

/* Defers the request, runs `work` on a worker with one consistent view of the database, and then,
 * if that succeeds, `then` on the loop. `then` may be NULL, or may defer or offload again. */
void request_offload(struct request *request, handler *work, handler *then);

/* Runs `change` in a transaction, which is undone if it fails. */
bool request_change(struct request *request, handler *change);

/* Lists: {"NAME":[…],"next":CURSOR}. */

/* Reads `from`, `to`, `after`, `limit` and `order`, and opens the list. False if these or any
 * earlier arguments were bad. */
bool listing_start(struct request *request, const char *name, struct page *page);

/* Closes the list. Returns true, for the handler to return. */
bool listing_finish(struct request *request, const struct page *page);

/* A cursor is TIME_ID. */
enum { CURSOR_SIZE = 48 };

/* Writes and returns the cursor of the next page; NULL if there is none. */
const char *cursor_after(const struct page *page, char cursor[CURSOR_SIZE]);

bool cursor_parse(const char *cursor, struct position *position);

/* A request may say whose reading or cuff its sender saw, so that it cannot undo unseen what
 * someone else has done since. */

struct expectation {
    bool stated;
    int64_t patient; /* 0 for nobody */
};

/* Takes the optional field expected_patient. */
struct expectation expectation_take(struct fields *fields);

/* Fails with a conflict unless `patient`, whose the `thing` now is, is the one expected. */
bool expectation_holds(struct expectation expected, const char *thing, int64_t patient,
                       struct problem *problem);
