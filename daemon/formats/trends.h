/* Trends, summaries and categories as the API gives them. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/ward/trends.h"

/* One item of a trend's array of buckets. */
void bucket_write(struct json *json, int64_t start, const struct tally *tally);

void summary_write(struct json *json, const struct summary *summary, enum profile profile);

/* The member `category`, which is null if `category` is. */
void category_write(struct json *json, enum scheme scheme, const struct category *category);
