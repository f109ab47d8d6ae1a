// The weak form of a case: its physics and its data, on the cells and faces where they hold.
import { memoised, oncePerObject } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import type { Integral, PointwiseFunction, Space } from '@vcycle/fem';
import type { Patch } from '../boundary/patches';
import { inCase } from '../units';
import { navierStokes, outlet, PARAMETER_COUNT } from './navier-stokes';
import { COMPENSATION, localProjection, lowOrderFlow } from './stabilisation';

const forceVaries = ({ force = [] }: FlowModel) => force.some(({ constant }) => constant === undefined);

// These two are the same objects on every grid, so that they are compiled once.
const integrandOf = oncePerObject((model: FlowModel): PointwiseFunction => {
  const { force, scales, stress } = model;
  const uniform = scales.origin.map((_, axis) => ((force?.[axis].constant ?? 0) * scales.length) / stress);
  return (point) => navierStokes(point, forceVaries(model) ? point.data : uniform);
});
export const lowOrderForm = memoised((fields: number) => ({
  fields,
  parameters: PARAMETER_COUNT,
  integrand: lowOrderFlow,
  compensation: Array.from(
    { length: fields },
    (_, k) => COMPENSATION[k < fields - 1 ? 'velocity' : 'pressure'],
  ),
}));

export function integralsOf(model: FlowModel, space: Space, patches: readonly Patch[]): Integral[] {
  const { force = [], stress, scales } = model;
  const dataOf = (functions: typeof force, unit: number) => ({
    count: functions.length,
    at(position: number[]) {
      const point = [...inCase(model, position), 0];
      return functions.map((datum) => datum.at(point) / unit);
    },
  });
  const unit = stress / scales.length;
  return [
    {
      over: space.blocks,
      integrand: integrandOf(model),
      stabilisation: localProjection,
      data: forceVaries(model) ? dataOf(force, unit) : undefined,
    },
    ...patches.flatMap(({ condition: { pressure }, blocks }) =>
      pressure ? { over: blocks, integrand: outlet, data: dataOf([pressure], stress) } : [],
    ),
  ];
}
