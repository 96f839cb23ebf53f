#include "daemon/formats/pause_json.h"

void pause_json(struct json *json, const char *key, const struct pause *pause)
{
    if (!pause) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    json_text(json, "by", pause->signature.by);
    json_time(json, "until", pause->until.wall);
    json_text(json, "reason", pause->signature.note);
    json_object_end(json);
}
