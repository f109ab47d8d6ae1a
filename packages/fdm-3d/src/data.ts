// The case's velocities and force, on a grid.
import { integrate } from '@vcycle/core';
import type { Datum, Flow, Patch } from './flow';
import { ACROSS, AXES } from './frame';
import type { Layout } from './layout';
import { cellsOf, lengthOf, type Line, placesOf, widthOf } from './line';
import { faceLength } from './records';

/** The two-point Gauss rule on [0, 1]. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
/** Of the mean of rough data on a face, whose size is about 1. */
const ROUGH_TOLERANCE = 1e-5;
/** Points each way in a cell, for the mean of a rough force. */
const ROUGH_POINTS = 4;

/** Patches this close to a point share it. */
export const TOUCHING = 1e-9;

type Range = readonly number[];

/** A cell's stretch of a line. The last one reaches the boundary on the collocated grid too, so no flow is lost. */
const cellRange = (line: Line, cell: number): Range => [
  line.faces[cell - 1],
  cell < cellsOf(line) ? line.faces[cell] : lengthOf(line),
];

/** The stretch that the value at an index stands for. A boundary value stands for itself. */
function rangeOf(line: Line, axis: number, field: number, index: number): Range {
  const at = placesOf(line, axis, field)[index];
  if (index === 0 || index > cellsOf(line) - (axis === field ? 1 : 0)) return [at, at];
  return axis === field ? [line.centres[index], line.centres[index + 1]] : cellRange(line, index);
}

function meanAlong(f: (at: number) => number, [low, high]: Range, smooth: boolean): number {
  if (low === high) return f(low);
  if (smooth) return (f(low + GAUSS[0] * (high - low)) + f(low + GAUSS[1] * (high - low))) / 2;
  // Data are often not defined on an edge, or jump there.
  const margin = 1e-9 * (high - low);
  return integrate(f, low + margin, high - margin, ROUGH_TOLERANCE) / (high - low - 2 * margin);
}

function meanOnFace({ at, constant, smooth }: Datum, normal: number, level: number, ranges: Range[]): number {
  if (constant !== undefined) return constant;
  const [a, b] = ACROSS[normal];
  const point = [level, level, level];
  const alongA = (second: number) =>
    meanAlong(
      (first) => {
        point[a] = first;
        point[b] = second;
        return at(point);
      },
      ranges[0],
      smooth,
    );
  return meanAlong(alongA, ranges[1], smooth);
}

/** Calls `visit` with the place in a vector and the two indices of each value of a field on a face, edges too. */
function eachOnFace(
  layout: Layout,
  face: number,
  field: number,
  visit: (place: number, i: number, j: number) => void,
): void {
  const normal = face >> 1;
  const last = (axis: number) => layout.cells[axis] + (axis === field ? 0 : 1);
  const [a, b] = ACROSS[normal];
  const start = field * layout.field + layout.offset(normal, face % 2 ? last(normal) : 0);
  for (let j = 0; j <= last(b); j++)
    for (let i = 0; i <= last(a); i++) visit(start + layout.offset(a, i) + layout.offset(b, j), i, j);
}

/** The area through which the velocity across a face carries flow: 0 on an edge. */
function areaOf({ lines, cells }: Layout, face: number, i: number, j: number): number {
  const [a, b] = ACROSS[face >> 1];
  return i < 1 || j < 1 || i > cells[a] || j > cells[b] ? 0 : widthOf(lines[a], i) * widthOf(lines[b], j);
}

/** The mean of one component over a rectangle, a line or a point of a face, whichever patches it touches. */
function meanOnPatches(patches: readonly Patch[], field: number, ranges: Range[]): number {
  let [sum, total] = [0, 0];
  for (const { face, low, high, velocity } of patches) {
    const normal = face >> 1;
    let weight = 1;
    const within = ACROSS[normal].map((axis, k) => {
      const [from, to] = [Math.max(ranges[k][0], low[axis]), Math.min(ranges[k][1], high[axis])];
      weight *= ranges[k][0] < ranges[k][1] ? Math.max(0, to - from) : Number(from <= to + TOUCHING);
      return [Math.min(from, to), to];
    });
    const datum = velocity[field];
    if (weight === 0 || !datum) continue;
    sum += weight * meanOnFace(datum, normal, low[normal], within);
    total += weight;
  }
  return sum / total;
}

