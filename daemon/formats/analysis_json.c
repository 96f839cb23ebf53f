#include "daemon/formats/analysis_json.h"

#include <string.h>

void nibp_result_members(struct json *json, const struct nibp_result *result)
{
    json_integer(json, "sys", result->sys);
    json_integer(json, "dia", result->dia);
    json_integer(json, "map", result->map);
    json_integer(json, "pulse", result->pulse);
    json_number(json, "amplitude", result->amplitude, 2);
    json_bool(json, "irregular", result->irregular);
}

void advice_member(struct json *json, const char *code)
{
    for (int error = NIBP_OK + 1; error <= NIBP_NO_MEASUREMENT; error++)
        if (strcmp(code, nibp_error_name(error)) == 0)
            json_text(json, "advice", nibp_error_advice(error));
}
