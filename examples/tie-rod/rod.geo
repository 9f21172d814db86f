// Stands in for a CAD program: an eighth of a round rod with a spherical pore at its centre.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 30, 10, Pi / 2};
Sphere(2) = {0, 0, 0, 1};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
