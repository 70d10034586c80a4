/* Plain system calls: with no buffer in between, a failure shows at the write that caused it. */
#include "base/stream.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int stream_write(int descriptor, const char *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(descriptor, data + done, size - done);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return ENOSPC;
        else if (errno == EAGAIN) /* whoever shares the pipe has made it non-blocking */
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

bool stream_is_at(int descriptor, const char *path) {
    struct stat stream;
    struct stat file;
    return stat(path, &file) == 0 && fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev &&
           stream.st_ino == file.st_ino;
}

bool stream_color_allowed(void) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (no_color == NULL || no_color[0] == '\0') && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

bool stream_wants_color(int descriptor) {
    return stream_color_allowed() && isatty(descriptor) == 1;
}
