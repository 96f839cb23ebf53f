/* The values of FHIR's search parameters. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Narrows the times from `*from`, included, to `*to` by a value such as ge2026-03. A date stands
 * for all of its last unit, in the station's zone unless it has its own. False if it is not one. */
bool fhir_date_narrow(const char *value, int64_t *from, int64_t *to);

/* Whether a list such as `a,SYSTEM|b` names this code. */
bool fhir_tokens_hold(const char *list, const char *system, const char *code);

/* Reads one identifier with no system, undoing its escapes. False if it is anything else. */
bool fhir_identifier_read(const char *value, char *identifier, size_t room);
