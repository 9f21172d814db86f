/* What the readers of result files share. Failures stick in reader->err. */
#ifndef SP_EXCHANGE_RESULTS_READER_H
#define SP_EXCHANGE_RESULTS_READER_H

#include "exchange/results.h"
#include "exchange/results_stream.h"

enum { SP_UNNAMED_SUBCASE = -1 };

typedef struct {
    int id, index;
} sp_results_key;

typedef struct {
    sp_error *err;
    const sp_model *model;
    sp_results_options options;
    sp_results_stream in;
    sp_results_key *nodes, *subcases; /* in rising order of id */
    int next_node;                    /* the key that a file in that order names next */
    bool has_grid_systems;            /* some grid's is not the basic one */
    double **u;                       /* for each subcase: NULL, or three a node, NaN if absent */
    const char *passed_over;          /* the last kind of result that was of no use, or NULL */
} sp_results_reader;

static inline bool sp_results_ok(const sp_results_reader *reader)
{
    return reader->err->status == SP_OK;
}

/* Take the translation of a grid. `usual` is the system that the format gives it in. */
void sp_results_add(sp_results_reader *reader, long long subcase, long long grid, const double u[3],
                    sp_results_system usual);

/* Each reads to the end of the stream. Those of text start with its present line. */
void sp_results_read_op2(sp_results_reader *reader);
void sp_results_read_punch(sp_results_reader *reader);
void sp_results_read_table(sp_results_reader *reader);

/* Whether a line is the header, or the first row, of a table of displacements. */
bool sp_results_starts_table(const char *line);

/* A printed file has no mark at its start, so it is read line by line. Start from { 0 }. */
typedef struct {
    long long subcase; /* 0 until one is named */
    bool listing;      /* the rows that follow are displacements */
    bool stepped;      /* the page belongs to a time, a frequency or a load step */
} sp_results_page;

void sp_results_take_printed_line(sp_results_reader *reader, sp_results_page *page);

#endif
