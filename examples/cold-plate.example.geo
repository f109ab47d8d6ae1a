// A block with a round bore, and a hose at each end, in hexahedra. Lengths are in millimetres.
// gmsh -3 -order 4 -bin cold-plate.example.geo -o cold-plate.example.msh
DefineConstant[ radius = 2, width = 10, height = 8, length = 40, hose = 8 ];

// The section at x = 0: a square, a ring of four cells of water, and a ring of four of metal.
Point(13) = {0, 0, 0};
For k In {0:3}
  c = Sqrt(2) * Cos(Pi / 4 + k * Pi / 2);
  s = Sqrt(2) * Sin(Pi / 4 + k * Pi / 2);
  Point(1 + k) = {0, 0.45 * radius * c, 0.45 * radius * s};
  Point(5 + k) = {0, radius * c / Sqrt(2), radius * s / Sqrt(2)};
  Point(9 + k) = {0, height / 2 * c, width / 2 * s};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Line(1 + k) = {1 + k, 1 + next};
  Circle(5 + k) = {5 + k, 13, 5 + next};
  Line(9 + k) = {9 + k, 9 + next};
  Line(13 + k) = {1 + k, 5 + k};
  Line(17 + k) = {5 + k, 9 + k};
EndFor
For k In {0:7}
  next = 4 * Floor(k / 4) + (k + 1) % 4;
  Curve Loop(1 + k) = {13 + k, 5 + k, -(13 + next), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Curve Loop(9) = {1:4};
Plane Surface(9) = {9};
Transfinite Curve{1:20} = 2;
Transfinite Surface{1:9};
Recombine Surface{1:9};

// All nine are swept through the block, and those of the water along the hoses too.
For k In {1:9}
  block[] = Extrude {length, 0, 0} { Surface{k}; Layers{{1, 1, 1, 1}, {0.08, 0.35, 0.8, 1}}; Recombine; };
  If (k > 4 && k < 9)
    metal[] += block[1];
    If (k == 6)
      heated[] += block[3];
    Else
      insulated[] += block[3];
    EndIf
    insulated[] += {k, block[0]};
  Else
    before[] = Extrude {-hose, 0, 0} { Surface{k}; Layers{1}; Recombine; };
    after[] = Extrude {hose, 0, 0} { Surface{block[0]}; Layers{1}; Recombine; };
    water[] += {before[1], block[1], after[1]};
    inlet[] += before[0];
    outlet[] += after[0];
    If (k < 5)
      hoses[] += {before[3], after[3]};
    EndIf
  EndIf
EndFor
Physical Surface("inlet") = inlet[];
Physical Surface("outlet") = outlet[];
Physical Surface("hoses") = hoses[];
Physical Surface("heated") = heated[];
Physical Surface("insulated") = insulated[];
Physical Volume("water") = water[];
Physical Volume("block") = metal[];
