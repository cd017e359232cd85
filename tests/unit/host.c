/* A solver that calls the library survives it: its traps, its small stacks and its memory cap. */
#include "support.h"

#include <fenv.h>
#include <ftw.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/cores.h"
#include "host/threads.h"

/* The sanitizer pads every frame, and reserves terabytes of address space. */
#ifdef __SANITIZE_ADDRESS__
#define SKIP_IF_SANITIZED() skip()
#else
#define SKIP_IF_SANITIZED()
#endif

/* ---- Uses of every entry point. They assert nothing, as they run on other threads too. ---- */

typedef struct {
    size_t threads;
    int status;
    double numbers[4];
} outcome;

static void use_points(outcome *o) {
    kinstab_problem p = KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.01, .dt = 1, .theta = 1),
                    singular = KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 1, .dt = INFINITY),
                    bad = KINSTAB_PROBLEM(.kn = NAN, .dt = 1, .direction = {INFINITY, NAN});
    kinstab_result result = KINSTAB_RESULT(), none = KINSTAB_RESULT();
    kinstab_matrices *matrices = calloc(1, sizeof *matrices);
    matrices->size = sizeof *matrices;
    o->status = kinstab_rate(&p, &result) || kinstab_amplification(&p, matrices) ||
                kinstab_rate(&singular, &none) != KINSTAB_SINGULAR ||
                kinstab_rate(&bad, &none) != KINSTAB_INVALID || !kinstab_problem_fault(&bad) ||
                !kinstab_run_fault(&p, &KINSTAB_RUN(.theta_max = NAN));
    o->numbers[0] = result.rate;
    o->numbers[1] = creal(matrices->G[0][0]);
    o->numbers[2] = kinstab_iterations(&result, 1e-8);
    o->numbers[3] = kinstab_iterations(&none, NAN);
    free(matrices);
}

/* Enough points for the fast engine, with a steady one and one at theta = 0. */
static void use_sweep(outcome *o) {
    enum { COUNT = 10001 };
    static const double DT[] = {INFINITY, 1e-3, 1};
    double *dt = calloc((size_t)3 * COUNT, sizeof *dt), *theta = dt + COUNT, *rates = theta + COUNT;
    for (int i = 0; i < COUNT; i++) {
        dt[i] = DT[i % 3];
        theta[i] = i;
    }
    for (int scheme = 0; scheme < 4; scheme++) {
        kinstab_problem p = KINSTAB_PROBLEM(.scheme = (kinstab_scheme)scheme, .kn = 0.1);
        o->status |= kinstab_sweep(&p, COUNT, NULL, dt, theta, rates, NULL) > KINSTAB_SINGULAR;
        o->numbers[scheme] = rates[5];
    }
    free(dt);
}

static void use_grids(outcome *o) {
    static const double NODES[] = {1e300, 1e300, 0, NAN, 0, 0}, WEIGHTS[] = {1, 1};
    kinstab_velocity *grids[4] = {NULL};
    kinstab_result result = KINSTAB_RESULT();
    o->status =
        kinstab_velocity_new(1, NODES, WEIGHTS, &grids[0]) ||
        !kinstab_velocity_new(2, NODES, WEIGHTS, &grids[1]) ||
        !kinstab_velocity_named("uniform:8:1e999", &grids[2]) ||
        kinstab_velocity_named("cubic:12", &grids[3]) ||
        kinstab_rate(&KINSTAB_PROBLEM(.kn = 1, .dt = 1, .theta = 1, .velocity = grids[3]), &result);
    o->numbers[0] = result.rate;
    for (int i = 0; i < 4; i++)
        kinstab_velocity_free(grids[i]);
}

static void check(outcome *o, const kinstab_problem *p, kinstab_run *run) {
    kinstab_report report = KINSTAB_REPORT();
    run->threads = o->threads;
    o->status |= (int)kinstab_check(p, run, &report);
    o->numbers[0] = report.rate;
    o->numbers[1] = report.max_dt;
    o->numbers[2] = report.relax_best;
    o->numbers[3] = report.wall_rate[0];
}

#define ON_A_MESH .kinetic_stencil = KINSTAB_UPWIND2, .synthetic_stencil = KINSTAB_CENTRAL2

static void use_check(outcome *o) {
    check(o, &KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.01, .dt = INFINITY),
          &KINSTAB_RUN(.theta_min = 1, .theta_max = 100));
}

