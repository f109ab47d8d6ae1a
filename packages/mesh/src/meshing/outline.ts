// Any outline: triangles, with quadrilaterals on its walls and in its long straight ends.
import { briefPoint, distance, InputError } from '@vcycle/core';
import { lengthOf, type Side, turnBetween } from '../geometry/sides';
import { delaunayTriangles } from '../triangles/delaunay';
import { withPartners } from '../triangles/periodic';
import { fillChannel, withoutChannels } from './channels';
import type { MappedCells } from './mapped-cells';
import { joined, loopsFrom } from './regions';
import { narrowWidth, pruned, radiusAt, sizeAmong, sizeSourcesWithRegions } from './sizes';
import { distinct, spaced } from './spacing';
import { fillStrips, sidesBeyond, stripsOf } from './strips';
import type { MeshingTask } from './task';
import { layeredPatches } from './wall-layers';

/** A curved cell whose Jacobian varies by more than this is meshed again. A straight one need only not fold. */
const LEAST_RATIO = 0.2;
const TRIES = 8;
/** The mesher's size is the most for a side, and ours is the usual. */
const LOOSENESS = 1.17;

/** With no `wallCell` to meet, only curved walls get a row, and only if it can end squarely on straight sides. */
function hasRing(loop: readonly Side[], isWall: (side: Side) => boolean): boolean {
  const ringed = (side: Side) => side.chords > 1 && isWall(side);
  return loop.every((side, k) => {
    const next = loop[(k + 1) % loop.length];
    const turn = turnBetween(side.tangent(1), next.tangent(0));
    return (
      ringed(side) === ringed(next) ||
      (Math.min(side.chords, next.chords) === 1 && Math.abs(turn - Math.PI / 2) < 0.7)
    );
  });
}

/** Throws an InputError. */
export function outlinePatches(task: MeshingTask): MappedCells {
  const { problem, requirements, fineness } = task;
  const { across, growth, turn, wallCell = Infinity } = fineness;
  const width = narrowWidth(task.loops);
  const { loops: boundary, channels, sourceOf } = withoutChannels(task);
  const { strips, interfaces } = stripsOf(task, boundary.flat());
  const filled = new Set(strips.flat());
  const loops =
    interfaces.length > 0
      ? loopsFrom([...boundary, ...interfaces].flat().filter((side) => !filled.has(side)))
      : boundary;
  const sides = loops.flat();
  const numbered = (pairs: readonly (readonly (Side | undefined)[])[]) =>
    pairs
      .map((pair) => pair.map((side) => (side ? sides.indexOf(side) : -1)))
      .filter((pair) => !pair.includes(-1));
  const beyond = sidesBeyond(strips, interfaces);
  const [twins, facing] = [numbered(interfaces), numbered([...beyond])];
  const sizeSources = pruned(
    [...requirements.sizeSources, ...sizeSourcesWithRegions(task, boundary, width)],
    growth,
  );
  const sizeAt = (point: readonly number[]) => sizeAmong(sizeSources, growth, width / across, point);
  const isWall = (side: Side) =>
    requirements.typeOn(sourceOf(side)) === 'wall' && channels.every(({ cut }) => cut !== side);
  const layered = wallCell < (0.53 * width) / across;
  const walls = loops.flatMap((loop) => {
    const ringed = hasRing(loop, isWall);
    return loop.map((side) => isWall(side) && (layered || (ringed && side.chords > 1)));
  });
  function firstCuts(side: Side, image?: Side): number[] {
    const length = lengthOf(side);
    const stepAt = (t: number) =>
      Math.min(sizeAt(side.at(t)), image ? sizeAt(image.at(1 - t)) : Infinity, turn * radiusAt(side, t)) /
      (Math.hypot(...side.tangent(t)) || length);
    return spaced(distinct(0, 1, requirements.breaksOn(sourceOf(side))), stepAt).slice(1, -1);
  }

  // Rows that end on an interface must have the same vertices on both sides of it, as on periodic sides.
  const partners = new Map(
    twins.flatMap(([a, b]) => (walls[a] || walls[b] ? [] : [[a, b] as const, [b, a] as const])),
  );

  for (let tried = 0; ; tried++) {
    const triangles = withPartners(
      problem,
      delaunayTriangles(
        problem,
        loops,
        (point) => LOOSENESS * sizeAt(point),
        firstCuts,
        interfaces.length > 0 ? [...twins, ...facing] : undefined,
      ),
    );
    const rims = triangles.rims.map((rim, k) => ({ ...rim, partner: rim.partner ?? partners.get(k) }));
    const { patches, chains: own } = layeredPatches(
      { ...triangles, rims },
      walls,
      fineness,
      0.8 ** tried,
      sides.map((side) => beyond.has(side)),
    );
    const poor = patches.cells.filter(
      (cell) => !(patches.jacobianRatio(cell) > (cell.at && tried < TRIES / 2 ? LEAST_RATIO : 0.02)),
    );
    if (poor.length === 0) {
      const cuts = new Map(
        rims.map(({ trace }, k) => [sides[k], trace?.places.filter((_, n) => n % 2 === 0) ?? []]),
      );
      const chains = new Map([
        ...sides.map((side, k) => [side, own[k]] as const),
        ...fillStrips(patches, strips, interfaces, cuts, (side) => [0, ...firstCuts(side), 1]),
      ]);
      for (const channel of channels)
        fillChannel(patches, chains.get(channel.cut) ?? [], channel, task, width);
      return problem.shape?.regions?.size ? joined(patches, chains, interfaces) : patches;
    }
    if (tried === TRIES)
      throw new InputError(
        problem.diagnose(
          ['domain'],
          `cannot be meshed near ${briefPoint(patches.points[poor[0].vertices[0]])}: a curved cell folds there, as where two edges meet in a cusp`,
          'Let the edges meet at an angle, or bring a mesh.',
        ),
      );
    for (const { vertices } of poor) {
      const corners = vertices.map((vertex) => patches.points[vertex]);
      const size =
        0.57 * Math.max(...corners.map((corner, k) => distance(corner, corners[(k + 1) % corners.length])));
      sizeSources.push(...corners.map((at) => ({ at, size })));
    }
  }
}
