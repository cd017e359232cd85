#include "io/write/paths.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/message.h"

const char *name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(name_of(path), '.');
    return dot ? dot + 1 : "";
}

char *path_beside(const char *path, const char *name) {
    return scratch_text("%.*s%s", (int)(name_of(path) - path), path, name);
}

static char *in_real_folder(const char *path) {
    const char *real = as_scratch(realpath(path_beside(path, "."), NULL));
    return real ? scratch_text("%s/%s", real, name_of(path)) : scratch_text("%s", path);
}

static bool matches(const char *pattern, const char *path) {
    return fnmatch(pattern, path, FNM_PATHNAME) == 0;
}

/* For a path whose folder is real. /dev/fd and /proc/self remain only where they are no links. */
static int descriptor_at(const char *path) {
    char *end;
    long number = strtol(name_of(path), &end, 10);
    if (*end || end == name_of(path) || number < 0 || number > INT_MAX)
        return NO_DESCRIPTOR;
    if (matches("/dev/fd/*", path) || matches("/proc/self/fd/*", path))
        return (int)number;
    if (!matches("/proc/*/fd/*", path) && !matches("/proc/*/task/*/fd/*", path))
        return NO_DESCRIPTOR;
    char *self = in_real_folder("/proc/self/");
    return strncmp(path, self, strlen(self)) ? OTHERS_DESCRIPTOR : (int)number;
}

/* Follows as many links as Linux does, and notes the first descriptor on the way. */
static char *follow(const char *path, int *descriptor) {
    char *name = in_real_folder(path), link[4096];
    ssize_t length;
    *descriptor = descriptor_at(name);
    for (int hops = 0; hops < 40 && (length = readlink(name, link, sizeof link - 1)) > 0; hops++) {
        link[length] = '\0';
        name = in_real_folder(path_beside(*link == '/' ? "" : name, link));
        if (*descriptor == NO_DESCRIPTOR)
            *descriptor = descriptor_at(name);
    }
    return name;
}

char *resolve_path(const char *path) {
    int descriptor;
    return follow(path, &descriptor);
}

int descriptor_of(const char *path) {
    int descriptor;
    follow(path, &descriptor);
    return descriptor;
}

bool is_written_directly(const char *path) {
    struct stat about;
    return (stat(path, &about) == 0 && !S_ISREG(about.st_mode)) ||
           descriptor_of(path) != NO_DESCRIPTOR;
}

char *file_identity(const char *path) {
    return !path || !strcmp(path, "-") || is_written_directly(path) ? NULL : resolve_path(path);
}

bool same_file(const char *written, const char *other) {
    const char *file = other && strcmp(other, "-") != 0 ? file_identity(written) : NULL;
    return file && !strcmp(file, resolve_path(other));
}
