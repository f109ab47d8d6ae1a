// The unit square of Mavriplis (2002) in about 7,500 vertices, with the middle ninth's sides on edges of the mesh.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Rectangle(2) = {1 / 3, 1 / 3, 0, 1 / 3, 1 / 3};
BooleanFragments{ Surface{1, 2}; Delete; }{}
e = 1e-6;
Physical Curve("left") = Curve In BoundingBox{-e, -e, -e, e, 1 + e, e};
Physical Curve("right") = Curve In BoundingBox{1 - e, -e, -e, 1 + e, 1 + e, e};
Physical Curve("bottom") = Curve In BoundingBox{-e, -e, -e, 1 + e, e, e};
Physical Curve("top") = Curve In BoundingBox{-e, 1 - e, -e, 1 + e, 1 + e, e};
Physical Surface("medium") = Surface{:};
Mesh.MeshSizeMin = 0.0126;
Mesh.MeshSizeMax = 0.0126;
