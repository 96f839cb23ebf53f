#include "daemon/http/fhir/capabilities.h"

#include <stdio.h>

#include "daemon/http/fhir/search.h"

static void observation_members(struct json *json)
{
    json_array(json, "supportedProfile");
    for (int sign = 0; sign < FHIR_SIGN_COUNT; sign++) {
        char profile[sizeof FHIR_PROFILES + FHIR_ID_SIZE];
        snprintf(profile, sizeof profile, FHIR_PROFILES "%s", fhir_signs[sign].profile);
        json_text(json, NULL, profile);
    }
    json_array_end(json);
    json_raw(json, "operation",
             "[{\"name\":\"lastn\","
             "\"definition\":\"http://hl7.org/fhir/OperationDefinition/Observation-lastn\"}]");
}

static void resource_write(struct json *json, const struct search_kind *kind)
{
    json_object(json, NULL);
    json_text(json, "type", kind->resource);
    json_raw(json, "interaction", "[{\"code\":\"read\"},{\"code\":\"search-type\"}]");
    json_array(json, "searchParam");
    for (const struct search_parameter *const *at = kind->parameters; *at; at++) {
        if (!(*at)->type)
            continue;
        json_object(json, NULL);
        json_text(json, "name", (*at)->name);
        json_text(json, "type", (*at)->type);
        json_object_end(json);
    }
    json_array_end(json);
    if (kind == &observation_search)
        observation_members(json);
    json_object_end(json);
}

bool capabilities_get(struct request *request)
{
    struct json *json = &request->answer;
    char base[FHIR_BASE_SIZE];
    fhir_base(request, base);
    json_object(json, NULL);
    json_text(json, "resourceType", "CapabilityStatement");
    json_text(json, "status", "active");
    json_time(json, "date", request->now.wall);
    json_text(json, "kind", "instance");
    json_raw(json, "software", "{\"name\":\"cuffd\",\"version\":\"" CUFFD_VERSION "\"}");
    json_object(json, "implementation");
    json_text(json, "description", "Vital signs from a cuffd station, read-only");
    json_text(json, "url", base);
    json_object_end(json);
    json_text(json, "fhirVersion", "4.0.1");
    json_raw(json, "format", "[\"json\"]");
    json_array(json, "rest");
    json_object(json, NULL);
    json_text(json, "mode", "server");
    json_raw(json, "security", "{\"description\":\"Every request needs a bearer token.\"}");
    json_array(json, "resource");
    resource_write(json, &patient_search);
    resource_write(json, &device_search);
    resource_write(json, &observation_search);
    json_array_end(json);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
    return true;
}
