// How fast the flow is for a lattice, and the settings that follow from it.
import { clamp } from '@vcycle/core';
import type { BoxFlow } from '@vcycle/core/box-flow';
import type { NodeLattice } from '../discretisation/lattice';

/** Speeds are sampled on about this many rows and columns. */
const SAMPLES = 48;
/** In the units of a box flow, a flow that has not been computed yet is typically this fast. */
const GUESSED_SPEED = 0.3;

export interface Speeds {
  readonly top: number;
  /** The root mean square. */
  readonly typical: number;
}

export function speedsOf(lattice: NodeLattice, { fastestWall }: BoxFlow, psi: Float64Array): Speeds {
  const { nx, ny, spacing } = lattice;
  const skip = 2 * Math.ceil(Math.min(nx, ny) / SAMPLES / 2);
  let [top, squares, count] = [fastestWall, 0, 0];
  for (let j = 1; j < ny; j += skip) {
    for (let i = 1; i < nx; i += skip, count++) {
      const rising = psi[lattice.index(i + 1, j + 1)] - psi[lattice.index(i - 1, j - 1)];
      const falling = psi[lattice.index(i + 1, j - 1)] - psi[lattice.index(i - 1, j + 1)];
      const squared = (rising ** 2 + falling ** 2) / (8 * spacing ** 2);
      top = Math.max(top, Math.sqrt(squared));
      squares += squared;
    }
  }
  return { top, typical: Math.sqrt(squares / count) || GUESSED_SPEED };
}

/** Below this Reynolds number, between slip walls, acceleration costs more than it saves. */
const SLOW_REYNOLDS = 15;
/** Beyond this one, the V(1,1)-cycle is not reliable. */
const FAST_REYNOLDS = 150;

/** The settings for a lattice of this many points. The constants come from cavities and stirred boxes. */
export function tuningOf({ reynolds, sides }: BoxFlow, points: number) {
  const fast = reynolds > FAST_REYNOLDS;
  const needsAcceleration = reynolds > SLOW_REYNOLDS || sides.some(({ sticks }) => sticks);
  return {
    smoothing: fast ? 2 : 1,
    /** The outer steps that acceleration remembers. Each costs 16 bytes a point. */
    depth: needsAcceleration ? clamp(Math.floor(2e7 / points), 5, fast ? 50 : 20) : 0,
    /** An error in the strength of a vortex lingers for about this many outer steps. */
    errorHalfLife: clamp(Math.floor(reynolds / 150), 2, 40),
    patience: clamp(Math.floor(reynolds / 20), 60, 200),
  };
}
