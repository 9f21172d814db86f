#define _DEFAULT_SOURCE /* for madvise */
#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static sp_status out_of_memory(size_t count, size_t size, sp_error *err)
{
    return sp_fail(err, SP_ENOMEM,
                   "out of memory asking for %.0f MB; use a smaller model or a lower order",
                   ceil((double)count * (double)size / 1e6));
}

/* Faulting a matrix in, one small page at a time, takes as long as filling it. */
static void ask_for_large_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t large = (size_t)2 << 20, before = (large - (uintptr_t)block % large) % large;

    if (bytes >= before + large)
        madvise(block + before, (bytes - before) / large * large, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

void *sp_alloc(size_t count, size_t size, sp_error *err)
{
    void *block = count <= PTRDIFF_MAX / size ? calloc(count ? count : 1, size) : NULL;

    if (!block)
        out_of_memory(count, size, err);
    else
        ask_for_large_pages(block, count * size);
    return block;
}

int *sp_alloc_ints(size_t count, int value, sp_error *err)
{
    int *block = sp_alloc(count, sizeof *block, err);

    for (size_t i = 0; block && i < count; i++)
        block[i] = value;
    return block;
}

/* Room at least doubles, so that appending takes constant time on average. */
static sp_status reserve(sp_any_list *list, size_t count, size_t size, sp_error *err)
{
    size_t room = 2 * (size_t)list->room;

    if (count > INT_MAX)
        return sp_fail(err, SP_ENOMEM, "a table of %zu rows is past the limit of %d", count,
                       INT_MAX);
    if (room < count || room > INT_MAX)
        room = count;
    void *block = realloc(list->at, room * size);
    if (!block)
        return out_of_memory(room, size, err);
    list->at = block;
    list->room = (int)room;
    return SP_OK;
}

sp_status sp_list_resize(void *list, size_t count, size_t size, sp_error *err)
{
    sp_any_list any;

    memcpy(&any, list, sizeof any);
    if (!any.at && count > 0 && count <= INT_MAX) {
        /* calloc leaves fresh pages untouched, which matters for a matrix. */
        any = (sp_any_list){ sp_alloc(count, size, err), (int)count, (int)count };
        if (!any.at)
            return SP_ENOMEM;
    }
    if (count > (size_t)any.room && reserve(&any, count, size, err) != SP_OK)
        return SP_ENOMEM;
    if (any.at && count > (size_t)any.count)
        memset((char *)any.at + (size_t)any.count * size, 0, (count - (size_t)any.count) * size);
    any.count = (int)count;
    memcpy(list, &any, sizeof any);
    return SP_OK;
}

sp_status sp_list_grow(void *list, size_t size, sp_error *err)
{
    sp_any_list any;

    memcpy(&any, list, sizeof any);
    sp_status st = reserve(&any, (size_t)any.count + 1, size, err);
    memcpy(list, &any, sizeof any);
    return st;
}

void sp_list_clear(void *list)
{
    sp_any_list any;

    memcpy(&any, list, sizeof any);
    free(any.at);
    memset(list, 0, sizeof any);
}

void sp_list_move(void *from, void *to)
{
    sp_list_clear(to);
    memcpy(to, from, sizeof(sp_any_list));
    memset(from, 0, sizeof(sp_any_list));
}

void sp_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, compare);
}

int sp_compare_ints(const void *a, const void *b)
{
    int x = *(const int *)a, y = *(const int *)b;

    return (x > y) - (x < y);
}

/* The limit of a Linux container, which the kernel enforces by killing. */
static double control_group_limit(void)
{
    char text[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");

    if (!file)
        return INFINITY;
    double bytes = fgets(text, sizeof text, file) ? strtod(text, NULL) : 0;
    fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

double sp_memory_limit(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;

    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    return fmin(bytes, control_group_limit());
}
