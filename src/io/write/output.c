#include "io/write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include "io/message.h"

/* A command has at most its results, a script and a picture open at once. */
static char *volatile unfinished[4];

static void remove_unfinished(void) {
    for (size_t i = 0; i < KS_COUNT(unfinished); i++)
        if (unfinished[i])
            unlink(unfinished[i]);
}

static void interrupted(int number) {
    remove_unfinished();
    signal(number, SIG_DFL);
    raise(number);
}

/* A file that took the number of a closed standard stream would get that stream's text. A stand-in
 * that cannot be written keeps the number, and writes still fail. */
static void hold_standard_descriptors(void) {
    for (int number = 0; number <= STDERR_FILENO; number++)
        if (fcntl(number, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
}

void guard_outputs(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    struct sigaction action = {.sa_handler = interrupted}, before;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < KS_COUNT(SIGNALS); i++)
        if (sigaction(SIGNALS[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(SIGNALS[i], &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* so that a quota shows as a failed write */
    atexit(remove_unfinished);
    hold_standard_descriptors();
}

static void swap_unfinished(const char *old, char *new_name) {
    for (size_t i = 0; i < KS_COUNT(unfinished); i++)
        if (unfinished[i] == old) {
            unfinished[i] = new_name;
            return;
        }
}

static bool cannot_write(const char *path) {
    return complain("cannot write %s: %s", path ? path : "standard output", strerror(errno));
}

static bool is_open_for_writing(int descriptor) {
    int flags = fcntl(descriptor, F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

bool output_possible(const char *path) {
    struct stat about;
    if (!path || !strcmp(path, "-"))
        return true;
    int descriptor = descriptor_of(path);
    if (descriptor >= 0)
        return is_open_for_writing(descriptor) ||
               complain("cannot write %s: descriptor %d is not open for writing", path, descriptor);
    if (stat(path, &about) == 0 && S_ISDIR(about.st_mode))
        return complain("cannot write %s: it is a folder", path);
    if (access(path, W_OK) != 0 && errno != ENOENT)
        return cannot_write(path);
    return is_written_directly(path) || access(path_beside(resolve_path(path), "."), W_OK) == 0 ||
           cannot_write(path);
}

/* With an access list, the group's bits of a mode are only a mask, so the mode alone could grant
 * the group more than it had. */
static void copy_access_list(const char *from, int to) {
#ifdef __linux__
    static const char NAME[] = "system.posix_acl_access";
    char list[4096];
    ssize_t size = getxattr(from, NAME, list, sizeof list);
    if (size > 0)
        fsetxattr(to, NAME, list, (size_t)size, 0);
    else
        fremovexattr(to, NAME);
#endif
}

/* As far as the file system and the user's rights allow. Only root can give a file away, but anyone
 * can hand it to a group of theirs. */
static void inherit_permissions(int file, const char *target) {
    struct stat old;
    if (stat(target, &old) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        fchmod(file, 0666 & ~mask);
        return;
    }
    mode_t mode = old.st_mode & 07777;
    if (fchown(file, (uid_t)-1, old.st_gid) != 0)
        mode &= ~(mode_t)S_ISGID;
    if (fchown(file, old.st_uid, (gid_t)-1) != 0)
        mode &= ~(mode_t)S_ISUID;
    copy_access_list(target, file);
    fchmod(file, mode);
}

static FILE *stream_on(int file) {
    return file >= 0 && fcntl(file, F_SETFD, FD_CLOEXEC) == 0 ? fdopen(file, "w") : NULL;
}

/* Opening a descriptor's name anew would give a second position in its file, so that writes through
 * the two would land on each other. */
static FILE *open_directly(const char *path) {
    int descriptor = descriptor_of(path);
    if (descriptor == STDOUT_FILENO)
        return stdout;
    fflush(stdout); /* which may lead to the same file */
    return descriptor >= 0 ? stream_on(dup(descriptor)) : fopen(path, "ae");
}

static FILE *open_temporary(output *out) {
    out->target = resolve_path(out->path);
    out->temporary = path_beside(out->target, ".kinstab-XXXXXX");
    swap_unfinished(NULL, out->temporary);
    int file = mkstemp(out->temporary);
    if (file >= 0)
        inherit_permissions(file, out->target);
    return stream_on(file);
}

bool output_open(output *out, const char *path) {
    if (!path || !strcmp(path, "-")) {
        *out = (output){.stream = stdout};
        return true;
    }
    *out = (output){.path = path};
    if (!output_possible(path))
        return false;
    out->stream = is_written_directly(path) ? open_directly(path) : open_temporary(out);
    if (out->stream)
        return true;
    cannot_write(path);
    return output_close(out, false);
}

bool output_reserve(output *out, size_t size) {
#ifdef __linux__
    if (out->temporary && fallocate(fileno(out->stream), 0, 0, (off_t)size) != 0 &&
        (errno == ENOSPC || errno == EFBIG || errno == EDQUOT))
        return cannot_write(out->path);
#endif
    out->reserved = out->temporary ? size : 0;
    return true;
}

void output_write(output *out, const void *bytes, size_t size) {
    out->written += size;
#ifdef __linux__
    if (out->temporary && out->written > out->reserved && out->written > 1 << 20) {
        size_t more = out->written / 4 + size;
        /* Only a hint: if there is no room, the write will say so. */
        fallocate(fileno(out->stream), FALLOC_FL_KEEP_SIZE, (off_t)out->reserved,
                  (off_t)(out->written + more - out->reserved));
        out->reserved = out->written + more;
    }
#endif
    fwrite(bytes, 1, size, out->stream);
}

bool output_ok(output *out) {
    if (ferror(out->stream) && !out->cause)
        out->cause = errno ? errno : EIO;
    return !out->cause;
}

/* Truncating gives back what was reserved past the end. */
static bool close_stream(output *out) {
    fflush(out->stream);
    if (output_ok(out) && out->reserved && ftruncate(fileno(out->stream), ftello(out->stream)) != 0)
        out->cause = errno;
    if (out->stream != stdout && fclose(out->stream) != 0 && !out->cause)
        out->cause = errno;
    errno = out->cause;
    return !out->cause || cannot_write(out->path);
}

bool output_close(output *out, bool keep) {
    if (out->stream && !close_stream(out))
        keep = false;
    if (out->temporary) {
        if (keep && rename(out->temporary, out->target) != 0)
            keep = cannot_write(out->path);
        if (!keep)
            unlink(out->temporary);
        swap_unfinished(out->temporary, NULL);
    }
    *out = (output){0};
    return keep;
}
