// A user's mesh as six-node triangles: quadrilaterals are cut in two, and straight sides are given middles.
import type { MeshEdge } from '../geometry/plane-regions';
import { turnBetween } from '../geometry/sides';
import { cellCount, type PlaneMesh } from '../mesh';
import type { BoundaryChain, Triangulation } from './triangulation';

/** A boundary that turns by less than this at a node, in radians, stands for a smooth curve. */
const CORNER = 0.55;

/** The boundary half-edges in runs that have the same names and no corner. */
function rimsOf(
  { corners, ends }: PlaneMesh,
  curves: readonly MeshEdge[],
  middles: Int32Array,
): BoundaryChain[] {
  const leaving = new Map<number, MeshEdge[]>();
  for (const curve of curves)
    leaving.set(corners[curve.edge], [...(leaving.get(corners[curve.edge]) ?? []), curve]);
  const onward = new Map<MeshEdge, MeshEdge>();
  for (const curve of curves) {
    const [next, ...more] = leaving.get(ends[curve.edge]) ?? [];
    const alike =
      next.names.length === curve.names.length && next.names.every((name, k) => name === curve.names[k]);
    if (more.length === 0 && alike && Math.abs(turnBetween(curve.tangent(1), next.tangent(0))) < CORNER)
      onward.set(curve, next);
  }
  const continued = new Set(onward.values());
  const left = new Set(curves);
  // What is left after the runs that have a start are closed loops.
  return [...curves.filter((curve) => !continued.has(curve)), ...curves].flatMap((source) => {
    const nodes = [corners[source.edge]];
    for (let curve: MeshEdge | undefined = source; curve && left.delete(curve); curve = onward.get(curve))
      nodes.push(middles[curve.edge], ends[curve.edge]);
    return nodes.length > 1 ? { names: source.names, nodes, source } : [];
  });
}

export function trianglesOfMesh(mesh: PlaneMesh, curves: readonly MeshEdge[]): Triangulation {
  const { cellStarts, corners, ends, twins, curved } = mesh;
  const quadrilaterals = corners.length - 3 * cellCount(mesh);
  let count = mesh.points.length / 2;
  const points = new Float64Array(2 * (count + corners.length + quadrilaterals));
  points.set(mesh.points);
  function addMean(a: number, b: number): number {
    points[2 * count] = (points[2 * a] + points[2 * b]) / 2;
    points[2 * count + 1] = (points[2 * a + 1] + points[2 * b + 1]) / 2;
    return count++;
  }
  const middles = curved?.middles.slice() ?? new Int32Array(corners.length).fill(-1);
  for (let edge = 0; edge < corners.length; edge++) {
    if (middles[edge] >= 0) continue;
    middles[edge] = addMean(corners[edge], ends[edge]);
    if (twins[edge] >= 0) middles[twins[edge]] = middles[edge];
  }

  /** Twice the area over the sum of the squared sides: small for a flat triangle, negative for a folded one. */
  function quality(a: number, b: number, c: number): number {
    const [px, py] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
    const [qx, qy] = [points[2 * c] - points[2 * a], points[2 * c + 1] - points[2 * a + 1]];
    return (px * qy - py * qx) / (px * px + py * py + qx * qx + qy * qy - px * qx - py * qy);
  }

  /** The diagonal's middle is moved by as much as the curving of the sides moves the cell's centre. */
  function centreOf(first: number, from: number, to: number): number {
    const centre = addMean(from, to);
    for (let edge = first; edge < first + 4 && curved; edge++) {
      for (const axis of [0, 1]) {
        const chord = (points[2 * corners[edge] + axis] + points[2 * ends[edge] + axis]) / 2;
        points[2 * centre + axis] += (points[2 * middles[edge] + axis] - chord) / 2;
      }
    }
    return centre;
  }

  const cells = new Int32Array(6 * (cellCount(mesh) + quadrilaterals));
  let filled = 0;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const first = cellStarts[cell];
    if (cellStarts[cell + 1] - first === 3) {
      for (let k = 0; k < 3; k++) {
        cells[filled + k] = corners[first + k];
        cells[filled + 3 + k] = middles[first + k];
      }
      filled += 6;
      continue;
    }
    const corner = (k: number) => corners[first + (k & 3)];
    const worst = (k: number) =>
      Math.min(
        quality(corner(k), corner(k + 1), corner(k + 2)),
        quality(corner(k + 2), corner(k + 3), corner(k)),
      );
    const start = worst(1) > (1 + 1e-6) * worst(0) ? 1 : 0;
    const centre = centreOf(first, corner(start), corner(start + 2));
    for (const k of [start, start + 2]) {
      const sides = [middles[first + k], middles[first + ((k + 1) & 3)], centre];
      cells.set([corner(k), corner(k + 1), corner(k + 2), ...sides], filled);
      filled += 6;
    }
  }
  return { points: points.slice(0, 2 * count), cells, rims: rimsOf(mesh, curves, middles) };
}
