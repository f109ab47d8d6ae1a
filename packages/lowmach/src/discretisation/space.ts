// The mixed elements on one grid, without dimensions. A state holds all u, all v, any θ, and then all p.
import { type Point, sumOf } from '@vcycle/core';
import { onSide } from './domain/blocks';
import type { Region } from './domain/region';
import type { Wall } from './domain/walls';
import { pressureDegree } from '../options';
import { interpolate } from './interpolation';
import { countsOf, type Division, type Lattice, latticeOf } from './lattice';

/** The side of a cell on the boundary, with the fluid on its left. */
export interface Edge {
  readonly wall: Wall;
  readonly cell: number;
  /** The shares of the wall at which it starts and ends. */
  readonly from: number;
  readonly to: number;
  readonly nodes: Int32Array;
}

export interface Space {
  readonly region: Region;
  readonly velocity: Lattice;
  readonly pressure: Lattice;
  readonly cells: number;
  /** Those on the velocity's lattice: 2, or 3 with θ. */
  readonly fields: number;
  readonly size: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Each node's share of the area, by the Gauss-Lobatto rule. */
  readonly shares: Float64Array;
  readonly area: number;
  /** Each in order. */
  readonly loops: readonly (readonly Edge[])[];
}

/** A state's fields on the velocity's lattice, and then its pressure. */
export function fieldsOf({ fields, velocity, size }: Space, state: Float64Array): Float64Array[] {
  const parts = [];
  for (let field = 0; field <= fields; field++)
    parts.push(state.subarray(field * velocity.count, field < fields ? (field + 1) * velocity.count : size));
  return parts;
}

export function toCase({ flow }: Region, x: number, y: number): Point {
  const { origin, length } = flow.units;
  return [origin[0] + length * x, origin[1] + length * y];
}

/** The places in a cell of the nodes along one of its sides, in order. */
export function sideNodes(degree: number, side: number): number[] {
  return Array.from({ length: degree + 1 }, (_, k) => {
    const [s, t] = onSide(side, k / degree);
    return Math.round(degree * t) * (degree + 1) + Math.round(degree * s);
  });
}

function placeNodes({ flow, blocks }: Region, { count, places, ofBlock }: Lattice): Float64Array[] {
  const { origin, length } = flow.units;
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  blocks.forEach((block, number) => {
    const [alongS, alongT, nodes] = [places[block.lines[0]], places[block.lines[1]], ofBlock[number]];
    for (let j = 0, k = 0; j < alongT.length; j++) {
      for (let i = 0; i < alongS.length; i++, k++) {
        const at = block.at(alongS[i], alongT[j]);
        x[nodes[k]] = (at[0] - origin[0]) / length;
        y[nodes[k]] = (at[1] - origin[1]) / length;
      }
    }
  });
  return [x, y];
}

/** The area that each node stands for. */
function nodeAreas({ basis, count, ofCell }: Lattice, x: Float64Array, y: Float64Array) {
  const areas = new Float64Array(count);
  const { weights } = basis;
  const n = weights.length;
  const slopes = Float64Array.from([...basis.nodes].flatMap((node) => [...basis.slopes(node)]));
  for (let first = 0; first < ofCell.length; first += n * n) {
    for (let k = 0; k < n * n; k++) {
      const i = k % n;
      const j = (k - i) / n;
      let xs = 0;
      let ys = 0;
      let xt = 0;
      let yt = 0;
      for (let m = 0; m < n; m++) {
        const inRow = ofCell[first + j * n + m];
        const inColumn = ofCell[first + m * n + i];
        xs += slopes[i * n + m] * x[inRow];
        ys += slopes[i * n + m] * y[inRow];
        xt += slopes[j * n + m] * x[inColumn];
        yt += slopes[j * n + m] * y[inColumn];
      }
      areas[ofCell[first + k]] += weights[i] * weights[j] * (xs * yt - ys * xt);
    }
  }
  return areas;
}

function edgeLoops({ blocks, loops }: Region, { division, basis, ofCell }: Lattice): Edge[][] {
  const counts = countsOf(division);
  const firstCells = [0];
  for (const { lines } of blocks)
    firstCells.push(firstCells[firstCells.length - 1] + counts[lines[0]] * counts[lines[1]]);
  const places = [0, 1, 2, 3].map((side) => Int32Array.from(sideNodes(basis.degree, side)));
  const edgesOf = (wall: Wall) => {
    const { block, side } = wall;
    const [columns, rows] = blocks[block].lines.map((line) => counts[line]);
    const cuts = division[blocks[block].lines[side % 2]];
    const last = cuts.length - 1;
    const share = (k: number) => (side < 2 ? cuts[k] : 1 - cuts[last - k]);
    return Array.from({ length: last }, (_, k): Edge => {
      const within = [k, (k + 1) * columns - 1, rows * columns - 1 - k, (rows - 1 - k) * columns][side];
      const cell = firstCells[block] + within;
      const nodes = places[side].map((place) => ofCell[cell * (basis.degree + 1) ** 2 + place]);
      return { wall, cell, from: share(k), to: share(k + 1), nodes };
    });
  };
  return loops.map((loop) => loop.flatMap(edgesOf));
}

export function spaceOf(region: Region, division: Division, degree: number): Space {
  const velocity = latticeOf(region.blocks, division, degree);
  const pressure = latticeOf(region.blocks, division, pressureDegree(degree));
  const fields = region.flow.heated ? 3 : 2;
  const [x, y] = placeNodes(region, velocity);
  const areas = nodeAreas(velocity, x, y);
  const area = sumOf(areas);
  return {
    region,
    velocity,
    pressure,
    cells: velocity.ofCell.length / (degree + 1) ** 2,
    fields,
    size: fields * velocity.count + pressure.count,
    x,
    y,
    shares: areas.map((part) => part / area),
    area,
    loops: edgeLoops(region, velocity),
  };
}

export const divide = ({ lines }: Region, counts: readonly number[]): Division =>
  lines.map((line, k) => line.cuts(counts[k]));

/** Overwrites `out` with a state of another space. */
export function moveState(from: Space, state: Float64Array, to: Space, out: Float64Array): void {
  const [sources, targets] = [fieldsOf(from, state), fieldsOf(to, out)];
  interpolate(from.velocity, to.velocity, sources.slice(0, -1), targets.slice(0, -1));
  interpolate(from.pressure, to.pressure, sources.slice(-1), targets.slice(-1));
}
