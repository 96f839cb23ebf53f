/* A FHIR search: its parameters in, and a Bundle out. A parameter that is not understood is an
 * error, since passing over a misspelt `patient` would answer with the wrong people. */
#pragma once

#include "daemon/formats/fhir/resources.h"
#include "daemon/http/request.h"
#include "daemon/store/store.h"

enum { SEARCH_COUNT_MOST = 1000, FHIR_BASE_SIZE = 300 };

struct search {
    struct request *request;
    const struct search_kind *kind;
    char base[FHIR_BASE_SIZE];
    struct buffer query; /* the parameters as understood, but for the cursor */
    bool has_entries;

    /* What the parameters ask for. A repeated one narrows further. */
    struct page page;
    int64_t patient;
    char identifier[MRN_MAX + 1];
    unsigned kinds, statuses; /* bits: of Observation, and by position in fhir_statuses */
    bool kind_given, status_given;
    int64_t most_of_each;
};

struct search_parameter {
    const char *name;
    const char *type; /* FHIR's, or NULL for one that only shapes the answer */
    bool (*take)(struct search *search, const char *value);
    const char *rule; /* ends the sentence "NAME must be …" */
};

struct search_kind {
    const char *resource;
    const char *operation;                            /* such as "/$lastn", or "" */
    const struct search_parameter *const *parameters; /* ending in NULL */
};

extern const struct search_kind patient_search, device_search, observation_search, lastn_search;

/* Reads the parameters, has `find` add the entries, and answers with the Bundle. */
bool search_run(struct request *request, const struct search_kind *kind,
                void (*find)(struct search *search));

/* Between these two, write the entry's member "resource". */
void search_entry(struct search *search, const char *id);
void search_entry_end(struct search *search);

/* Answers with the CapabilityStatement: what the server can do. */
bool capabilities_get(struct request *request);
