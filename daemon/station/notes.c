#include "daemon/station/notes.h"

#include <string.h>

static bool is_blank(const char *text)
{
    return !text[strspn(text, " \t\r\n")];
}

static void note_record(struct station *station, const struct actor *actor,
                        struct patient_note *note)
{
    store_note_add(station->store, note);
    station_audit(station, actor, "note.added", note->patient, "%s",
                  note->alarm ? "with an acknowledgement" : "on their record");
}

bool station_note_add(struct station *station, const struct actor *actor, int64_t patient,
                      const char *text, struct patient_note *note, struct problem *problem)
{
    if (!station_patient_admitted(station, patient, &(struct patient){0}, problem))
        return false;
    if (is_blank(text))
        return problem_set(problem, PROBLEM_INVALID, "text must not be empty");
    *note = (struct patient_note){.patient = patient,
                                  .written = signature_make(actor, station->now.wall, text),
                                  .condition = -1};
    note_record(station, actor, note);
    return true;
}

void station_note_on_alarm(struct station *station, const struct actor *actor,
                           const struct alarm *alarm, const char *text)
{
    struct patient_note note = {.patient = alarm->key.patient,
                                .written = signature_make(actor, station->now.wall, text),
                                .alarm = alarm->id,
                                .condition = (int)alarm->key.condition};
    if (note.patient && !is_blank(text) &&
        !store_note_is_repeat(station->store, &note, alarm->acknowledged.time))
        note_record(station, actor, &note);
}

bool station_note_void(struct station *station, const struct actor *actor, int64_t id,
                       const char *reason, struct patient_note *note, struct problem *problem)
{
    if (!store_note_load(station->store, id, note))
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no note %ld", id);
    if (is_blank(reason))
        return problem_set(problem, PROBLEM_INVALID, "reason must say why the note is voided");
    if (note->voided.time)
        return true;
    note->voided = signature_make(actor, station->now.wall, reason);
    store_note_void(station->store, note);
    station_audit(station, actor, "note.voided", note->patient, "note %ld", id);
    return true;
}
