/* Checked allocation and growing arrays. Everything here is released with free(). */
#ifndef SP_BASE_MEMORY_H
#define SP_BASE_MEMORY_H

#include <stddef.h>

#include "base/error.h"

#define SP_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* `count` zeroed items, or NULL with SP_ENOMEM in err. A count of 0 is not a failure. */
void *sp_alloc(size_t count, size_t size, sp_error *err);

/* `count` ints, each set to `value`; fails as sp_alloc does. */
int *sp_alloc_ints(size_t count, int value, sp_error *err);

/* A growing array of at most INT_MAX items. Start from { 0 }. */
#define SP_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at;                                                                                  \
        int count, room;                                                                           \
    }

/* What any SP_LIST looks like, for code that handles lists of every type through memcpy. */
typedef SP_LIST(void) sp_any_list;

typedef SP_LIST(int) sp_ints;
typedef SP_LIST(double) sp_reals;

/* Set the number of items; new ones are zeroed. On failure the list is as it was. */
#define SP_RESIZE(list, count, err) sp_list_resize(list, count, sizeof *(list)->at, err)

/* Append a value (which may be a compound literal). Yields an sp_status. */
#define SP_PUSH(list, err, ...)                                                                    \
    ((list)->count < (list)->room || sp_list_grow(list, sizeof *(list)->at, err) == SP_OK          \
         ? ((list)->at[(list)->count] = (__VA_ARGS__), (list)->count++, SP_OK)                     \
         : SP_ENOMEM)

sp_status sp_list_resize(void *list, size_t count, size_t size, sp_error *err);

/* Make room for at least one more item. */
sp_status sp_list_grow(void *list, size_t size, sp_error *err);

/* Free the items of any SP_LIST and leave it empty. */
void sp_list_clear(void *list);

/* Free the items of `to`, hand it those of `from`, and leave that empty. */
void sp_list_move(void *from, void *to);

/* qsort, for arrays that may be empty and NULL. */
void sp_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

/* Rising order of ints, or of structs that begin with one. */
int sp_compare_ints(const void *a, const void *b);

/* The bytes of memory that this process may use: the machine's, or a lower limit set on it. */
double sp_memory_limit(void);

#endif
