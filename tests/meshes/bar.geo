// A bar of three unit cubes along x: a brick, tetrahedra with pyramids, and wedges.
Point(1) = {0, 0, 0, 5};
Extrude {0, 1, 0} { Point{1}; Layers{1}; }
Extrude {0, 0, 1} { Line{1}; Layers{1}; Recombine; }
brick[] = Extrude {1, 0, 0} { Surface{5}; Layers{1}; Recombine; };
tets[] = Extrude {1, 0, 0} { Surface{brick[0]}; };
wedges[] = Extrude {1, 0, 0} { Surface{tets[0]}; Layers{1}; Recombine; };

Physical Point("origin", 1) = {1};
Physical Curve("edge", 1) = {1};
Physical Surface("root", 1) = {5};
Physical Surface("free end", 2) = {wedges[0]};
Physical Surface(3) = {5, -wedges[0]};
Physical Surface("joint", 4) = {brick[0]};
Physical Volume("bar", 1) = {brick[1], tets[1], wedges[1]};
Physical Volume("tip", 2) = {wedges[1]};
