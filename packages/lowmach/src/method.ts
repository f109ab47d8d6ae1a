import { defineMethod, type FieldName, ITERATION_OPTIONS, type Problem } from '@vcycle/core';
import { expectedSeconds } from './cost';
import type { LowMachOptions } from './options';
import { refusalOf } from './refusal';

function fieldsOf({ physics }: Problem): FieldName[] {
  const flow = ['u', 'v', 'p', 'streamfunction', 'vorticity'] as const;
  if (physics.model === 'low-mach') return [...flow, 'T', 'density', 'thermodynamicPressure', 'nusselt'];
  return 'heat' in physics ? [...flow, 'T', 'nusselt'] : [...flow];
}

export const lowmach = defineMethod<LowMachOptions>({
  name: 'lowmach',
  summary: 'Higher-order mixed elements, with Newton and Vanka multigrid (Heuveline 2003)',
  solves:
    'Steady plane low-Mach, Boussinesq and incompressible flow, in a box, a mapped domain, an annulus or a mesh of quadrilaterals',
  takes: [
    ...(['incompressible', 'low-mach', 'plane', 'steady', 'heat', 'bodyForce', 'varying force'] as const),
    ...(['box', 'mapped', 'annulus', 'mesh', 'unstructured', 'baffle', 'parts', 'slip', 'inlet'] as const),
    ...(['wall', 'wall.velocity', 'wall.rotation', 'wall.temperature', 'wall.heatFlux'] as const),
    ...([
      'outlet',
      'several outlets',
      'outlet.pressureField',
      'outlet.temperature',
      'periodic',
      'loads',
      'separation',
    ] as const),
    ...(['cells', 'refine', 'unused initial', 'unused meanVelocity'] as const),
  ],
  notTogether: [
    ...(['inlet', 'outlet'] as const).map((open) => [open, 'low-mach'] as const),
    ...(['box', 'mapped', 'annulus'] as const).map((shape) => ['refine', shape] as const),
    ['cells', 'mesh'],
  ],
  options: {
    degree: {
      description: 'The elements: 2 is Q2/Q1, 3 is Q3/Q1, 4 is Q4/Q2 and 5 is Q5/Q3',
      default: 'auto',
      allowed: ['auto', 2, 3, 4, 5],
    },
    smoother: {
      description:
        "Whether the patches' inverses are kept or made in each sweep; auto keeps what fits in memory",
      default: 'auto',
      allowed: ['auto', 'resident', 'on-the-fly'],
    },
    layers: {
      description: "Above 0, the n of Heuveline's geometric mesh; 0 fits the progression to the flow",
      default: 0,
      allowed: { least: 0, most: 8 },
    },
    ratio: {
      description: 'With layers: σ, by which they shrink towards a wall',
      default: 0.35,
      allowed: { least: 0.1, most: 0.9 },
    },
    iteration: ITERATION_OPTIONS.iteration,
    gradDiv: {
      description: "Whether the momentum equations have a grad-div term, which the paper's lack",
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem, options) {
    const refusal = refusalOf(problem, options);
    if (refusal) return { refusal };
    const fields = fieldsOf(problem);
    const startsFrom = fields.filter((name) => ['u', 'v', 'T'].includes(name));
    return { seconds: expectedSeconds(problem, options), fields, onRequest: ['shearRate'], startsFrom };
  },
  discretise: async (problem, options) =>
    (await import('./discretisation/discretisation')).lowMachDiscretisation(problem, options),
});
