#include "daemon/base/timer.h"

#include <stdbool.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

/* sd-event takes an accuracy of 0 to mean a quarter of a second. */
enum { ACCURACY_US = 1 };

struct timer {
    sd_event_source *source;
    void (*call)(void *context);
    void *context;
    bool set;
    uint64_t due_us;
};

static int on_due(sd_event_source *source, uint64_t due_us, void *context)
{
    (void)source, (void)due_us;
    struct timer *timer = context;
    timer->set = false;
    timer->call(timer->context);
    return 0;
}

struct timer *timer_new(sd_event *loop, void (*call)(void *context), void *context)
{
    struct timer *timer = memory_new(sizeof *timer);
    *timer = (struct timer){.call = call, .context = context};
    sd_event_add_time(loop, &timer->source, CLOCK_MONOTONIC, 0, ACCURACY_US, on_due, timer);
    memory_check(timer->source);
    timer_cancel(timer);
    return timer;
}

void timer_within(struct timer *timer, int64_t delay)
{
    uint64_t due_us;
    sd_event_now(sd_event_source_get_event(timer->source), CLOCK_MONOTONIC, &due_us);
    due_us += delay > 0 ? (uint64_t)delay * 1000 : 0;
    if (timer->set && timer->due_us <= due_us)
        return;
    timer->set = true;
    timer->due_us = due_us;
    sd_event_source_set_time(timer->source, due_us);
    sd_event_source_set_enabled(timer->source, SD_EVENT_ONESHOT);
}

void timer_put_off(struct timer *timer, int64_t delay)
{
    timer->set = false;
    timer_within(timer, delay);
}

void timer_put_last(struct timer *timer)
{
    sd_event_source_set_priority(timer->source, SD_EVENT_PRIORITY_IDLE);
}

void timer_cancel(struct timer *timer)
{
    timer->set = false;
    sd_event_source_set_enabled(timer->source, SD_EVENT_OFF);
}

void timer_free(struct timer *timer)
{
    if (timer)
        sd_event_source_disable_unref(timer->source);
    free(timer);
}
