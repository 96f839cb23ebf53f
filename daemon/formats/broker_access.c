#include "daemon/formats/broker_access.h"

#include <openssl/evp.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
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

static void stored_login(struct json *json, const char *name, const char *password)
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
    role_member(json, name);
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
    stored_login(json, LOGIN_STATION, station_password);
    stored_login(json, LOGIN_ENROLMENT, enrolment_password);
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
                       const char *password)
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
    role_member(json, role);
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
