# Water flows through a pipe of 10 mm bore with a bend of 90°, at Re 100. The bend throws the fast core outwards, and
# starts a pair of vortices (Dean 1927). Units are SI.
title: Water in a pipe bend

parameters: { speed: 0.01, diameter: 0.01, length: 0.07 + 0.015*pi/2, rho: 998, mu: 1e-3 }

physics: { model: incompressible, density: rho, viscosity: mu }

# 65 curved hexahedra, in millimetres, which Gmsh made from bend.example.geo. For another shape, change that script.
domain: { shape: mesh, file: bend.example.msh, scale: 1e-3 }

boundaries:
  inlet: { type: inlet, profile: developed, meanVelocity: speed }
  outlet: { type: outlet }
  wall: { type: wall }

quantities:
  drop: { mean: p, over: inlet } # the outlet's pressure is 0
  # What the bend adds to the drop in a straight pipe of the same length, in dynamic pressures.
  lossCoefficient: { formula: (drop - 32*mu*speed*length/diameter^2) / (rho*speed^2/2), within: 0.02 }
  thrust: { force: wall, direction: [1, 0, 0] }

samples:
  after the bend: { from: [0.0101, 0.015, 0], to: [0.0199, 0.015, 0], fields: [v, p] }

solve:
  accuracy: 1e-2
