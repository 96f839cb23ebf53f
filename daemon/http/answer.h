/* Turns what a handler has left in a request into the response. */
#pragma once

#include "daemon/http/request.h"

enum MHD_Result answer_send(struct request *request);
