// A round pipe with a bend of 90°, in hexahedra. Lengths are in millimetres.
// gmsh -3 -order 4 -bin bend.example.geo -o bend.example.msh
DefineConstant[ radius = 5, bend = 15, before = 20, after = 50 ];

// The inlet, at x = −before: a square, and four cells between it and the wall.
Point(9) = {-before, 0, 0};
For k In {0:3}
  a = Pi / 4 + k * Pi / 2;
  Point(1 + k) = {-before, 0.6 * radius * Cos(a), 0.6 * radius * Sin(a)};
  Point(5 + k) = {-before, radius * Cos(a), radius * Sin(a)};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Line(1 + k) = {1 + k, 1 + next};
  Circle(5 + k) = {5 + k, 9, 5 + next};
  Line(9 + k) = {1 + k, 5 + k};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Curve Loop(5) = {1:4};
Plane Surface(5) = {5};
Transfinite Curve{1:12} = 2;
Transfinite Surface{1:5};
Recombine Surface{1:5};

// Each of the five is swept along x, round the bend, and along y.
For k In {1:5}
  first[] = Extrude {before, 0, 0} { Surface{k}; Layers{{1, 1, 1}, {0.5, 0.82, 1}}; Recombine; };
  turn[] = Extrude {{0, 0, 1}, {0, bend, 0}, Pi / 2} { Surface{first[0]}; Layers{5}; Recombine; };
  last[] = Extrude {0, after, 0} { Surface{turn[0]}; Layers{{1, 1, 1, 1, 1}, {0.08, 0.22, 0.42, 0.7, 1}}; Recombine; };
  outlet[] += last[0];
  If (k < 5)
    wall[] += {first[3], turn[3], last[3]};
  EndIf
EndFor
Physical Surface("inlet") = {1:5};
Physical Surface("outlet") = outlet[];
Physical Surface("wall") = wall[];
Physical Volume("water") = Volume{:};
