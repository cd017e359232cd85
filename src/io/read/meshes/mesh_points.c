#include "io/read/meshes/mesh_file.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"

static void replace_points(mesh_axis *axis, double *points, size_t count) {
    free(axis->points);
    axis->points = points;
    axis->count = count;
}

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Keeps the first of each group of rising values that lie within a part of their whole extent. */
static void merge_close(mesh_axis *a, double part) {
    double tolerance = part * (a->points[a->count - 1] - a->points[0]);
    size_t kept = 1;
    for (size_t i = 1; i < a->count; i++)
        if (a->points[i] - a->points[kept - 1] > tolerance)
            a->points[kept++] = a->points[i];
    a->count = kept;
}

/* The last point that is not above x. */
static size_t place_of(const mesh_axis *a, double x) {
    size_t low = 0;
    for (size_t high = a->count; high - low > 1;)
        *(a->points[(low + high) / 2] <= x ? &low : &high) = (low + high) / 2;
    return low;
}

static bool fill_product(const mesh_axis *nodes, const mesh_axis *lines, size_t directions,
                         bool repeat) {
    double size = 1;
    for (size_t d = 0; d < directions; d++)
        size *= (double)lines[d].count;
    if (repeat ? size > (double)nodes->count : size != (double)nodes->count)
        return false;
    bool *seen = allocate((size_t)size, sizeof *seen);
    size_t filled = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        size_t at = 0;
        for (size_t d = 0; d < directions; d++)
            at = at * lines[d].count + place_of(&lines[d], nodes[d].points[i]);
        filled += !seen[at];
        seen[at] = true;
    }
    free(seen);
    return filled == (size_t)size;
}

bool factor_nodes(mesh_axis *axes, size_t directions, bool repeat) {
    /* Round-off in double precision, in nine printed digits, and in single precision. */
    static const double NOISE[] = {1e-13, 1e-8, 1e-6};
    mesh_axis lines[3];
    bool product = false;
    for (size_t d = 0; d < directions; d++) {
        lines[d] = axes[d];
        lines[d].points = memcpy(allocate(axes[d].count, sizeof(double)), axes[d].points,
                                 axes[d].count * sizeof(double));
        qsort(lines[d].points, lines[d].count, sizeof(double), rising);
    }
    for (size_t i = 0; i < KS_COUNT(NOISE) && !product; i++) {
        for (size_t d = 0; d < directions; d++)
            merge_close(&lines[d], NOISE[i]);
        product = fill_product(axes, lines, directions, repeat);
    }
    for (size_t d = 0; d < directions; d++)
        if (product)
            replace_points(&axes[d], lines[d].points, lines[d].count);
        else
            free(lines[d].points);
    return product;
}

void faces_from_widths(mesh_axis *axis) {
    double *faces = allocate(axis->count + 1, sizeof *faces);
    for (size_t i = 0; i < axis->count; i++)
        faces[i + 1] = faces[i] + axis->points[i];
    replace_points(axis, faces, axis->count + 1);
}

/* The sum of the changes in the logarithm of the cell size; NaN if a cell is not positive. */
static double roughness(const double *faces, size_t cells) {
    double sum = faces[1] > faces[0] ? 0 : NAN;
    for (size_t i = 1; i < cells; i++)
        sum += fabs(log((faces[i + 1] - faces[i]) / (faces[i] - faces[i - 1])));
    return sum;
}

/* The first face fixes all others. It is where a constant stretching puts it, or 0 if that is near.
 * A wrong one makes the sizes zigzag: then faces are put halfway between the centres. */
void faces_from_centres(mesh_axis *axis) {
    const double *c = axis->points;
    size_t n = axis->count;
    double *halfway = allocate(n + 1, sizeof *halfway), *exact = allocate(n + 1, sizeof *exact);
    double half = (c[1] - c[0]) / (1 + (n > 2 ? (c[2] - c[1]) / (c[1] - c[0]) : 1));
    exact[0] = fabs(c[0] - half) < half / 2 ? 0 : c[0] - half;
    for (size_t i = 0; i < n; i++) {
        exact[i + 1] = 2 * c[i] - exact[i];
        halfway[i] = i ? (c[i - 1] + c[i]) / 2 : c[0] - half;
    }
    halfway[n] = 2 * c[n - 1] - halfway[n - 1];
    bool smooth = roughness(exact, n) <= 1.5 * roughness(halfway, n) + 0.01;
    replace_points(axis, smooth ? exact : halfway, n + 1);
    free(smooth ? halfway : exact);
}
