/* What a request may say about a patient. Whatever it does not name stays as it is. */
#pragma once

#include "daemon/formats/fields.h"
#include "daemon/ward/patient.h"

void patient_fields_read(struct fields *fields, int64_t now, struct patient *patient);

/* {"sys":{"low":100,"high":null},…}. The order of the limits is not checked here. */
void limits_fields_read(struct fields *fields, struct limits *limits);
