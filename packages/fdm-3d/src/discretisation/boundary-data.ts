// The velocities that the case gives on the boundary, on a grid.
import { integrate, sumOverRanks } from '@vcycle/core';
import { type ComponentDatum, type VolumeFlow, type BoxFacePatch, scaled } from './flow';
import { ACROSS } from './frame';
import type { CellLayout } from './layout';
import { cellsOf, lengthOf, type GridLine, placesOf, widthOf } from './line';
import { includes, indicesIn, overlap } from './parallel/partition';

/** Values are read this far inside a patch, as rounding could put its very edge outside a formula's range. */
const EDGE_OFFSET = 1e-12;

/** The two-point Gauss rule on [0, 1]. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
/** Of the mean of non-smooth data on a face, whose size is about 1. */
const NON_SMOOTH_TOLERANCE = 1e-5;

/** Patches this close to a point share it. */
export const TOUCHING = 1e-9;

export type Extent = readonly number[];

/** A cell's extent along a line. The last one reaches the boundary on the collocated grid too, so no flow is lost. */
const cellRange = (line: GridLine, cell: number): Extent => [
  line.faces[cell - 1],
  cell < cellsOf(line) ? line.faces[cell] : lengthOf(line),
];

/** The extent that the value at an index stands for. A boundary value stands for itself. */
export function extentOf(line: GridLine, axis: number, field: number, index: number): Extent {
  const at = placesOf(line, axis, field)[index];
  if (index === 0 || index > cellsOf(line) - (axis === field ? 1 : 0)) return [at, at];
  return axis === field ? [line.centres[index], line.centres[index + 1]] : cellRange(line, index);
}

function meanAlong(f: (at: number) => number, [low, high]: Extent, smooth: boolean): number {
  if (low === high) return f(low);
  if (smooth) return (f(low + GAUSS[0] * (high - low)) + f(low + GAUSS[1] * (high - low))) / 2;
  // Data are often not defined on an edge, or jump there.
  const margin = 1e-9 * (high - low);
  return integrate(f, low + margin, high - margin, NON_SMOOTH_TOLERANCE) / (high - low - 2 * margin);
}

