/* What each kind of search can be asked. The CapabilityStatement is written from these tables. */
#include "daemon/formats/fhir/parameters.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/http/fhir/search.h"

static bool patient_take(struct search *search, const char *value)
{
    int64_t id;
    if (text_starts(value, "Patient/"))
        value += strlen("Patient/");
    if (search->patient || !text_to_integer(value, &id) || id < 1)
        return false;
    search->patient = id;
    return true;
}

static bool identifier_take(struct search *search, const char *value)
{
    return !*search->identifier &&
           fhir_identifier_read(value, search->identifier, sizeof search->identifier);
}

static bool code_take(struct search *search, const char *value)
{
    for (int sign = 0; sign < FHIR_SIGN_COUNT; sign++) {
        const char *const *codes = fhir_signs[sign].codes;
        if (!fhir_tokens_hold(value, FHIR_LOINC, codes[0]) &&
            !(codes[1] && fhir_tokens_hold(value, FHIR_LOINC, codes[1])))
            search->signs &= ~(1u << sign);
    }
    return true;
}

static bool category_take(struct search *search, const char *value)
{
    if (!fhir_tokens_hold(value, FHIR_CATEGORIES, "vital-signs"))
        search->signs = 0;
    return true;
}

static bool status_take(struct search *search, const char *value)
{
    for (int status = 0; status < FHIR_STATUS_COUNT; status++)
        if (!fhir_tokens_hold(value, "http://hl7.org/fhir/observation-status",
                              fhir_statuses[status]))
            search->statuses &= ~(1u << status);
    search->status_given = true;
    return true;
}

static bool date_take(struct search *search, const char *value)
{
    return fhir_date_narrow(value, &search->page.after.at, &search->page.before.at);
}

static bool sort_take(struct search *search, const char *value)
{
    search->page.newest_first = *value == '-';
    return text_equal(value + search->page.newest_first, "date");
}

static bool count_take(struct search *search, const char *value)
{
    int64_t count;
    if (!text_to_integer(value, &count) || count < 1)
        return false;
    search->page.room = count < SEARCH_COUNT_MOST ? count : SEARCH_COUNT_MOST;
    return true;
}

static bool max_take(struct search *search, const char *value)
{
    return text_to_integer(value, &search->most_of_each) && search->most_of_each >= 1 &&
           search->most_of_each <= SEARCH_COUNT_MOST / FHIR_SIGN_COUNT;
}

static bool format_take(struct search *search, const char *value)
{
    (void)search;
    return strstr(value, "json") != NULL;
}

#define ONE_PATIENT "one patient, such as 7 or Patient/7"
#define CODES "one or more codes"

/* clang-format off */
static const struct search_parameter
    patient    = {"patient",    "reference", patient_take,    ONE_PATIENT},
    subject    = {"subject",    "reference", patient_take,    ONE_PATIENT},
    identifier = {"identifier", "token",     identifier_take, "one value of up to 64 bytes, with no system"},
    code       = {"code",       "token",     code_take,       CODES},
    category   = {"category",   "token",     category_take,   CODES},
    status     = {"status",     "token",     status_take,     CODES},
    date       = {"date",       "date",      date_take,       "a date or time, after eq, ge, gt, le, lt or nothing"},
    sort       = {"_sort",      NULL,        sort_take,       "date or -date"},
    count      = {"_count",     NULL,        count_take,      "a whole number from 1 up"},
    format     = {"_format",    NULL,        format_take,     "json"},
    max        = {"max",        NULL,        max_take,        "a whole number from 1 to 200"};
/* clang-format on */

#define PARAMETERS(...) ((const struct search_parameter *const[]){__VA_ARGS__, &format, NULL})

const struct search_kind patient_search = {"Patient", "", PARAMETERS(&identifier, &count)};
const struct search_kind device_search = {"Device", "", PARAMETERS(&identifier, &count)};
const struct search_kind observation_search = {
    "Observation", "",
    PARAMETERS(&patient, &subject, &code, &category, &status, &date, &sort, &count)};
const struct search_kind lastn_search = {
    "Observation", "/$lastn",
    PARAMETERS(&patient, &subject, &code, &category, &status, &date, &max)};
