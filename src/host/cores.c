#include "host/cores.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int fewer(int a, int b) {
    return a < b ? a : b;
}

static FILE *open_in(const char *folder, const char *name) {
    char *path;
    if (asprintf(&path, "%s/%s", folder, name) < 0)
        return NULL;
    FILE *file = fopen(path, "re");
    free(path);
    return file;
}

/* The n-th number of a file, from 1; 0 if there is none. */
static long number_in(const char *folder, const char *name, int n) {
    char line[64] = "", *rest = line;
    long number = 0;
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;
    for (bool read = fgets(line, sizeof line, file); read && n > 0; n--)
        number = strtol(rest, &rest, 10);
    fclose(file);
    return number;
}

/* A group may use `quota` microseconds in each `period`. No limit is "max", or -1 in version 1. */
static int quota_of_group(const char *folder, bool version2) {
    long quota = number_in(folder, version2 ? "cpu.max" : "cpu.cfs_quota_us", 1);
    long period = number_in(folder, version2 ? "cpu.max" : "cpu.cfs_period_us", version2 ? 2 : 1);
    return quota > 0 && period > 0 && quota / period < INT_MAX ? (int)((quota - 1) / period + 1)
                                                               : INT_MAX;
}

/* Takes the commas out of the list. */
static bool lists_cpu(char *list) {
    while (list)
        if (strcmp(strsep(&list, ",\n"), "cpu") == 0)
            return true;
    return false;
}

/* mountinfo writes a space or a backslash as a backslash and three octal digits. */
static char *unescaped(char *text) {
    for (char *at = text; (at = strchr(at, '\\')) && strlen(at) >= 4; at++) {
        *at = (char)strtol((char[]){at[1], at[2], at[3], '\0'}, NULL, 8);
        memmove(at + 1, at + 4, strlen(at + 4) + 1);
    }
    return text;
}

/* A line of mountinfo is "ID PARENT DEVICE ROOT PLACE ... - TYPE SOURCE OPTIONS": the group ROOT is
 * seen at the folder PLACE. In a container without a cgroup namespace, ROOT is its own group. */
static int quota_in_mount(const char *top, char *line, const char *group, bool version2) {
    char *type = strstr(line, version2 ? " - cgroup2 " : " - cgroup "), *fields[5], *folder;
    if (!type || !(version2 || lists_cpu(strrchr(type, ' ') + 1)))
        return INT_MAX;
    for (int i = 0; i < 5; i++)
        fields[i] = strsep(&line, " ");
    if (!line)
        return INT_MAX;
    const char *root = unescaped(fields[3]), *place = unescaped(fields[4]);
    size_t shared = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, shared) != 0 || !strchr("/", group[shared]) ||
        asprintf(&folder, "%s%s%s/", top, place, group + shared) < 0)
        return INT_MAX;
    int cores = INT_MAX;
    for (char *slash; (slash = strrchr(folder + strlen(top) + strlen(place), '/'));) {
        *slash = '\0';
        cores = fewer(cores, quota_of_group(folder, version2));
    }
    free(folder);
    return cores;
}

static int quota_above(const char *top, const char *group, bool version2) {
    FILE *mounts = open_in(top, "proc/self/mountinfo");
    char *line = NULL;
    int cores = INT_MAX;
    if (!mounts)
        return cores;
    for (size_t room = 0; getline(&line, &room, mounts) > 0;)
        cores = fewer(cores, quota_in_mount(top, line, group, version2));
    free(line);
    fclose(mounts);
    return cores;
}

/* A line of /proc/self/cgroup is "ID:CONTROLLERS:GROUP", without controllers in version 2. */
int ks_quota_cores(const char *top) {
    FILE *groups = open_in(top, "proc/self/cgroup");
    char *line = NULL;
    int cores = INT_MAX;
    if (!groups)
        return cores;
    for (size_t room = 0; getline(&line, &room, groups) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        bool version2 = group && !*controllers;
        if (version2 || (group && lists_cpu(controllers)))
            cores = fewer(cores, quota_above(top, group, version2));
    }
    free(line);
    fclose(groups);
    return cores;
}

/* A constant, found at its first use: reading it takes longer than many a parallel loop. */
static int process_quota;

static void find_quota(void) {
    process_quota = ks_quota_cores("");
}

int ks_usable_cores(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_quota);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return fewer(process_quota, CPU_COUNT(&allowed));
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return fewer(process_quota, online > 1 ? (int)online : 1);
}

int ks_default_threads(void) {
    const char *setting = getenv("OMP_NUM_THREADS");
    long wanted = setting ? strtol(setting, NULL, 10) : 0;
    int cores = ks_usable_cores();
    return wanted >= 1 && wanted < cores ? (int)wanted : cores;
}
