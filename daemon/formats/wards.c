#include "daemon/formats/wards.h"

#include "daemon/base/fold.h"
#include "daemon/base/memory.h"

void ward_json(void *json, const struct ward *ward)
{
    json_object(json, NULL);
    json_integer(json, "id", ward->id);
    json_text(json, "name", ward->name);
    json_array(json, "beds");
    for (const char *bed = ward_bed_next(ward, NULL); bed; bed = ward_bed_next(ward, bed))
        json_text(json, NULL, bed);
    json_array_end(json);
    json_text(json, "profile", profile_names[ward->profile]);
    json_object_end(json);
}

/* Takes a list of up to `most` items, for the caller to delete; or returns NULL. */
static cJSON *list_take(struct fields *fields, const char *name, int most)
{
    cJSON *list = fields_take(fields, name);
    if (!list || (cJSON_IsArray(list) && cJSON_GetArraySize(list) <= most))
        return list;
    problem_set(fields->problem, PROBLEM_INVALID, "%s must be a list of at most %d", name, most);
    cJSON_Delete(list);
    return NULL;
}

/* Holds an item of a list to the rules of a field of text, called `name`, that may not be empty. */
static bool item_text(cJSON *item, const char *name, char *text, size_t room,
                      struct problem *problem)
{
    struct fields alone = {memory_check(cJSON_CreateObject()), problem};
    cJSON_AddItemReferenceToObject(alone.object, name, item);
    bool good = fields_text(&alone, name, text, room);
    cJSON_Delete(alone.object);
    return good && (*text || problem_set(problem, PROBLEM_INVALID, "%s must have a name", name));
}

static void beds_read(const cJSON *list, struct ward *ward, struct problem *problem)
{
    buffer_free(&ward->beds);
    char bed[BED_MAX + 1];
    for (cJSON *item = list->child; item && item_text(item, "Each bed", bed, sizeof bed, problem);
         item = item->next) {
        if (ward_bed_find(ward, bed))
            problem_set(problem, PROBLEM_INVALID, "Bed %s is listed twice", bed);
        ward_bed_append(ward, bed);
    }
}

void ward_fields_read(struct fields *fields, struct ward *ward)
{
    FIELDS_TEXT(fields, "name", ward->name);
    if (fold_keys_equal(ward->name, ""))
        problem_set(fields->problem, PROBLEM_INVALID, "name is required");
    int profile;
    if (fields_choice(fields, "profile", profile_names, PROFILE_COUNT, &profile))
        ward->profile = profile;
    cJSON *beds = list_take(fields, "beds", BEDS_MAX);
    if (beds)
        beds_read(beds, ward, fields->problem);
    cJSON_Delete(beds);
}

static void swap_side_read(struct fields *fields, struct swap_side *side)
{
    if (!cJSON_IsObject(fields->object)) {
        problem_set(fields->problem, PROBLEM_INVALID,
                    "patients must be two objects, each with id, ward, bed and devices");
        return;
    }
    fields_require(fields, "id");
    fields_integer(fields, "id", 1, INT64_MAX, &side->id);
    FIELDS_TEXT(fields, "ward", side->ward);
    FIELDS_TEXT(fields, "bed", side->bed);
    cJSON *devices = list_take(fields, "devices", SWAP_CUFFS_MAX);
    for (cJSON *item = devices ? devices->child : NULL; item; item = item->next)
        item_text(item, "Each device", side->devices[side->cuffs++], sizeof *side->devices,
                  fields->problem);
    cJSON_Delete(devices);
    fields_finish(fields);
}

void swap_fields_read(struct fields *fields, int64_t now, struct swap *swap)
{
    *swap = (struct swap){.from = now};
    cJSON *patients = list_take(fields, "patients", 2);
    for (int i = 0; i < 2; i++)
        swap_side_read(&(struct fields){cJSON_GetArrayItem(patients, i), fields->problem},
                       &swap->sides[i]);
    cJSON_Delete(patients);
    fields_bool(fields, "beds", &swap->beds);
    fields_bool(fields, "cuffs", &swap->cuffs);
    fields_time(fields, "from", now, &swap->from);
}
