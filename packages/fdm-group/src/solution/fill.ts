// From the iterated points to the whole grid. Each other node is solved for once, by the stencil whose four
// neighbours are known, so that it adds an error of only fourth order.
import { applyStencil, stencilAt } from '@vcycle/core';
import type { NodeLattice } from '../discretisation/lattice';
import type { FlowFields } from '../solver/outer';
import { sideNode, type NoSlipWall } from '../discretisation/walls';

export interface FillParts {
  readonly lattice: NodeLattice;
  /** The lattice's spacing, in cells of the whole grid. */
  readonly step: number;
  readonly walls: readonly NoSlipWall[];
  readonly reynolds: number;
  /** The curl of the force at a node of the whole grid that is not iterated on. */
  readonly source: (i: number, j: number) => number;
}

/** Writes ψ and ω at every node, with node (i, j) at j × columns + i, but for those where they are always 0. */
export function fillGrid(parts: FillParts, iterated: FlowFields, { psi, omega }: FlowFields): void {
  const { lattice, step, walls, reynolds, source } = parts;
  const [nx, ny] = [lattice.nx * step, lattice.ny * step];
  const columns = nx + 1;
  lattice.eachInner((index, i, j) => {
    psi[step * (j * columns + i)] = iterated.psi[index];
    omega[step * (j * columns + i)] = iterated.omega[index];
  });

  // Thom's formula at the nodes between would have another error, and the pressure would feel the ripple.
  for (const { side, places, nodes } of walls) {
    const length = side < 2 ? ny : nx;
    const axis = Float64Array.from([0, ...places.map((place) => place * step), length]);
    const known = Float64Array.from([0, ...Array.from(nodes, (index) => iterated.omega[index]), 0]);
    for (let along = 1; along < length; along++) {
      const [i, j] = sideNode(side, nx, ny, along);
      omega[j * columns + i] = applyStencil(stencilAt(axis, along, Math.min(4, axis.length)), known, 0);
    }
  }

  /** Solves kernels/stencil.ts's equations at one node. Its arms are (a, b) and (−b, a), in cells. */
  function solveAt(i: number, j: number, a: number, b: number): void {
    const node = j * columns + i;
    const east = b * columns + a;
    const north = a * columns - b;
    const area = (a * a + b * b) * (lattice.spacing / step) ** 2;
    const p = (reynolds / 4) * (psi[node + north] - psi[node - north]);
    const q = (reynolds / 4) * (psi[node - east] - psi[node + east]);
    const along = (1 - p) * omega[node + east] + (1 + p) * omega[node - east];
    const across = (1 - q) * omega[node + north] + (1 + q) * omega[node - north];
    omega[node] = (along + across + area * source(i, j)) / 4;
    const around = psi[node + east] + psi[node - east] + psi[node + north] + psi[node - north];
    psi[node] = (around + area * omega[node]) / 4;
  }

  for (let reach = step; lattice.rotated && reach >= 1; reach /= 2) {
    for (let j = reach; j < ny && reach < step; j += 2 * reach) {
      for (let i = reach; i < nx; i += 2 * reach) solveAt(i, j, reach, reach);
    }
    for (let j = reach; j < ny; j += reach) {
      for (let i = reach + (j % (2 * reach)); i < nx; i += 2 * reach) solveAt(i, j, reach, 0);
    }
  }
}
