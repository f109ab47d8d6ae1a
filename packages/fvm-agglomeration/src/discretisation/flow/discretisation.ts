// Steady compressible flow on a family of meshes.
import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import { type AgglomerationOptions, unusedOptionNotes } from '../../options';
import { AttachedFlow, shocksBehindNose, solutionClassFor } from '../../solution/attachment';
import { COEFFICIENTS, type CompressibleSolution } from '../../solution/flow';
import type { FlowArrays } from '../../solution/nodal-flow';
import { focusAfter, isFocused } from '../../solution/shocks';
import { openFlow } from '../../solver/flow-restarts';
import type { ShockAdaptedGrid } from '../../solver/flow-system';
import { gridsOf } from '../grids';
import { meshFamily } from '../mesh/families';
import type { MeshFamily } from '../mesh/family';
import { type CompressiblePhysics, freeStreamOf } from './free-stream';
import { hasVortex, isExternal } from './vortex';

/** Samples along a wall keep up to this many of its edges. */
const SURFACE_POINTS = 2000;

export function flowDiscretisation(
  problem: Problem,
  physics: CompressiblePhysics,
  options: AgglomerationOptions,
): Discretisation<ShockAdaptedGrid, CompressibleSolution> {
  const stream = freeStreamOf(physics);
  const plain = meshFamily(problem);
  let latest = { shocks: {} as Shocks, attached: false, family: plain };
  function familyFor(shocks: Shocks = {}, attached = false): MeshFamily {
    if (
      shocks.upper !== latest.shocks.upper ||
      shocks.lower !== latest.shocks.lower ||
      attached !== latest.attached
    ) {
      const base = attached ? (plain.focusedOnNose?.() ?? plain) : plain;
      latest = { shocks, attached, family: base.focusedOn?.(shocks) ?? base };
    }
    return latest.family;
  }
  const vortex = hasVortex(problem, plain.mesh(0), stream, options.vortex);
  const viscous = stream.viscosity > 0;
  const external = !viscous && isExternal(plain.mesh(0), stream);
  const flow = { stream, options, vortex, external, familyFor };

  function restore({
    numbers: { level, upperShock, lowerShock, attached },
    arrays,
  }: Snapshot): CompressibleSolution {
    const shocks = { upper: upperShock, lower: lowerShock };
    const mesh = familyFor(shocks, attached === 1).mesh(level);
    return new (solutionClassFor(external, attached === 1))(
      level,
      mesh,
      stream,
      arrays as FlowArrays,
      shocks,
    );
  }

  const perNode = { unknowns: stream.turbulent ? 5 : 4, bytes: 3000 };
  function grid(
    level: number,
    coarser?: CompressibleSolution,
    later?: CompressibleSolution,
  ): ShockAdaptedGrid | undefined {
    const attached = (coarser ?? later) instanceof AttachedFlow;
    const found = plain.focusedOn && coarser && focusAfter(coarser, level);
    const shocks = attached ? shocksBehindNose(found) : found;
    const planned = gridsOf(familyFor(shocks, attached), perNode).grid(level);
    return planned && { ...planned, shocks, attached };
  }
  const walls = [...problem.boundaries].filter(
    ([, { condition, curves }]) => condition.type === 'wall' && curves?.length,
  );
  const { pressureDrag, frictionDrag, ...whole } = COEFFICIENTS;
  return {
    order: 2,
    convergenceOf(name, extra) {
      const focused = isFocused(latest.shocks);
      const quantity = problem.quantities.get(name) ?? {};
      const load = extra ? name : 'coefficient' in quantity ? quantity.coefficient : undefined;
      // The entropy that a shock leaves on a slip wall depends on its place in its cell. It makes a slip line at the
      // trailing edge, where the circulation converges slowly.
      const slips = focused && !viscous;
      // In attached flow, the trailing edge's slow error is of the size of the nose's, and may cancel it for a while.
      const { attached } = latest;
      return {
        order: (slips || attached) && load !== 'drag' ? 1 : 2,
        erratic: slips,
        slowTerms: attached,
        knownToConverge: (focused || attached) && load !== undefined,
      };
    },
    notes: [
      ...(problem.domain.shape === 'airfoil' && problem.solve.grading === 'uniform'
        ? ["An airfoil's mesh is graded, whatever solve.grading says."]
        : []),
      ...unusedOptionNotes(problem, options),
    ],
    extras: walls.length === 0 ? undefined : viscous ? { ...whole, pressureDrag, frictionDrag } : whole,
    samples: Object.fromEntries(
      walls.map(([name]) => [
        name,
        { along: name, fields: viscous ? ['cp', 'cf'] : ['cp'], points: SURFACE_POINTS },
      ]),
    ),
    requested: gridsOf(plain, perNode).requested,
    grid,
    open: (runtime, planned, guess) => openFlow(runtime, flow, planned, guess),
    restore,
    warmStart: restore,
  };
}
