/* Every route there is, by subject. Each table stands at the end of the file of that name. */
#include "daemon/http/router.h"

extern const struct route account_routes[];
extern const struct route alarm_routes[];
extern const struct route csv_routes[];
extern const struct route cuff_routes[];
extern const struct route history_routes[];
extern const struct route notification_routes[];
extern const struct route fhir_routes[];
extern const struct route monitoring_routes[];
extern const struct route metric_routes[];
extern const struct route page_routes[];
extern const struct route patient_routes[];
extern const struct route pause_routes[];
extern const struct route reading_routes[];
extern const struct route session_routes[];
extern const struct route simulation_routes[];
extern const struct route sink_routes[];
extern const struct route station_routes[];
extern const struct route waveform_routes[];

/* clang-format off */
const struct route *const route_tables[] = {
    account_routes,
    alarm_routes,
    csv_routes,
    cuff_routes,
    history_routes,
    notification_routes,
    fhir_routes,
    monitoring_routes,
    metric_routes,
    page_routes,
    patient_routes,
    pause_routes,
    reading_routes,
    session_routes,
    simulation_routes,
    sink_routes,
    station_routes,
    waveform_routes,
    NULL,
};
/* clang-format on */
