// Vorticity on no-slip walls. On a slip wall, and in every corner, it is 0.
import { controlLength } from '@vcycle/core';
import { type BoxFlow, INWARD_SLOPE, wallDrive } from '@vcycle/core/box-flow';
import type { NodeLattice } from './lattice';

/** The ratio of successive poles in the sum that stands for a square root. */
const POLE_RATIO = 4;

/** The node of a side at this many cells along it and into the box. */
export function sideNode(side: number, nx: number, ny: number, along: number, depth = 0): [number, number] {
  const across = side % 2 ? (side < 2 ? nx : ny) - depth : depth;
  return side < 2 ? [across, along] : [along, across];
}

/** Overwrites `out` with (shift − δ²)⁻¹ values, where δ² is the second difference with zeros at both ends. */
function solveShifted(shift: number, values: Float64Array, pivots: Float64Array, out: Float64Array): void {
  for (let k = 0, pivot = 0, carried = 0; k < values.length; k++) {
    pivots[k] = pivot = 1 / (2 + shift - pivot);
    out[k] = carried = pivot * (values[k] + carried);
  }
  for (let k = values.length - 2; k >= 0; k--) out[k] += pivots[k] * out[k + 1];
}

export class NoSlipWall {
  /** Where the lattice's nodes lie along the wall, in cells, without its ends. */
  readonly places: readonly number[];
  /** Their indices in a field. */
  readonly nodes: Int32Array;
  /** The two nodes one cell further in: the diagonal neighbours, or the one straight in, twice. */
  private readonly inner: Int32Array[];
  /** ∂ψ/∂n into the box. */
  private readonly slopes: Float64Array;
  private readonly scratch: Float64Array[];
  /** The box's depth from this wall, in cells. */
  private readonly depth: number;

  constructor(
    private readonly lattice: NodeLattice,
    flow: BoxFlow,
    readonly side: number,
  ) {
    const { nx, ny, spacing, pitch } = lattice;
    const length = side < 2 ? ny : nx;
    this.depth = nx + ny - length;
    const at = (along: number, depth: number) => sideNode(side, nx, ny, along, depth);
    const places = Array.from({ length: length - 1 }, (_, k) => k + 1).filter((along) =>
      lattice.holds(...at(along, 0)),
    );
    const indices = (offset: number, depth: number) =>
      Int32Array.from(places, (along) => lattice.index(...at(along + offset, depth)));
    const axis = Float64Array.from([0, ...places, length], (along) => along * spacing);
    this.places = places;
    this.nodes = indices(0, 0);
    this.inner = [indices(1 - pitch, 1), indices(pitch - 1, 1)];
    this.slopes = Float64Array.from(
      places,
      (_, k) => (INWARD_SLOPE[side] * wallDrive(flow.sides[side], axis, k + 1)) / controlLength(axis, k + 1),
    );
    this.scratch = [0, 1, 2].map(() => new Float64Array(places.length));
  }

  /** Thom's formula ω = −2 (ψ_inner − h ∂ψ/∂n) / h², less ω, at each node. The next call overwrites it. */
  defects(psi: Float64Array, omega: Float64Array): Float64Array {
    const { spacing } = this.lattice;
    const [before, after] = this.inner;
    const [defects] = this.scratch;
    for (let k = 0; k < defects.length; k++) {
      const thom = (2 * spacing * this.slopes[k] - psi[before[k]] - psi[after[k]]) / spacing ** 2;
      defects[k] = thom - omega[this.nodes[k]];
    }
    return defects;
  }

  /**
   * Moves ω towards Thom's formula. A wave of number k in the wall's vorticity comes back through the two
   * inner solves as a defect 1/(k h) times as large, so a plain update needs a factor of order h, and as many
   * more steps. The defect is multiplied by k h instead (after Glowinski and Pironneau 1979), as the square
   * root of the second difference λ along the wall: √λ = (2/π) ∫ λ / (λ + t²) dt, summed in steps of log t.
   */
  relax(psi: Float64Array, omega: Float64Array, damping: number): void {
    const { pitch } = this.lattice;
    const defects = this.defects(psi, omega);
    const [, pivots, smoothed] = this.scratch;
    // Waves much longer than the box is deep all come back alike.
    const least = pitch / this.depth;
    for (let t: number = pitch; t > least / POLE_RATIO; t /= POLE_RATIO) {
      const weight = (damping * (2 / Math.PI) * Math.log(POLE_RATIO) * t) / pitch;
      solveShifted(least ** 2 + t ** 2, defects, pivots, smoothed);
      for (let k = 0; k < defects.length; k++)
        omega[this.nodes[k]] += weight * (defects[k] - t ** 2 * smoothed[k]);
    }
  }
}

export function noSlipWalls(lattice: NodeLattice, flow: BoxFlow): NoSlipWall[] {
  return flow.sides.flatMap(({ sticks }, side) => (sticks ? new NoSlipWall(lattice, flow, side) : []));
}
