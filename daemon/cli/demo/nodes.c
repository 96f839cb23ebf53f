#include "daemon/cli/demo/nodes.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/cli/demo/child.h"

enum { FLAG_SIZE = 48 };

static bool program_find(char path[PATH_MAX], struct problem *problem)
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
    char program[PATH_MAX];
    if (!program_find(program, problem))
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
