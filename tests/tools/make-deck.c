/* make-deck: write a problem with a known answer as a Nastran deck. */
#include <limits.h>

#include "base/cli.h"
#include "base/vector.h"
#include "support/nastran.h"
#include "support/problems.h"

static void list_problems(FILE *out)
{
    fputs("problem\tsize\tcells\tdimensions\tsummary\n", out);
    for (const problem *row = problems; row->name; row++) {
        const body *b = row->body;
        fprintf(out, "%s\t%g,%g,%g\t%d,%d,%d\t%s\t%s\n", row->name, b->size[0], b->size[1],
                b->size[2], b->cells[0], b->cells[1], b->cells[2], b->dimensions, row->summary);
    }
}

/* Under the keys of mesh-info, where it has them. */
static void write_answer(const specimen *s, answer known, FILE *out)
{
    double x[3];

    specimen_position(s, known.t, x);
    fprintf(out, "$ peak.vm %.15g\n$ doubt %.3g\n", known.vm, known.doubt);
    fprintf(out, "$ at %.15g,%.15g,%.15g\n", x[0], x[1], x[2]);
    if (known.energy > 0)
        fprintf(out, "$ energy %.15g\n", known.energy);
}

static sp_status complete_recipe(const body *b, const double cells[3], double density,
                                 recipe *wanted, sp_error *err)
{
    for (int i = 0; i < 3; i++) {
        double count = ceil(density * (cells[i] != 0 ? cells[i] : b->cells[i]));
        if (count < 1 || count > 1000 || wanted->size[i] < 0)
            return sp_fail(err, SP_EINPUT, "give positive sizes, and 1 to 1000 cells to an axis");
        wanted->cells[i] = (int)count;
        wanted->size[i] = wanted->size[i] > 0 ? wanted->size[i] : b->size[i];
    }
    if (b != &box && wanted->size[1] <= wanted->size[0])
        return sp_fail(err, SP_EINPUT, "the second size must be more than the inner radius");
    if (b->threefold && wanted->cells[0] != wanted->cells[1])
        return sp_fail(err, SP_EINPUT, "an octant needs as many cells on its first two axes");
    return SP_OK;
}

static void write_deck(sp_cli *cli, recipe wanted, int width)
{
    specimen s;
    answer known = problem_pose(cli->words[0], wanted, &s);

    write_answer(&s, known, cli->output.stream);
    nastran_write(&s, width, cli->output.stream);
    specimen_free(&s);
}

int main(int argc, char **argv)
{
    recipe wanted = { .poisson = 0.3, .seed = 1 };
    sp_point_option size = { 0 }, cells = { 0 };
    double density = 1;
    bool small = false, list = false;
    const sp_option options[] = {
        { "list", 0, SP_OPTION_FLAG, &list, NULL, "list the problems and their defaults", 0, 0 },
        { "shape", 0, SP_OPTION_CHOICE, &wanted.filling, "brick|wedge|tet|pyramid|mixed",
          "of the elements (default: brick)", 0, 0 },
        { "edges", 0, SP_OPTION_CHOICE, &wanted.edges, "curved|straight|linear",
          "midside nodes on the body (default), on chords, or none", 0, 0 },
        { "size", 0, SP_OPTION_POINT, &size, "A,B,C", "dimensions; 0 keeps a default", 0, 0 },
        { "cells", 0, SP_OPTION_POINT, &cells, "I,J,K", "cells on each axis; likewise", 0, 0 },
        { "density", 0, SP_OPTION_REAL, &density, "F", "multiply the cells by F", 0.01, 100 },
        { "poisson", 0, SP_OPTION_REAL, &wanted.poisson, "NU", "(default: 0.3)", 0, 0.4999 },
        { "distort", 0, SP_OPTION_FRACTION, &wanted.distortion, "F",
          "move nodes by up to F/2 of a cell; past 0.3 some may invert", 0, 1 },
        { "shuffle", 0, SP_OPTION_FLAG, &wanted.shuffled, NULL,
          "number nodes, elements and corners at random", 0, 0 },
        { "place", 0, SP_OPTION_FLAG, &wanted.placed, NULL, "move and turn it at random", 0, 0 },
        { "seed", 0, SP_OPTION_INT, &wanted.seed, "N", "of those three (default: 1)", 0, INT_MAX },
        { "small-field", 0, SP_OPTION_FLAG, &small, NULL, "round to 8 columns", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "make-deck",
                   .usage = "PROBLEM",
                   .purpose =
                       "Write a problem as a Nastran deck. Its first lines give the answer:\n"
                       "peak.vm, the doubt of that formula, a point it is at, and energy.",
                   .options = options,
                   .takes_words = true };

    sp_cli_start(&cli, argc, argv);
    const problem *found = cli.word_count == 1 ? problem_find(cli.words[0]) : NULL;
    sp_copy(size.x, wanted.size);
    if (list)
        list_problems(cli.output.stream);
    else if (!found)
        sp_fail(&cli.err, SP_EINPUT, "name one problem; --list shows them");
    else if (complete_recipe(found->body, cells.x, density, &wanted, &cli.err) == SP_OK)
        write_deck(&cli, wanted, small ? SMALL_FIELD : LARGE_FIELD);
    return sp_cli_finish(&cli);
}
