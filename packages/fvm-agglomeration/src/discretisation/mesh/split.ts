// Refinement that cuts every cell into four of its own kind. Nodes keep their numbers.
import { type PolygonMesh, forEachSide } from './polygon-mesh';

export interface SplitMesh {
  readonly mesh: PolygonMesh;
  /** Values on the coarser mesh's nodes, `width` for each, interpolated linearly. */
  readonly interpolate: (values: Float64Array, width: number) => Float64Array;
}

export function split(coarse: PolygonMesh): SplitMesh {
  const { cellStarts, corners } = coarse;
  const old = coarse.points.length / 2;
  /** Each new node is the mean of two earlier ones. */
  const parents: number[] = [];
  const between = (a: number, b: number) => old + parents.push(a, b) / 2 - 1;
  const known = new Map<number, number>();
  function middleOf(a: number, b: number): number {
    const key = Math.min(a, b) * old + Math.max(a, b);
    const middle = known.get(key) ?? between(a, b);
    known.set(key, middle);
    return middle;
  }
  const middles = new Int32Array(corners.length);
  forEachSide(coarse, (from, to, _, side) => (middles[side] = middleOf(from, to)));

  const [starts, nodes] = [[0], [] as number[]];
  for (let cell = 0; cell < cellStarts.length - 1; cell++) {
    const first = cellStarts[cell];
    const sides = cellStarts[cell + 1] - first;
    const centre = sides === 4 ? [between(middles[first], middles[first + 2])] : [];
    for (let k = 0; k < sides; k++)
      starts.push(
        nodes.push(
          corners[first + k],
          middles[first + k],
          ...centre,
          middles[first + ((k + sides - 1) % sides)],
        ),
      );
    if (sides === 3) starts.push(nodes.push(...middles.subarray(first, first + 3)));
  }

  function interpolate(values: Float64Array, width: number): Float64Array {
    const fine = new Float64Array(width * (old + parents.length / 2));
    fine.set(values);
    for (let k = 0; k < parents.length / 2; k++)
      for (let part = 0; part < width; part++)
        fine[width * (old + k) + part] =
          (fine[width * parents[2 * k] + part] + fine[width * parents[2 * k + 1] + part]) / 2;
    return fine;
  }
  const points = interpolate(coarse.points, 2);
  const boundaryEdges = coarse.boundaryEdges.flatMap((edge) => {
    const middle = middleOf(edge.from, edge.to);
    points.set(edge.at(0.5), 2 * middle);
    return [
      { ...edge, to: middle, at: (t: number) => edge.at(t / 2) },
      { ...edge, from: middle, at: (t: number) => edge.at((1 + t) / 2) },
    ];
  });
  return {
    mesh: { points, cellStarts: Int32Array.from(starts), corners: Int32Array.from(nodes), boundaryEdges },
    interpolate,
  };
}
