/* The one place where libcurl is set up, for notifications and sinks alike. */
#include "daemon/outbox/remote.h"

#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"

void remotes_init(void)
{
    curl_global_init(CURL_GLOBAL_DEFAULT);
}

void remotes_cleanup(void)
{
    curl_global_cleanup();
}

static bool url_valid(const char *url, const char *scheme)
{
    const char *rest = text_starts(url, scheme) ? url + strlen(scheme) : "";
    CURLU *parsed = memory_check(curl_url());
    bool valid = text_starts(rest + (*rest == 's'), "://") &&
                 curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK;
    curl_url_cleanup(parsed);
    return valid;
}

void remote_settings_read(struct settings *file, const char *section, const char *scheme,
                          struct remote *remote)
{
    remote->url = settings_text(file, section, "url", "");
    if (!url_valid(remote->url, scheme))
        settings_fail(file, section, "url", "must be an address that starts with %s:// or %ss://",
                      scheme, scheme);
    remote->proxy = settings_text(file, section, "proxy", NULL);
    remote->username = settings_text(file, section, "username", NULL);
    remote->password = settings_secret(file, section, "password");
    remote->ca_file = settings_text(file, section, "ca_file", NULL);
    if (remote->ca_file && access(remote->ca_file, R_OK) != 0)
        settings_fail(file, section, "ca_file", "must be a file that can be read");
}

CURL *remote_open(const struct remote *remote, curl_xferinfo_callback on_progress, void *context)
{
    CURL *curl = memory_check(curl_easy_init());
    curl_easy_setopt(curl, CURLOPT_URL, remote->url);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L); /* do not wait for a stuck name look-up */
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, (long)remote->timeout);
    /* Only the settings say where patients' data goes, never the environment. */
    curl_easy_setopt(curl, CURLOPT_PROXY, remote->proxy ? remote->proxy : "");
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "");
    curl_easy_setopt(curl, CURLOPT_USERNAME, remote->username);
    curl_easy_setopt(curl, CURLOPT_PASSWORD, remote->password);
    if (remote->ca_file) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, remote->ca_file);
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL); /* or the system's would count as well */
    }
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "cuffd/" CUFFD_VERSION);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, context);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return curl;
}

long remote_status(CURL *curl)
{
    long status = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

int64_t remote_retry_after(CURL *curl)
{
    curl_off_t seconds = 0;
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &seconds);
    return seconds > 0 ? MIN(seconds, HOUR_MS / SECOND_MS) * SECOND_MS : 0;
}
