/* A specimen of one subcase as a Nastran deck. */
#ifndef SP_TESTS_NASTRAN_H
#define SP_TESTS_NASTRAN_H

#include <stdio.h>

#include "support/specimen.h"

enum { SMALL_FIELD = 8, LARGE_FIELD = 16 };

/* Reals keep as many digits as fit in a field of this width. */
void nastran_write(const specimen *s, int width, FILE *out);

#endif
