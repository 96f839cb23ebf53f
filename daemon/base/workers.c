#include "daemon/base/workers.h"

#include <assert.h>
#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"

struct queue {
    struct job *first, *last;
};

struct worker {
    struct workers *pool;
    pthread_t thread;
    void *tool;
};

struct workers {
    pthread_mutex_t lock; /* guards the next four */
    pthread_cond_t stirred;
    struct queue waiting, finished;
    bool stopping;

    int bell; /* rung for each finished job */
    sd_event_source *bell_source;
    size_t outstanding, count;
    struct worker workers[];
};

static void queue_push(struct queue *queue, struct job *job)
{
    job->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
}

static struct job *queue_pop(struct queue *queue)
{
    struct job *job = queue->first;
    if (job)
        queue->first = job->next;
    return job;
}

/* On Linux each thread has its own niceness. */
void thread_give_way(void)
{
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
}

static void *worker_run(void *context)
{
    struct worker *worker = context;
    struct workers *pool = worker->pool;
    thread_give_way();
    pthread_mutex_lock(&pool->lock);
    while (!pool->stopping) {
        struct job *job = queue_pop(&pool->waiting);
        if (!job) {
            pthread_cond_wait(&pool->stirred, &pool->lock);
            continue;
        }
        pthread_mutex_unlock(&pool->lock);
        job->work(job->context, worker->tool);
        pthread_mutex_lock(&pool->lock);
        queue_push(&pool->finished, job);
        eventfd_write(pool->bell, 1);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void finished_collect(struct workers *pool)
{
    eventfd_t rings;
    eventfd_read(pool->bell, &rings);
    pthread_mutex_lock(&pool->lock);
    struct queue finished = pool->finished;
    pool->finished = (struct queue){0};
    pthread_mutex_unlock(&pool->lock);
    for (struct job *job; (job = queue_pop(&finished));) {
        assert(pool->outstanding > 0);
        pool->outstanding--;
        job->done(job->context);
    }
}

static int on_bell(sd_event_source *source, int descriptor, uint32_t events, void *context)
{
    (void)source, (void)descriptor, (void)events;
    finished_collect(context);
    return 0;
}

struct workers *workers_start(sd_event *loop, size_t count, void *const *tools)
{
    assert(count > 0); /* or workers_stop() would wait for ever */
    struct workers *pool = memory_new(sizeof *pool + count * sizeof pool->workers[0]);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->stirred, NULL);
    pool->count = count;
    pool->bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    bool started =
        sd_event_add_io(loop, &pool->bell_source, pool->bell, EPOLLIN, on_bell, pool) >= 0;
    for (size_t i = 0; started && i < count; i++) {
        pool->workers[i] = (struct worker){.pool = pool, .tool = tools ? tools[i] : NULL};
        started = !pthread_create(&pool->workers[i].thread, NULL, worker_run, &pool->workers[i]);
    }
    if (!started) {
        log_error("cannot start a thread: out of processes or descriptors");
        abort();
    }
    return pool;
}

void workers_submit(struct workers *workers, struct job *job)
{
    assert(job->work && job->done);
    workers->outstanding++;
    pthread_mutex_lock(&workers->lock);
    assert(!workers->stopping);
    queue_push(&workers->waiting, job);
    pthread_cond_signal(&workers->stirred);
    pthread_mutex_unlock(&workers->lock);
}

void workers_stop(struct workers *workers)
{
    if (!workers)
        return;
    while (workers->outstanding) {
        poll(&(struct pollfd){.fd = workers->bell, .events = POLLIN}, 1, -1);
        finished_collect(workers);
    }
    pthread_mutex_lock(&workers->lock);
    assert(!workers->waiting.first && !workers->finished.first); /* no job is dropped */
    workers->stopping = true;
    pthread_cond_broadcast(&workers->stirred);
    pthread_mutex_unlock(&workers->lock);
    for (size_t i = 0; i < workers->count; i++)
        pthread_join(workers->workers[i].thread, NULL);
    sd_event_source_disable_unref(workers->bell_source);
    close(workers->bell);
    free(workers);
}
