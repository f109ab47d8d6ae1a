# The steady benchmark 3D-1Z of Schäfer and Turek (1996), at Re 20. The drag coefficient is 6.18533, and the lift
# coefficient 0.009401 (Braack and Richter 2006). Units are SI.
title: A cylinder across a square duct

parameters: { peak: 0.45, side: 0.41, diameter: 0.1, perHead: 2 / ((4*peak/9)^2 * diameter * side) }

physics: { model: incompressible, density: 1, viscosity: 1e-3 }

# `extrude` makes a solid of a plane domain, so this needs no mesh file. The two new sides are `back` and `front`.
domain:
  shape: outline
  edges:
    - { from: [0, 0], name: walls }
    - { from: [2.5, 0], name: outlet }
    - { from: [2.5, side], name: walls }
    - { from: [0, side], name: inlet }
  holes:
    - { name: cylinder, circle: { centre: [0.5, 0.2], radius: diameter / 2 } }
  extrude: side

boundaries:
  inlet: { type: inlet, velocity: [16*peak*y*z*(side - y)*(side - z)/side^4, 0, 0] }
  outlet: { type: outlet }
  default: { type: wall }

quantities:
  drag: { force: cylinder, direction: [1, 0, 0], scale: perHead }
  # The lift is small, so it is judged by an absolute error.
  lift: { force: cylinder, direction: [0, 1, 0], scale: perHead, within: 1e-2 }

solve:
  accuracy: 1e-2
