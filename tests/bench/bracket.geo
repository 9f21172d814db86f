// An angle bracket, in mm: two clamped bolt holes, a fillet, a window, and a load on its tip.
// Gmsh's -setnumber sets the size of the elements, and how many go round a circle.
SetFactory("OpenCASCADE");
DefineConstant[size = 5, per_circle = 24];

fillet = 4;

Box(1) = {0, 0, 0, 16, 60, 70};
Box(2) = {16, 0, 0, 84, 60, 12};
Box(3) = {16, 0, 12, fillet, 60, fillet};
Cylinder(4) = {16 + fillet, 0, 12 + fillet, 0, 60, 0, fillet};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
Cylinder(7) = {-1, 15, 52, 18, 0, 0, 6};
Cylinder(8) = {-1, 45, 52, 18, 0, 0, 6};
Cylinder(9) = {62, 30, -1, 0, 0, 14, 12};
BooleanDifference(10) = {Volume{6}; Delete;}{Volume{7:9}; Delete;};

Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = per_circle;
Mesh.MeshSizeFromPoints = 0;
Mesh.MinimumCirclePoints = 3;
Mesh.MinimumCurvePoints = 2;
Mesh.ElementOrder = 2;

// Clamped, and loaded.
Physical Surface(1) = Surface In BoundingBox{-1, 8, 45, 17, 52, 59};
Physical Surface(3) = Surface In BoundingBox{99, -1, -1, 101, 61, 13};
Physical Volume(4) = {10};
