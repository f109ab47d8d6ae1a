// Boussinesq's force, −ρβ (T − T₀) g. The model has taken out the part that is the same everywhere.
import { scaled, sub, type Vector } from '@vcycle/fem';
import type { Piece } from './piece';

/** `perDegree` is −ρβg. */
export const buoyancy =
  (perDegree: Vector, temperature: number): Piece =>
  (point) => ({ force: scaled(sub(point.value('T'), temperature), perDegree) });
