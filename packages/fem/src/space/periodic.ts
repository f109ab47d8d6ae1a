// Makes one node of the points that periodic boundaries take onto each other.

interface PeriodicPair {
  /** For each face, its points and those of its image, in any order. */
  readonly points: readonly (readonly (readonly number[])[])[];
  readonly shift: readonly number[];
}

export function joinPeriodic(coordinates: Float64Array, dimensions: number, pairs: readonly PeriodicPair[]) {
  const parents = new Int32Array(coordinates.length / dimensions);
  for (let point = 0; point < parents.length; point++) parents[point] = point;
  if (pairs.length === 0) return { nodeCount: parents.length, nodeOfPoint: parents };
  const rootOf = (point: number): number =>
    parents[point] === point ? point : (parents[point] = rootOf(parents[point]));
  for (const { points, shift } of pairs) {
    const gap = (point: number, image: number) =>
      shift.reduce(
        (sum, part, axis) =>
          sum + (coordinates[dimensions * point + axis] + part - coordinates[dimensions * image + axis]) ** 2,
        0,
      );
    for (const [own, images] of points) {
      for (const point of own) {
        const image = images.reduce((best, other) => (gap(point, other) < gap(point, best) ? other : best));
        const [a, b] = [rootOf(point), rootOf(image)];
        parents[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  const nodeOfPoint = new Int32Array(parents.length);
  let nodeCount = 0;
  for (let point = 0; point < parents.length; point++)
    nodeOfPoint[point] = rootOf(point) === point ? nodeCount++ : nodeOfPoint[rootOf(point)];
  return { nodeCount, nodeOfPoint };
}
