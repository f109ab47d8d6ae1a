// Wall cells keep their height, so their truncation error stays on every grid: on curved walls and at sharp edges the
// traction falls short of the momentum that the fluid loses by a per cent or two. That rest is found here.
//
// Each cell has a defect: its body force, its inertia and what flows in through its faces, by the traction at the boundary and by
// central differences inside. Inner faces cancel in the sum of the defects, and in the sum of their moments. So if the
// nearest boundaries take each defect, a body's load is the momentum that crosses the refined cells round it, and with
// no inlet or outlet the loads of all bodies balance.
import { cross, difference, distance, dot, type Point, sumOf } from '@vcycle/core';
import { both, DIRECTIONS, otherOf } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import { isPeriodic } from '../discretisation/domain/segments';
import type { StructuredGrid, OutlineFace } from '../discretisation/grid/block';
import { kindOf } from '../discretisation/grid/records';
import { BoundaryKind } from '../discretisation/grid/tables';
import { areaOf } from '../discretisation/boundary-data';
import { C_MU } from '../discretisation/turbulence/model';
import { faceVelocity, nodalGradients } from './gradients';
import { centresOf } from './nodes';
import type { StaggeredValues } from './values';

interface Stresses {
  /** At the nodes. */
  readonly pressure: Float64Array;
  traction(face: OutlineFace): Point;
}

/** A table of cells as a plane, with the halo of a periodic direction. */
function unpacked(block: StructuredGrid, valueOf: (cell: number) => number): Float64Array {
  const plane = new Float64Array(block.plane);
  block.eachCell((k, i, j) => (plane[k] = valueOf(j * block.counts[0] + i)));
  for (const { segment, cell } of block.loops.flat()) {
    const beyond = cell + segment.sign * block.strides[segment.direction];
    if (isPeriodic(segment)) plane[beyond] = plane[block.wrapped(beyond)];
  }
  return plane;
}

/** The force along x and y, and its moment about the grid's first vertex, for each cell. */
function cellDefects(
  flow: CurvilinearCase,
  block: StructuredGrid,
  values: StaggeredValues,
  stresses: Stresses,
): Float64Array {
  const { density, viscosity, force, heat } = flow;
  const { x, y, counts, strides } = block;
  const { kEpsilon, acceleration } = values;
  const [originX, originY] = block.vertex(block.index(0, 0));
  const defects = new Float64Array(3 * block.plane);
  function add(cell: number, atX: number, atY: number, alongX: number, alongY: number): void {
    defects[3 * cell] += alongX;
    defects[3 * cell + 1] += alongY;
    defects[3 * cell + 2] += (atX - originX) * alongY - (atY - originY) * alongX;
  }

  const viscosities = unpacked(
    block,
    (cell) => viscosity + (kEpsilon ? (density * C_MU * kEpsilon.k[cell] ** 2) / kEpsilon.epsilon[cell] : 0),
  );
  const gradients = nodalGradients(block, values);
  for (const direction of DIRECTIONS) {
    const [s, t] = [strides[direction], strides[otherOf(direction)]];
    const [us, vs] = [values.x[direction], values.y[direction]];
    const [periodX, periodY] = flow.periods[direction] ?? [0, 0];
    block.eachInnerFace(direction, (k, i, j) => {
      const [atX, atY] = [(x[k] + x[k + t]) / 2, (y[k] + y[k + t]) / 2];
      const depth = (direction === 0 ? 1 : -1) * block.depth(atY);
      const [areaX, areaY] = [depth * (y[k + t] - y[k]), depth * (x[k] - x[k + t])];
      const behind = (x[k] - x[k - s]) * areaX + (y[k] - y[k - s]) * areaY;
      const ahead = (x[k + s] - x[k]) * areaX + (y[k + s] - y[k]) * areaY;
      const whole = (ahead * viscosities[k - s] + behind * viscosities[k]) / (ahead + behind);

      const start = j * (counts[0] + 1) + i;
      const end = start + (direction === 0 ? counts[0] + 1 : 1);
      const pressure = (stresses.pressure[start] + stresses.pressure[end]) / 2;
      const [a, b] = [4 * start, 4 * end];
      const xx = pressure - whole * (gradients[a] + gradients[b]);
      const xy = (-whole * (gradients[a + 1] + gradients[a + 2] + gradients[b + 1] + gradients[b + 2])) / 2;
      const yy = pressure - whole * (gradients[a + 3] + gradients[b + 3]);
      const face = start - direction * j;
      const massFlow = density * (us[face] * areaX + vs[face] * areaY);
      const fluxX = massFlow * us[face] + xx * areaX + xy * areaY;
      const fluxY = massFlow * vs[face] + xy * areaX + yy * areaY;
      add(k, atX, atY, fluxX, fluxY);
      if ((direction === 0 ? i : j) > 0) add(k - s, atX, atY, -fluxX, -fluxY);
      else add(block.wrapped(k - s), atX + periodX, atY + periodY, -fluxX, -fluxY);
    });
  }
  for (const face of block.boundary) {
    const velocity = faceVelocity(block, values, face.segment.direction, face.index);
    const outflow = density * dot(velocity, face.normal);
    const [alongX, alongY] = stresses
      .traction(face)
      .map((part, axis) => -areaOf(block, face) * (part + outflow * velocity[axis]));
    add(face.cell, face.centre[0], face.centre[1], alongX, alongY);
  }
  if (!force && !heat && !acceleration) return defects;
  block.eachCell((k, i, j) => {
    const [cell, centre, volume] = [j * counts[0] + i, block.cellCentre(k), block.cellVolume(k)];
    const place = [...centre, values.time];
    const source = (axis: number) =>
      (force?.[axis].at(place) ?? 0) +
      (heat && values.heat ? heat.buoyancy[axis] * (values.heat.cells[cell] - heat.reference) : 0) -
      density * (acceleration?.[axis][cell] ?? 0);
    add(k, centre[0], centre[1], volume * source(0), volume * source(1));
  });
  return defects;
}

