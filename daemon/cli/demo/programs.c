#include "daemon/cli/demo/programs.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/service/state_folder.h"

enum { USUAL_PORT = 18830, WAIT_STEP_US = 10000, WAIT_STEPS = 1000, FLAG_SIZE = 48 };

/* Runs `argv`, with its output thrown away and its errors shown. Returns its id, or -1. */
static pid_t child_start(const char *const *argv)
{
    pid_t child = fork();
    if (child)
        return child;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpgid(0, 0); /* Ctrl-C is for the demo, which ends things in order */
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    execv(argv[0], (char *const *)argv);
    _exit(127);
}

static void child_stop(pid_t child)
{
    if (child <= 0)
        return;
    kill(child, SIGTERM);
    waitpid(child, NULL, 0);
}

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
static const char *mosquitto_find(void)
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
    const char *program = mosquitto_find();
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

void private_broker_stop(struct private_broker *broker)
{
    child_stop(broker->process);
}

static bool node_program_find(char path[PATH_MAX], struct problem *problem)
{
    char own[PATH_MAX] = "";
    if (readlink("/proc/self/exe", own, sizeof own - 1) > 0 &&
        snprintf(path, PATH_MAX, "%s/cuff-node", dirname(own)) < PATH_MAX &&
        access(path, X_OK) == 0)
        return true;
    problem_set(problem, PROBLEM_UNAVAILABLE,
                "the demo needs cuff-node in the same folder as cuffd");
    return false;
}

static const char *flag_write(char flag[FLAG_SIZE], const char *start, double value)
{
    snprintf(flag, FLAG_SIZE, "%s%g", start, value);
    return flag;
}

/* At twice real time, so that the first results, and the first alarm, come within a minute. */
static pid_t node_start(const char *program, int bed, int broker_port)
{
    int values[VITAL_COUNT];
    demo_vitals(bed, 0, values);
    char device[DEMO_DEVICE_SIZE], flags[6][FLAG_SIZE];
    return child_start((const char *const[]){
        program, "simulate", "--speed=2", "--vitals=120", "--device", demo_device(device, bed),
        flag_write(flags[0], "--broker=mqtt://127.0.0.1:", broker_port),
        flag_write(flags[1], "--seed=", bed + 1), flag_write(flags[2], "--sys=", values[VITAL_SYS]),
        flag_write(flags[3], "--dia=", values[VITAL_DIA]),
        flag_write(flags[4], "--pulse=", values[VITAL_PULSE]),
        flag_write(flags[5], "--temp=", values[VITAL_TEMP] / 10.0), NULL});
}

bool demo_nodes_start(struct demo_nodes *nodes, int beds, int broker_port, struct problem *problem)
{
    assert(beds <= DEMO_BEDS_MOST);
    char program[PATH_MAX];
    if (!node_program_find(program, problem))
        return false;
    for (; nodes->count < beds; nodes->count++) {
        nodes->processes[nodes->count] = node_start(program, nodes->count, broker_port);
        if (nodes->processes[nodes->count] < 0) {
            problem_set(problem, PROBLEM_UNAVAILABLE, "cannot start a cuff: %s", strerror(errno));
            return false;
        }
    }
    return true;
}

void demo_nodes_stop(struct demo_nodes *nodes)
{
    for (int i = 0; i < nodes->count; i++)
        kill(nodes->processes[i], SIGTERM); /* so that they sign off side by side */
    while (nodes->count > 0)
        child_stop(nodes->processes[--nodes->count]);
}
