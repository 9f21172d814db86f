/* Substitution with a dense lower trapezoid, `width` columns by `height` rows, held in single
 * precision. It is cut into panels of a few columns, and then single ones, so that one pass over
 * a vector serves several columns. A panel is stored by columns from its first diagonal entry
 * down, and holds the reciprocals of the diagonal. */
#ifndef SP_LINEAR_PANEL_H
#define SP_LINEAR_PANEL_H

#include "linear/kernel.h"

enum { SP_PANEL = 3 };

/* The width of the panel that has column j. */
SP_INLINE int sp_panel_width(int width, int j)
{
    return j < width - width % SP_PANEL ? SP_PANEL : 1;
}

SP_INLINE size_t sp_panels_entries(int width, int height)
{
    size_t entries = 0;

    for (int j = 0; j < width; j += sp_panel_width(width, j))
        entries += (size_t)sp_panel_width(width, j) * (height - j);
    return entries;
}

/* From a whole array by columns. */
SP_INLINE void sp_panels_pack(int width, int height, const double *from, float *to)
{
    for (int j = 0; j < width; j++, from += height) {
        int top = j - j % sp_panel_width(width, j);

        for (int i = j + 1; i < height; i++)
            to[i - top] = (float)from[i];
        to[j - top] = (float)(1 / from[j]);
        to += height - top;
    }
}

SP_INLINE void sp_widen(const float *from, sp_quad *to)
{
    *to = (sp_quad){ from[0], from[1], from[2], from[3] };
}

SP_INLINE void sp_panel_forward(size_t width, size_t height, const float *panel, size_t count,
                                size_t stride, double *y)
{
    double solved[SP_BATCH][SP_PANEL];

    for (size_t v = 0; v < count; v++)
        for (size_t c = 0; c < width; c++) {
            double left = y[v * stride + c];

            for (size_t d = 0; d < c; d++)
                left -= panel[d * height + c] * solved[v][d];
            y[v * stride + c] = solved[v][c] = left * panel[c * height + c];
        }
    size_t i = width;
    for (; i + 4 <= height; i += 4) {
        sp_quad column[SP_PANEL];

        for (size_t c = 0; c < width; c++)
            sp_widen(panel + c * height + i, &column[c]);
        for (size_t v = 0; v < count; v++)
            for (size_t c = 0; c < width; c++)
                *(sp_quad *)(y + v * stride + i) -= column[c] * solved[v][c];
    }
    for (; i < height; i++)
        for (size_t v = 0; v < count; v++)
            for (size_t c = 0; c < width; c++)
                y[v * stride + i] -= panel[c * height + i] * solved[v][c];
}

SP_INLINE void sp_panel_backward(size_t width, size_t height, const float *panel, size_t count,
                                 size_t stride, double *y)
{
    sp_quad sum[SP_BATCH][SP_PANEL] = { { { 0 } } }, column;
    size_t whole = height - (height - width) % 4;

    for (size_t i = width; i < whole; i += 4)
        for (size_t c = 0; c < width; c++) {
            sp_widen(panel + c * height + i, &column);
            for (size_t v = 0; v < count; v++)
                sum[v][c] += column * *(const sp_quad *)(y + v * stride + i);
        }
    for (size_t v = 0; v < count; v++, y += stride)
        for (size_t c = width; c-- > 0;) {
            double known = (sum[v][c][0] + sum[v][c][2]) + (sum[v][c][1] + sum[v][c][3]);

            for (size_t i = whole; i < height; i++)
                known += panel[c * height + i] * y[i];
            for (size_t d = c + 1; d < width; d++)
                known += panel[c * height + d] * y[d];
            y[c] = (y[c] - known) * panel[c * height + c];
        }
}

/* Solve for the first `width` entries and eliminate them from the rest, in each of `count`
 * vectors that lie `stride` apart. */
SP_INLINE void sp_panels_forward(int width, int height, const float *panel, size_t count,
                                 size_t stride, double *y)
{
    for (int j = 0, step = 0; j < width; j += step) {
        size_t rows = (size_t)(height - j);

        step = sp_panel_width(width, j);
        if (step == SP_PANEL)
            sp_panel_forward(SP_PANEL, rows, panel, count, stride, y + j);
        else
            sp_panel_forward(1, rows, panel, count, stride, y + j);
        panel += step * rows;
    }
}

/* The transpose of that, given the end of the last panel. */
SP_INLINE void sp_panels_backward(int width, int height, const float *end, size_t count,
                                  size_t stride, double *y)
{
    for (int j = width; j > 0;) {
        int step = sp_panel_width(width, j - 1);

        j -= step;
        size_t rows = (size_t)(height - j);
        end -= step * rows;
        if (step == SP_PANEL)
            sp_panel_backward(SP_PANEL, rows, end, count, stride, y + j);
        else
            sp_panel_backward(1, rows, end, count, stride, y + j);
    }
}

#endif
