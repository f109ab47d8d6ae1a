# Three pins make heat and conduct it to the stream round them. Lengths are in the channel's width, and speeds in the
# mean speed. Solve it with `vcycle run pins.yaml`, and try `--accuracy 1e-6`, or buoyancy with `--set Ri=1`.
title: Three heated pins that conduct

# ratio is that of the pins' conductivity to the fluid's. lift moves the second pin.
parameters: { Re: 40, Pr: 2, ratio: 10, lift: 0, Ri: 0, k: 1/(Re*Pr) }

physics:
  model: incompressible
  viscosity: 1/Re
  heat: { conductivity: k, specificHeat: 1, expansion: Ri, referenceTemperature: 0, gravity: [0, -1] }

domain:
  shape: outline
  edges:
    - { from: [0, 0], name: walls }
    - { from: [6, 0], name: outlet }
    - { from: [6, 1], name: walls }
    - { from: [0, 1], name: inlet }
  regions:
    - { name: first, circle: { centre: [1.5, 0.5], radius: 0.15 } }
    - { name: second, circle: { centre: [2.25, 0.4 + lift], radius: 0.15 } }
    - { name: third, circle: { centre: [3, 0.6], radius: 0.15 } }

regions:
  first: &pin { type: solid, conductivity: ratio*k, source: 1 }
  second: *pin
  third: *pin

boundaries:
  inlet: { type: inlet, profile: developed, meanVelocity: 1, temperature: 0 }
  outlet: { type: outlet }
  walls: { type: wall }

quantities:
  middle: { mean: T, over: second }
  last: { mean: T, over: third }
  drag: { force: second, direction: [1, 0] }
  heat: { heatFlow: second }
  inlet: { mean: p, over: inlet }
  bulk: { bulk: T, over: outlet }
