#include "daemon/cli/demo/private_broker.h"

#include <netinet/in.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/cli/demo/child.h"
#include "daemon/cli/state_folder.h"

enum { USUAL_PORT = 18830, WAIT_STEP_US = 10000, WAIT_STEPS = 1000 };

static struct sockaddr_in loopback(int port)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

int free_port(int preferred)
{
    struct sockaddr_in address = loopback(preferred);
    socklen_t size = sizeof address;
    int probe = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    bool bound = bind(probe, (struct sockaddr *)&address, size) == 0;
    if (!bound) {
        address = loopback(0);
        bound = bind(probe, (struct sockaddr *)&address, size) == 0;
    }
    bound = bound && getsockname(probe, (struct sockaddr *)&address, &size) == 0;
    close(probe);
    return bound ? ntohs(address.sin_port) : preferred;
}

static bool is_listening(int port)
{
    struct sockaddr_in address = loopback(port);
    int probe = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool listening = connect(probe, (struct sockaddr *)&address, sizeof address) == 0;
    close(probe);
    return listening;
}

/* Debian puts it in sbin, which is not on an ordinary user's PATH. */
static const char *program_find(void)
{
    static const char *const places[] = {"/usr/sbin/mosquitto", "/usr/local/sbin/mosquitto",
                                         "/usr/bin/mosquitto"};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (access(places[i], X_OK) == 0)
            return places[i];
    return NULL;
}

bool private_broker_start(struct private_broker *broker, const char *folder,
                          struct problem *problem)
{
    const char *program = program_find();
    if (!program)
        return problem_set(problem, PROBLEM_UNAVAILABLE,
                           "the demo needs Mosquitto: sudo apt install mosquitto");
    char path[PATH_MAX], settings[256];
    broker->port = free_port(USUAL_PORT);
    /* A change of user would undo the child's tie to this process. */
    snprintf(settings, sizeof settings,
             "listener %d 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n"
             "max_queued_messages 100000\nlog_dest stderr\nlog_type error\nuser root\n",
             broker->port);
    if (!file_write_private(state_path(path, folder, "mosquitto.conf"), settings, problem))
        return false;
    broker->process = child_start((const char *[]){program, "-c", path, NULL});
    for (int step = 0; broker->process > 0 && step < WAIT_STEPS; step++) {
        usleep(WAIT_STEP_US);
        if (waitpid(broker->process, NULL, WNOHANG))
            broker->process = 0;
        else if (is_listening(broker->port))
            return true;
    }
    return problem_set(problem, PROBLEM_UNAVAILABLE, "the demo's Mosquitto did not start");
}