static void use_plane_mesh(outcome *o) {
    check(o, &KINSTAB_PROBLEM(.scheme = KINSTAB_HOLO, .kn = 1e-3, .dt = 1, .dx = {0.25}, ON_A_MESH),
          &KINSTAB_RUN(.length = {1, 1}, .skip_advice = 1));
}

static void use_inexact_sweeps(outcome *o) {
    kinstab_velocity *grid;
    o->status = (int)kinstab_velocity_named("hermite:4", &grid);
    check(o,
          &KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.01, .dt = 1, .dx = {0.25}, ON_A_MESH,
                           .velocity = grid, .sweep_solver = KINSTAB_LUSGS),
          &KINSTAB_RUN(.length = {1}, .periodic = 1));
    kinstab_velocity_free(grid);
}

static void use_walls(outcome *o) {
    static const double POINTS[] = {0, 0.0625, 0.125, 0.25, 0.5, 0.75, 0.875, 0.9375, 1};
    kinstab_velocity *grid;
    o->status = (int)kinstab_velocity_named("hermite:6", &grid);
    check(o,
          &KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.1, .dt = 1, .velocity = grid,
                           .flow = KINSTAB_ALL_FLOWS),
          &KINSTAB_RUN(.wall_points = POINTS, .wall_count = KS_COUNT(POINTS)));
    kinstab_velocity_free(grid);
}

/* The largest model, in a mean flow, by exact oblique integrals and on a grid. */
static void use_other_gases(outcome *o) {
    kinstab_problem p =
        KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .model = KINSTAB_RYKOV, .kn = 0.1, .dt = 1,
                        .theta = 3, .direction = {1, 2}, .mach = {0.3}, .dx = {0.25}, ON_A_MESH);
    kinstab_complex values[16];
    kinstab_velocity *grid;
    size_t n = 0;
    while (kinstab_moment_name(&p, n))
        n++;
    o->status = kinstab_matrix(&p, KINSTAB_EIGENVALUES, n, values) ||
                kinstab_velocity_named("half:4", &grid);
    if (o->status)
        return;
    p.velocity = grid;
    for (int cfl = 0; cfl < 2; cfl++) {
        p.cfl = cfl;
        check(o, &p, &KINSTAB_RUN(.length = {1, 1}, .periodic = 1, .skip_advice = 1));
    }
    o->numbers[1] = creal(values[0]);
    kinstab_velocity_free(grid);
}

static void use_sides(outcome *o) {
    check(o,
          &KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS1, .kn = 0.1, .dt = 1, .dx = {0.25}, ON_A_MESH,
                           .conserve = 1),
          &KINSTAB_RUN(.length = {1, 1}, .skip_advice = 1, .trust_stress = 1,
                       .sides = {{KINSTAB_WALL_SIDE, KINSTAB_WALL_SIDE},
                                 {KINSTAB_WALL_SIDE, KINSTAB_WALL_SIDE}},
                       .drive = KINSTAB_LID_DRIVE));
}

static void (*const USES[])(outcome *) = {use_points, use_sweep,       use_grids,
                                          use_check,  use_plane_mesh,  use_inexact_sweeps,
                                          use_walls,  use_other_gases, use_sides};

/* ---- The floating-point state ---- */

/* Many ARM processors cannot trap, and there feenableexcept does nothing. */
TEST(traps_and_rounding_change_no_result_and_are_left_as_they_were) {
    for (size_t i = 0; i < KS_COUNT(USES); i++) {
        outcome plain = {.threads = 1}, trapped = {.threads = 2};
        USES[i](&plain);
        feclearexcept(FE_ALL_EXCEPT);
        feraiseexcept(FE_INEXACT);
        fesetround(FE_UPWARD);
        feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
        int traps = fegetexcept();
        USES[i](&trapped);
        int after[] = {fegetexcept(), fegetround(), fetestexcept(FE_ALL_EXCEPT)};
        fesetenv(FE_DFL_ENV);
        assert_memory_equal(after, ((int[]){traps, FE_UPWARD, FE_INEXACT}), sizeof after);
        assert_ok(plain.status | trapped.status);
        assert_memory_equal(plain.numbers, trapped.numbers, sizeof plain.numbers);
    }
}

/* ---- The stack ---- */

typedef struct {
    void (*use)(outcome *);
    outcome o;
    uintptr_t top;
} measurement;

static void *run_measured(void *argument) {
    measurement *m = argument;
    m->top = (uintptr_t)__builtin_frame_address(0);
    m->use(&m->o);
    return NULL;
}

