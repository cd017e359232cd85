/* One mesh in the layouts that programs write, and files that must not pass for a mesh. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/read/meshes/mesh_file.h"

/* Each cell is twice the one before in x, and half of it in y. */
static const double AXES[3][5] = {{0, 0.1, 0.3, 0.7, 1.5}, {0, 0.4, 0.6}, {-1, 2}};
static const size_t COUNTS[3] = {5, 3, 2};

#define X_LINE "0.0 0.1 0.3 0.7 1.5\n"
#define X_COLUMN "0.0\n0.1\n0.3\n0.7\n1.5\n"
#define Y_COLUMN "0.0\n0.4\n0.6\n"
#define ALL_X X_LINE X_LINE X_LINE
#define ALL_Y "0. 0. 0. 0. 0. .4 .4 .4\n.4 .4 .6 .6 .6 .6 .6\n"

static bool parse(const char *bytes, size_t size, const char *columns, product_mesh *mesh) {
    return parse_mesh(&(raw_file){"mesh", (char *)bytes, size}, 0, columns, mesh);
}

static void expect_bytes(const char *bytes, size_t size, const char *columns, size_t directions) {
    product_mesh mesh;
    bool same = parse(bytes, size, columns, &mesh) && mesh.directions == directions;
    for (size_t d = 0; same && d < directions; d++) {
        same = mesh.axes[d].count == COUNTS[d] && mesh.axes[d].name == "xyz"[d];
        for (size_t i = 0; same && i < COUNTS[d]; i++)
            same = fabs(mesh.axes[d].points[i] - AXES[d][i]) < 1e-7;
    }
    if (!same)
        fail_msg("read as '%s':\n%s", mesh.note, bytes);
    product_mesh_free(&mesh);
}

static void expect(const char *text, size_t directions) {
    expect_bytes(text, strlen(text), NULL, directions);
}

/* The format gets x, y, z, i, j and a field, by their places. */
static const char *nodes(const char *head, const char *format, size_t directions, double shear) {
    static const char LETTERS[] = "xyziju";
    static char text[4000];
    int used = snprintf(text, sizeof text, "%s", head);
    for (size_t n = 0; n < (directions == 2 ? 15 : 30); n++) {
        size_t i = n % 5, j = n / 5 % 3;
        const double values[] = {AXES[0][i] + shear * AXES[1][j],
                                 AXES[1][j],
                                 AXES[2][n / 15],
                                 (double)i + 1,
                                 (double)j + 1,
                                 sin((double)n)};
        for (const char *c = format; *c; c++)
            used += strchr(LETTERS, *c)
                        ? snprintf(text + used, sizeof text - (size_t)used, "%.17g",
                                   values[strchr(LETTERS, *c) - LETTERS])
                        : snprintf(text + used, sizeof text - (size_t)used, "%c", *c);
    }
    return text;
}

TEST(one_direction) {
    static const char *const FILES[] = {
        "0.0 0.1 0.3\n0.7 1.5\n",
        "5\n0.0 0.1 0.3\n0.7 1.5\n",
        "5\n1.5\n0.7\n0.3\n0.1\n0.0\n",
        "x = [0.0, 0.1, 0.3,\n 0.7, 1.5]\n",
        "dx\n0.1\n0.2\n0.4\n0.8\n",
        "# cell widths\n0.1 0.2 0.4\n0.8\n",
        "# The cell sizes of the channel\n4\n0.1\n0.2\n0.4\n0.8\n",
        "i,Δx (mm)\n1,0.1\n2,0.2\n3,0.4\n4,0.8\n",
        "cell width\n1 0.1\n2 0.2\n3 0.4\n4 0.8\n",
        "cell length\n0.1\n0.2\n0.4\n0.8\n",
        "1\n5\n0.0 0.1 0.3\n0.7 1.5\n",
        "xc\n0.05\n0.2\n0.5\n1.1\n",
        "x_cell\n0.05\n0.2\n0.5\n1.1\n",
        "# cell centres\n0.05\n0.2\n0.5\n1.1\n",
        "x_center,u\n0.05,3\n0.2,1\n0.5,4\n1.1,1\n",
        "x dx\n0.05 0.1\n0.2 0.2\n0.5 0.4\n1.1 0.8\n",
        "x dx\n0 0.1\n0.1 0.2\n0.3 0.4\n0.7 0.8\n1.5 0.8\n",
        "0.05 0.1\n0.2 0.2\n0.5 0.4\n1.1 0.8\n",
        "1 0.1 0.05\n2 0.2 0.2\n3 0.4 0.5\n4 0.8 1.1\n",
        "x_left x_right\n0 0.1\n0.1 0.3\n0.3 0.7\n0.7 1.5\n",
        "i,x_max,x_min\n1,0.1,0\n2,0.3,0.1\n3,0.7,0.3\n4,1.5,0.7\n",
        "left right\n0 0.1\n0.1 0.3\n0.3 0.7\n0.7 1.5\n",
        "xl xc xr\n0 0.05 0.1\n0.1 0.2 0.3\n0.3 0.5 0.7\n0.7 1.1 1.5\n",
        "0 0.1\n0.1 0.3\n0.3 0.7\n0.7 1.5\n",
        "x,y,y_plus\n0,0,1\n0.1,0,2\n0.3,0,3\n0.7,0,5\n1.5,0,9\n",
        "# cell widths, from the wall (n=4)\n0.1\n0.2\n0.4\n0.8\n",
        "VARIABLES = X, U\nZONE I=5\n0 1\n.1 3\n.3 2\n.7 5\n1.5 1\n",
    };
    for (size_t i = 0; i < KS_COUNT(FILES); i++)
        expect(FILES[i], 1);
    expect("# smallest cell width = 0.1\n" X_COLUMN, 1);
    expect("# refined towards the centre\n" X_COLUMN, 1);
    expect("# cell sizes from 0.1 to 0.8\n" X_COLUMN, 1);
    expect("# channel width 1.5\n" X_COLUMN, 1);
}

