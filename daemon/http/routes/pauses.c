#include "daemon/station/pauses.h"

#include "daemon/formats/pause_json.h"
#include "daemon/http/router.h"
#include "daemon/station/patients.h"

static bool pause_post(struct request *request)
{
    struct fields *fields = &request->fields;
    int64_t minutes = 0;
    char reason[NOTE_MAX + 1] = "";
    struct pause pause;
    fields_require(fields, "minutes");
    fields_integer(fields, "minutes", 1, PAUSE_MINUTES_MAX, &minutes);
    FIELDS_TEXT(fields, "reason", reason);
    if (!fields_finish(fields) || !station_pause(request->station, &request->actor, request->id,
                                                 minutes, reason, &pause, &request->problem))
        return false;
    pause_json(&request->answer, NULL, &pause);
    return true;
}

static bool pause_delete(struct request *request)
{
    struct patient patient;
    if (!station_patient_admitted(request->station, request->id, &patient, &request->problem))
        return false;
    station_pause_end(request->station, &request->actor, patient.id);
    request->status = MHD_HTTP_NO_CONTENT;
    return true;
}

const struct route pause_routes[] = {
    {"POST", API "/patients/{id}/pause", pause_post, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}/pause", pause_delete, .access = ACCESS_NURSE},
    {0},
};
