# A box with slip walls, stirred by a body force whose curl is 1.
title: Stirred box with slip walls

parameters: { Re: 1000 }

physics:
  model: incompressible
  density: Re
  viscosity: 1
  bodyForce: [0, x] # per volume; it may be any expression of x and y

domain: { shape: box, size: [1, 1] }

boundaries:
  default: { type: slip } # no flow through it, and no friction

quantities:
  psi: { probe: streamfunction, at: [0.5, 0.5] }
  vorticity: { probe: vorticity, at: [0.5, 0.5] }
  offCentre: { probe: vorticity, at: [0.125, 0.25] }
