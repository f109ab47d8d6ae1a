// The unknowns and their gradients at some points of one cell, and the rate of strain there. All is without dimensions.
import {
  type Block,
  forEachCell,
  type PointGeometry,
  geometryAt,
  gradientsAt,
  placeOf,
  pointsOfCell,
  range,
  type Sampler,
  samplerAtNodes,
  samplersOnFaces,
  type Space,
  tested,
  testedGradients,
  valuesOnCell,
} from '@vcycle/fem';
import type { HpFace } from '../discretisation/boundary/patches';
import type { Setting } from '../discretisation/formulation/balances';
import { type PointData, pointDataAt } from '../discretisation/formulation/local';
import type { CellMaterial } from '../discretisation/formulation/materials';
import { axisOffsetOf, radiusAt } from '../discretisation/units';
import { addOn, type SolutionData } from './data';

type Values = Pick<SolutionData, 'space' | 'values'>;

export interface CellState {
  readonly block: Block;
  readonly cell: number;
  readonly sampler: Sampler;
  readonly geometry: PointGeometry;
  readonly fields: number;
  readonly dimensions: number;
  /** Each for one point after another. */
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  readonly places: Float64Array;
}

/** Nearer to the axis than this, v/r and w/r are taken as their limits. */
const ON_AXIS = 1e-8;

export function cellStateOf(
  { space, values }: Values,
  block: Block,
  cell: number,
  sampler: Sampler,
): CellState {
  const { dimensions, coordinates } = space;
  const fields = values.length / space.nodeOfPoint.length;
  const [geometry, nodal] = [
    geometryAt(space, block, cell, sampler),
    valuesOnCell(block, cell, values, fields),
  ];
  return {
    ...{ block, cell, sampler, geometry, fields, dimensions },
    values: sampler.values(nodal, fields),
    gradients: gradientsAt(geometry, sampler, nodal, fields),
    places: sampler.values(valuesOnCell(block, cell, coordinates, dimensions), dimensions),
  };
}

/** At a face's quadrature points, from the cell that it belongs to. */
export function stateBeside(data: Values, { block, index }: HpFace): CellState {
  const [cells, cell] = placeOf(data.space, Math.floor(block.faces[index] / 6));
  return cellStateOf(data, cells, cell, samplersOnFaces(cells.element)(block.faces[index] % 6));
}

/** What the pieces of physics see at one of the points, in numbers. */
export function pointDataIn(
  { model, unknowns }: Setting,
  material: CellMaterial,
  state: CellState,
  point: number,
  parameters: readonly number[],
): PointData {
  const { fields, dimensions } = state;
  const part = (all: Float64Array, item: number, width: number) => [
    ...all.subarray(width * item, width * (item + 1)),
  ];
  return pointDataAt(model, unknowns, material, {
    values: part(state.values, point, fields),
    gradients: range(fields).map((field) => part(state.gradients, fields * point + field, dimensions)),
    position: part(state.places, point, dimensions),
    ...{ parameters, normal: [], data: [], steps: [] },
  });
}

/** Calls `visit` with each term of the velocity's gradient: its place 3 i + j there, and the item that it is a multiple of. */
function forEachTerm(
  { model, unknowns: { components } }: Setting,
  { fields, dimensions, places }: CellState,
  point: number,
  visit: (place: number, of: 'values' | 'gradients', item: number, factor: number) => void,
): void {
  for (let i = 0; i < components; i++)
    for (let j = 0; j < dimensions; j++)
      visit(3 * i + j, 'gradients', (fields * point + i) * dimensions + j, 1);
  if (axisOffsetOf(model) === undefined) return;
  const radius = radiusAt(model, places, point);
  for (let i = 1; i < components; i++) {
    const [place, sign] = i === 1 ? [8, 1] : [5, -1];
    if (radius > ON_AXIS) visit(place, 'values', fields * point + i, sign / radius);
    else visit(place, 'gradients', (fields * point + i) * dimensions + 1, sign);
  }
}

const MIRRORED = [0, 3, 6, 1, 4, 7, 2, 5, 8];

/** 2D = ∇u + (∇u)ᵀ, as nine numbers for each point. */
export function strainsOf(setting: Setting, state: CellState): Float64Array {
  const strains = new Float64Array(9 * state.sampler.count);
  for (let point = 0; point < state.sampler.count; point++) {
    forEachTerm(setting, state, point, (place, of, item, factor) => {
      strains[9 * point + place] += factor * state[of][item];
      strains[9 * point + MIRRORED[place]] += factor * state[of][item];
    });
  }
  return strains;
}

/** The transpose of taking the state: adds weights on its values and its gradients to those on the nodal values. */
export function addTestedState(
  state: CellState,
  weights: Partial<Record<'values' | 'gradients', Float64Array>>,
  onValues: Float64Array,
): void {
  const { block, cell, sampler, geometry, fields } = state;
  const points = pointsOfCell(block, cell);
  if (weights.values) addOn(points, tested(sampler, weights.values, fields), onValues, fields);
  if (weights.gradients)
    addOn(
      points,
      testedGradients(block.element, geometry, sampler, weights.gradients, fields),
      onValues,
      fields,
    );
}

/** The transpose of `strainsOf`, likewise. */
export function addTestedStrains(
  setting: Setting,
  state: CellState,
  onStrains: Float64Array,
  onValues: Float64Array,
): void {
  const weights = {
    values: new Float64Array(state.values.length),
    gradients: new Float64Array(state.gradients.length),
  };
  for (let point = 0; point < state.sampler.count; point++) {
    forEachTerm(setting, state, point, (place, of, item, factor) => {
      weights[of][item] += factor * (onStrains[9 * point + place] + onStrains[9 * point + MIRRORED[place]]);
    });
  }
  addTestedState(state, weights, onValues);
}

/** √(2 D:D) at each point. */
export function shearRatesOf(
  setting: Setting,
  state: CellState,
  strains = strainsOf(setting, state),
): Float64Array {
  const squares = new Float64Array(state.sampler.count);
  for (let k = 0; k < strains.length; k++) squares[Math.floor(k / 9)] += (strains[k] * strains[k]) / 2;
  return squares.map(Math.sqrt);
}

/** At each point of a part, the mean of those of the cells round it. */
export function nodalShearRates(
  setting: Setting,
  data: Values,
  { blocks, nodeOfPoint }: Space,
): Float64Array {
  const [sums, totals] = [0, 1].map(() => new Float64Array(nodeOfPoint.length));
  forEachCell(blocks, (block, cell) => {
    const state = cellStateOf(data, block, cell, samplerAtNodes(block.element));
    const [rates, { weights }] = [shearRatesOf(setting, state), state.geometry];
    pointsOfCell(block, cell).forEach((point, node) => {
      if (!(weights[node] > 0 && Number.isFinite(rates[node]))) return;
      sums[point] += weights[node] * rates[node];
      totals[point] += weights[node];
    });
  });
  return sums.map((sum, point) => sum / totals[point] || 0);
}

export function addTestedShearRates(
  setting: Setting,
  state: CellState,
  weights: ArrayLike<number>,
  onValues: Float64Array,
): void {
  const strains = strainsOf(setting, state);
  const rates = shearRatesOf(setting, state, strains);
  const onStrains = strains.map(
    (part, k) => (weights[Math.floor(k / 9)] * part) / (2 * rates[Math.floor(k / 9)]) || 0,
  );
  addTestedStrains(setting, state, onStrains, onValues);
}
