/* Requests that send a cuff a command, and wait a little for its answer. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/http/request.h"
#include "daemon/station/commands.h"

struct commands *commands_start(sd_event *loop, struct station *station);

/* For a direct route whose {name} is the cuff. */
bool commands_ask(struct request *request, enum command_kind kind);

/* Answers all that still wait. These two take NULL. */
void commands_end_all(struct commands *commands);
void commands_free(struct commands *commands);