/** Across the face, the velocity is the flow through each cell's side over its area. Along it, point values do. */
function setOnFace(flow: Flow, layout: Layout, face: number, field: number, state: Float64Array): void {
  const patches = flow.patches.filter((patch) => patch.face === face);
  const data = patches.flatMap(({ velocity }) => velocity[field] ?? []);
  if (data.length === 0) return;
  const crossing = field === face >> 1;
  const atPoints = !crossing && data.every(({ smooth }) => smooth);
  const uniform = data.every(({ constant }) => constant === data[0].constant) ? data[0].constant : undefined;
  const [first, second] = ACROSS[face >> 1].map((axis) => {
    const line = layout.lines[axis];
    return Array.from(placesOf(line, axis, field), (at, index) => {
      const range = atPoints ? [at, at] : rangeOf(line, axis, field, index);
      return {
        range,
        stretch: crossing && range[0] < range[1] ? (range[1] - range[0]) / widthOf(line, index) : 1,
      };
    });
  });
  eachOnFace(layout, face, field, (place, i, j) => {
    const mean = uniform ?? meanOnPatches(patches, field, [first[i].range, second[j].range]);
    state[place] = first[i].stretch * second[j].stretch * mean;
  });
}

/**
 * Writes the given velocities into the halo, and returns the flow that is left for the outlet. With no outlet,
 * what the quadrature leaves over is shared out, since the equations have a solution only if it is 0.
 */
export function setBoundaryValues(flow: Flow, layout: Layout, state: Float64Array): number {
  const faces = [...flow.faces.keys()];
  // On an edge, the face that a component runs along has the last word: the flow through a face does not use it.
  for (const face of faces) setOnFace(flow, layout, face, face >> 1, state);
  for (const face of faces)
    for (const field of ACROSS[face >> 1]) setOnFace(flow, layout, face, field, state);

  const given = faces.filter((face) => flow.faces[face].type !== 'outlet');
  const eachFlow = (visit: (place: number, inwardArea: number) => void) => {
    for (const face of given) {
      eachOnFace(layout, face, face >> 1, (place, i, j) => {
        visit(place, (face % 2 ? -1 : 1) * areaOf(layout, face, i, j));
      });
    }
  };
  let [net, gross] = [0, 0];
  eachFlow((place, area) => {
    net += area * state[place];
    gross += Math.abs(area * state[place]);
  });
  if (flow.outlet) return net;
  if (gross > 0)
    eachFlow((place, area) => (state[place] *= 1 - (Math.sign(area * state[place]) * net) / gross));
  return 0;
}

/** Writes the force on each control volume. */
export function setForce({ force, outlet }: Flow, layout: Layout, rhs: Float64Array): void {
  for (const [field, { at, constant, smooth }] of force.entries()) {
    if (constant === 0) continue;
    const [xs, ys, zs] = AXES.map((axis) => {
      const line = layout.lines[axis];
      const length = cellsOf(line) - (axis === field && !(outlet && axis === 2) ? 1 : 0);
      return Array.from({ length }, (_, k) => {
        const [low, high] = rangeOf(line, axis, field, k + 1);
        return {
          offset: layout.offset(axis, k + 1),
          length: axis === field ? faceLength(line, k + 1) : widthOf(line, k + 1),
          points: smooth
            ? [placesOf(line, axis, field)[k + 1]]
            : Array.from({ length: ROUGH_POINTS }, (_, n) => low + ((n + 0.5) * (high - low)) / ROUGH_POINTS),
        };
      });
    });
    const mean = (alongX: number[], alongY: number[], alongZ: number[]) => {
      let sum = 0;
      for (const z of alongZ) for (const y of alongY) for (const x of alongX) sum += at([x, y, z]);
      return sum / (alongX.length * alongY.length * alongZ.length);
    };
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          rhs[field * layout.field + x.offset + y.offset + z.offset] =
            x.length * y.length * z.length * (constant ?? mean(x.points, y.points, z.points));
        }
      }
    }
  }
}
