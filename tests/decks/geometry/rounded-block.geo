// A block 20 x 16 x 12 with all its edges rounded to radius 3, and a hole of radius 2 through it.
// gmsh -3 -format bdf -setnumber Mesh.BdfFieldFormat 1 rounded-block.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 20, 16, 12};
Fillet{1}{1:12}{3}
Cylinder(2) = {10, 8, -1, 0, 0, 14, 2};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
Physical Volume(1) = {1};
Mesh.MeshSizeMax = 6;
Mesh.MeshSizeFromCurvature = 9;
Mesh.MeshSizeExtendFromBoundary = 0;
