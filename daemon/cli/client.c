#include "daemon/cli/client.h"

#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/base/settings.h"
#include "daemon/formats/json_reader.h"
#include "daemon/service/state_folder.h"

enum { TOKEN_FILE_MAX = 4096, REPLY_BYTES_MAX = 4 * 1024 * 1024, CONNECT_WITHIN_S = 10 };

void client_argument(struct client *client, const char *name, const char *value)
{
    if (!value)
        return;
    char *escaped = memory_check(curl_easy_escape(NULL, value, 0));
    buffer_printf(&client->target, "%c%s=%s", strchr(client->target.data, '?') ? '&' : '?', name,
                  escaped);
    curl_free(escaped);
}

static long status_of(const struct client *client)
{
    long status = 0;
    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static size_t on_data(char *bytes, size_t one, size_t size, void *context)
{
    struct client *client = context;
    if (client->output && status_of(client) == 200)
        return fwrite(bytes, one, size, client->output);
    buffer_add(&client->answer, bytes, size);
    return client->answer.size <= REPLY_BYTES_MAX ? size : 0;
}

static int on_progress(void *context, curl_off_t to_receive, curl_off_t received,
                       curl_off_t to_send, curl_off_t sent)
{
    (void)to_receive;
    struct client *client = context;
    time_t now = time(NULL);
    if (now <= client->reported)
        return 0;
    client->reported = now;
    if (sent < to_send)
        fprintf(stderr, "Sent %ld of %ld KiB\n", sent / 1024, to_send / 1024);
    else if (to_send)
        fprintf(stderr, "Sent; the station is working (%ld s)\n", now - client->started);
    else
        fprintf(stderr, "Received %ld KiB\n", received / 1024);
    return 0;
}

/* The address that the station listens on is seldom the name in its certificate. So the name is not
 * checked, and only that very certificate is trusted: not its issuers, which may follow it. */
static void certificate_pin(CURL *curl, const char *chain)
{
    static const char ending[] = "-----END CERTIFICATE-----";
    const char *end = strstr(chain, ending);
    size_t size = end ? (size_t)(end - chain) + strlen(ending) : strlen(chain);
    struct curl_blob own = {(void *)chain, size, CURL_BLOB_COPY};
    curl_easy_setopt(curl, CURLOPT_CAINFO, NULL);
    curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
    curl_easy_setopt(curl, CURLOPT_CAINFO_BLOB, &own);
    curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, 0L);
}

static void own_url_add(struct client *client, struct settings *file, struct buffer *url)
{
    bool secure = settings_text(file, "http", "certificate_file", NULL);
    if (secure && !client->ca_file) {
        const char *chain = settings_file(file, "http", "certificate_file");
        certificate_pin(client->curl, chain ? chain : "");
    }
    buffer_printf(url, "%s://%s", secure ? "https" : "http",
                  settings_text(file, "http", "listen", "127.0.0.1:8080"));
}

/* What the flags leave open is taken from the station's own settings. */
static bool station_locate(struct client *client, struct problem *problem)
{
    struct settings *file = settings_new();
    struct buffer url = {0}, token = {0};
    char path[PATH_MAX];
    if (!client->config && !client->url && !client->state && access(CONFIG_INSTALLED, R_OK) == 0)
        client->config = CONFIG_INSTALLED;
    if (client->config && file_read_text(client->config, REPLY_BYTES_MAX, &token, problem))
        settings_load(file, client->config);
    buffer_truncate(&token, 0);
    const char *state = settings_text(file, "station", "state", STATE_FOLDER_DEFAULT);
    state_path(path, client->state ? client->state : state, "admin.token");
    if (client->url)
        buffer_add_text(&url, client->url);
    else
        own_url_add(client, file, &url);
    if (client->ca_file) {
        curl_easy_setopt(client->curl, CURLOPT_CAINFO, client->ca_file);
        curl_easy_setopt(client->curl, CURLOPT_CAPATH, NULL); /* or the system's would count too */
    }
    if (url.size && url.data[url.size - 1] == '/')
        buffer_truncate(&url, url.size - 1);
    buffer_add_text(&url, client->target.data);
    curl_easy_setopt(client->curl, CURLOPT_URL, url.data);
    if (file_read_text(client->token_file ? client->token_file : path, TOKEN_FILE_MAX, &token,
                       problem)) {
        token.data[strcspn(token.data, " \n")] = '\0';
        curl_easy_setopt(client->curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(client->curl, CURLOPT_XOAUTH2_BEARER, token.data);
    }
    buffer_free(&url);
    buffer_free(&token);
    settings_free(file);
    return !problem->kind;
}

static bool refusal_explain(const struct client *client, struct problem *problem)
{
    struct problem unread = {0};
    cJSON *answer = NULL;
    if (client->answer.size)
        answer = json_parse((struct span){client->answer.data, client->answer.size}, &unread);
    const char *detail = cJSON_GetStringValue(cJSON_GetObjectItem(answer, "detail"));
    problem_set(problem, PROBLEM_INVALID, "the station answered %ld: %s", status_of(client),
                detail ? detail : "no reason was given");
    cJSON_Delete(answer);
    return false;
}

bool client_send(struct client *client, const struct span *body, struct problem *problem)
{
    CURL *curl = client->curl = memory_check(curl_easy_init());
    if (!station_locate(client, problem))
        return false;
    client->started = time(NULL);
    client->reported = client->started + 1;
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_PROXY, ""); /* the token is for the station alone */
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_WITHIN_S);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_data);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, client);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, client);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, client->method);
    if (body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, (long)body->size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body->size ? body->start : "");
    }
    CURLcode code = curl_easy_perform(curl);
    if (code != CURLE_OK)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "the exchange with the station failed: %s",
                           curl_easy_strerror(code));
    return status_of(client) / 100 == 2 || refusal_explain(client, problem);
}

void client_free(struct client *client)
{
    curl_easy_cleanup(client->curl);
    buffer_free(&client->target);
    buffer_free(&client->answer);
}
