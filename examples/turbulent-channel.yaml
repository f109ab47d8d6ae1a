# Developed turbulent flow between two plates, resolved down to the wall by the k-omega model, in wall units.
# Solve it with `vcycle run turbulent-channel.yaml`, and look at the log law in the report. Try `--set ReTau=2000`.
title: Turbulent channel

parameters: { ReTau: 587.19 } # Moser, Kim and Mansour (1999) find a bulk velocity of 18.65

# The force stands for the pressure gradient. It makes the friction velocity 1.
physics: { model: incompressible, viscosity: 1/ReTau, bodyForce: [1, 0], turbulence: k-omega }

domain: { shape: box, size: [1, 1] } # half of the channel

boundaries:
  left: { type: periodic, with: right }
  bottom: { type: wall }
  top: { type: slip } # the centre line

quantities:
  bulk: { mean: u } # its bar covers the numerics, and not the model
