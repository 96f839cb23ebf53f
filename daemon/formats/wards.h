/* Wards, and swaps between two patients, as the API shows and takes them. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/wards.h"

/* Writes one object to a struct json. It has the shape of a ward_visitor. */
void ward_json(void *json, const struct ward *ward);

/* Takes `name`, `profile` and `beds`. Whatever is not named stays as it is. */
void ward_fields_read(struct fields *fields, struct ward *ward);

/* Takes `patients`, `beds`, `cuffs` and `from`. */
void swap_fields_read(struct fields *fields, int64_t now, struct swap *swap);
