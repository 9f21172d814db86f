/* Inner loops that use wide vectors in a portable build. */
#ifndef SP_BASE_KERNEL_H
#define SP_BASE_KERNEL_H

#include <limits.h> /* which tells whether the C library is glibc */

/* Compile a static function for AVX-512 and AVX2 as well; the loader picks what the machine runs.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define SP_KERNEL                                                                                  \
    __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"))) static
#else
#define SP_KERNEL static
#endif

/* Part of a kernel: compiled for its caller's instruction set and constant arguments. */
#define SP_INLINE __attribute__((always_inline)) static inline

#endif
