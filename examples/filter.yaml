# Water passes through a disc of sintered bronze in a conical housing. How much pressure does that take, and is the
# disc loaded evenly? Units are SI. Solve it with `vcycle run filter.yaml`, and try `--set permeability=1e-9`.
title: A sintered filter in a water line

parameters:
  flow: 1e-6 # m³/s, which is 60 ml/min
  pipe: 3e-3 # the radius of the line
  disc: 0.01 # and of the disc
  thickness: 3e-3
  permeability: 2e-11 # m², for grains of 0.13 mm at a porosity of 0.4

physics: { model: incompressible, axisymmetric: true, density: 998, viscosity: 1e-3 }

domain:
  shape: outline
  edges:
    - { from: [-0.025, 0], name: axis }
    - { from: [0.03, 0], name: outlet }
    - { from: [0.03, pipe], name: housing }
    - { from: [0.013, pipe], name: housing }
    - { from: [0.006, disc], name: housing }
    - { from: [-0.003, disc], name: housing }
    - { from: [-0.01, pipe], name: housing }
    - { from: [-0.025, pipe], name: inlet }
  regions:
    - name: bronze
      edges: [{ from: [0, 0] }, { from: [thickness, 0] }, { from: [thickness, disc] }, { from: [0, disc] }]

regions:
  # Ergun's equation gives the inertial loss.
  bronze: { type: porous, permeability: permeability, forchheimer: 0.56/sqrt(permeability) }

boundaries:
  inlet: { type: inlet, profile: developed, flowRate: flow }
  outlet: { type: outlet }
  axis: { type: slip }
  housing: { type: wall }

quantities:
  drop: { mean: p, over: inlet } # Pa
  # The speed through the disc's centre, where the jet strikes it, over the mean speed through it.
  loading: { probe: u, at: [thickness/2, 0], scale: pi*disc^2/flow }

samples:
  axis: { along: axis, fields: [p, u] }
  through the disc: { from: [thickness/2, 0], to: [thickness/2, disc], fields: [u] }
