// What a run tells its user about the k-ε model.
import type { CurvilinearCase } from '../domain/flow';
import { isWall } from '../domain/segments';
import { choosesWallCells } from './layers';

export function turbulenceNotes(flow: CurvilinearCase): string[] {
  const { turbulence, segments, heat } = flow;
  if (!turbulence) return [];
  const notes = [...turbulence.data.notes];
  if (segments.some(isWall)) {
    const trial = choosesWallCells(flow) ? '' : ' Change solve.options.yPlus to see how much it matters.';
    notes.push(`The cells along the walls keep their height on every grid, as a part of that model.${trial}`);
  }
  if (heat?.buoyancy.some((part) => part !== 0))
    notes.push('Buoyancy drives the mean flow, and neither makes nor damps turbulence.');
  return notes;
}

export function wallAdvice(flow: CurvilinearCase): string {
  const { heat, axisymmetric, problem } = flow;
  const resolved =
    heat || axisymmetric || problem.time
      ? ''
      : ' For those, set physics.turbulence to k-omega, which resolves the wall.';
  return choosesWallCells(flow)
    ? 'Give a grid whose first nodes lie near y+ = 50, or let curvilinear grade one of its own.'
    : `solve.options.yPlus scales the wall cells, up to a sixth of the passage's width. Wall functions do not hold in slower flows.${resolved}`;
}
