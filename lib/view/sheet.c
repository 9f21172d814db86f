#include "view/sheet.h"

#include <stdlib.h>

#include "base/text.h"

static sp_status out_of_memory(sp_error *err)
{
    return sp_fail(err, SP_ENOMEM, "out of memory for the table");
}

sp_status sp_sheet_open(sp_sheet *sheet, sp_error *err)
{
    *sheet = (sp_sheet){ 0 };
    sheet->stream = open_memstream(&sheet->text, &sheet->size);
    return sheet->stream ? SP_OK : out_of_memory(err);
}

sp_status sp_sheet_close(sp_sheet *sheet, FILE *out, sp_error *err)
{
    if (!sheet->stream)
        return err->status;
    if (fclose(sheet->stream) != 0 || sheet->failed || !sheet->text)
        out_of_memory(err);
    if (err->status == SP_OK)
        fwrite(sheet->text, 1, sheet->size, out);
    free(sheet->text);
    *sheet = (sp_sheet){ 0 };
    return err->status;
}

static FILE *next_cell(sp_sheet *sheet)
{
    if (sheet->in_row)
        sheet->failed |= fputc('\t', sheet->stream) < 0;
    sheet->in_row = true;
    return sheet->stream;
}

void sp_sheet_int(sp_sheet *sheet, long value)
{
    FILE *cell = next_cell(sheet);

    sheet->failed |= fprintf(cell, "%ld", value) < 0;
}

void sp_sheet_real(sp_sheet *sheet, double value)
{
    FILE *cell = next_cell(sheet);

    sheet->failed |= fprintf(cell, "%.12g", value + 0.0) < 0; /* the sum turns -0 into 0 */
}

void sp_sheet_reals(sp_sheet *sheet, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        sp_sheet_real(sheet, values[i]);
}

void sp_sheet_text(sp_sheet *sheet, const char *text)
{
    sp_text_print(text, next_cell(sheet));
}

void sp_sheet_end_row(sp_sheet *sheet)
{
    sheet->failed |= fputc('\n', sheet->stream) < 0;
    sheet->in_row = false;
}

void sp_sheet_header(sp_sheet *sheet, const char *names)
{
    for (; *names; names++)
        fputc(*names == ' ' ? '\t' : *names, sheet->stream);
    sp_sheet_end_row(sheet);
}