/** The walls that join up into one body. A wall that meets an opening is in none: its part cannot be told from that one's. */
function bodiesOf(block: StructuredGrid): OutlineFace[][] {
  const typeOf = (face: OutlineFace | undefined) => face?.segment.condition?.type;
  return block.loops.flatMap((loop) => {
    const first = loop.findIndex((face) => typeOf(face) !== 'wall');
    if (first < 0) return [[...loop]];
    const ring = [...loop.slice(first), ...loop.slice(0, first + 1)];
    const gaps = [...ring.keys()].filter((k) => typeOf(ring[k]) !== 'wall');
    const isOpening = (k: number) => typeOf(ring[k]) === 'inlet' || typeOf(ring[k]) === 'outlet';
    return gaps
      .slice(1)
      .flatMap((end, k) =>
        end > gaps[k] + 1 && !isOpening(gaps[k]) && !isOpening(end) ? [ring.slice(gaps[k] + 1, end)] : [],
      );
  });
}

/** The sums of the defects by segment. A cell's is divided among them by the inverse fourth power of its distance in the chart. */
function defectsBySegment(
  { segments, chart, breaks }: CurvilinearCase,
  block: StructuredGrid,
  defects: Float64Array,
) {
  const loaded = segments.filter((segment) => !isPeriodic(segment) && kindOf(segment) !== BoundaryKind.Slip);
  const parts = loaded.map((segment) => {
    const [columns, rows] = block.axes.map((nodes, axis) => {
      const [from, to] =
        axis === segment.direction ? [segment.level, segment.level] : [segment.from, segment.to];
      const unit = chart.lengths[axis] / (breaks[axis][breaks[axis].length - 1] - breaks[axis][0]);
      return centresOf(nodes).map((centre) => (unit * Math.max(0, from - centre, centre - to)) ** 2);
    });
    return { segment, columns, rows, weight: 0, sum: new Float64Array(3) };
  });
  block.eachCell((k, i, j) => {
    let total = 0;
    for (const own of parts) {
      const square = own.columns[i] + own.rows[j];
      total += own.weight = 1 / (square * square);
    }
    for (const { weight, sum } of parts)
      for (let part = 0; part < 3; part++) sum[part] += (weight / total) * defects[3 * k + part];
  });
  return parts;
}

/** The faces of a body that have one name. */
function pieceOf(block: StructuredGrid, faces: readonly OutlineFace[], stresses: Stresses) {
  const integral = (of: (face: OutlineFace) => number) =>
    faces.reduce((sum, face) => sum + areaOf(block, face) * of(face), 0);
  const area = integral(() => 1);
  const middle = both((axis) => integral(({ centre }) => centre[axis]) / area);
  const tractions = new Map(faces.map((face) => [face, stresses.traction(face)]));
  return {
    faces,
    area,
    middle,
    inertia: integral(({ centre }) => distance(centre, middle) ** 2),
    load: both((axis) => Math.abs(integral((face) => tractions.get(face)?.[axis] ?? 0))),
  };
}

/**
 * The load per area on the faces of bodies. The pieces of a body divide its force in proportion to their own, so that a
 * small friction is not swamped by the defect of a large pressure. Its moment turns each about its middle.
 */
export function loadCorrections(
  flow: CurvilinearCase,
  block: StructuredGrid,
  values: StaggeredValues,
  stresses: Stresses,
): Map<OutlineFace, Point> {
  const loads = new Map<OutlineFace, Point>();
  const bodies = bodiesOf(block);
  const parts =
    bodies.length > 0 ? defectsBySegment(flow, block, cellDefects(flow, block, values, stresses)) : [];
  const origin = block.vertex(block.index(0, 0));
  for (const body of bodies) {
    const own = parts.filter(({ segment }) => body.some((face) => face.segment === segment));
    const defect = [0, 1, 2].map((part) => sumOf(own.map(({ sum }) => sum[part])));
    const pieces = [...new Set(own.map(({ segment }) => segment.name))].map((name) =>
      pieceOf(
        block,
        body.filter(({ segment }) => segment.name === name),
        stresses,
      ),
    );
    const forces = pieces.map((piece) =>
      both((axis) => {
        const whole = sumOf(pieces.map(({ load }) => load[axis]));
        return defect[axis] * (whole > 0 ? piece.load[axis] / whole : 1 / pieces.length);
      }),
    );
    const moment =
      defect[2] - sumOf(pieces.map(({ middle }, k) => cross(difference(middle, origin), forces[k])));
    const turning = moment / (sumOf(pieces.map(({ inertia }) => inertia)) || Infinity);
    pieces.forEach(({ faces, area, middle }, k) => {
      const [x, y] = forces[k].map((part) => part / area);
      for (const face of faces) {
        const arm = difference(face.centre, middle);
        // Round an axis, only the momentum along it is conserved.
        loads.set(face, flow.axisymmetric ? [x, 0] : [x - turning * arm[1], y + turning * arm[0]]);
      }
    });
  }
  return loads;
}
