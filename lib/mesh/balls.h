/* Finding the balls that touch another, in logarithmic time however their sizes vary. */
#ifndef SP_MESH_BALLS_H
#define SP_MESH_BALLS_H

typedef struct {
    double centre[3], radius;
    int item;               /* the caller's */
    double low[3], high[3]; /* set by sp_balls_arrange: the box around those that it heads */
} sp_ball;

/* Reorder the balls into a tree: the middle one heads them all, and each half is such a tree. */
void sp_balls_arrange(sp_ball *balls, int count);

/* Call `visit` with the item of each arranged ball that touches `probe`. */
void sp_balls_visit(const sp_ball *balls, int count, const sp_ball *probe,
                    void (*visit)(void *context, int item), void *context);

#endif
