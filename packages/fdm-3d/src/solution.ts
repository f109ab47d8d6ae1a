import {
  type BoundaryPoint,
  type FieldName,
  type Point,
  type Solution,
  type VolumeField,
  volumeField,
  volumeMesh,
  type VolumeSamples,
} from '@vcycle/core';
import { singularEdges } from './edges';
import type { Flow, Patch } from './flow';
import { ACROSS, AXES } from './frame';
import { type Layout, PRESSURE } from './layout';
import { cellsOf, widthOf } from './line';
import { caseNodes, fieldSamples, vorticitySamples } from './samples';
import { snapshotOf } from './snapshot';

/** A state outside the arena. */
export interface GridState {
  readonly layout: Layout;
  readonly values: Float64Array;
  /** The share of the case's density that it belongs to. */
  readonly share: number;
}

export interface FlowSolution extends Solution {
  readonly state: GridState;
}

const VELOCITY: readonly FieldName[] = ['u', 'v', 'w'];

/** The middle of each cell's side on a patch. The velocity across it is stored there, so flow rates are exact. */
function patchPoints({ frame }: Flow, { lines }: Layout, { face, low, high }: Patch): BoundaryPoint[] {
  const axis = face >> 1;
  const [a, b] = ACROSS[axis];
  const outwards = (face % 2 ? 1 : -1) * frame.signs[axis];
  const normal = frame.toCase(AXES.map((other) => (other === axis ? outwards : 0)));
  const point = frame.size.map((length) => (face % 2) * length);
  const covers = (along: number, cell: number) => {
    const middle = lines[along].faces[cell] - widthOf(lines[along], cell) / 2;
    return middle > low[along] && middle < high[along];
  };
  const points = [];
  for (let j = 1; j <= cellsOf(lines[b]); j++) {
    for (let i = 1; i <= cellsOf(lines[a]); i++) {
      point[a] = lines[a].centres[i];
      point[b] = lines[b].centres[j];
      if (!covers(a, i) || !covers(b, j)) continue;
      const weight = widthOf(lines[a], i) * widthOf(lines[b], j) * frame.length ** 2;
      points.push({ at: frame.casePoint(point), normal, weight });
    }
  }
  return points;
}

export function flowSolution(flow: Flow, state: GridState): FlowSolution {
  const { frame, faces, outlet, units } = flow;
  const { layout, values } = state;
  const grid = caseNodes(flow, layout);
  const fields = new Map<FieldName, VolumeField>();
  const pointsOn = (wanted: (patch: Patch) => boolean) =>
    flow.patches.filter(wanted).flatMap((patch) => patchPoints(flow, layout, patch));

  /** Its mean is the outlet's pressure over the outlet, or with none, 0 over the box. */
  function pressureSamples(): VolumeSamples {
    const samples = fieldSamples(flow, layout, values, PRESSURE);
    const unshifted = volumeField(grid, samples);
    if (!outlet) return { ...samples, shift: -unshifted.mean() };
    let [sum, area] = [0, 0];
    for (const { at, weight } of pointsOn(({ face }) => face === faces.length - 1)) {
      sum += weight * unshifted.at(at);
      area += weight;
    }
    return { ...samples, shift: outlet.pressure - sum / area };
  }

  function samplesOf(name: FieldName): VolumeSamples {
    if (name === 'p') return pressureSamples();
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
    boundary: (name) => pointsOn((patch) => patch.name === name),
    singularities: singularEdges(flow, layout),
    mesh: () => volumeMesh(grid),
    snapshot: () => snapshotOf(flow, state),
  };
}
