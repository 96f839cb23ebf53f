/* Notes on a patient, and the handover list. */
#include "daemon/station/notes.h"

#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/store/patients.h"

enum { SHIFT_HOURS_DEFAULT = 12, SHIFT_HOURS_MOST = 24 };

static void voided_json(struct json *json, const struct signature *voided)
{
    if (!voided->time) {
        json_null(json, "voided");
        return;
    }
    json_object(json, "voided");
    json_text(json, "by", voided->by);
    json_time(json, "time", voided->time);
    json_text(json, "reason", voided->note);
    json_object_end(json);
}

static void note_json(struct json *json, const char *key, const struct patient_note *note)
{
    json_object(json, key);
    json_integer(json, "id", note->id);
    json_integer(json, "patient", note->patient);
    json_time(json, "time", note->written.time);
    json_text(json, "by", note->written.by);
    json_text(json, "text", note->written.note);
    json_id_or_null(json, "alarm", note->alarm);
    json_text_or_null(json, "alarm_title",
                      note->condition < 0 ? NULL : condition_facts(note->condition)->title);
    voided_json(json, &note->voided);
    json_object_end(json);
}

static void note_write(void *json, const struct patient_note *note)
{
    note_json(json, NULL, note);
}

static bool notes_list(struct request *request)
{
    struct patient patient;
    struct page page;
    if (!request_patient(request, &patient) || !listing_start(request, "notes", &page))
        return false;
    store_notes_list(request->store, patient.id, &page, note_write, &request->answer);
    return listing_finish(request, &page);
}

static bool note_add(struct request *request)
{
    struct patient_note note;
    char text[NOTE_MAX + 1] = "";
    fields_require(&request->fields, "text");
    fields_note(&request->fields, "text", text);
    if (!fields_finish(&request->fields) ||
        !station_note_add(request->station, &request->actor, request->id, text, &note,
                          &request->problem))
        return false;
    request->status = MHD_HTTP_CREATED;
    note_write(&request->answer, &note);
    return true;
}

static bool note_void(struct request *request)
{
    struct patient_note note;
    char reason[NOTE_MAX + 1] = "";
    fields_require(&request->fields, "reason");
    fields_note(&request->fields, "reason", reason);
    if (!fields_finish(&request->fields) ||
        !station_note_void(request->station, &request->actor, request->id, reason, &note,
                           &request->problem))
        return false;
    note_write(&request->answer, &note);
    return true;
}

static void range_json(struct json *json, const struct shift *shift)
{
    json_object(json, "range");
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!shift->highest[vital])
            continue;
        json_object(json, vital_name(vital));
        json_vital(json, "min", vital, shift->lowest[vital]);
        json_vital(json, "max", vital, shift->highest[vital]);
        json_object_end(json);
    }
    json_object_end(json);
}

static void shift_write(struct json *json, struct store *store, const struct patient *patient,
                        int64_t from)
{
    struct shift shift = store_shift(store, patient, from);
    struct patient_note note;
    json_object(json, NULL);
    json_integer(json, "id", patient->id);
    range_json(json, &shift);
    json_integer(json, "notes", shift.notes);
    if (store_note_latest(store, patient, &note))
        note_json(json, "note", &note);
    else
        json_null(json, "note");
    json_object_end(json);
}

static bool handover_get(struct request *request)
{
    int64_t hours = SHIFT_HOURS_DEFAULT;
    argument_integer(request, "hours", 1, SHIFT_HOURS_MOST, &hours);
    if (request->problem.kind)
        return false;
    int64_t from = request->now.wall - hours * HOUR_MS;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_time(json, "from", from);
    json_array(json, "patients");
    struct ids admitted =
        store_patients_admitted(request->store, request_argument(request, "ward"));
    struct patient patient;
    for (size_t i = 0; i < admitted.count; i++)
        if (store_patient_load(request->store, admitted.at[i], &patient))
            shift_write(json, request->store, &patient, from);
    ids_free(&admitted);
    json_array_end(json);
    json_object_end(json);
    return true;
}

const struct route note_routes[] = {
    {"GET", API "/patients/{id}/notes", notes_list, .access = ACCESS_VIEWER},
    {"POST", API "/patients/{id}/notes", note_add, .access = ACCESS_NURSE},
    {"POST", API "/notes/{id}/void", note_void, .access = ACCESS_NURSE},
    {"GET", API "/handover", handover_get, .access = ACCESS_VIEWER},
    {0},
};
