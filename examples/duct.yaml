# Water enters a rectangular duct at an even speed, and develops its profile. Units are SI.
title: Flow developing in a rectangular duct

parameters: { width: 0.004, height: 0.002, length: 0.02, speed: 0.02 }

physics: { model: incompressible, density: 998, viscosity: 1e-3 }

domain: { shape: box, size: [length, height, width] }

boundaries:
  # For flow that has developed upstream: { type: inlet, profile: developed, meanVelocity: speed }
  left: { type: inlet, velocity: [speed, 0, 0] }
  right: { type: outlet }
  default: { type: wall }

quantities:
  peak: { probe: u, at: [0.9*length, height/2, width/2] }
  flow: { flowRate: right }
  # The outlet's pressure is 0. The mean over this inlet is infinite, as the velocity jumps at its rim.
  pressureDrop: { probe: p, at: [0, height/2, width/2] }

samples:
  centre line: { from: [0, height/2, width/2], to: [length, height/2, width/2], fields: [u, p] }

solve:
  method: dgs # auto would take hp, which has the case's own outlet condition, and is slower where the inlet's velocity jumps
