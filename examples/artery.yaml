# Blood flows steadily through an artery of 4 mm bore, which a stenosis narrows to half of that. Blood thins with shear:
# this is Carreau's law, from 56 mPa s at rest to 3.45 at high rates. Units are SI.
# Solve it with `vcycle run artery.yaml`, and try `--set narrowing=0.6` or `--set flow=2e-6`.
title: Blood in a stenosis

parameters:
  radius: 2e-3
  narrowing: 0.5 # of the diameter
  extent: 4e-3 # of the stenosis, either side of its throat
  flow: 1e-6 # m³/s, which is 60 ml/min

physics:
  model: incompressible
  axisymmetric: true # about y = 0
  density: 1060
  viscosity: 0.00345 + (0.056 - 0.00345)*(1 + (3.313*shearRate)^2)^((0.3568 - 1)/2)

# xi and eta each run from 0 to 1. The throat is at x = 0.
domain:
  shape: mapped
  x: 0.048*xi - 0.012
  y: eta*radius*(1 - narrowing/2*(1 + cos(pi*min(abs(0.048*xi - 0.012)/extent, 1))))

boundaries:
  left: { type: inlet, profile: developed, flowRate: flow }
  right: { type: outlet }
  bottom: { type: slip } # the axis
  top: { type: wall }

quantities:
  drop: { mean: p, over: left } # Pa; 133 Pa are 1 mmHg
  peakShear: { max: wallShear, over: top } # Pa
  jet: { max: u } # m/s, as Doppler ultrasound measures it
  reattachment: { reattachment: top } # where the eddy behind the throat ends

samples:
  wall: { along: top, fields: [wallShear, p] }

solve:
  accuracy: 1e-2
