# Oil in a groove under a moving belt, in SI units. Forces are per metre of depth.
title: Oil in a groove under a belt

parameters:
  width: 0.03 # m
  height: 0.01 # m
  speed: 2 # m/s

physics: { model: incompressible, density: 870, viscosity: 0.06 }

domain: { shape: box, size: [width, height] }

boundaries:
  # The speed falls smoothly to 0 at the ends. A jump there would make the force on the belt infinite.
  top: { type: wall, velocity: [speed*sin(pi*x/width)^2, 0] }
  default: { type: wall }

quantities:
  drag: { force: top, direction: [-1, 0] } # N/m, against the belt
  upstream: { probe: p, at: [0, height/2] } # Pa
  downstream: { probe: p, at: [width, height/2] }
  rise: { formula: downstream - upstream }

samples:
  floor: { along: bottom, fields: [p, vorticity] }
