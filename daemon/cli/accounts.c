/* `cuffd user` and `cuffd token`. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/base/text.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/http/router.h"

struct order {
    struct client station; /* only its flags are used */
    const char *list;      /* "users" or "tokens" */
    const char *name, *role;
    int64_t id; /* of the account with that name, once it is found */
    struct problem problem;
};

/* Calls the list's route, or the account's if it has been found. Returns any JSON that comes back.
 */
static cJSON *station_call(struct order *order, const char *method, const struct json *body,
                           const char *after)
{
    struct client client = order->station;
    client.method = method;
    buffer_printf(&client.target, order->id ? API "/%s/%ld" : API "/%s", order->list, order->id);
    client_argument(&client, "after", after);
    cJSON *answer = NULL;
    if (client_send(&client, body ? &(struct span){body->text.data, body->text.size} : NULL,
                    &order->problem) &&
        client.answer.size)
        answer = json_parse((struct span){client.answer.data, client.answer.size}, &order->problem);
    client_free(&client);
    return answer;
}

static const char *text_in(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

/* Finds the account that the order names; or prints them all, if it names none. */
static bool accounts_walk(struct order *order)
{
    char after[64] = "";
    do {
        cJSON *page = station_call(order, "GET", NULL, *after ? after : NULL);
        const cJSON *accounts = cJSON_GetObjectItem(page, order->list);
        for (const cJSON *item = accounts ? accounts->child : NULL; item; item = item->next) {
            if (!order->name)
                printf("%-8s%s\n", text_in(item, "role"), text_in(item, "name"));
            else if (strcasecmp(order->name, text_in(item, "name")) == 0)
                order->id = (int64_t)cJSON_GetNumberValue(cJSON_GetObjectItem(item, "id"));
        }
        TEXT_COPY(after, text_in(page, "next"));
        cJSON_Delete(page);
    } while (*after && !order->id);
    return order->id || !order->name ||
           problem_set(&order->problem, PROBLEM_NOT_FOUND, "none of the %s is named %s",
                       order->list, order->name);
}

/* Never from the command line, where any user of the machine could see it. */
static void password_member(struct json *body)
{
    char line[1024] = "";
    if (isatty(STDIN_FILENO))
        TEXT_COPY(line, getpass("Password: "));
    else if (fgets(line, sizeof line, stdin))
        line[strcspn(line, "\r\n")] = '\0';
    json_text(body, "password", line);
}

static void account_save(struct order *order, bool is_user)
{
    struct json body = {0};
    json_object(&body, NULL);
    if (!order->id)
        json_text(&body, "name", order->name);
    if (order->role)
        json_text(&body, "role", order->role);
    if (is_user)
        password_member(&body);
    json_object_end(&body);
    cJSON *answer = station_call(order, order->id ? "PATCH" : "POST", &body, NULL);
    if (answer && !is_user)
        puts(text_in(answer, "token"));
    cJSON_Delete(answer);
    buffer_free(&body.text);
}

int accounts_main(int argc, char **argv)
{
    bool is_user = text_equal(argv[0], "user");
    struct order order = {.list = is_user ? "users" : "tokens"};
    const char *words[] = {"", NULL};
    const struct command_option flags[] = {
        {"role", "ROLE", .value = &order.role}, CLIENT_FLAGS(order.station), {0}};
    if (!flags_parse(argc, argv, flags, words, 2, &order.problem))
        return command_exit(&order.problem);
    order.name = words[1];
    if (!order.name && text_equal(words[0], "list")) {
        accounts_walk(&order);
    } else if (order.name && order.role && text_equal(words[0], "add")) {
        account_save(&order, is_user);
    } else if (order.name && is_user && text_equal(words[0], "password")) {
        if (accounts_walk(&order))
            account_save(&order, true);
    } else if (order.name && text_equal(words[0], "remove")) {
        if (accounts_walk(&order))
            cJSON_Delete(station_call(&order, "DELETE", NULL, NULL));
    } else {
        problem_set(&order.problem, PROBLEM_MALFORMED, "see cuffd %s --help for its forms",
                    argv[0]);
    }
    return command_exit(&order.problem);
}
