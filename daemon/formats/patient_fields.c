#include "daemon/formats/patient_fields.h"

static bool birth_date_valid(const char *born, int64_t now)
{
    int64_t day;
    bool zoned;
    /* Today may already be tomorrow in the station's zone. */
    return rfc3339_parse(born, &day, &zoned) && day <= now + DAY_MS &&
           civil_from_instant(day).year >= 1890;
}

void patient_fields_read(struct fields *fields, int64_t now, struct patient *patient)
{
    FIELDS_TEXT(fields, "name", patient->name);
    if (!*patient->name)
        problem_set(fields->problem, PROBLEM_INVALID, "name is required");
    FIELDS_TEXT(fields, "mrn", patient->mrn);
    FIELDS_TEXT(fields, "ward", patient->ward);
    FIELDS_TEXT(fields, "bed", patient->bed);
    if (FIELDS_TEXT(fields, "born", patient->born) && *patient->born &&
        !birth_date_valid(patient->born, now))
        problem_set(fields->problem, PROBLEM_INVALID,
                    "born must be a date such as 1950-04-02, from 1890 to today");
    int profile;
    if (fields_choice(fields, "profile", profile_names, PROFILE_COUNT, &profile))
        patient->profile = profile;
    int64_t interval = INTERVAL_NEVER;
    if (fields_null(fields, "interval_min") ||
        fields_integer(fields, "interval_min", 1, INTERVAL_MAX, &interval))
        patient->interval_min = (int)interval;
}

static void vital_limits_read(struct fields *row, enum vital vital, struct limits *limits)
{
    for (int limit = 0; limit < LIMIT_COUNT; limit++) {
        cJSON *item = fields_take(row, limit_names[limit]);
        if (cJSON_IsNull(item))
            limits->of[vital][limit] = 0;
        else if (item)
            limits_set(limits, vital, limit, cJSON_GetNumberValue(item), row->problem);
        cJSON_Delete(item);
    }
    fields_finish(row);
}

void limits_fields_read(struct fields *fields, struct limits *limits)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct fields row = {fields_take(fields, vital_name(vital)), fields->problem};
        if (cJSON_IsObject(row.object))
            vital_limits_read(&row, vital, limits);
        else if (row.object)
            problem_set(fields->problem, PROBLEM_INVALID,
                        "%s must be an object such as {\"low\":100,\"high\":150}",
                        vital_name(vital));
        cJSON_Delete(row.object);
    }
}
