/* What the FHIR server can do, in its own terms. */
#pragma once

#include "daemon/http/request.h"

/* Answers with the CapabilityStatement. */
bool capabilities_get(struct request *request);
