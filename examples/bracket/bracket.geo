// A hanger bracket, in mm: a wall plate, and an arm with a lightening hole. The part is symmetric
// about y = 0, so half of it is meshed. `make deck` turns this into bracket.bdf.
SetFactory("OpenCASCADE");

plate = 16;  // thickness of the wall plate
length = 100; // from the wall to the tip
depth = 24;  // of the arm
width = 4;   // half of the whole
fillet = 8;

Box(1) = {0, 0, -36, plate, width, 72};
Box(2) = {plate, 0, -depth / 2, length - plate, width, depth};
Box(3) = {plate, 0, -depth / 2 - fillet, fillet, width, depth + 2 * fillet};
Cylinder(4) = {plate + fillet, 0, depth / 2 + fillet, 0, width, 0, fillet};
Cylinder(5) = {plate + fillet, 0, -depth / 2 - fillet, 0, width, 0, fillet};
Cylinder(6) = {78, 0, 0, 0, width, 0, 4};
BooleanUnion(7) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
BooleanDifference(8) = {Volume{7}; Delete;}{Volume{4:6}; Delete;};

// As an analyst would have it: finer where the upper fillet meets the arm.
Field[1] = MathEval;
Field[1].F = Sprintf("2.1 + 0.35 * Sqrt((x - %g)^2 + (z - %g)^2)", plate + 0.8 * fillet, depth / 2);
Background Field = 1;

Mesh.MeshSizeMax = 8.5;
Mesh.MeshSizeFromCurvature = 16;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 1;
Mesh.ElementOrder = 2;

// The groups that to-deck.awk knows: clamped, on the plane of symmetry, and loaded.
Physical Surface(1) = Surface In BoundingBox{-1, -1, -99, 1, 99, 99};
Physical Surface(2) = Surface In BoundingBox{-1, -1, -99, length + 1, 1, 99};
Physical Surface(3) = Surface In BoundingBox{length - 1, -1, -99, length + 1, 99, 99};
Physical Volume(4) = {8};
