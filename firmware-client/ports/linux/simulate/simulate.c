/* cuff-node simulate: runs the real core on simulated boards, one connection each. */
#include "firmware-client/ports/linux/commands.h"
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"
#include "firmware-client/ports/linux/simulate/node.h"
#include "firmware-client/sim/board.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

struct terminal {
    struct termios before;
};

/* A board's display and buttons, in the terminal. */

/* False, having changed nothing, unless this is in the foreground of a terminal. */
static bool terminal_open(struct terminal *terminal)
{
    if (!isatty(STDOUT_FILENO) || tcgetpgrp(STDIN_FILENO) != getpgrp() ||
        tcgetattr(STDIN_FILENO, &terminal->before) != 0)
        return false;
    struct termios keys = terminal->before;
    keys.c_lflag &= ~(ICANON | ECHO);
    keys.c_cc[VMIN] = keys.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &keys);
    puts("Keys: m measures, c does a check-up, s stops. Ctrl-C ends.");
    return true;
}

static void terminal_close(const struct terminal *terminal)
{
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal->before);
    fputs("\n\n\n\n", stdout);
}

/* Presses the buttons whose keys were typed, and draws the display. */
static void terminal_step(struct board *board, bool online)
{
    for (char key; read(STDIN_FILENO, &key, 1) == 1;)
        board_press(board, (key == 'm' ? CUFF_BUTTON_START : 0) |
                               (key == 'c' ? CUFF_BUTTON_CHECKUP : 0) |
                               (key == 's' ? CUFF_BUTTON_STOP : 0));
    /* The cursor goes back to the top, so that a complaint moves the display down. */
    printf("+----------------+\033[K\n|%-16s| %s\033[K\n|%-16s| %s, %u queued\033[K\n"
           "+----------------+\033[K\n\033[4A",
           board->top, board->light ? "*" : "", board->bottom, online ? "online" : "offline",
           cuff_queued(&board->cuff));
    fflush(stdout);
}

/* The command. */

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
