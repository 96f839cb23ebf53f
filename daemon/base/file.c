#include "daemon/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "proto/text/encoding.h"

bool file_read(const char *path, size_t most, struct buffer *content, struct problem *problem)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return problem_set(problem, PROBLEM_INVALID, "cannot read %s: %s", path, strerror(errno));
    char piece[8192];
    size_t total = 0, size;
    do {
        size = fread(piece, 1, sizeof piece, file);
        buffer_add(content, piece, size);
        total += size;
    } while (size == sizeof piece && total <= most);
    int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error)
        return problem_set(problem, PROBLEM_INVALID, "cannot read %s: %s", path, strerror(error));
    if (total > most)
        return problem_set(problem, PROBLEM_TOO_LARGE, "%s is longer than %zu bytes", path, most);
    return true;
}

bool file_read_text(const char *path, size_t most, struct buffer *text, struct problem *problem)
{
    struct buffer bytes = {0};
    bool read = file_read(path, most, &bytes, problem);
    if (read) {
        char *decoded = memory_new(TEXT_DECODED_SIZE(bytes.size));
        size_t length = 0;
        const char *fault = text_decode(bytes.data, bytes.size, decoded, &length);
        read = !fault || problem_set(problem, PROBLEM_INVALID, "%s is not text: %s", path, fault);
        buffer_add(text, decoded, length);
        free(decoded);
    }
    buffer_free(&bytes);
    return read;
}

static bool sync_and_close(int descriptor)
{
    if (descriptor < 0)
        return false;
    bool synced = fsync(descriptor) == 0;
    return close(descriptor) == 0 && synced;
}

bool file_settle(const char *draft, const char *path)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    return sync_and_close(open(draft, O_RDONLY | O_CLOEXEC)) && rename(draft, path) == 0 &&
           sync_and_close(open(dirname(folder), O_RDONLY | O_CLOEXEC));
}

bool file_write_private(const char *path, const char *text, struct problem *problem)
{
    char draft[PATH_MAX];
    snprintf(draft, sizeof draft, "%s.new", path);
    unlink(draft);
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    bool written = file >= 0 && dprintf(file, "%s", text) >= 0;
    if (sync_and_close(file) && written && file_settle(draft, path))
        return true;
    return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot write %s: %s", path, strerror(errno));
}
