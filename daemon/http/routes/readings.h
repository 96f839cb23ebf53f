/* For every route under /readings/{id}. */
#pragma once

#include "daemon/http/request.h"

/* Loads the reading that the path names, or sets the problem. */
bool request_reading(struct request *request, struct reading *reading);
