# A cube of fluid whose lid slides along x. The side walls make the flow three-dimensional.
# Solve it with `vcycle run cube.yaml`, and try `--set Re=1000` or `--accuracy 1e-3`.
title: Lid-driven cube

parameters: { Re: 100 }

physics: { model: incompressible, viscosity: 1/Re }

# With three lengths, a box also has the faces back and front, across z.
domain: { shape: box, size: [1, 1, 1] }

boundaries:
  top: { type: wall, velocity: [1, 0, 0] }
  default: { type: wall }

quantities:
  backflow: { probe: u, at: [0.5, 0.4592, 0.5] } # about its strongest on the centre line at Re 100
  downdraught: { min: v }

samples:
  vertical centre line: { from: [0.5, 0, 0.5], to: [0.5, 1, 0.5], fields: [u] }
  horizontal centre line: { from: [0, 0.5, 0.5], to: [1, 0.5, 0.5], fields: [v] }
