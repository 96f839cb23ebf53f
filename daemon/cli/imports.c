/* cuffd import and cuffd export. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/formats/csv/logbook.h"
#include "daemon/formats/json_reader.h"
#include "daemon/http/router.h"

static bool target_set(struct client *client, const char *patient, const char *leaf,
                       struct problem *problem)
{
    int64_t id;
    if (!patient || !text_to_integer(patient, &id) || id <= 0)
        return problem_set(problem, PROBLEM_MALFORMED, "--patient must give a patient's id");
    buffer_printf(&client->target, API "/patients/%ld/%s", id, leaf);
    return true;
}

static double number_in(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static const char *text_in(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

static const cJSON *first_in(const cJSON *object, const char *key)
{
    const cJSON *list = cJSON_GetObjectItem(object, key);
    return list ? list->child : NULL;
}

static void columns_print(const cJSON *answer)
{
    double line = 0;
    for (const cJSON *column = first_in(answer, "columns"); column; column = column->next) {
        if (number_in(column, "line") != line)
            printf("columns at line %.0f:\n", line = number_in(column, "line"));
        printf("%4.0f \"%s\": %s", number_in(column, "column"), text_in(column, "heading"),
               text_in(column, "taken_as"));
        const cJSON *first = first_in(column, "samples");
        for (const cJSON *sample = first; sample && cJSON_IsString(sample); sample = sample->next)
            printf("%s%s%s", sample == first ? " (" : " | ", sample->valuestring,
                   sample->next ? "" : ")");
        putchar('\n');
    }
}

static void remarks_print(const cJSON *answer)
{
    for (const cJSON *notice = first_in(answer, "notices"); notice; notice = notice->next) {
        printf("notice, line %.0f", number_in(notice, "line"));
        if (number_in(notice, "count") > 1)
            printf(" and %.0f more", number_in(notice, "count") - 1);
        printf(": %s\n", text_in(notice, "text"));
    }
    double unlisted = number_in(answer, "rejected") + number_in(answer, "dropped") -
                      cJSON_GetArraySize(cJSON_GetObjectItem(answer, "problems"));
    for (const cJSON *item = first_in(answer, "problems"); item; item = item->next)
        printf("line %.0f: %s\n", number_in(item, "line"), text_in(item, "reason"));
    if (unlisted > 0)
        printf("and %.0f more problems\n", unlisted);
}

static void outcome_print(const struct buffer *text, bool dry_run, struct problem *problem)
{
    cJSON *answer = json_parse((struct span){text->data, text->size}, problem);
    if (!answer)
        return;
    columns_print(answer);
    remarks_print(answer);
    printf("%.0f %s, %.0f duplicates, %.0f rejected, %.0f rows without a reading, %.0f values "
           "dropped\n",
           number_in(answer, "imported"), dry_run ? "would be imported" : "imported",
           number_in(answer, "duplicates"), number_in(answer, "rejected"),
           number_in(answer, "skipped"), number_in(answer, "dropped"));
    if (number_in(answer, "rejected") > 0)
        problem_set(problem, PROBLEM_INVALID, "some lines were rejected");
    if (number_in(answer, "dropped") > 0)
        problem_set(problem, PROBLEM_INVALID, "some values were dropped");
    cJSON_Delete(answer);
}

int import_main(int argc, char **argv)
{
    struct client client = {0};
    struct problem problem = {0};
    struct buffer file = {0};
    const char *path = NULL, *patient = NULL, *dates = NULL, *columns = NULL, *person = NULL;
    const char *ignored = NULL;
    const char *dry_run = NULL;
    const struct command_option flags[] = {
        {"patient", "ID", .value = &patient},
        {"dry-run", .value = &dry_run},
        {"dates", "ORDER", .value = &dates},
        {"columns", "LIST", .value = &columns},
        {"person", "NAME", .value = &person},
        {"ignore", "LIST", .value = &ignored},
        CLIENT_FLAGS(client),
        {0},
    };
    if (flags_parse(argc, argv, flags, &path, 1, &problem) && !path)
        problem_set(&problem, PROBLEM_MALFORMED, "import needs a file; see cuffd import --help");
    if (!problem.kind && target_set(&client, patient, "import", &problem) &&
        file_read(path, LOGBOOK_FILE_MAX, &file, &problem)) {
        client_argument(&client, "dry_run", dry_run ? "true" : NULL);
        client_argument(&client, "dates", dates);
        client_argument(&client, "columns", columns);
        client_argument(&client, "person", person);
        client_argument(&client, "ignore", ignored);
        if (client_send(&client, &(struct span){file.data, file.size}, &problem))
            outcome_print(&client.answer, dry_run, &problem);
    }
    buffer_free(&file);
    client_free(&client);
    return command_exit(&problem);
}

static void write_fail(const char *path, struct problem *problem)
{
    problem_set(problem, PROBLEM_UNAVAILABLE, "cannot write %s: %s", path, strerror(errno));
}

/* The file appears whole or not at all, and only its owner can read it. */
static void export_to_file(struct client *client, const char *path, struct problem *problem)
{
    char partial[PATH_MAX];
    snprintf(partial, sizeof partial, "%s.XXXXXX", path);
    int descriptor = mkstemp(partial);
    if (descriptor < 0) {
        write_fail(path, problem);
        return;
    }
    client->output = memory_check(fdopen(descriptor, "wb"));
    bool received = client_send(client, NULL, problem);
    if (fclose(client->output) != 0 || (received && rename(partial, path) != 0))
        write_fail(path, problem);
    if (problem->kind)
        unlink(partial);
}

int export_main(int argc, char **argv)
{
    struct client client = {.output = stdout};
    struct problem problem = {0};
    const char *patient = NULL, *path = NULL, *from = NULL, *to = NULL;
    const struct command_option flags[] = {
        {"patient", "ID", .value = &patient},
        {"output", "FILE", .value = &path},
        {"from", "TIME", .value = &from},
        {"to", "TIME", .value = &to},
        CLIENT_FLAGS(client),
        {0},
    };
    if (flags_parse(argc, argv, flags, NULL, 0, &problem) &&
        target_set(&client, patient, "export.csv", &problem)) {
        client_argument(&client, "from", from);
        client_argument(&client, "to", to);
        if (path)
            export_to_file(&client, path, &problem);
        else if (client_send(&client, NULL, &problem) && fflush(stdout) != 0)
            write_fail("the output", &problem);
    }
    client_free(&client);
    return command_exit(&problem);
}
