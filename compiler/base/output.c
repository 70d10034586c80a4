/* Files are written in three steps: all the temporary files, then the streams, which cannot be taken
 * back, then the renames. Signals are held back while a temporary file exists, except around a stream,
 * which may block for ever; there a handler removes the files. Nothing is synced to disk: as with any
 * compiler, outputs can be made again after a power cut. */
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, PERMISSION_BITS = 0777, NEW_FILE_MODE = 0666, NO_DESCRIPTOR = -1 };

typedef struct {
    const Output *output;
    const char *target;    /* the file to replace, after links; NULL for a stream */
    const char *temporary; /* NULL unless it exists */
    int descriptor;        /* of a stream that is open already */
    mode_t mode;
} Job;

typedef struct {
    Arena *arena;
    Job *jobs;
    size_t count;
} Batch;

/* Each returns 0 or an errno. */
typedef int Step(Arena *arena, Job *job);

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};

/* For the signal handler; changed only while signals are held back. */
static const Batch *volatile current_batch;

static void remove_temporaries(const Batch *batch) {
    for (size_t i = 0; i < batch->count; i++)
        if (batch->jobs[i].temporary != NULL)
            unlink(batch->jobs[i].temporary);
}

static void clean_up_and_die(int signal_number) {
    remove_temporaries(current_batch);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static bool same_inode(const struct stat *status, const struct stat *other) {
    return status->st_dev == other->st_dev && status->st_ino == other->st_ino;
}

/* A path in the same folder as `path`. */
static char *beside(Arena *arena, const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    return arena_printf(arena, "%.*s%s", slash != NULL ? (int)(slash + 1 - path) : 0, path, name);
}

/* The N of /dev/fd/N, where /dev/stdout leads too. Opening that anew would lose what `>>` asked for. */
static int named_descriptor(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    if (end == name || *end != '\0' || number < 0 || number > INT_MAX)
        return NO_DESCRIPTOR;

    struct stat folder;
    struct stat descriptors;
    const bool listed = stat(beside(arena, path, "."), &folder) == 0 && stat("/dev/fd", &descriptors) == 0 &&
                        same_inode(&folder, &descriptors);
    return listed ? (int)number : NO_DESCRIPTOR;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static int follow_links(Arena *arena, Job *job) {
    const char *path = job->output->path;
    for (int links = 0; links < MOST_LINKS; links++) {
        job->descriptor = named_descriptor(arena, path);
        if (job->descriptor != NO_DESCRIPTOR)
            return 0;
        char link[PATH_MAX];
        const ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0) {
            job->target = path;
            return 0;
        }
        link[length] = '\0';
        path = beside(arena, link[0] == '/' ? "" : path, link);
    }
    return ELOOP;
}

static mode_t new_file_mode(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_MODE & ~mask;
}

static int find_target(Arena *arena, Job *job) {
    if (job->output->path == NULL)
        return 0;
    if (job->output->path[0] == '\0')
        return ENOENT;
    const int cause = follow_links(arena, job);
    if (job->target == NULL)
        return cause;

    struct stat status;
    if (stat(job->target, &status) != 0) {
        job->mode = new_file_mode();
        return errno == ENOENT ? 0 : errno;
    }
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    /* A rename would replace a read-only file without asking. */
    if (access(job->target, W_OK) != 0)
        return errno;
    job->mode = status.st_mode & PERMISSION_BITS;
    if (!S_ISREG(status.st_mode))
        job->target = NULL;
    return 0;
}

static int write_all(int descriptor, const Output *output) {
    for (size_t done = 0; done < output->size;) {
        const ssize_t count = write(descriptor, output->data + done, output->size - done);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return ENOSPC;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* A network file system may report a full disk only on closing. */
static int write_and_close(int descriptor, const Output *output) {
    const int cause = write_all(descriptor, output);
    return close(descriptor) != 0 && cause == 0 ? errno : cause;
}

static int write_temporary(Arena *arena, Job *job) {
    if (job->target == NULL)
        return 0;
    char *temporary = beside(arena, job->target, ".panelc-XXXXXX");
    const int descriptor = mkstemp(temporary);
    if (descriptor < 0)
        return errno;
    job->temporary = temporary;
    /* FAT has no modes and refuses this, which is no reason to fail. */
    (void)fchmod(descriptor, job->mode);
    return write_and_close(descriptor, job->output);
}

static int write_stream(Arena *arena, Job *job) {
    (void)arena;
    if (job->target != NULL)
        return 0;
    if (job->descriptor == STDOUT_FILENO && fflush(stdout) != 0)
        return errno;
    if (job->descriptor != NO_DESCRIPTOR)
        return write_all(job->descriptor, job->output);
    const int descriptor = open(job->output->path, O_WRONLY | O_NOCTTY);
    return descriptor < 0 ? errno : write_and_close(descriptor, job->output);
}

static int replace_target(Arena *arena, Job *job) {
    (void)arena;
    if (job->target != NULL && rename(job->temporary, job->target) != 0)
        return errno;
    job->temporary = NULL;
    return 0;
}

static const char *run_step(const Batch *batch, Step *step) {
    for (size_t i = 0; i < batch->count; i++) {
        const char *path = batch->jobs[i].output->path;
        const int cause = step(batch->arena, &batch->jobs[i]);
        if (cause != 0 && path == NULL)
            return arena_printf(batch->arena, "cannot write to standard output: %s", strerror(cause));
        if (cause != 0)
            return arena_printf(batch->arena, "cannot write '%s': %s", path, strerror(cause));
    }
    return NULL;
}

/* Lets signals through as in `usual_mask`. One that the caller ignores or handles is left to it. */
static const char *write_streams(const Batch *batch, const sigset_t *usual_mask) {
    struct sigaction usual[COUNT_OF(FATAL_SIGNALS)];
    struct sigaction cleaning = {.sa_handler = clean_up_and_die};
    sigfillset(&cleaning.sa_mask);
    current_batch = batch;
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        if (sigaction(FATAL_SIGNALS[i], NULL, &usual[i]) == 0 && usual[i].sa_handler == SIG_DFL)
            sigaction(FATAL_SIGNALS[i], &cleaning, NULL);

    sigset_t held;
    sigprocmask(SIG_SETMASK, usual_mask, &held);
    const char *failure = run_step(batch, write_stream);
    sigprocmask(SIG_SETMASK, &held, NULL);

    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaction(FATAL_SIGNALS[i], &usual[i], NULL);
    current_batch = NULL;
    return failure;
}

static const char *write_batch(const Batch *batch, const sigset_t *usual_mask) {
    const char *failure = run_step(batch, write_temporary);
    if (failure == NULL)
        failure = write_streams(batch, usual_mask);
    if (failure == NULL)
        failure = run_step(batch, replace_target);
    remove_temporaries(batch);
    return failure;
}

const char *output_write(Arena *arena, const Output *outputs, size_t count) {
    const Batch batch = {.arena = arena, .jobs = arena_alloc(arena, count * sizeof(Job)), .count = count};
    for (size_t i = 0; i < count; i++)
        batch.jobs[i] = (Job){.output = &outputs[i], .descriptor = STDOUT_FILENO};
    const char *failure = run_step(&batch, find_target);
    if (failure != NULL)
        return failure;

    sigset_t held;
    sigset_t usual_mask;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaddset(&held, FATAL_SIGNALS[i]);
    /* Past `ulimit -f`, a write should fail with a cause like any other. */
    void (*const usual_size_handler)(int) = signal(SIGXFSZ, SIG_IGN);
    sigprocmask(SIG_BLOCK, &held, &usual_mask);
    failure = write_batch(&batch, &usual_mask);
    sigprocmask(SIG_SETMASK, &usual_mask, NULL);
    signal(SIGXFSZ, usual_size_handler);
    return failure;
}

static int make_one_folder(const char *path) {
    if (mkdir(path, PERMISSION_BITS) == 0)
        return 0;
    const int cause = errno;
    struct stat status;
    if (stat(path, &status) != 0)
        return cause;
    return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
}

const char *output_make_folder(Arena *arena, const char *path) {
    for (size_t length = strspn(path, "/");; length++) {
        length += strcspn(path + length, "/");
        const int cause = make_one_folder(arena_copy(arena, path, length));
        if (cause != 0)
            return arena_printf(arena, "cannot make the folder '%s': %s", path, strerror(cause));
        if (path[length] == '\0')
            return NULL;
    }
}

bool output_same_file(const char *path, const char *other) {
    struct stat status;
    struct stat other_status;
    return path != NULL && other != NULL && stat(path, &status) == 0 && stat(other, &other_status) == 0 &&
           S_ISREG(status.st_mode) && same_inode(&status, &other_status);
}

bool output_wants_color(int descriptor) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if ((no_color != NULL && no_color[0] != '\0') || (terminal != NULL && strcmp(terminal, "dumb") == 0))
        return false;
    return isatty(descriptor) == 1;
}
