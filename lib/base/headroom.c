#define _GNU_SOURCE /* for sched_getaffinity and MAP_ANONYMOUS */
#include "base/headroom.h"

#include <omp.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/vector.h"

/* OpenBLAS keeps a buffer for each thread of its own, and one for each that calls it. Their size
 * is that on x86-64, rounded up; its table has room for at least this many. */
enum { BUFFER_MB = 130, BUFFERS_MAX = 128 };

/* OpenBLAS exports these without declaring them. A buffer that is freed stays mapped. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

#define TOO_LOW                                                                                    \
    "out of memory: ulimit -v leaves too little for %d thread%s of %d MB; raise it, or lower "     \
    "OMP_NUM_THREADS"

static bool is_limited(void)
{
    struct rlimit limit;

    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static bool buffers_fit(int count)
{
    size_t size = (size_t)count * BUFFER_MB << 20;
    void *trial = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    return trial != MAP_FAILED && munmap(trial, size) == 0;
}

/* As OpenBLAS counts them when it is loaded. */
static int starting_threads(char **environment)
{
    static const char name[] = "OMP_NUM_THREADS=";
    cpu_set_t allowed;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;

    for (; *environment; environment++)
        if (strncmp(*environment, name, sizeof name - 1) == 0) {
            long wanted = strtol(*environment + sizeof name - 1, NULL, 10);
            return wanted > 0 && wanted < cores ? (int)wanted : cores;
        }
    return cores;
}

/* This runs before any library has started, so there is neither getenv nor a caller to tell. */
static void check_at_start(int argc, char **argv, char **environment)
{
    int threads = is_limited() && argc > 0 ? starting_threads(environment) : 0;

    if (threads == 0 || buffers_fit(2 * threads))
        return;
    const char *slash = strrchr(argv[0], '/');
    dprintf(STDERR_FILENO, "%s: " TOO_LOW "\n", slash ? slash + 1 : argv[0], threads,
            threads > 1 ? "s" : "", 2 * BUFFER_MB);
    _exit(2);
}

__attribute__((section(".preinit_array"),
               used)) static void (*const at_start)(int, char **, char **) = check_at_start;

sp_status sp_headroom_claim(sp_error *err)
{
    void *buffers[BUFFERS_MAX];

    if (!is_limited())
        return SP_OK;
    int threads = omp_get_max_threads(), added = sp_max(threads - starting_threads(environ), 0);
    int count = sp_min(threads + added, BUFFERS_MAX);
    if (!buffers_fit(count))
        return sp_fail(err, SP_ENOMEM, TOO_LOW, threads, threads > 1 ? "s" : "", 2 * BUFFER_MB);
    for (int i = 0; i < count; i++)
        buffers[i] = blas_memory_alloc(0);
    for (int i = 0; i < count; i++)
        blas_memory_free(buffers[i]);
    return SP_OK;
}
