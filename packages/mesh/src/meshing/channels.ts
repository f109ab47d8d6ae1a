// The long straight ends of an outline. They are cut off before it is triangulated, and filled with quadrilaterals.
import { cross, type Curve, difference, distance, dot, type Point, unitVector } from '@vcycle/core';
import { line, polygonOf, type Side, turnBetween } from '../geometry/sides';
import type { MappedCells } from './mapped-cells';
import { placesOn } from './spacing';
import type { MeshingTask } from './task';

/** A rectangle between the side that closes a channel and a cut across it. */
export interface ChannelEnd {
  readonly cut: Side;
  /** The walls before and after the end, and the end, as the case has them. */
  readonly sides: readonly Curve[];
  /** From the cut to the end. */
  readonly span: Point;
}

/** In widths of a channel: what is left to the triangles beyond the last feature, and the least that is worth cutting. */
const [MARGIN, SHORTEST] = [1, 0.93];

/** The loops without their channels, and for each new side the case's curve that it stands for, if any. */
export function withoutChannels({
  loops: [given, ...holes],
  interfaces,
  requirements,
  fineness,
}: MeshingTask) {
  const outer = [...given];
  const channels: ChannelEnd[] = [];
  const sources = new Map<Curve, Curve>();
  const sourceOf = (side: Curve) => sources.get(side) ?? side;
  for (let k = 0; k < outer.length && fineness.graded; k++) {
    const places = [(k + outer.length - 1) % outer.length, k, (k + 1) % outer.length];
    const own = places.map((place) => outer[place]);
    const [before, end, after] = own;
    const isSquare = (a: Side, b: Side) =>
      Math.abs(turnBetween(a.tangent(1), b.tangent(0)) - Math.PI / 2) < 1e-7;
    const isPlain = (side: Side) => side.chords === 1 && requirements.typeOn(sourceOf(side)) !== 'periodic';
    if (!own.every(isPlain) || !isSquare(before, end) || !isSquare(end, after)) continue;
    if (
      [before, after].some(
        (side) =>
          requirements.breaksOn(sourceOf(side)).length > 0 || channels.some(({ cut }) => cut === side),
      )
    )
      continue;
    const [origin, width] = [end.at(0), distance(end.at(0), end.at(1))];
    const [along, inward] = [end, after].map((side) => unitVector(side.tangent(0)));
    const obstacles = [
      before.at(0),
      after.at(1),
      ...[...outer, ...holes.flat(), ...interfaces.map(([side]) => side)]
        .filter((side) => !own.includes(side))
        .flatMap(polygonOf),
      ...requirements.sizeSources.flatMap(({ at, to = at }) => [at, to]),
    ].map((point) => difference(point, origin));
    const length =
      obstacles
        .filter(
          (offset) =>
            Math.abs(dot(offset, along) / width - 0.5) < 0.501 && cross(along, offset) > -1e-3 * width,
        )
        .reduce((least, offset) => Math.min(least, cross(along, offset)), Infinity) -
      MARGIN * width;
    if (length < SHORTEST * width) continue;
    const [from, to] = [0, 1].map((t) => end.at(t).map((x, axis) => x + length * inward[axis]));
    const shortened = [
      line(before.names, before.at(0), from),
      line([], from, to),
      line(after.names, to, after.at(1)),
    ].map((side) => ({ ...side, regions: end.regions }));
    shortened.forEach((side, n) => sources.set((outer[places[n]] = side), sourceOf(own[n])));
    channels.push({
      cut: shortened[1],
      sides: [before, after, end].map(sourceOf),
      span: inward.map((x) => -length * x),
    });
  }
  return { loops: [outer, ...holes], channels, sourceOf };
}

/** Sweeps the vertices along the cut to the channel's end. */
export function fillChannel(
  patches: MappedCells,
  chain: readonly number[],
  { cut, sides, span }: ChannelEnd,
  { requirements, fineness }: MeshingTask,
  width: number,
): void {
  const length = Math.hypot(...span);
  const type = requirements.typeOn(sides[2]);
  const own = Math.min(width, 2 * distance(cut.at(0), cut.at(1)));
  const changes = type === 'outlet' ? [-MARGIN * own] : [-MARGIN * own, length];
  const axis = {
    from: 0,
    to: length,
    width: own,
    breaks: [],
    changes,
    sizeSources: [],
    walls: type === 'wall' ? [length] : [],
  };
  const rows = placesOn(axis, fineness).map((place) =>
    chain.map((vertex) =>
      place === 0
        ? vertex
        : patches.points.push(patches.points[vertex].map((x, k) => x + (place / length) * span[k])) - 1,
    ),
  );
  for (let j = 1; j < rows.length; j++)
    for (let i = 1; i < chain.length; i++)
      patches.cells.push({ vertices: [rows[j - 1][i - 1], rows[j][i - 1], rows[j][i], rows[j - 1][i]] });
  [rows.map((row) => row[0]), rows.map((row) => row[row.length - 1]), rows[rows.length - 1]].forEach(
    (edge, k) => {
      patches.name(edge, sides[k].names);
    },
  );
}
