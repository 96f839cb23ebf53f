#include "daemon/formats/broker_access.h"

#include <openssl/evp.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/topic.h"

/* As the plugin wants them. So few rounds are enough only for long random passwords. */
enum { SALT_SIZE = 12, HASH_SIZE = 64, HASH_ROUNDS = 101 };

static void permit(struct json *json, const char *type, const char *topic)
{
    json_object(json, NULL);
    json_text(json, "acltype", type);
    json_text(json, "topic", topic);
    json_bool(json, "allow", true);
    json_object_end(json);
}

static void permit_reading(struct json *json, const char *topic)
{
    permit(json, "subscribePattern", topic);
    permit(json, "publishClientReceive", topic);
}

static void role_member(struct json *json, const char *name)
{
    json_array(json, "roles");
    json_object(json, NULL);
    json_text(json, "rolename", name);
    json_object_end(json);
    json_array_end(json);
}

static void base64_member(struct json *json, const char *key, const unsigned char *bytes,
                          size_t size)
{
    char text[2 * HASH_SIZE];
    json_text(json, key,
              sodium_bin2base64(text, sizeof text, bytes, size, sodium_base64_VARIANT_ORIGINAL));
}

static void stored_login(struct json *json, const char *name, const char *role,
                         const char *password)
{
    unsigned char salt[SALT_SIZE], hash[HASH_SIZE];
    randombytes_buf(salt, sizeof salt);
    PKCS5_PBKDF2_HMAC(password, (int)strlen(password), salt, sizeof salt, HASH_ROUNDS, EVP_sha512(),
                      sizeof hash, hash);
    json_object(json, NULL);
    json_text(json, "username", name);
    base64_member(json, "password", hash, sizeof hash);
    base64_member(json, "salt", salt, sizeof salt);
    json_integer(json, "iterations", HASH_ROUNDS);
    role_member(json, role);
    json_object_end(json);
}

static void stored_role(struct json *json, const char *name, const char *topics)
{
    json_object(json, NULL);
    json_text(json, "rolename", name);
    json_array(json, "acls");
    permit(json, "publishClientSend", topics);
    permit_reading(json, topics);
    json_array_end(json);
    json_object_end(json);
}

void broker_access_initial(struct json *json, const char *prefix, const char *station_password,
                           const char *enrolment_password)
{
    char all[TOPIC_SIZE];
    snprintf(all, sizeof all, "%s/#", prefix);
    json_object(json, NULL);
    json_raw(json, "defaultACLAccess",
             "{\"publishClientSend\":false,\"publishClientReceive\":false,\"subscribe\":false,"
             "\"unsubscribe\":true}");
    json_array(json, "clients");
    stored_login(json, LOGIN_STATION, LOGIN_STATION, station_password);
    stored_login(json, LOGIN_SECOND, LOGIN_STATION, station_password);
    stored_login(json, LOGIN_ENROLMENT, LOGIN_ENROLMENT, enrolment_password);
    json_array_end(json);
    json_array(json, "roles");
    stored_role(json, LOGIN_STATION, all);
    stored_role(json, LOGIN_ENROLMENT, CONTROL_TOPIC "/#");
    json_array_end(json);
    json_object_end(json);
}

static void command_start(struct json *json, const char *command, const char *key, const char *name)
{
    json_object(json, NULL);
    json_text(json, "command", command);
    json_text(json, key, name);
}

/* A role that exists is not replaced, so a cuff named like someone else's would get its rights. */
static void cuff_role_name(char role[TOPIC_SIZE], const char *device)
{
    snprintf(role, TOPIC_SIZE, "@cuff:%s", device);
}

void broker_access_add(struct json *json, const char *prefix, const char *device,
                       const char *password, const char *mark)
{
    static const char *const sends[] = {"reading", "waveform", "gatt", "status"};
    static const char *const hears[] = {"receipt", "command"};
    char topic[TOPIC_SIZE], role[TOPIC_SIZE];
    cuff_role_name(role, device);
    json_object(json, NULL);
    json_array(json, "commands");
    command_start(json, "createRole", "rolename", role);
    json_array(json, "acls");
    for (size_t i = 0; i < COUNT_OF(sends) && topic_of_cuff(topic, prefix, device, sends[i]); i++)
        permit(json, "publishClientSend", topic);
    for (size_t i = 0; i < COUNT_OF(hears) && topic_of_cuff(topic, prefix, device, hears[i]); i++)
        permit_reading(json, topic);
    json_array_end(json);
    json_object_end(json);
    command_start(json, "createClient", "username", device);
    json_text(json, "password", password);
    json_text(json, "textdescription", mark);
    role_member(json, role);
    json_object_end(json);
    command_start(json, "getClient", "username", device);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
}

void broker_access_remove(struct json *json, const char *device)
{
    char role[TOPIC_SIZE];
    cuff_role_name(role, device);
    json_object(json, NULL);
    json_array(json, "commands");
    command_start(json, "deleteRole", "rolename", role);
    json_object_end(json);
    command_start(json, "deleteClient", "username", device);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
}

void broker_access_describe(struct json *json, const char *username)
{
    json_object(json, NULL);
    json_array(json, "commands");
    command_start(json, "getClient", "username", username);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
}

/* `back` counts from the last, which is 0. */
static const cJSON *response_of(const cJSON *answer, int back)
{
    const cJSON *responses = cJSON_GetObjectItem(answer, "responses");
    return cJSON_GetArrayItem(responses, cJSON_GetArraySize(responses) - 1 - back);
}

static const cJSON *described_member(const cJSON *answer, const char *key)
{
    const cJSON *data = cJSON_GetObjectItem(response_of(answer, 0), "data");
    return cJSON_GetObjectItem(cJSON_GetObjectItem(data, "client"), key);
}

void broker_access_second(struct json *json, const cJSON *described, const char *password)
{
    static const char *const rights[] = {"roles", "groups"};
    json_object(json, NULL);
    json_array(json, "commands");
    command_start(json, "deleteClient", "username", LOGIN_SECOND);
    json_object_end(json);
    command_start(json, "createClient", "username", LOGIN_SECOND);
    if (password)
        json_text(json, "password", password);
    for (size_t i = 0; i < COUNT_OF(rights); i++) {
        char *list = cJSON_PrintUnformatted(described_member(described, rights[i]));
        if (list)
            json_raw(json, rights[i], list);
        cJSON_free(list);
    }
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
}

static bool response_check(const cJSON *response, struct problem *problem)
{
    const char *error =
        response ? cJSON_GetStringValue(cJSON_GetObjectItem(response, "error")) : "nothing";
    return !error || problem_set(problem, PROBLEM_CONFLICT, "the broker answered: %s", error);
}

bool broker_access_succeeded(const cJSON *answer, struct problem *problem)
{
    return response_check(response_of(answer, 0), problem);
}

bool broker_access_added(const cJSON *answer, const char *mark, struct problem *problem)
{
    const char *kept = cJSON_GetStringValue(described_member(answer, "textdescription"));
    return (kept && text_equal(kept, mark)) || response_check(response_of(answer, 1), problem);
}
