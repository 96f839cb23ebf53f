/* Preloaded into the daemon, this stands between it and the machine's disk and clock.
 *
 * The folder named by CUFFD_FAULTS holds `switches`, which machine.js sets while the daemon runs.
 * Before each change to the database or its log, what it would overwrite is appended to NAME.undo
 * there, and a sync empties that. So it holds just what a power cut may take back.
 *
 * It makes system calls itself, since a sanitizer calls some of these before dlsym() can be used.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

/* An outcome is 0 for success, an errno, or one of these. */
enum { OUTCOME_DEATH = -1, OUTCOME_PRETENCE = -2 };

struct fault {
    _Atomic int64_t grace; /* calls that still succeed */
    _Atomic int64_t outcome;
};

static struct switches {
    struct fault write, sync;
    _Atomic int64_t clock_ahead_s;
} * switches;

static const char *folder;

__attribute__((constructor)) static void switches_map(void)
{
    char path[PATH_MAX];
    folder = getenv("CUFFD_FAULTS");
    snprintf(path, sizeof path, "%s/switches", folder ? folder : "");
    int file = open(path, O_RDWR);
    switches = mmap(NULL, sizeof *switches, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (switches == MAP_FAILED)
        abort();
    close(file);
}

static int fault_outcome(struct fault *fault)
{
    int outcome = (int)fault->outcome;
    if (!outcome || fault->grace-- > 0)
        return 0;
    if (outcome == OUTCOME_DEATH)
        kill(getpid(), SIGKILL);
    return outcome;
}

static int failure(int cause)
{
    errno = cause;
    return -1;
}

/* Returns -1 for any file but the database and its log. */
static int undo_open(int file, int flags)
{
    char link[32], target[PATH_MAX] = "", path[PATH_MAX];
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    const char *name = readlink(link, target, sizeof target - 1) > 0 ? strrchr(target, '/') : NULL;
    if (!name || (strcmp(name, "/cuffd.db") != 0 && strcmp(name, "/cuffd.db-wal") != 0))
        return -1;
    snprintf(path, sizeof path, "%s%s.undo", folder, name);
    return open(path, O_WRONLY | O_CREAT | O_CLOEXEC | flags, 0600);
}

/* An entry is the file's size, an offset, a count, and that many bytes from the offset. */
static void undo_add(int file, int64_t offset, int64_t end)
{
    struct stat status;
    int undo = fstat(file, &status) == 0 ? undo_open(file, O_APPEND) : -1;
    if (undo < 0)
        return;
    end = end < status.st_size ? end : status.st_size;
    int64_t head[] = {status.st_size, offset, end > offset ? end - offset : 0};
    size_t count = (size_t)head[2];
    char *bytes = malloc(count + 1);
    if (!bytes || pread(file, bytes, count, offset) != head[2] ||
        writev(undo, (struct iovec[]){{head, sizeof head}, {bytes, count}}, 2) < 0)
        abort();
    free(bytes);
    close(undo);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names */

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset)
{
    int outcome = fault_outcome(&switches->write);
    if (outcome)
        return failure(outcome);
    undo_add(file, offset, offset + (int64_t)count);
    return syscall(SYS_pwrite64, file, bytes, count, offset);
}

int ftruncate64(int file, off64_t size)
{
    undo_add(file, size, INT64_MAX);
    return (int)syscall(SYS_ftruncate, file, size);
}

/* The undo file decides what outlives a power cut, so the real disk need not be waited for. */
int fdatasync(int file)
{
    int outcome = fault_outcome(&switches->sync);
    if (outcome)
        return outcome == OUTCOME_PRETENCE ? 0 : failure(outcome);
    int undo = undo_open(file, O_TRUNC);
    return undo < 0 ? 0 : close(undo);
}

int fsync(int file)
{
    return fdatasync(file);
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
    int status = (int)syscall(SYS_clock_gettime, clock, time);
    if (switches && clock == CLOCK_REALTIME)
        time->tv_sec += switches->clock_ahead_s;
    return status;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
