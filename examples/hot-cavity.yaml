# Air in a closed square between walls at 960 K and 240 K: far too wide a span for Boussinesq's approximation.
# Le Quéré et al. (2005) give Nu = 8.6866 and a pressure of 0.924487 times that at rest.
# Solve it with `vcycle run hot-cavity.yaml`, and try `--set Ra=1e7` or `--accuracy 1e-6`.
title: Heated cavity with a large temperature difference

parameters:
  Ra: 1e6
  epsilon: 0.6 # The walls are at T0 (1 ± epsilon).
  T0: 600
  P0: 101325
  Pr: 0.71
  cp: 1004.5
  mu0: 1.68e-5*(T0/273)^1.5*(273 + 110.5)/(T0 + 110.5)
  rho0: P0/(287*T0)
  L: (Ra*mu0^2/(Pr*9.81*rho0^2*2*epsilon))^(1/3) # The side that gives this Rayleigh number.

physics:
  model: low-mach
  gasConstant: 287
  specificHeat: cp
  prandtl: Pr
  gravity: [0, -9.81]
  # The gas at rest. These two fix its mass.
  pressure: P0
  temperature: T0
  viscosity: { sutherland: { reference: 1.68e-5, temperature: 273, constant: 110.5 } }

domain: { shape: box, size: [L, L] }

boundaries:
  left: { type: wall, temperature: T0*(1 + epsilon) }
  right: { type: wall, temperature: T0*(1 - epsilon) }
  default: { type: wall }

quantities:
  Nu: { heatFlow: left, scale: Pr/(cp*mu0*2*epsilon*T0) }
  pressure: { mean: thermodynamicPressure, scale: 1/P0 }
