import {
  type BoundaryPoint,
  type FieldName,
  joinPieces,
  type Point,
  type Solution,
  sumOverRanks,
  type VolumeField,
  volumeField,
  volumeMesh,
  type VolumeSamples,
} from '@vcycle/core';
import { singularitiesOn } from './edges';
import type { VolumeFlow, BoxFacePatch } from '../discretisation/flow';
import { ACROSS, AXES } from '../discretisation/frame';
import { CellLayout, PRESSURE } from '../discretisation/layout';
import { cellsOf, widthOf } from '../discretisation/line';
import { includes, indicesIn, partCount } from '../discretisation/parallel/partition';
import { caseNodes, fieldSamples, vorticitySamples } from './samples';
import { type GridState, snapshotOf } from './snapshot';

export interface VolumeSolution extends Solution {
  readonly state: GridState;
}

const VELOCITY: readonly FieldName[] = ['u', 'v', 'w'];

/** The middle of each owned cell's side on a patch. The velocity across it is stored there, so flow rates are exact. */
function patchPoints(
  { frame }: VolumeFlow,
  layout: CellLayout,
  { face, low, high }: BoxFacePatch,
): BoundaryPoint[] {
  const { lines, cells, owned } = layout;
  const axis = face >> 1;
  if (!includes(owned[axis], face % 2 ? cells[axis] : 1)) return [];
  const [a, b] = ACROSS[axis];
  const outwards = (face % 2 ? 1 : -1) * frame.signs[axis];
  const normal = frame.toCase(AXES.map((other) => (other === axis ? outwards : 0)));
  const point = frame.size.map((length) => (face % 2) * length);
  const covers = (along: number, cell: number) => {
    const middle = lines[along].faces[cell] - widthOf(lines[along], cell) / 2;
    return middle > low[along] && middle < high[along];
  };
  const points = [];
  const [alongA, alongB] = [a, b].map((along) => indicesIn(layout.ownCells(along)));
  for (const j of alongB) {
    for (const i of alongA) {
      point[a] = lines[a].centres[i];
      point[b] = lines[b].centres[j];
      if (!covers(a, i) || !covers(b, j)) continue;
      const weight = widthOf(lines[a], i) * widthOf(lines[b], j) * frame.length ** 2;
      points.push({ at: frame.casePoint(point), normal, weight });
    }
  }
  return points;
}

function boundaryOf(flow: VolumeFlow, layout: CellLayout, name: string): BoundaryPoint[] {
  return flow.patches
    .filter((patch) => patch.name === name)
    .flatMap((patch) => patchPoints(flow, layout, patch));
}

const isIdle = ({ size }: CellLayout) => size === 0;

/** The pressure's mean over the outlet is that of the case, or with none, 0 over the box. All ranks take part. */
function pressureLevel(flow: VolumeFlow, { layout, values }: GridState): number {
  const { exit } = flow;
  let [sum, extent] = [0, 0];
  if (!isIdle(layout)) {
    const grid = caseNodes(flow, layout);
    const unshifted = volumeField(grid, fieldSamples(flow, layout, values, PRESSURE));
    for (const { at, weight } of exit ? boundaryOf(flow, layout, exit.name) : []) {
      sum += weight * (unshifted.at(at) - (exit?.pressure?.at(at) ?? 0) - flow.model.hydrostatic(at));
      extent += weight;
    }
    if (!exit) {
      extent = grid.reduce((volume, nodes) => volume * (nodes[nodes.length - 1] - nodes[0]), 1);
      sum = extent * unshifted.mean();
    }
  }
  const communicator = layout.partition?.communicator;
  return -sumOverRanks(communicator, sum) / sumOverRanks(communicator, extent);
}

/** On the owned cells. */
function ownSolution(flow: VolumeFlow, state: GridState): VolumeSolution {
  const { frame, faces, units } = flow;
  const { layout, values } = state;
  const grid = caseNodes(flow, layout);
  const fields = new Map<FieldName, VolumeField>();

  function samplesOf(name: FieldName): VolumeSamples {
    if (name === 'p')
      return {
        ...fieldSamples(flow, layout, values, PRESSURE),
        shift: state.level ?? pressureLevel(flow, state),
      };
    if (name === 'vorticity') return vorticitySamples(flow, layout, values);
    if (!VELOCITY.includes(name)) throw new Error(`dgs has no field ${name}.`);
    return fieldSamples(flow, layout, values, frame.caseAxes.indexOf(VELOCITY.indexOf(name)));
  }

  function field(name: FieldName): VolumeField {
    const made = fields.get(name) ?? volumeField(grid, samplesOf(name));
    fields.set(name, made);
    return made;
  }

  /** p n − μ (∂u/∂n + ∇(u·n)). The shear is the momentum equation's own flux, which is of second order. */
  function traction({ at, normal }: BoundaryPoint): Point {
    const across = normal.findIndex((part) => part !== 0);
    const axis = frame.caseAxes.indexOf(across);
    const end = normal[across] * frame.signs[axis] > 0 ? 1 : 0;
    const line = layout.lines[axis];
    const inner = at.with(across, frame.caseCoordinate(axis, line.centres[end ? cellsOf(line) : 1]));
    const result = [0, 0, 0];
    let spreading = 0;
    for (const along of ACROSS[across]) {
      const velocity = field(VELOCITY[along]);
      const shear = faces[2 * axis + end].sticks
        ? (velocity.at(at) - velocity.at(inner)) / Math.abs(at[across] - inner[across])
        : 0;
      result[along] = -units.viscosity * (shear + normal[across] * field(VELOCITY[across]).slope(at, along));
      spreading += velocity.slope(at, along);
    }
    result[across] = normal[across] * (field('p').at(at) + 2 * units.viscosity * spreading);
    return result;
  }

  return {
    state,
    field,
    traction,
    boundary: (name) => boundaryOf(flow, layout, name),
    singularities: singularitiesOn(layout, flow),
    mesh: () => volumeMesh(grid),
    snapshot: () => snapshotOf(flow, state),
  };
}

export function flowSolution(flow: VolumeFlow, given: GridState): VolumeSolution {
  const { layout } = given;
  if (!layout.partition) return ownSolution(flow, given);
  // A piece is read by its rank alone, so what takes all of them is found now.
  const state = { ...given, level: given.level ?? pressureLevel(flow, given) };
  const { communicator, owned } = layout.partition;
  const piece = isIdle(layout) ? undefined : ownSolution(flow, state);
  const whole = volumeMesh(caseNodes(flow, new CellLayout(layout.lines)));
  const joined = joinPieces(
    { communicator, pieces: partCount(owned), piece },
    {
      singularities: singularitiesOn(layout, flow),
      mesh: () => whole,
      snapshot: () => snapshotOf(flow, state),
    },
  );
  return { ...joined, state };
}
