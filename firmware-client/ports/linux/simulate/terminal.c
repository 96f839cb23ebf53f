#include "firmware-client/ports/linux/simulate/terminal.h"

#include <stdio.h>
#include <unistd.h>

bool terminal_open(struct terminal *terminal)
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

void terminal_close(const struct terminal *terminal)
{
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal->before);
    fputs("\n\n\n\n", stdout);
}

void terminal_step(struct board *board, bool online)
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
