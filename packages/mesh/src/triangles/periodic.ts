import {
  briefPoint,
  type Curve,
  difference,
  distance,
  InputError,
  type Point,
  type Problem,
} from '@vcycle/core';
import { pointOf, type Triangulation } from './triangulation';

/** As a fraction of the translation. */
const MATCHING = 1e-6;

export interface PeriodicPiece {
  readonly source: Curve;
  /** Points along it, which those of its partner must match in reverse. */
  readonly points: readonly Point[];
}

/** For each stretch of a periodic boundary, the index of the one that it is a translation of. */
export function periodicPartners(problem: Problem, stretches: readonly PeriodicPiece[]): Map<number, number> {
  const partners = new Map<number, number>();
  const stretchesOf = (name: string) => {
    const curves = new Set(problem.boundaries.get(name)?.curves);
    return [...stretches.keys()].filter((k) => curves.has(stretches[k].source));
  };
  const lowest = (members: number[]) =>
    members
      .flatMap((k) => stretches[k].points)
      .reduce((low, point) => low.map((value, axis) => Math.min(value, point[axis])), [Infinity, Infinity]);

  for (const [name, { condition, path }] of problem.boundaries) {
    if (condition.type !== 'periodic') continue;
    const [own, others] = [stretchesOf(name), stretchesOf(condition.with)];
    const shift = difference(lowest(others), lowest(own));
    const slack = MATCHING * Math.hypot(...shift);
    for (const k of own) {
      const { points } = stretches[k];
      const partner = others.find((other) => {
        const theirs = stretches[other].points.toReversed();
        return (
          theirs.length === points.length &&
          points.every((point, n) => distance(difference(theirs[n], point), shift) <= slack)
        );
      });
      if (partner === undefined)
        throw new InputError(
          problem.diagnose(
            path,
            `${name} from ${briefPoint(points[0])} is not a translated copy of ${condition.with}, so the two cannot be periodic`,
            problem.domain.shape === 'mesh'
              ? 'Mesh the two with matching nodes. In Gmsh, make them a Periodic Curve.'
              : 'Give the two the same shape, size and direction.',
          ),
        );
      partners.set(k, partner);
    }
  }
  return partners;
}

export function withPartners(problem: Problem, mesh: Triangulation): Triangulation {
  const partners = periodicPartners(
    problem,
    mesh.rims.map(({ source, nodes }) => ({
      source,
      points: nodes.map((node) => pointOf(mesh.points, node)),
    })),
  );
  return { ...mesh, rims: mesh.rims.map((rim, k) => ({ ...rim, partner: partners.get(k) })) };
}

/** For each node, the lowest of those that periodicity makes one with it. */
export function periodicImages({ points, rims }: Triangulation): Int32Array {
  const images = new Int32Array(points.length / 2);
  for (let node = 0; node < images.length; node++) images[node] = node;
  // A corner between two periodic pairs has four images, which a later pass joins.
  for (let changed = true; changed;) {
    changed = false;
    for (const { nodes, partner } of rims) {
      if (partner === undefined) continue;
      nodes.forEach((node, k) => {
        const twin = rims[partner].nodes[nodes.length - 1 - k];
        changed ||= images[node] !== images[twin];
        images[node] = images[twin] = Math.min(images[node], images[twin]);
      });
    }
  }
  return images;
}