TEST(a_list_for_each_axis) {
    static const char *const FILES[] = {
        "x\n" X_COLUMN "y\n" Y_COLUMN,
        "# y coordinates\n" Y_COLUMN "\n# x coordinates\n" X_COLUMN,
        X_COLUMN "\n" Y_COLUMN,
        X_LINE "0.0 0.4 0.6\n",
        "x: " X_LINE "y: 0.0 0.4 0.6\n",
        "5 3\n" X_COLUMN Y_COLUMN,
        "5\n" X_COLUMN "3\n" Y_COLUMN,
        "x 5\n" X_COLUMN "y 3\n" Y_COLUMN,
        "nx = 5\n" X_COLUMN "ny = 3\n" Y_COLUMN,
        "0.0 0.1 0.3\n0.7 1.5\n0.0 0.4 0.6\n",
        "x,y\n0,0\n0.1,0.4\n0.3,0.6\n0.7,\n1.5,\n",
        "y;x\n0;0\n0,4;0,1\n0,6;0,3\n;0,7\n;1,5\n",
        "y\tx\n0\t0\n0.4\t0.1\n0.6\t0.3\n\t0.7\n\t1.5\n",
        "x y\n0 0\n0.1 0.4\n0.3 0.6\n0.7 nan\n1.5 nan\n",
        "\"x\",\"y\"\n\"0\",\"0\"\n\"0.1\",\"0.4\"\n\"0.3\",\"0.6\"\n\"0.7\",\"\"\n\"1.5\",\"\"\n",
        "dx = 0.1 0.2 0.4 0.8\ndy = 0.4 0.2\n",
        "dx,dy\n0.1,0.4\n0.2,0.2\n0.4,\n0.8,\n",
    };
    for (size_t i = 0; i < KS_COUNT(FILES); i++)
        expect(FILES[i], 2);
    expect("x1\n" X_COLUMN "x2\n" Y_COLUMN "x3\n-1\n2\n", 3);
    expect("5 3 2\n" X_LINE "0.0 0.4 0.6\n-1.0 2.0\n", 3);
}

TEST(all_nodes) {
    expect(nodes("", "x y\n", 2, 0), 2);
    expect(nodes("", "x y\n", 2, 1e-15), 2);
    expect(nodes("", "x y z\n", 2, 0), 2);
    expect(nodes("", "x y u\n", 2, 0), 2);
    expect(nodes("5 3\n", "x y\n", 2, 0), 2);
    expect(nodes("15\n", "i j x y\n", 2, 0), 2);
    expect(nodes("x r\n", "x y\n", 2, 0), 2);
    expect(nodes("T,Y,X\n", "u,y,x\n", 2, 0), 2);
    expect(nodes("\"p\",\"Points:0\",\"Points:1\",\"Points:2\"\n", "u,x,y,z\n", 3, 0), 3);
    expect(nodes("CoordinateX CoordinateY CoordinateZ\n", "x y z\n", 3, 0), 3);
    product_mesh mesh;
    const char *whole =
        "n i x y\n1 1 0 0\n2 2 1 0\n3 3 2 0\n4 4 3 0\n5 1 0 .5\n6 2 1 .5\n7 3 2 .5\n8 4 3 .5\n";
    assert_true(parse(whole, strlen(whole), NULL, &mesh) && mesh.directions == 2);
    product_mesh_free(&mesh);
    const char *text = nodes("x y\n", "x y\n", 2, 0);
    expect_bytes(text, strlen(text), "x", 1);
}

