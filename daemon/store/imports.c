#include "daemon/store/imports.h"

#include "daemon/store/query.h"

bool store_reading_has_twin(struct store *store, const struct reading *reading)
{
    const int *values = reading->values;
    return query_value(store,
                       "SELECT 1 FROM readings WHERE patient = ? AND time = ?"
                       " AND (sys, dia, map, pulse, spo2, temp, resp) IS (?, ?, ?, ?, ?, ?, ?)",
                       ARGS(INT(reading->patient), INT(reading->time),
                            INT_OR_NULL(values[VITAL_SYS]), INT_OR_NULL(values[VITAL_DIA]),
                            INT_OR_NULL(values[VITAL_MAP]), INT_OR_NULL(values[VITAL_PULSE]),
                            INT_OR_NULL(values[VITAL_SPO2]), INT_OR_NULL(values[VITAL_TEMP]),
                            INT_OR_NULL(values[VITAL_RESP])));
}
