# Laminar ventilation of a room, after Emvin and Davidson. How does the air divide between the two ways out?
# Solve it with `vcycle run room.yaml`, and try `--set suction=0.05`.
title: A room with two inlets and two outlets

parameters: { Re: 120, suction: 0 }

physics: { model: incompressible, viscosity: 0.2 / Re }

# A part names the stretch of the boundary that passes its test.
domain:
  shape: box
  size: [3, 1]
  parts:
    jet: x < 1e-9 and y > 0.8
    grille: y < 1e-9 and x > 1.4 and x < 1.6
    door: x > 3 - 1e-9 and y < 0.2
    vent: y > 1 - 1e-9 and x > 2.2 and x < 2.4

boundaries:
  jet: { type: inlet, profile: developed, meanVelocity: 1 }
  grille: { type: inlet, profile: developed, meanVelocity: 1 / 3 }
  door: { type: outlet }
  vent: { type: outlet, pressure: -suction }
  default: { type: wall }

quantities:
  door: { flowRate: door }
  vent: { flowRate: vent }