TEST(tecplot_and_plot3d) {
    expect(nodes("TITLE=\"I=2\"\nVARIABLES=\"X\"\n\"Y\"\n\"Z\"\nZONE T=\"J=9\"\n I=5, J=3, K=2\n"
                 " DATAPACKING=POINT\n DT=(SINGLE SINGLE SINGLE)\n",
                 "x y z\n", 3, 0),
           3);
    expect("variables = x, y\nzone i=5 j=3 f=block\n" ALL_X ALL_Y, 2);
    expect("VARIABLES = X Y\nZONE I=5, J=3\n" ALL_X "5*0.0 5*0.4 5*0.6\n", 2);
    expect("VARIABLES = X Y P\nZONE I=5, J=3, DATAPACKING=BLOCK, "
           "VARLOCATION=([3]=CELLCENTERED)\n" ALL_X ALL_Y "8*1.0\n",
           2);
    expect(nodes("VARIABLES = X Y U\nZONE I=5, J=3\n", "x y\nu\n", 2, 0), 2);
    expect("5 3\n" ALL_X ALL_Y, 2);
    expect("1\n5 3 1\n" ALL_X ALL_Y "15*0.0\n", 2);
    expect("1\n5 3\n" ALL_X ALL_Y "15*1\n", 2);
    expect("5 3 2\n" ALL_X ALL_X ALL_Y ALL_Y "15*-1.0 15*2.0\n", 3);
    expect("2\n5 2\n5 2\n" X_LINE X_LINE "5*0.0 5*0.4\n" X_LINE X_LINE "5*0.4 5*0.6\n", 2);
}

/* The machine is little-endian, as every one that runs the tests is. */
static void expect_array(const char *dictionary, const void *values, size_t size,
                         size_t directions) {
    char bytes[512] = "\x93NUMPY\x01\x00\x76";
    snprintf(bytes + 10, 119, "%-117s\n", dictionary);
    memcpy(bytes + 128, values, size);
    expect_bytes(bytes, 128 + size, NULL, directions);
}

TEST(numpy_arrays) {
    float narrow[5];
    double stacked[2][15], paired[15][2];
    for (size_t n = 0; n < 15; n++) {
        narrow[n % 5] = (float)AXES[0][n % 5];
        paired[n][0] = stacked[0][n] = AXES[0][n % 5];
        paired[n][1] = stacked[1][n] = AXES[1][n / 5];
    }
    expect_array("{'descr': '<f4', 'fortran_order': False, 'shape': (1, 5), }", narrow,
                 sizeof narrow, 1);
    expect_array("{'descr': '<f8', 'fortran_order': False, 'shape': (15, 2), }", paired,
                 sizeof paired, 2);
    expect_array("{'descr': '<f8', 'fortran_order': True, 'shape': (15, 2), }", stacked,
                 sizeof stacked, 2);
    expect_array("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3, 5), }", stacked,
                 sizeof stacked, 2);
    expect_array("{'descr': '<f8', 'fortran_order': False, 'shape': (3, 5, 2), }", paired,
                 sizeof paired, 2);
}

TEST(centres_of_a_mesh_that_does_not_start_at_zero) {
    const char *text = "xc\n5.05\n5.2\n5.5\n6.1\n";
    product_mesh mesh;
    assert_true(parse(text, strlen(text), NULL, &mesh));
    for (size_t i = 0; i < 5; i++)
        assert_near(mesh.axes[0].points[i], 5 + AXES[0][i], 1e-12);
    product_mesh_free(&mesh);
}

static void refuse(const char *text) {
    product_mesh mesh;
    if (parse(text, strlen(text), NULL, &mesh))
        fail_msg("read as '%s':\n%s", mesh.note, text);
}

TEST(what_is_no_product_mesh) {
    refuse(nodes("x y\n", "x y\n", 2, 0.01));
    refuse(nodes("x y\n0.2 0.2\n", "x y\n", 2, 0));
    refuse(nodes("r theta\n", "x y\n", 2, 0));
    refuse(nodes("VARIABLES = X Y\nZONE I=5, J=4, F=POINT\n", "x y\n", 2, 0));
    refuse(nodes("VARIABLES = X Y\nZONE N=15, E=8, F=FEPOINT\n", "x y\n", 2, 0));
    refuse(X_COLUMN Y_COLUMN);
    refuse("0.0 0.1 0.2 0.3\n0.25 0.45 0.7 0.8\n0.9 1.0\n");
    refuse(X_COLUMN "\n1.5\n2.5\n");
    refuse("x y\n0 0\n0.1\n0.3 0.6\n0.7 0.8\n");
    refuse("0 0.05\n0.1 0.2\n0.3 0.5\n");
    refuse("x (mm),y (m)\n0,0\n1,1\n");
    refuse("dx\n0.1\n-0.2\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_direction),
        cmocka_unit_test(a_list_for_each_axis),
        cmocka_unit_test(all_nodes),
        cmocka_unit_test(tecplot_and_plot3d),
        cmocka_unit_test(numpy_arrays),
        cmocka_unit_test(centres_of_a_mesh_that_does_not_start_at_zero),
        cmocka_unit_test(what_is_no_product_mesh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