function meanOnFace(
  { at, constant, smooth }: ComponentDatum,
  normal: number,
  coordinate: number,
  ranges: Extent[],
): number {
  if (constant !== undefined) return constant;
  const [a, b] = ACROSS[normal];
  const point = [coordinate, coordinate, coordinate];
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

/** Calls `visit` with the place in a vector and the two indices of each owned value of a field on a face, edges too. */
function eachOnFace(
  layout: CellLayout,
  face: number,
  field: number,
  visit: (place: number, i: number, j: number) => void,
): void {
  const normal = face >> 1;
  const last = (axis: number) => layout.cells[axis] + (axis === field ? 0 : 1);
  const [a, b] = ACROSS[normal];
  const coordinate = face % 2 ? last(normal) : 0;
  if (!includes(layout.owned[normal], coordinate)) return;
  const start = field * layout.field + layout.offset(normal, coordinate);
  const [alongA, alongB] = [a, b].map((axis) => indicesIn(overlap(layout.owned[axis], [0, last(axis) + 1])));
  for (const j of alongB)
    for (const i of alongA) visit(start + layout.offset(a, i) + layout.offset(b, j), i, j);
}

/** The area through which the velocity across a face carries flow: 0 on an edge. */
function areaOf({ lines, cells }: CellLayout, face: number, i: number, j: number): number {
  const [a, b] = ACROSS[face >> 1];
  return i < 1 || j < 1 || i > cells[a] || j > cells[b] ? 0 : widthOf(lines[a], i) * widthOf(lines[b], j);
}

/** The mean of one component over a rectangle, a line or a point of a face, whichever patches it touches. */
function meanOnPatches(patches: readonly BoxFacePatch[], field: number, ranges: Extent[]): number {
  let [sum, total] = [0, 0];
  for (const { face, low, high, velocity } of patches) {
    const normal = face >> 1;
    let weight = 1;
    const within = ACROSS[normal].map((axis, k) => {
      const [from, to] = [Math.max(ranges[k][0], low[axis]), Math.min(ranges[k][1], high[axis])];
      weight *= ranges[k][0] < ranges[k][1] ? Math.max(0, to - from) : Number(from <= to + TOUCHING);
      return [Math.min(from, to), to].map((at) =>
        Math.min(Math.max(at, low[axis] + EDGE_OFFSET), high[axis] - EDGE_OFFSET),
      );
    });
    const datum = velocity[field];
    if (weight === 0 || !datum) continue;
    sum += weight * meanOnFace(datum, normal, low[normal], within);
    total += weight;
  }
  return sum / total;
}

/** Across the face, the velocity is the flow through each cell's side over its area. Along it, point values do. */
function setOnFace(
  all: readonly BoxFacePatch[],
  layout: CellLayout,
  face: number,
  field: number,
  state: Float64Array,
): void {
  const patches = all.filter((patch) => patch.face === face);
  const data = patches.flatMap(({ velocity }) => velocity[field] ?? []);
  if (data.length === 0) return;
  const crossing = field === face >> 1;
  const atPoints = !crossing && data.every(({ smooth }) => smooth);
  const uniform = data.every(({ constant }) => constant === data[0].constant) ? data[0].constant : undefined;
  const [first, second] = ACROSS[face >> 1].map((axis) => {
    const line = layout.lines[axis];
    return Array.from(placesOf(line, axis, field), (at, index) => {
      const range = atPoints ? [at, at] : extentOf(line, axis, field, index);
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

/** Calls `visit` for each velocity across a face that is given. */
function eachCrossing(
  flow: VolumeFlow,
  layout: CellLayout,
  visit: (place: number, inwardArea: number) => void,
): void {
  for (const [face, { type }] of flow.faces.entries()) {
    if (type === 'outlet') continue;
    eachOnFace(layout, face, face >> 1, (place, i, j) => {
      visit(place, (face % 2 ? -1 : 1) * areaOf(layout, face, i, j));
    });
  }
}

function inflowOf(flow: VolumeFlow, layout: CellLayout, state: Float64Array): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  eachCrossing(flow, layout, (place, area) => {
    net += area * state[place];
    gross += Math.abs(area * state[place]);
  });
  const communicator = layout.partition?.communicator;
  return { net: sumOverRanks(communicator, net), gross: sumOverRanks(communicator, gross) };
}

/** The net inflow is linear in the speed of an outlet on part of a face, so two trials find the speed that makes it 0. */
function balancePartialOutlet(
  flow: VolumeFlow,
  layout: CellLayout,
  { face }: BoxFacePatch,
  state: Float64Array,
): void {
  function inflowAt(speed: number): number {
    const patches = flow.patches.map((patch) =>
      patch.partialOutlet
        ? { ...patch, velocity: patch.velocity.map((datum) => datum && scaled(datum, speed)) }
        : patch,
    );
    setOnFace(patches, layout, face, face >> 1, state);
    return inflowOf(flow, layout, state).net;
  }
  const [open, shut] = [inflowOf(flow, layout, state).net, inflowAt(0)];
  inflowAt(shut / (shut - open));
}

/**
 * Writes the given velocities into the halo, and returns the flow that is left for the outlet. With no outlet,
 * what the quadrature leaves over is spread over the inlets, since the equations have a solution only if it is 0.
 */
export function setBoundaryValues(flow: VolumeFlow, layout: CellLayout, state: Float64Array): number {
  const { patches } = flow;
  const faces = [...flow.faces.keys()];
  for (const face of faces) setOnFace(patches, layout, face, face >> 1, state);
  const partialOutlet = patches.find((patch) => patch.partialOutlet);
  if (partialOutlet) balancePartialOutlet(flow, layout, partialOutlet, state);
  // On an edge, the face that a component runs along decides: the flow through a face does not use it.
  for (const face of faces)
    for (const field of ACROSS[face >> 1]) setOnFace(patches, layout, face, field, state);

  const { net, gross } = inflowOf(flow, layout, state);
  if (flow.outlet) return net;
  if (gross > 0)
    eachCrossing(
      flow,
      layout,
      (place, area) => (state[place] *= 1 - (Math.sign(area * state[place]) * net) / gross),
    );
  return 0;
}
