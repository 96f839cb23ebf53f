/* For every route under /patients/{id}. */
#pragma once

#include "daemon/http/request.h"

/* Loads the patient that the path names, admitted or not; or sets the problem. */
bool request_patient(struct request *request, struct patient *patient);
