/* The mesh of a run. options.h says what a line holds. */
#ifndef MESH_OPTIONS_H
#define MESH_OPTIONS_H

/* clang-format off */
#define MESH_OPTIONS(X) \
    X(LENGTH, "length", CHECK | DIAGNOSE | SIMULATE, "X,Y,Z", "the domain's length in one to three directions") \
    X(MESH, "mesh", CHECK | DIAGNOSE | SIMULATE, "FILE", "the points of a mesh; in check and for a box it may have up to three directions") \
    X(POINTS, "points", SIMULATE | CHECK | DIAGNOSE, "LIST", "points of the tanh mesh (couette: default 121), or along each side (taylor: default 16)") \
    X(PERIODIC, "periodic", CHECK | DIAGNOSE, "", "the domain is periodic, so its modes are exactly 2 pi m / length") \
    X(WALLS, "walls", CHECK | DIAGNOSE, "", "also analyse the flow between two plates on the mesh") \
    X(SIDES, "sides", CHECK | DIAGNOSE | SIMULATE, "SIDES", "the finite-volume iteration in a box with these sides: open, mirror, wall, wall:ACCOMMODATION or periodic. Give one for all, or one for each direction, as in open,wall; LOW/HIGH gives a direction's two apart") \
    X(SUBDOMAINS, "subdomains", CHECK | DIAGNOSE | SIMULATE, "X,Y,Z", "the parts of a box along each direction, as between MPI ranks; their values reach each other a pass late") \
    X(DRIVE, "drive", CHECK | SIMULATE, "lid|force|heat|pressure", "what sets the gas in a box moving, for the iterations that this flow takes from rest")
/* clang-format on */

#endif
