/* The alarm report, as JSON and as CSV. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/ward/alarm_report.h"

/* `ward` is NULL for every ward. */
void alarm_report_json(struct json *json, const char *ward, const struct alarm_report *report);

/* One table, each of whose rows says which part of the report it is from. */
void alarm_report_csv(struct buffer *text, const struct alarm_report *report);
