#include "daemon/ward/patient.h"

enum { INTERVAL_WITH_CUFF = 60, INTERVAL_WITHOUT_CUFF = 240 };

int patient_interval(const struct patient *patient, bool wears_cuff)
{
    if (patient->interval_min != INTERVAL_DEFAULT)
        return patient->interval_min;
    return wears_cuff ? INTERVAL_WITH_CUFF : INTERVAL_WITHOUT_CUFF;
}
