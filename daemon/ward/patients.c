#include "daemon/ward/patients.h"

#include "daemon/base/fold.h"
#include "daemon/base/text.h"

enum { INTERVAL_WITH_CUFF = 60, INTERVAL_WITHOUT_CUFF = 240 };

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
        return text_equal(patient->born, before->born) ? NULL : "who was born on another day";
    if (confirmed || fold_names_equal(patient->name, before->name))
        return NULL;
    return "who has another name. Check the number; if they are the same person, send "
           "\"readmit\":true";
}
