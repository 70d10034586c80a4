/* A library for LD_PRELOAD that spoils the FAULT_AT-th call of those that change a file. The call fails with
 * EIO, or with FAULT_SIGNAL that signal is raised before it. Either way the file FAULT_MARK is made, so that
 * a test knows when it has run out of calls. FAULT_NO_SWAP acts as a file system without RENAME_EXCHANGE. */
#define _GNU_SOURCE /* NOLINT: for RTLD_NEXT */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) (__extension__(__typeof__(name) *) dlsym(RTLD_NEXT, #name))

static int setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL ? (int)strtol(value, NULL, 10) : 0;
}

static bool fails(void) {
    static int calls;
    const char *mark = getenv("FAULT_MARK");
    if (++calls != setting("FAULT_AT") || mark == NULL)
        return false;
    REAL(close)(creat(mark, S_IRUSR | S_IWUSR));
    if (setting("FAULT_SIGNAL") != 0)
        return raise(setting("FAULT_SIGNAL")) != 0;
    errno = EIO;
    return true;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* Writes are short too, as they may be. */
ssize_t write(int descriptor, const void *data, size_t size) {
    enum { MOST_BYTES = 8192 };
    if (descriptor != STDERR_FILENO && fails())
        return -1;
    return REAL(write)(descriptor, data, size < MOST_BYTES ? size : MOST_BYTES);
}

int close(int descriptor) {
    const bool written = (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY;
    const int result = REAL(close)(descriptor);
    return written && fails() ? -1 : result;
}

/* A target that cannot be swapped cannot be renamed over either. */
static bool swap_failed;

int rename(const char *from, const char *to) {
    if (swap_failed) {
        swap_failed = false;
        errno = EIO;
        return -1;
    }
    return fails() ? -1 : REAL(rename)(from, to);
}

int renameat2(int from_folder, const char *from, int to_folder, const char *to, unsigned flags) {
    if (setting("FAULT_NO_SWAP") != 0) {
        errno = EINVAL;
        return -1;
    }
    swap_failed = fails();
    return swap_failed ? -1 : REAL(renameat2)(from_folder, from, to_folder, to, flags);
}

int utimensat(int folder, const char *path, const struct timespec times[2], int flags) {
    return fails() ? -1 : REAL(utimensat)(folder, path, times, flags);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
