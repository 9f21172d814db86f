/* time-kernels: the speed of the inner loops on one thread, beside what the machine can do. */
#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "base/cli.h"
#include "base/threads.h"
#include "model/file.h"
#include "physics/solution.h"
#include "physics/stiffness.h"
#include "space/system.h"

static const double lasting = 0.5; /* seconds for each measurement */

typedef struct {
    sp_matrix matrix;
    double *x, *y; /* each the matrix's size in two lanes */
    sp_solution zero;
    sp_stiffness stiffness;
    int next; /* element */
    sp_error *err;
} bench;

/* A job returns the bytes or operations of its work. */
static double billions_per_second(double (*job)(bench *), bench *b)
{
    job(b); /* to warm up */
    double work = 0, start = omp_get_wtime();

    while (omp_get_wtime() - start < lasting)
        work += job(b);
    return work / (omp_get_wtime() - start) / 1e9;
}

static size_t blocks_of(const sp_matrix *matrix)
{
    return (size_t)(matrix->start[matrix->rows] - matrix->start[0]);
}

static double read_memory(bench *b)
{
    size_t count = 9 * blocks_of(&b->matrix);

    b->y[0] = cblas_ddot((int)count, b->matrix.value, 1, b->matrix.value, 1);
    return 8 * (double)count;
}

static double multiply(bench *b)
{
    sp_matrix_multiply(&b->matrix, 2, b->x, b->y);
    return (9 * 8 + 4) * (double)blocks_of(&b->matrix);
}

static double multiply_dense(bench *b)
{
    int n = (int)sqrt((double)sp_matrix_size(&b->matrix));

    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, b->x, n, b->x, n, 0, b->y,
                n);
    return 2.0 * n * n * n;
}

/* Only the rank update counts as work: for each point, half of a matrix times two operations. */
static double integrate(bench *b)
{
    int element = b->next++ % b->zero.domain->model->mesh.elements.count;

    sp_stiffness_compute(&b->zero.displacement, &b->zero.mapping, element,
                         sp_law_of(sp_solution_material(&b->zero, element)), &b->stiffness, b->err);
    return 9.0 * b->stiffness.count * b->stiffness.count * b->stiffness.points;
}

static void time_elements(sp_model *model, int order, double peak, bench *b, FILE *out)
{
    sp_domain domain = { 0 };

    if (sp_model_set_order(model, order, b->err) == SP_OK &&
        sp_domain_open(model, &domain, b->err) == SP_OK &&
        sp_solution_open_zero(&domain, &b->zero, b->err) == SP_OK)
        fprintf(out, "elements of order %d\t%.1f\t%.1f\tGflop/s, beside dgemm\n", order,
                billions_per_second(integrate, b), peak);
    sp_solution_close(&b->zero);
    sp_domain_close(&domain);
}

static void time_kernels(sp_model *model, FILE *out, sp_error *err)
{
    bench b = { sp_system_matrix(&model->system, 0), .err = err };
    size_t size = 2 * sp_matrix_size(&b.matrix);

    b.x = sp_alloc(2 * size, sizeof *b.x, err);
    if (!b.x)
        return;
    b.y = b.x + size;
    for (size_t i = 0; i < size; i++)
        b.x[i] = 1;
    fprintf(out, "kernel\tspeed\tlimit\tunit\nmatrix product\t%.1f\t%.1f\tGB/s, beside reading\n",
            billions_per_second(multiply, &b), billions_per_second(read_memory, &b));
    double peak = billions_per_second(multiply_dense, &b);
    for (int order = 2; order <= 6; order += 2)
        time_elements(model, order, peak, &b, out);
    sp_stiffness_free(&b.stiffness);
    free(b.x);
}

int main(int argc, char **argv)
{
    sp_cli cli = { .name = "time-kernels",
                   .usage = "[MODEL]",
                   .purpose = "Time the inner loops on an assembled model." };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    sp_threads_set(1);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_model_require(&model, SP_PART_SYSTEM, &cli.err) == SP_OK)
        time_kernels(&model, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}
