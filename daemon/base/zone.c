#include "daemon/base/zone.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "daemon/base/text.h"
#include "proto/civil.h"

bool zone_exists(const char *name)
{
    if (text_equal(name, "UTC"))
        return true;
    if (strlen(name) >= ZONE_NAME_SIZE || *name == '/' || strchr(name, '.'))
        return false;
    char path[PATH_MAX], magic[5] = "";
    snprintf(path, sizeof path, "/usr/share/zoneinfo/%s", name);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    bool exists = fread(magic, 1, 4, file) == 4 && text_equal(magic, "TZif");
    fclose(file);
    return exists;
}

void zone_of_machine(char name[ZONE_NAME_SIZE])
{
    static const char folder[] = "zoneinfo/";
    char target[PATH_MAX] = "";
    const char *found = NULL;
    if (readlink("/etc/localtime", target, sizeof target - 1) > 0)
        found = strstr(target, folder);
    if (found)
        found += strlen(folder);
    text_copy(name, ZONE_NAME_SIZE, found && zone_exists(found) ? found : "UTC");
}

void zone_select(const char *name)
{
    setenv("TZ", name, 1);
    tzset();
}

static int64_t offset_at(int64_t instant)
{
    time_t seconds = instant / SECOND_MS - (instant % SECOND_MS < 0);
    struct tm local;
    return localtime_r(&seconds, &local) ? local.tm_gmtoff * SECOND_MS : 0;
}

int64_t zone_to_local(int64_t instant)
{
    return instant + offset_at(instant);
}

int64_t zone_from_local(int64_t local, int64_t near)
{
    int64_t by_old_clock = local - offset_at(local - DAY_MS);
    int64_t by_new_clock = local - offset_at(local + DAY_MS);
    if (zone_to_local(by_new_clock) != local)
        return by_old_clock;
    if (zone_to_local(by_old_clock) != local)
        return by_new_clock;
    return llabs(by_old_clock - near) <= llabs(by_new_clock - near) ? by_old_clock : by_new_clock;
}
