#include "daemon/service/config.h"

#include "daemon/base/text.h"
#include "daemon/service/state_folder.h"

static void timezone_read(struct config *config)
{
    zone_of_machine(config->timezone);
    const char *name = settings_text(config->file, "station", "timezone", config->timezone);
    if (!zone_exists(name))
        settings_fail(config->file, "station", "timezone",
                      "must be a zone such as Europe/London, and %s is not one", name);
    TEXT_COPY(config->timezone, name);
    config->http.timezone = config->timezone;
}

bool config_read(struct config *config, struct problem *problem)
{
    config->state = settings_text(config->file, "station", "state", STATE_FOLDER_DEFAULT);
    config->least_free =
        1000000 * settings_integer(config->file, "storage", "least_free_mb", 200, 0, 1000000000);
    timezone_read(config);
    station_settings_read(config->file, &config->station);
    broker_settings_read(config->file, &config->broker);
    http_settings_read(config->file, &config->http);
    paging_settings_read(config->file, &config->http.listen, config->http.key != NULL,
                         &config->station.paging);
    destinations_read(config->file, &config->station.paging, config->destinations);
    sinks_settings_read(config->file, &config->sinks);
    return settings_finish(config->file, problem);
}
