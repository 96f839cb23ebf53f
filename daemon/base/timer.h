/* A call made from the event loop after a delay. */
#pragma once

#include <stdint.h>
#include <systemd/sd-event.h>

struct timer;

struct timer *timer_new(sd_event *loop, void (*call)(void *context), void *context);

/* Has the call made once, `delay` milliseconds from now; 0 is the loop's next turn. If it is due
 * sooner already, that stands. */
void timer_within(struct timer *timer, int64_t delay);

/* As timer_within(), but it is not made sooner, even if it was due. */
void timer_put_off(struct timer *timer, int64_t delay);

/* From now on its calls wait until the loop has nothing else to do. */
void timer_put_last(struct timer *timer);

void timer_cancel(struct timer *timer);

/* Takes NULL. */
void timer_free(struct timer *timer);
