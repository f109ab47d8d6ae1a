// A state has the five unknowns of each dof in turn, in the flow's units.
import type { Side } from '../boundary/sides';
import type { Space } from '../space';

/** Their places. G is ω^(−1/2), and P is the pressure per density. */
export const [U, V, P, K, G] = [0, 1, 2, 3, 4];

/** Squares of anything less would underflow. */
export const LEAST_K = 1e-60;

/** Where the unknowns of a side's two ends start. */
export const endsOf = ({ dofs }: Space, { nodes }: Side) => [5 * dofs[nodes[0]], 5 * dofs[nodes[2]]];
