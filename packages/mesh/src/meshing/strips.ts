// The thin parts of solid and porous regions, such as fins and coatings. They are left out of the triangulation, whose
// cells would be no longer than they are thick, and are filled with long quadrilaterals.
import { cross, difference, distance, dot, materialIn, type Point, unitVector } from '@vcycle/core';
import { meetingsOf, placeOn, windsRound } from '../geometry/arcs';
import { between, type Interface, line, type Side } from '../geometry/sides';
import { range } from '../solid/vectors';
import type { MappedCells } from './mapped-cells';
import { radiusAt } from './sizes';
import type { MeshingTask } from './task';

/** Counter-clockwise from a long one. A ring has only the two long ones. */
type Strip = readonly Side[];

/** The most that a strip's thickness may be, over its length, its radius and its least thickness. */
const THICKEST = { ofLength: 1 / 6, ofRadius: 0.4, ofLeast: 5 };

/** Whether the second side runs back along the first, close by on its left. */
function faces(side: Side, other: Side): boolean {
  const length = Math.hypot(...side.tangent(0));
  const gaps: number[] = [];
  for (const t of [0, 1, 0.25, 0.5, 0.75]) {
    const [along, gap] = [unitVector(side.tangent(t)), difference(other.at(1 - t), side.at(t))];
    const thickness = cross(along, gap);
    if (!(thickness < THICKEST.ofLength * length && Math.abs(dot(along, gap)) < 1.05 * thickness))
      return false;
    if (thickness > THICKEST.ofRadius * radiusAt(side, t)) return false;
    gaps.push(thickness);
  }
  return Math.max(...gaps) < THICKEST.ofLeast * Math.min(...gaps);
}

/** The strip between two sides that face each other, unless another of these sides reaches into it. */
function stripBetween(side: Side, other: Side, sides: readonly Side[]): Strip | undefined {
  const slack = 1e-6 * distance(side.at(0), other.at(1));
  const isAt = (a: Point, b: Point) => distance(a, b) <= slack;
  const capFrom = (from: Point, to: Point) =>
    sides.find((own) => own.chords === 1 && isAt(own.at(0), from) && isAt(own.at(1), to)) ?? {
      ...line([], from, to),
      regions: side.regions,
    };
  const strip = isAt(side.at(0), side.at(1))
    ? [side, other]
    : [side, capFrom(side.at(1), other.at(0)), other, capFrom(other.at(1), side.at(0))];
  const isCorner = (point: Point) => strip.some((own) => isAt(own.at(0), point));
  const added = strip.filter((own) => !sides.includes(own));
  const isWithin = (point: Point) =>
    windsRound(strip, point) && strip.every((own) => placeOn(own, point, slack) === undefined);
  const intrudes = (own: Side) =>
    isWithin(own.at(0)) ||
    isWithin(own.at(0.5)) ||
    added.some((cap) =>
      [...meetingsOf(cap, own, slack), own.at(0)].some(
        (at) => !isCorner(at) && placeOn(cap, at, slack) !== undefined,
      ),
    );
  return sides.some(intrudes) ? undefined : strip;
}

/** The strips, and the interfaces with those that part a strip from the rest of its region. */
export function stripsOf(
  { problem, interfaces: given, requirements }: MeshingTask,
  boundary: readonly Side[],
) {
  const interfaces = [...given];
  const sides = [...boundary, ...given.flat()];
  const strips: Strip[] = [];
  const left = new Set(
    sides.filter((side) => /solid|porous/.test(materialIn(problem, side.regions)?.type ?? '')),
  );
  const isPeriodic = (side: Side) => requirements.typeOn(side) === 'periodic';
  for (const side of left) {
    const other = [...left].find(
      (own) => own !== side && own.regions?.[0] === side.regions?.[0] && faces(side, own),
    );
    const strip = other && stripBetween(side, other, sides);
    if (!strip || strip.some((own) => requirements.breaksOn(own).length > 0 || strips.flat().includes(own)))
      continue;
    // Periodic sides are cut alike only where they are the two ends of one strip.
    if (strip.some(isPeriodic) && !strip.every((own, k) => isPeriodic(own) === (k % 2 === 1))) continue;
    for (const cap of strip.filter((own) => !sides.includes(own))) {
      const twin = { ...line([], cap.at(1), cap.at(0)), regions: cap.regions };
      interfaces.push([cap, twin]);
      sides.push(cap, twin);
    }
    for (const own of strip) left.delete(own);
    strips.push(strip);
  }
  return strips.flat().length < sides.length ? { strips, interfaces } : { strips: [], interfaces: given };
}

