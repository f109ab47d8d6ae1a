// The boundary of a mesh that is being generated, as chords that can be split on the true curve.
import { difference, distance, type Point, type Problem } from '@vcycle/core';
import { between, lengthOf, projectOnCurve, polygonOf, type Side, turnBetween } from '../geometry/sides';
import { periodicPartners } from './periodic';

/** A chord turns no further than this along its curve, in radians: a circle has sixteen. */
const MOST_TURN = 0.4;
/** As a fraction of the domain's size. */
const SAME_POINT = 4e-9;

export interface BoundarySegment {
  readonly side: number;
  readonly from: number;
  to: number;
  /** Segments that start at one place, as on the two sides of an interface, have the same object. */
  start: Point;
  /** Along its loop. */
  next: BoundarySegment;
  /** Its image on the other of two periodic boundaries, or on the other side of an interface. */
  partner?: BoundarySegment;
}

/** The places, rising and between 0 and 1, at which a side is first cut. Its periodic image is cut to match. */
export type FirstCuts = (side: Side, image?: Side) => readonly number[];

export class Segments {
  readonly sides: readonly Side[];
  /** In no order. Each begins at a point of its own, whose number is its index here. */
  readonly all: BoundarySegment[] = [];
  /** The turn from each side's end into the next side, positive round a convex corner. */
  readonly turns: readonly number[];
  readonly following: readonly number[];
  private readonly preceding: number[] = [];
  private readonly unit: number;
  /** The sides that are cut at the same places as another, backwards, and those of them that lie on it. */
  private readonly twins = new Map<number, number>();
  private readonly coincident = new Set<number>();

  constructor(
    problem: Problem,
    loops: readonly (readonly Side[])[],
    firstCuts?: FirstCuts,
    paired?: readonly (readonly number[])[],
  ) {
    this.sides = loops.flat();
    this.unit = firstCuts ? Math.LN2 * lengthOf(this.sides[0]) : 1;
    let first = 0;
    this.following = loops.flatMap(({ length }) => {
      const start = first;
      first += length;
      return Array.from({ length }, (_, k) => start + ((k + 1) % length));
    });
    this.following.forEach((next, side) => (this.preceding[next] = side));
    this.turns = this.sides.map((side, k) =>
      turnBetween(side.tangent(1), this.sides[this.following[k]].tangent(0)),
    );
    for (const [side, curve] of this.sides.entries())
      this.all.push({ side, from: 0, to: 1, start: curve.at(0) } as BoundarySegment);
    this.all.forEach((segment, side) => (segment.next = this.all[this.following[side]]));
    const stretches = this.sides.map((source) => ({ source, points: [source.at(0), source.at(1)] }));
    for (const [side, partner] of periodicPartners(problem, stretches))
      this.all[side].partner = this.all[partner];
    for (const [a, b] of paired ?? []) this.twins.set(a, b).set(b, a);
    for (const [side, twin] of this.twins) this.all[side].partner = this.all[twin];
    const slack = this.sides.reduce(
      (most, side) => Math.max(most, SAME_POINT * distance(side.at(0.5), this.all[0].start)),
      0,
    );
    const isAt = (a: Point, b: Point) => distance(a, b) <= slack + 1e-13 * Math.hypot(...a);
    for (const segment of paired ? this.all : [])
      segment.start = this.all.find(({ start }) => isAt(start, segment.start))?.start ?? segment.start;
    for (const [side, twin] of this.twins)
      if (isAt(this.sides[side].at(0.5), this.sides[twin].at(0.5))) this.coincident.add(side);
    if (!firstCuts) this.followCurves();
    else
      for (const first of this.all.slice()) {
        const image = first.partner?.side ?? this.sides.length;
        if (image < first.side) continue;
        let segment = first;
        for (const place of firstCuts(this.sides[first.side], this.sides.at(image)))
          segment = this.cutPair(segment, place, 1 - place);
      }
  }

  /** Splits a segment and its periodic image. */
  split(segment: BoundarySegment): void {
    const { side, from, to, start, next, partner } = segment;
    const length = distance(start, next.start);
    // Beside a sharp corner, both sides are cut at the same powers of two, and so stop cutting each other (Ruppert 1995).
    const sharp = (end: number) => Math.abs(this.turns[end]) > Math.PI / 2 + 1e-6;
    const twin = this.twins.get(side);
    const fromCorner = from === 0 && (sharp(this.preceding[side]) || (twin !== undefined && sharp(twin)));
    const toCorner = to === 1 && (sharp(side) || (twin !== undefined && sharp(this.preceding[twin])));
    const shell = (this.unit * 2 ** Math.round(Math.log2(length / this.unit / 2))) / length;
    const fraction = fromCorner === toCorner ? 0.5 : fromCorner ? shell : 1 - shell;
    const cut = (which: BoundarySegment, part: number) =>
      projectOnCurve(
        this.sides[which.side],
        which.from,
        which.to,
        between(which.start, which.next.start, part),
      );
    this.cutPair(segment, cut(segment, fraction), partner ? cut(partner, 1 - fraction) : NaN);
  }

  /** Returns the segment's second part. */
  private cutPair(segment: BoundarySegment, place: number, placeOnImage: number): BoundarySegment {
    const { partner } = segment;
    const second = this.cut(segment, place);
    if (!partner) return second;
    const image = this.cut(partner, this.twins.has(segment.side) ? 1 - place : placeOnImage);
    if (this.coincident.has(segment.side)) image.start = second.start;
    [segment.partner, image.partner, second.partner, partner.partner] = [image, segment, partner, second];
    return second;
  }

  private cut(segment: BoundarySegment, place: number): BoundarySegment {
    const { side, to, next } = segment;
    const second: BoundarySegment = { side, from: place, to, start: this.sides[side].at(place), next };
    [segment.to, segment.next] = [place, second];
    this.all.push(second);
    return second;
  }

  /** Splits until the chords follow their curves. A closed curve has no chord to begin with, and is cut in four. */
  private followCurves(): void {
    const turned = this.sides.map((side) => {
      const chords = polygonOf(side).flatMap((point, k, all) =>
        k > 0 ? [difference(point, all[k - 1])] : [],
      );
      let sum = 0;
      return chords.map((chord, k) => (sum += k > 0 ? Math.abs(turnBetween(chords[k - 1], chord)) : 0));
    });
    const turnedBy = (side: number, place: number) =>
      turned[side][Math.min(Math.floor(place * turned[side].length), turned[side].length - 1)];
    for (const segment of this.all.filter((each) => each.next === each))
      for (const place of [0.75, 0.5, 0.25]) this.cut(segment, place);
    for (let k = 0; k < this.all.length; k++) {
      const segment = this.all[k];
      const { side, from } = segment;
      const resolved = 2 / this.sides[side].chords;
      while (turnedBy(side, segment.to) - turnedBy(side, from) > MOST_TURN && segment.to - from > resolved)
        this.split(segment);
    }
  }
}
