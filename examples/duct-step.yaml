# A duct that doubles its height at a step. The inlet is a rectangle on part of a face.
title: Step in a duct

parameters: { Re: 50 } # on the height after the step

physics: { model: incompressible, viscosity: 1/Re }

domain:
  shape: box
  size: [5, 1, 2]
  parts: { inlet: x < 1e-9 and y > 0.5 } # the rest of that face keeps the name left

boundaries:
  inlet: { type: inlet, profile: developed, meanVelocity: 1 }
  right: { type: outlet }
  default: { type: wall }

quantities:
  jet: { probe: u, at: [1, 0.7, 1] }
  ceilingDrag: { force: top, direction: [1, 0, 0] }
  stepPressure: { mean: p, over: left }

samples:
  above the floor: { from: [0, 0.05, 1], to: [5, 0.05, 1], fields: [u] }
