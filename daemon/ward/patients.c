#include "daemon/ward/patients.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/base/fold.h"
#include "daemon/base/text.h"

enum { INTERVAL_WITH_CUFF = 60, INTERVAL_WITHOUT_CUFF = 240 };

#define PROBLEM_SUBJECT "Patient %ld "

/* In days. They overlap where either profile may be right. */
enum { YEAR = 365 };
static const struct range profile_ages[PROFILE_COUNT] = {
    [PROFILE_ADULT] = {16 * YEAR + 4, INT32_MAX},
    [PROFILE_OBSTETRIC] = {10 * YEAR, 60 * YEAR},
    [PROFILE_PAEDIATRIC] = {28, 18 * YEAR + 4},
    [PROFILE_NEONATAL] = {INT32_MIN, YEAR / 2},
};

int patient_interval(const struct patient *patient, bool wears_cuff)
{
    if (patient->interval_min != INTERVAL_DEFAULT)
        return patient->interval_min;
    return wears_cuff ? INTERVAL_WITH_CUFF : INTERVAL_WITHOUT_CUFF;
}

int patient_age(const struct patient *patient, int64_t now)
{
    int64_t day;
    bool zoned;
    if (!rfc3339_parse(patient->born, &day, &zoned))
        return AGE_UNKNOWN;
    struct civil born = civil_from_instant(day), today = civil_from_instant(now);
    bool birthday_to_come =
        today.month < born.month || (today.month == born.month && today.day < born.day);
    int age = today.year - born.year - birthday_to_come;
    return age > 0 ? age : 0;
}

const char *readmission_obstacle(const struct patient *patient, const struct patient *before,
                                 bool confirmed)
{
    if (*patient->born && *before->born)
        return text_equal(patient->born, before->born) ? NULL : "was born on another day";
    if (confirmed || fold_names_equal(patient->name, before->name))
        return NULL;
    return "has another name. Check the number; if they are the same person, send "
           "\"readmit\":true";
}

bool patient_suits_profile(const struct patient *patient)
{
    int64_t born;
    bool zoned;
    if (!rfc3339_parse(patient->born, &born, &zoned))
        return true;
    int64_t days = (patient->admitted.wall - born) / DAY_MS;
    struct range ages = profile_ages[patient->profile];
    return days >= ages.least && days <= ages.most;
}

bool problem_about(struct problem *problem, enum problem_kind kind, int64_t patient,
                   const char *format, ...)
{
    if (problem->kind)
        return false;
    char rest[sizeof problem->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    problem->patient = patient;
    return problem_set(problem, kind, PROBLEM_SUBJECT "%s", patient, rest);
}

void problem_name(struct buffer *text, const struct problem *problem, const struct patient *patient)
{
    const char *ward = patient->ward, *bed = patient->bed;
    buffer_add_text(text, patient->name);
    if (!patient->discharged && *bed)
        buffer_printf(text, " (%s%sbed %s)", ward, *ward ? ", " : "", bed);
    else if (!patient->discharged && *ward)
        buffer_printf(text, " (%s)", ward);
    buffer_printf(text, " %s", problem->detail + snprintf(NULL, 0, PROBLEM_SUBJECT, patient->id));
}
