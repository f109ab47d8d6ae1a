# Oil flows past a ball of 8 mm that is held on the axis of a tube of 20 mm bore, at a Reynolds number of 18. Units are SI.
title: A sphere in a tube

parameters: { speed: 0.05, radius: 0.004, mu: 0.05 }

physics: { model: incompressible, density: 900, viscosity: mu }

# Curved tetrahedra, in millimetres, which Gmsh made from sphere.example.geo. For another shape, change that script.
domain: { shape: mesh, file: sphere.example.msh, scale: 1e-3 }

boundaries:
  inlet: { type: inlet, profile: developed, meanVelocity: speed }
  outlet: { type: outlet }
  default: { type: wall }

quantities:
  drag: { force: sphere, direction: [1, 0, 0] }
  # How many times Stokes's drag that is, in open fluid that has the speed on the tube's axis.
  overStokes: { formula: drag / (6*pi*mu*radius*2*speed) }
  drop: { mean: p, over: inlet } # the outlet's pressure is 0

samples:
  wake: { from: [0.0041, 0, 0], to: [0.04, 0, 0], fields: [u, p] }

solve:
  accuracy: 1e-2
