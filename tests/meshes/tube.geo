// A quarter of a tube with radii 10 and 20 and length 10, without groups.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 10, 20, Pi / 2};
Cylinder(2) = {0, 0, 0, 0, 0, 10, 10};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
MeshSize{:} = 10;
Transfinite Curve{:} = 2;
Transfinite Curve{Curve In BoundingBox{-1, -1, -1, 21, 21, 1}} = 5;
Transfinite Curve{Curve In BoundingBox{-1, -1, 9, 21, 21, 11}} = 5;
Transfinite Curve{Curve In BoundingBox{-1, -1, -1, 21, 1, 11}} = 2;
Transfinite Curve{Curve In BoundingBox{-1, -1, -1, 1, 21, 11}} = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
