import type { Formula } from '../expression/compile';
import { type BoxPiece, type Curve, type Domain, PLANE_SIDES, type Point } from './problem';

export interface Box {
  readonly origin: Point;
  readonly size: Point;
}

/** The box that a domain is, if it is one. */
export function boxOf(domain: Domain): Box | undefined {
  return domain.shape === 'box'
    ? { size: domain.size, origin: domain.origin ?? domain.size.map(() => 0) }
    : undefined;
}

/** The point of a piece at this value of the coordinate that varies along it. */
export function pointOn({ axis, level }: BoxPiece, along: number): Point {
  return axis === 0 ? [along, level] : [level, along];
}

export function curveOf(piece: BoxPiece): Curve {
  const counterClockwise = piece.side === 'bottom' || piece.side === 'right';
  const [start, end] = counterClockwise ? [piece.from, piece.to] : [piece.to, piece.from];
  return {
    names: [piece.side],
    at: (t) => pointOn(piece, (1 - t) * start + t * end),
    tangent: () => (piece.axis === 0 ? [end - start, 0] : [0, end - start]),
  };
}

/** A part shorter than this fraction of a side can be missed. */
const SCAN_STEPS = 4096;

/** The four sides of a plane box, cut wherever the name changes. The first part whose test passes names a point. */
export function namedPieces({ origin, size }: Box, parts: [string, Formula][]): [string, BoxPiece][] {
  return PLANE_SIDES.flatMap((side, index) => {
    const axis = index < 2 ? 1 : 0;
    const high = index % 2;
    const outward = 2 * high - 1;
    const whole: BoxPiece = {
      side,
      axis,
      level: origin[1 - axis] + high * size[1 - axis],
      from: origin[axis],
      to: origin[axis] + size[axis],
      normal: axis === 0 ? [0, outward] : [outward, 0],
    };
    const nameAt = (along: number) =>
      parts.find(([, test]) => test.at(pointOn(whole, along)) !== 0)?.[0] ?? side;
    const step = size[axis] / SCAN_STEPS;
    const pieces: [string, BoxPiece][] = [];
    let from = whole.from;
    let name = nameAt(from + step / 2);
    for (let k = 1; k < SCAN_STEPS && parts.length > 0; k++) {
      let after = whole.from + (k + 0.5) * step;
      const next = nameAt(after);
      if (next === name) continue;
      for (let gap = step / 2; after - gap < after && gap > 1e-16 * size[axis]; gap /= 2) {
        if (nameAt(after - gap) !== name) after -= gap;
      }
      pieces.push([name, { ...whole, from, to: after }]);
      [name, from] = [next, after];
    }
    return [...pieces, [name, { ...whole, from }] satisfies [string, BoxPiece]];
  });
}
