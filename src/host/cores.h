/* How much of the machine this process has been given. */
#ifndef KS_CORES_H
#define KS_CORES_H

/* The cores that the calling thread may run on, within the process's quota of CPU time; at least 1.
 * The quota is read once. */
int ks_usable_cores(void);

/* The tightest quota of the process's cgroup and of those above it, in cores, rounded up; INT_MAX
 * if there is none. Containers, systemd and batch systems set these. /proc and /sys are looked for
 * in the folder `top`, which is "" except in tests. */
int ks_quota_cores(const char *top);

/* The threads for a user who names no count: the usable cores, or OMP_NUM_THREADS if a job script
 * has set that lower. */
int ks_default_threads(void);

#endif
