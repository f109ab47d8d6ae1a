// Inviscid gas that loses total pressure at a suction peak, by the scheme's error or in a shock, cannot climb back to
// the pressure behind the peak. It leaves the wall in an eddy that only the mesh's dissipation decides, and that often
// never comes to rest. Such a flow is solved again, with the forces of kernels/attachment.ts near the nose.
import { difference, dot, roughly, type Snapshot } from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import { pointAt } from '../discretisation/mesh/polygon-mesh';
import { FIRST_FOCUSED, focusAfter, isFocused } from './shocks';
import { CompressibleSolution } from './flow';
import { GAMMA } from '../discretisation/flow/free-stream';
import { nearNose, REACH } from '../discretisation/flow/nose';

/** Losses are in dynamic pressures of the free stream. Gas that has lost 1 stops at the free stream's pressure. */
const RISKY_LOSS = 0.5;
/** The cosine of the sharpest turn between two edges of a wall at which a mesh still resolves the nose. */
const RESOLVED_TURN = 0.5;
/** A normal shock at this Mach number takes 0.1 % of the total pressure. */
const HARMLESS_MACH = 1.1;

/** Of the wall within so many chords of the nose: whether two streams meet on it, its sharpest turn, and the gas's extremes. */
function surveyOf({ cells, stream, arrays: { flow }, walls }: CompressibleSolution, chords: number) {
  const near = nearNose(cells, chords);
  const front = walls.filter(({ from }) => near(pointAt(cells, from)) > 0);
  const tangents = new Map(
    front.map(({ from, to }) => [from, difference(pointAt(cells, to), pointAt(cells, from))]),
  );
  const velocityAt = (node: number) => [flow[4 * node + 1], flow[4 * node + 2]];
  const totalOf = (p: number, mach: number) =>
    (stream.pressure + p) * (1 + ((GAMMA - 1) / 2) * mach ** 2) ** 3.5;
  const survey = { separated: false, mach: 0, loss: 0, turn: 1 };
  for (const { from, to } of front) {
    const [along = [], next = along] = [tangents.get(from), tangents.get(to)];
    const mach = (stream.mach * Math.hypot(...velocityAt(from))) / Math.sqrt(flow[4 * from + 3]);
    survey.separated ||= dot(velocityAt(from), along) > 0 && dot(velocityAt(to), along) < 0;
    survey.mach = Math.max(survey.mach, mach);
    survey.loss = Math.max(survey.loss, 2 * (totalOf(0, stream.mach) - totalOf(flow[4 * from], mach)));
    survey.turn = Math.min(survey.turn, dot(along, next) / (Math.hypot(...along) * Math.hypot(...next)));
  }
  return survey;
}

/** The rear of a blunt body is left out: the forces cannot keep the flow attached there. */
export const isSeparated = (solution: CompressibleSolution) => surveyOf(solution, 0.75).separated;

export const SEPARATED =
  'The inviscid flow has separated from the wall, in an eddy that depends on the mesh and not on the physics.';

/** The shocks that are out of the forces' reach. */
export function shocksBehindNose({ upper = 0, lower = 0 }: Shocks = {}): Shocks {
  return { upper: upper > REACH ? upper : undefined, lower: lower > REACH ? lower : undefined };
}

/**
 * Whether the flow on the first mesh has separated, or on an airfoil's is likely to on a finer one. A shock on a nose
 * that the mesh resolves is left to Euler's equations, since its loss is real and lowers the lift.
 */
export function needsAttaching(solution: CompressibleSolution): boolean {
  if (isSeparated(solution)) return true;
  const { loss, turn } = surveyOf(solution, REACH);
  if (!solution.cells.blocks || !(loss > RISKY_LOSS)) return false;
  const shocks = focusAfter(solution, FIRST_FOCUSED);
  return !isFocused(shocks) || (turn < RESOLVED_TURN && !isFocused(shocksBehindNose(shocks)));
}

/** An inviscid subsonic stream round closed bodies. */
class ExternalFlow extends CompressibleSolution {
  override warnings(): string[] {
    const advice =
      'Do not trust the forces. Give physics.reynolds, or if this run was resumed, solve afresh.';
    return [...(isSeparated(this) ? [`${SEPARATED} ${advice}`] : []), ...super.warnings()];
  }
}

export class AttachedFlow extends ExternalFlow {
  override snapshot(): Snapshot {
    const { numbers, arrays } = super.snapshot();
    return { numbers: { ...numbers, attached: 1 }, arrays };
  }

  override warnings(): string[] {
    const { mach, turn } = surveyOf(this, REACH);
    const cause =
      mach > HARMLESS_MACH
        ? `in a shock at about Mach ${roughly(mach)}`
        : turn < RESOLVED_TURN && 'round an edge that is sharper than the cells';
    return [
      'The flow separated at the nose on the first mesh, or nearly did. So it is kept attached: within a fifth of the chord of the nose, the gas is given back the total pressure that it loses. ' +
        (cause
          ? `Some of that loss arises ${cause}, and no finer mesh removes it. The error bars are those of the attached flow, and do not cover what the loss would do to the lift, the drag and the suction peak. Give physics.reynolds to see whether a real flow stays attached.`
          : 'With no strong shock there, that removes only an error of the scheme.'),
      ...super.warnings(),
    ];
  }
}

export const solutionClassFor = (external: boolean, attached: boolean): typeof CompressibleSolution =>
  attached ? AttachedFlow : external ? ExternalFlow : CompressibleSolution;
