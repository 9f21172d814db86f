#include "base/dense.h"

#include <stdlib.h>

enum { WORK_PER_ROW = 34 };

/* Fortran passes the length of each string after the other arguments. */
void dposv_(const char *uplo, const int *n, const int *count, double *a, const int *lda, double *b,
            const int *ldb, int *info, size_t uplo_length);
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info,
             size_t uplo_length);
void dsyev_(const char *job, const char *uplo, const int *n, double *a, const int *lda,
            double *values, double *work, const int *work_size, int *info, size_t job_length,
            size_t uplo_length);

bool sp_dense_solve(int n, double *a, int count, double *b)
{
    int info = 0;

    if (n > 0)
        dposv_("L", &n, &count, a, &n, b, &n, &info, 1);
    return info == 0;
}

/* Fortran's upper triangle is C's lower. */
bool sp_dense_factor(int n, double *a)
{
    int info = 0;

    dpotrf_("U", &n, a, &n, &info, 1);
    for (int i = 0; i < n; i++)
        for (int j = i + 1; j < n; j++)
            a[i * n + j] = 0;
    return info == 0;
}

bool sp_dense_eigen(int n, double *a, double *values)
{
    double small[WORK_PER_ROW * SP_EIGEN_SMALL];
    int info = -1, size = WORK_PER_ROW * n;
    double *work = n <= SP_EIGEN_SMALL ? small : malloc((size_t)size * sizeof *work);

    if (work)
        dsyev_("V", "L", &n, a, &n, values, work, &size, &info, 1, 1);
    if (work != small)
        free(work);
    return info == 0;
}