/* The stack is painted first, and the lowest byte that changed is the mark. */
static size_t stack_need(void (*use)(outcome *)) {
    enum { SIZE = 2 << 20, PAINT = 0x5a };
    char *stack = aligned_alloc(1 << 16, SIZE), *mark = memset(stack, PAINT, SIZE);
    measurement m = {.use = use, .o.threads = 1};
    pthread_attr_t attributes;
    pthread_t thread;
    assert_ok(pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, SIZE) ||
              pthread_create(&thread, &attributes, run_measured, &m) || pthread_join(thread, NULL));
    assert_ok(m.o.status);
    while (*mark == PAINT)
        mark++;
    size_t need = m.top - (uintptr_t)mark;
    free(stack);
    return need;
}

TEST(every_call_keeps_within_the_stack_that_the_header_states) {
    SKIP_IF_SANITIZED();
    for (size_t i = 0; i < KS_COUNT(USES); i++) {
        size_t kib = (stack_need(USES[i]) + 1023) / 1024;
        print_message("use %zu needs %zu KiB of stack\n", i, kib);
        assert_in_range(kib, 1, 128);
    }
}

/* ---- Threads, and limits that are set in a child process ---- */

enum { TASKS = 1000 };

static void count_visit(void *context, size_t index, size_t worker) {
    atomic_fetch_add((atomic_int *)context + index, worker < ks_workers(TASKS, TASKS) ? 1 : 2);
}

static bool each_task_runs_once(void) {
    atomic_int visits[TASKS] = {0};
    bool once = true;
    ks_parallel_for(TASKS, TASKS, count_visit, visits);
    for (int i = 0; i < TASKS; i++)
        once = once && visits[i] == 1;
    return once;
}

TEST(a_loop_runs_each_task_once_on_no_more_threads_than_cores) {
    assert_true(each_task_runs_once());
    assert_int_equal(ks_workers(TASKS, TASKS), ks_usable_cores());
    assert_int_equal(ks_workers(0, 0), 1);
}

static void assert_in_child(bool (*holds)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CPU,
                  &(struct rlimit){5, 5}); /* the fault to be caught is an endless loop */
        _exit(holds() ? 0 : 99);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static bool works_when_no_thread_can_start(void) {
    enum { NOBODY = 65534 }; /* root is exempt from the limit */
    return (geteuid() != 0 || setuid(NOBODY) == 0) &&
           setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0}) == 0 && each_task_runs_once();
}

TEST(the_caller_does_the_work_of_threads_that_cannot_start) {
    assert_in_child(works_when_no_thread_can_start);
}

static bool follows_the_job(void) {
    cpu_set_t one = {0};
    int cores = ks_usable_cores();
    CPU_SET((size_t)sched_getcpu(), &one);
    return !setenv("OMP_NUM_THREADS", "1,4", 1) && ks_default_threads() == 1 &&
           !setenv("OMP_NUM_THREADS", "100000", 1) && ks_default_threads() == cores &&
           !sched_setaffinity(0, sizeof one, &one) && ks_default_threads() == 1;
}

TEST(the_default_follows_the_variable_and_the_affinity) {
    assert_in_child(follows_the_job);
}

/* Each has /proc/self/cgroup, /proc/self/mountinfo, and then the names and texts of other files. */
#define VERSION_2 "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
static const struct {
    int cores;
    const char *groups, *mounts, *files[6];
} QUOTAS[] = {
    /* a container with a namespace, and one without a limit */
    {2, "0::/\n", VERSION_2, {"cg/cpu.max", "150000 100000\n"}},
    {INT_MAX, "0::/\n", VERSION_2, {"cg/cpu.max", "max 100000\n"}},
    /* systemd, with the tightest limit on a slice above the job, and another on a neighbour */
    {3,
     "0::/user.slice/job:1.scope\n",
     "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" VERSION_2,
     {"cg/user.slice/cpu.max", "300000 100000\n", "cg/user.slice/job:1.scope/cpu.max",
      "800000 100000\n", "cg/system.slice/cpu.max", "100000 100000\n"}},
    /* version 1 beside an empty version 2, where cpuset is another controller than cpu */
    {4,
     "5:cpuset:/pinned\n4:cpu,cpuacct:/job\n0::/job\n",
     VERSION_2 "33 25 0:29 / /v1 rw - cgroup cgroup rw,cpuacct,cpu\n",
     {"v1/job/cpu.cfs_quota_us", "200000\n", "v1/job/cpu.cfs_period_us", "50000\n",
      "v1/cpu.cfs_quota_us", "-1\n"}},
    {INT_MAX,
     "5:cpuset:/\n",
     "33 25 0:29 / /v1 rw - cgroup cgroup rw,cpuset\n",
     {"v1/cpu.cfs_quota_us", "1\n", "v1/cpu.cfs_period_us", "1\n"}},
    /* a container without a namespace, whose own group is what is mounted */
    {1,
     "3:cpu:/pod\\x2d1/box\n",
     "40 35 0:29 /pod\\134x2d1/box /my\\040cpu ro master:9 - cgroup cgroup rw,cpu\n",
     {"my cpu/cpu.cfs_quota_us", "50000\n", "my cpu/cpu.cfs_period_us", "100000\n"}},
    /* the mount of another group, whose name begins alike */
    {INT_MAX,
     "0::/box2\n",
     "40 35 0:29 /box /cg ro - cgroup2 none rw\n",
     {"cg/cpu.max", "1 1\n", "cg2/cpu.max", "1 1\n"}},
    /* broken lines */
    {INT_MAX, "\n0\n0:\n0::/", "\n - cgroup2 \n" VERSION_2, {"cg/cpu.max", "100000 0"}},
};

