/* The tree of balls, against a search of them all. */
#include "mesh/balls.h"

#include "base/memory.h"
#include "base/vector.h"
#include "unit/check.h"

enum { COUNT = 500 };

/* Flat, as a glued face is, with radii over three decades. */
static sp_ball random_ball(unsigned *seed, int item)
{
    sp_ball ball = { .radius = 0.3 * pow(1e-3, (double)rand_r(seed) / RAND_MAX), .item = item };

    for (int i = 0; i < 3; i++)
        ball.centre[i] = (i == 1 ? 0.01 : 1.0) * rand_r(seed) / RAND_MAX;
    return ball;
}

static void tally(void *visits, int item)
{
    ((int *)visits)[item]++;
}

static void each_touching_ball_is_visited_once(void)
{
    static sp_ball balls[COUNT];
    unsigned seed = 1;

    for (int count = 0; count <= COUNT; count += 1 + count / 2) {
        for (int i = 0; i < count; i++)
            balls[i] = random_ball(&seed, i);
        sp_balls_arrange(balls, count);
        for (int trial = 0; trial < 100; trial++) {
            sp_ball probe = random_ball(&seed, -1);
            int visits[COUNT] = { 0 };
            sp_balls_visit(balls, count, &probe, tally, visits);
            for (const sp_ball *ball = balls; ball < balls + count; ball++)
                CHECK(visits[ball->item] ==
                          (sp_distance(ball->centre, probe.centre) <= ball->radius + probe.radius),
                      "ball %d of %d", ball->item, count);
        }
    }
}

int main(int argc, char **argv)
{
    static const named_test tests[] = { { "touching", each_touching_ball_is_visited_once } };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}