const twinsOf = (interfaces: readonly Interface[]) =>
  new Map(interfaces.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));

const oppositesOf = (strips: readonly Strip[]) =>
  new Map(
    strips.flatMap((strip) =>
      strip.map((side, k) => [side, strip[(k + strip.length / 2) % strip.length]] as const),
    ),
  );

/** For each other side that lies on a strip, the one that faces it beyond all strips, if that is not the outside. */
export function sidesBeyond(
  strips: readonly Strip[],
  interfaces: readonly Interface[],
): Map<Side, Side | undefined> {
  const [twins, opposites] = [twinsOf(interfaces), oppositesOf(strips)];
  const beyond = (side?: Side): Side | undefined => {
    const opposite = side && opposites.get(side);
    return opposite ? beyond(twins.get(opposite)) : side;
  };
  return new Map(
    [...twins].flatMap(([side, twin]) =>
      !opposites.has(side) && opposites.has(twin) ? [[side, beyond(twin)]] : [],
    ),
  );
}

/**
 * Adds the strips' cells, with vertices of their own, and returns those along each side. `cuts` has the places of the
 * vertices on the other sides, and `cutsOn` gives them for a long side that none of those decides.
 */
export function fillStrips(
  patches: MappedCells,
  strips: readonly Strip[],
  interfaces: readonly Interface[],
  cuts: ReadonlyMap<Side, readonly number[]>,
  cutsOn: (side: Side) => readonly number[],
): [Side, number[]][] {
  const [twins, opposites] = [twinsOf(interfaces), oppositesOf(strips)];
  const places = new Map<Side, readonly number[]>();
  function handOn(side: Side | undefined, own: readonly number[]): void {
    if (!side || places.has(side)) return;
    places.set(side, own);
    for (const next of [twins, opposites]) handOn(next.get(side), own.map((t) => 1 - t).reverse());
  }
  for (const [side, own] of cuts) handOn(side, own);
  for (const [side] of strips) handOn(side, cutsOn(side));

  return strips.flatMap((strip) => {
    const [side, other, isRing] = [strip[0], strip[strip.length / 2], strip.length === 2];
    const [along, across] = [places.get(side) ?? [], (!isRing && places.get(strip[1])) || [0, 1]];
    const pointAt = (s: number, t: number) => between(side.at(s), other.at(1 - s), t);
    const columns = along
      .slice(0, isRing ? -1 : undefined)
      .map((s) => across.map((t) => patches.points.push(pointAt(s, t)) - 1));
    if (isRing) columns.push(columns[0]);
    for (const i of range(along.length - 1))
      for (const j of range(across.length - 1)) {
        const at = ([xi, eta]: Point) =>
          pointAt(along[i] + xi * (along[i + 1] - along[i]), across[j] + eta * (across[j + 1] - across[j]));
        patches.cells.push({
          vertices: [columns[i][j], columns[i + 1][j], columns[i + 1][j + 1], columns[i][j + 1]],
          at: side.chords + other.chords > 2 ? at : undefined,
        });
      }
    const [first, second] = [
      columns.map(([vertex]) => vertex),
      columns.map((column) => column[column.length - 1]).reverse(),
    ];
    const chains = isRing
      ? [first, second]
      : [first, columns[columns.length - 1], second, columns[0].toReversed()];
    return strip.map((own, k): [Side, number[]] => {
      patches.name(chains[k], own.names);
      return [own, chains[k]];
    });
  });
}