static void write_under(const char *top, const char *name, const char *text) {
    char *path;
    assert_true(asprintf(&path, "%s/%s", top, name) > 0);
    for (char *slash = path + strlen(top); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    free(path);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk) {
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

TEST(the_tightest_quota_of_any_cgroup_counts) {
    for (size_t i = 0; i < KS_COUNT(QUOTAS); i++) {
        char *top;
        assert_true(
            asprintf(&top, "%s/kinstab-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp") > 0);
        assert_non_null(mkdtemp(top));
        assert_int_equal(ks_quota_cores(top), INT_MAX);
        write_under(top, "proc/self/cgroup", QUOTAS[i].groups);
        write_under(top, "proc/self/mountinfo", QUOTAS[i].mounts);
        for (size_t f = 0; f < KS_COUNT(QUOTAS[i].files) && QUOTAS[i].files[f]; f += 2)
            write_under(top, QUOTAS[i].files[f], QUOTAS[i].files[f + 1]);
        int cores = ks_quota_cores(top);
        assert_ok(nftw(top, remove_entry, 8, FTW_DEPTH | FTW_PHYS));
        free(top);
        assert_int_equal(cores, QUOTAS[i].cores);
    }
    assert_in_range(ks_workers(TASKS, TASKS), 1, ks_quota_cores(""));
}

static bool leave_room(rlim_t mebibytes) {
    char line[64] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    bool read = file && fgets(line, sizeof line, file) && fclose(file) == 0;
    rlim_t used = strtoul(line, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
    return read && !setrlimit(RLIMIT_AS, &(struct rlimit){used + (mebibytes << 20), RLIM_INFINITY});
}

/* With 16 MiB the check may be refused. With 200 it must work, though not on two threads, and so
 * must every later call: the BLAS then has its buffer, and less than another is left. */
static bool returns_under_a_cap(void) {
    outcome tight = {.threads = 1000}, enough = tight, later = tight;
    bool capped = leave_room(16);
    use_plane_mesh(&tight);
    capped = capped && leave_room(200);
    use_plane_mesh(&enough);
    use_points(&later);
    use_plane_mesh(&later);
    return capped && enough.status == KINSTAB_OK && later.status == KINSTAB_OK &&
           later.numbers[0] == enough.numbers[0] &&
           (tight.status == KINSTAB_NO_MEMORY || tight.numbers[0] == enough.numbers[0]);
}

TEST(a_check_returns_under_a_memory_cap) {
    SKIP_IF_SANITIZED();
    assert_in_child(returns_under_a_cap);
}

/* The cap comes first, while the BLAS has no buffer yet. */
int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_check_returns_under_a_memory_cap),
        cmocka_unit_test(a_loop_runs_each_task_once_on_no_more_threads_than_cores),
        cmocka_unit_test(the_caller_does_the_work_of_threads_that_cannot_start),
        cmocka_unit_test(the_default_follows_the_variable_and_the_affinity),
        cmocka_unit_test(the_tightest_quota_of_any_cgroup_counts),
        cmocka_unit_test(every_call_keeps_within_the_stack_that_the_header_states),
        cmocka_unit_test(traps_and_rounding_change_no_result_and_are_left_as_they_were),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
