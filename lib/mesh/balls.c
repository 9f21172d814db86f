#include "mesh/balls.h"

#include "base/memory.h"
#include "base/vector.h"

/* Until a ball has its box, low[0] holds its key. */
static int by_key(const void *a, const void *b)
{
    double x = ((const sp_ball *)a)->low[0], y = ((const sp_ball *)b)->low[0];

    return (x > y) - (x < y);
}

void sp_balls_arrange(sp_ball *balls, int count)
{
    double low[3] = { INFINITY, INFINITY, INFINITY }, high[3] = { -INFINITY, -INFINITY, -INFINITY };
    int middle = count / 2, longest = 0;

    if (count == 0)
        return;
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < count; k++) {
            low[i] = fmin(low[i], balls[k].centre[i] - balls[k].radius);
            high[i] = fmax(high[i], balls[k].centre[i] + balls[k].radius);
        }
        if (high[i] - low[i] > high[longest] - low[longest])
            longest = i;
    }
    for (int k = 0; k < count; k++)
        balls[k].low[0] = balls[k].centre[longest];
    sp_sort(balls, (size_t)count, sizeof *balls, by_key);
    sp_copy(low, balls[middle].low);
    sp_copy(high, balls[middle].high);
    sp_balls_arrange(balls, middle);
    sp_balls_arrange(balls + middle + 1, count - middle - 1);
}

void sp_balls_visit(const sp_ball *balls, int count, const sp_ball *probe,
                    void (*visit)(void *context, int item), void *context)
{
    int middle = count / 2;

    if (count == 0)
        return;
    const sp_ball *head = &balls[middle];
    for (int i = 0; i < 3; i++)
        if (probe->centre[i] + probe->radius < head->low[i] ||
            probe->centre[i] - probe->radius > head->high[i])
            return;
    if (sp_distance(probe->centre, head->centre) <= probe->radius + head->radius)
        visit(context, head->item);
    sp_balls_visit(balls, middle, probe, visit, context);
    sp_balls_visit(head + 1, count - middle - 1, probe, visit, context);
}
