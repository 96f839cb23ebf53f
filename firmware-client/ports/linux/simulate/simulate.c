#include "firmware-client/ports/linux/simulate/simulate.h"

#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"
#include "firmware-client/ports/linux/simulate/node.h"
#include "firmware-client/ports/linux/simulate/terminal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A machine that cannot keep up runs slower, and still serves its connections between bursts. */
enum { POLL_MS = 40, BURST_STEPS = 200, SIGN_OFF_MS = 2000 };

struct simulation {
    struct scenario scenario;
    struct node *nodes;
    int count;
    int64_t stepped_at;
    double steps_due;
};

static void simulation_step(struct simulation *simulation, double speed)
{
    struct pollfd watched[SCENARIO_NODES_MAX];
    for (int i = 0; i < simulation->count; i++)
        watched[i] = broker_pollfd(simulation->nodes[i].broker);
    poll(watched, (nfds_t)simulation->count, (int)ceil(POLL_MS / fmax(1, speed / 10)));

    int64_t now = host_ticks();
    simulation->steps_due += (double)(now - simulation->stepped_at) * speed / CUFF_STEP_MS;
    simulation->stepped_at = now;
    int steps = (int)fmin(simulation->steps_due, BURST_STEPS);
    simulation->steps_due = fmod(simulation->steps_due, 1);
    for (int i = 0; i < simulation->count; i++)
        node_step(&simulation->nodes[i], watched[i].revents, steps);
}

static bool nodes_all(const struct simulation *simulation, bool (*test)(const struct node *))
{
    for (int i = 0; i < simulation->count; i++)
        if (!test(&simulation->nodes[i]))
            return false;
    return true;
}

static bool node_sound(const struct node *node)
{
    return !node->failed;
}

static void simulation_run(struct simulation *simulation)
{
    struct terminal terminal;
    setvbuf(stdout, NULL, _IOLBF, 0);
    host_catch_stop();
    bool drawn = simulation->count == 1 && terminal_open(&terminal);
    for (int i = 0; i < simulation->count; i++)
        simulation->nodes[i].logs = !drawn;
    simulation->stepped_at = host_ticks();
    while (!host_stopping() && nodes_all(simulation, node_sound) &&
           !nodes_all(simulation, node_finished)) {
        simulation_step(simulation, simulation->scenario.speed);
        if (drawn)
            terminal_step(&simulation->nodes->board, simulation->nodes->online);
    }
    if (drawn)
        terminal_close(&terminal);

    for (int i = 0; i < simulation->count; i++)
        node_sign_off(&simulation->nodes[i]);
    int64_t deadline = host_ticks() + SIGN_OFF_MS;
    while (!nodes_all(simulation, node_flushed) && host_ticks() < deadline)
        simulation_step(simulation, 0);
}

int simulate_main(int argc, char **argv)
{
    struct simulation simulation = {0};
    if (!scenario_read(&simulation.scenario, argc, argv))
        return EXIT_USAGE;
    int wanted = simulation.scenario.count ? simulation.scenario.count : 1;
    simulation.nodes = host_resize(NULL, (size_t)wanted, sizeof *simulation.nodes);
    bool opened = true;
    for (int i = 0; opened && i < wanted; i++, simulation.count++)
        opened = node_open(&simulation.nodes[i], &simulation.scenario, i);
    int status = EXIT_USAGE;
    if (opened) {
        simulation_run(&simulation);
        status = nodes_all(&simulation, node_sound) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    for (int i = 0; i < simulation.count; i++)
        node_close(&simulation.nodes[i]);
    free(simulation.nodes);
    return status;
}
