# A radiation front heats a cold medium, and flows round a dense block (Mousseau, Knoll and Rider 2000).
# Solve it with `vcycle run radiation.yaml`, and play fields.pvd in ParaView.
title: A radiation front meets a dense block

parameters: { Z: 10 }

# Each cell has the atomic number at its centre.
physics:
  model: radiation-diffusion
  atomicNumber: if(abs(x - 0.5) < 1/6 and abs(y - 0.5) < 1/6, Z, 1)
  conductivity: 0.01

domain: { shape: box, size: [1, 1] }

boundaries:
  left: { type: radiation, incoming: 1 }
  right: { type: radiation, incoming: 0 }
  top: { type: wall }
  bottom: { type: wall }

initial: { E: 1e-5, T: 1e-5^0.25 }
time: { end: 2, step: 0.02 }

quantities:
  energy: { mean: E }
  upstream: { probe: T, at: [1/6, 0.5] }

# Coarser grids, with longer steps, give the error bars.
solve: { cells: [48, 48] }
