// The best relaxation factor, and the sweeps that SOR needs.
//
// For smooth errors a sweep is a time step of a damped wave equation (Garabedian 1956). Critical damping of
// the box's lowest mode, of wave number k, gives γ = 2 / (1 + c k h), with a constant c for each iteration.
import type { NodeLattice } from '../discretisation/lattice';

/** Young's value for points. Groups are not consistently ordered, so theirs is measured. */
const DAMPING = { points: Math.SQRT1_2, groups: 1.07 };

/** (I + K) A is not symmetric, and SOR on it diverges from about 1.79. Groups that K acts on stay below this. */
export const MOST_PRECONDITIONED_FACTOR = 1.7;

/** k h for the lowest mode. */
const lowestMode = ({ nx, ny }: NodeLattice) => Math.PI * Math.hypot(1 / nx, 1 / ny);

/** For Poisson's equation. */
export function bestFactor(lattice: NodeLattice): number {
  const damping = DAMPING[lattice.rotated ? 'groups' : 'points'] * lowestMode(lattice);
  // The sine makes it right on coarse lattices too.
  return 2 / (1 + Math.sin(Math.min(damping, Math.PI / 2)));
}

/** About how many sweeps with this factor cut the smoothest error by e. */
export function sweepsPerEFold(lattice: NodeLattice, factor: number): number {
  const [damping, critical] = [factor, bestFactor(lattice)].map((gamma) => 2 / gamma - 1);
  // Past the best factor, every mode decays like γ − 1.
  if (damping <= critical) return 1 / (2 * damping);
  return (damping + Math.sqrt(damping ** 2 - critical ** 2)) / (2 * critical ** 2);
}
