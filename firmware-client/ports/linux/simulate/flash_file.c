#include "firmware-client/ports/linux/simulate/flash_file.h"

#include "firmware-client/ports/linux/host.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool flash_file_write(int file, uint32_t address, const uint8_t *bytes, size_t size)
{
    errno = ENOSPC; /* which a short write does not set */
    return (pwrite(file, bytes, size, address) == (ssize_t)size && fdatasync(file) == 0) ||
           host_complain("cannot write a queue's file: %s", strerror(errno));
}

static bool file_load(int file, const char *path, uint8_t flash[CUFF_FLASH_SIZE])
{
    if (flock(file, LOCK_EX | LOCK_NB) != 0)
        return host_complain("%s: another node is using it", path);
    ssize_t size = read(file, flash, CUFF_FLASH_SIZE);
    if (size < 0)
        return host_complain("%s: %s", path, strerror(errno));
    return size == CUFF_FLASH_SIZE || flash_file_write(file, 0, flash, CUFF_FLASH_SIZE);
}

int flash_file_open(const char *folder, const char *device, uint8_t flash[CUFF_FLASH_SIZE])
{
    char path[PATH_MAX];
    mkdir(folder, S_IRWXU); /* if this fails, opening says why */
    int file = -1;
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/%s.flash", folder, device) < (int)sizeof path)
        file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) {
        host_complain("%s: %s", path, strerror(errno));
        return -1;
    }
    if (file_load(file, path, flash))
        return file;
    close(file);
    return -1;
}
