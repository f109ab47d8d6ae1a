// A sphere on the axis of a tube, in tetrahedra. Lengths are in millimetres, and `size` is that of the cells on the sphere.
// gmsh -3 -order 3 sphere.example.geo -o sphere.example.msh
SetFactory("OpenCASCADE");
DefineConstant[ radius = 4, tube = 10, before = 25, after = 45, size = 2.8 ];

Cylinder(1) = {-before, 0, 0, before + after, 0, 0, tube};
Sphere(2) = {0, 0, 0, radius};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

e = 0.01; r = radius + e; R = 2 * tube;
inlet() = Surface In BoundingBox{-before - e, -R, -R, -before + e, R, R};
outlet() = Surface In BoundingBox{after - e, -R, -R, after + e, R, R};
body() = Surface In BoundingBox{-r, -r, -r, r, r, r};
wall() = Surface{:};
wall() -= {inlet(), outlet(), body()};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("wall") = wall();
Physical Surface("sphere") = body();
Physical Volume("oil") = {3};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g + 0.6 * (Sqrt(x^2 + y^2 + z^2) - %g), %g)", size, radius, 0.8 * tube);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
// Cells this large would fold where they are bent to the wall.
Mesh.HighOrderOptimize = 1;
