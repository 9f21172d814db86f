/* Assertions for the C tests. A test program takes the name of one test, which bats supplies. */
#ifndef SP_TESTS_CHECK_H
#define SP_TESTS_CHECK_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

#define CHECK(condition, ...)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s is false: ", __FILE__, __LINE__, #condition);               \
            fprintf(stderr, __VA_ARGS__);                                                          \
            fputc('\n', stderr);                                                                   \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

/* Fails on NaN too. */
#define CHECK_NEAR(got, wanted, tolerance)                                                         \
    CHECK(fabs((got) - (wanted)) <= (tolerance), "%.15g, not %.15g", (double)(got),                \
          (double)(wanted))

#define CHECK_OK(call, err) CHECK((call) == SP_OK, "%s", (err)->message)

typedef struct {
    const char *name;
    void (*run)(void);
} named_test;

static inline int run_named_test(const named_test *tests, int count, int argc, char **argv)
{
    for (int i = 0; argc == 2 && i < count; i++)
        if (strcmp(argv[1], tests[i].name) == 0) {
            tests[i].run();
            return 0;
        }
    fprintf(stderr, "%s: name one test\n", argv[0]);
    return 2;
}

/* Uniform in [0, 1), and the same on every machine: Knuth's 64-bit congruential generator. */
static inline double random_real(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11), -53);
}

static inline int random_below(uint64_t *state, int limit)
{
    return (int)(random_real(state) * limit);
}

#endif
