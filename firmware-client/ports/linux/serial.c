#include "firmware-client/ports/linux/serial.h"

#include "firmware-client/ports/linux/host.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { RETRY_MS = 250, NOISE_NEWS_MS = 60000 };

bool serial_start(struct serial *serial, const char *path, double baud)
{
    static const struct {
        int baud;
        speed_t speed;
    } rates[] = {{9600, B9600},     {19200, B19200},   {38400, B38400},   {57600, B57600},
                 {115200, B115200}, {230400, B230400}, {460800, B460800}, {921600, B921600}};
    *serial = (struct serial){.path = path, .fd = -1};
    for (size_t i = 0; i < sizeof rates / sizeof rates[0]; i++)
        if (rates[i].baud == baud)
            serial->speed = rates[i].speed;
    return serial->speed || host_complain("--baud must be a usual rate from 9600 to 921600");
}

void serial_close(struct serial *serial)
{
    if (serial->fd >= 0)
        close(serial->fd);
    serial->fd = -1;
    serial->outgoing_size = 0;
}

static void serial_lose(struct serial *serial, const char *why)
{
    if (!serial->absence_told)
        host_complain("%s: %s; waiting for it", serial->path, why);
    serial->absence_told = true;
    serial->retry_at = host_ticks() + RETRY_MS;
    serial_close(serial);
}

static bool line_configure(const struct serial *serial)
{
    struct termios line;
    if (tcgetattr(serial->fd, &line) != 0)
        return false;
    cfmakeraw(&line);
    line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~(CRTSCTS | CSTOPB);
    line.c_iflag &= ~IXOFF;
    /* Flushing drops what waited in the port, whose stated ages are no longer true. */
    return cfsetspeed(&line, serial->speed) == 0 && tcsetattr(serial->fd, TCSAFLUSH, &line) == 0;
}

static void serial_open(struct serial *serial)
{
    serial->fd = open(serial->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (serial->fd < 0 || !line_configure(serial)) {
        serial_lose(serial, errno == ENOTTY ? "not a serial port" : strerror(errno));
        return;
    }
    serial->reader = (struct frame_reader){.buffer = serial->incoming, .room = SERIAL_FRAME_MAX};
    serial->absence_told = false;
    host_complain("%s: open", serial->path);
}

struct pollfd serial_pollfd(const struct serial *serial)
{
    return (struct pollfd){.fd = serial->fd,
                           .events = POLLIN | (serial->outgoing_size ? POLLOUT : 0)};
}

static void backlog_write(struct serial *serial)
{
    assert(serial->outgoing_size <= SERIAL_BACKLOG); /* a frame that overran was taken back */
    ssize_t size =
        serial->outgoing_size ? write(serial->fd, serial->outgoing, serial->outgoing_size) : 0;
    if (size <= 0)
        return; /* if it is unplugged, the next read says so */
    serial->outgoing_size -= (size_t)size;
    memmove(serial->outgoing, serial->outgoing + size, serial->outgoing_size);
}

static void noise_tell(struct serial *serial)
{
    if (!serial->reader.dropped ||
        (serial->noise_told_at && host_ticks() < serial->noise_told_at + NOISE_NEWS_MS))
        return;
    host_complain("%s: damaged frames dropped: %u", serial->path, serial->reader.dropped);
    serial->reader.dropped = 0;
    serial->noise_told_at = host_ticks();
}

void serial_step(struct serial *serial,
                 void (*on_frame)(void *context, struct serial *from, const struct frame *frame),
                 void *context)
{
    if (serial->fd < 0 && host_ticks() >= serial->retry_at)
        serial_open(serial);
    if (serial->fd < 0)
        return;
    uint8_t bytes[SERIAL_FRAME_MAX];
    ssize_t size = read(serial->fd, bytes, sizeof bytes);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        serial_lose(serial, "unplugged");
        return;
    }
    struct frame frame;
    for (ssize_t i = 0; i < size; i++)
        if (frame_read(&serial->reader, bytes[i], &frame))
            on_frame(context, serial, &frame);
    noise_tell(serial);
    backlog_write(serial);
}

static void byte_queue(void *context, uint8_t byte)
{
    struct serial *serial = context;
    if (serial->outgoing_size < SERIAL_BACKLOG)
        serial->outgoing[serial->outgoing_size] = byte;
    serial->outgoing_size++;
}

void serial_send(struct serial *serial, const struct frame *frame)
{
    size_t before = serial->outgoing_size;
    frame_write(frame, byte_queue, serial);
    if (serial->fd < 0 || serial->outgoing_size > SERIAL_BACKLOG)
        serial->outgoing_size = before;
}
