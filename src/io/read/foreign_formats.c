#include "io/read/foreign_formats.h"

#include <string.h>

typedef struct {
    const char *mark, *name;
} signature;

/* Marks that begin a line near the top. */
static const signature MESHES[] = {
    {"$MeshFormat", "a Gmsh mesh"},
    {"$Nodes", "a Gmsh mesh"},
    {"$NOD", "a Gmsh mesh"},
    {"Point(", "a Gmsh geometry"},
    {"NDIME", "an SU2 mesh"},
    {"NZONE", "an SU2 mesh"},
    {"# vtk DataFile", "a VTK file"},
    {"<VTKFile", "a VTK file"},
    {"FoamFile", "an OpenFOAM file"},
    {"MeshVersionFormatted", "a Medit mesh"},
    {"*NODE", "an Abaqus mesh"},
    {"*Node", "an Abaqus mesh"},
    {"** GAMBIT", "a Gambit mesh"},
    {"CONTROL INFO", "a Gambit mesh"},
    {"NODAL COORDINATES", "a Gambit mesh"},
    {"(0 \"", "a Fluent mesh, such as Gambit writes"},
    {"(10 (0 ", "a Fluent mesh"},
    {"facet normal", "an STL surface"},
    {"#!TDV", "a binary Tecplot file"},
    {"\x89HDF", "an HDF5 file, such as a CGNS mesh"},
    {"CDF\x01", "a NetCDF file, such as an Exodus mesh"},
    {"CDF\x02", "a NetCDF file, such as an Exodus mesh"},
};

/* Marks that begin the file. */
static const signature CONTAINERS[] = {
    {"\x93NUMPY", "a NumPy array"},
    {"PK\x03\x04", "a zip archive, such as an .npz or .xlsx file"},
    {"\x1f\x8b", "compressed with gzip"},
    {"\x89HDF", "an HDF5 file"},
    {"MATLAB 5", "a MATLAB file"},
    {"#!TDV", "a binary Tecplot file"},
};

static const char *name_at(const char *bytes, size_t size, const signature *known, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (size >= strlen(known[i].mark) && !memcmp(bytes, known[i].mark, strlen(known[i].mark)))
            return known[i].name;
    return NULL;
}

const char *foreign_mesh(const char *bytes, size_t size) {
    enum { TOP = 8192 }; /* room for a banner and a licence */
    const char *name = NULL;
    bool line_start = true;
    for (size_t at = 0; at < size && at < TOP && !name; at++) {
        name = line_start ? name_at(bytes + at, size - at, MESHES, KS_COUNT(MESHES)) : NULL;
        line_start = bytes[at] == '\n' || (bytes[at] == '>' && at && bytes[at - 1] == '?') ||
                     (line_start && (bytes[at] == ' ' || bytes[at] == '\t'));
    }
    return name;
}

const char *foreign_container(const char *bytes, size_t size) {
    return name_at(bytes, size, CONTAINERS, KS_COUNT(CONTAINERS));
}
