/* cuff-node replay. A file is read and checked whole (table.h, or proto/text/recording.h), turned
 * into a plan of messages (plan.h), and only then sent (sender.h). */
#pragma once

/* Returns the exit status. */
int replay_main(int argc, char **argv);
