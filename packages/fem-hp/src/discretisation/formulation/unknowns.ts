// The unknowns at each node, and their units: the velocity's components, the pressure, the temperature and the scalars.
import type { FieldName } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { componentsOf, transportedOf } from '../field-names';
import { boundsOf, type Range } from './bounds';
import type { Extension } from './materials';

export interface Unknown {
  readonly name: FieldName;
  /** Its place at a node. */
  readonly index: number;
  /** The field is `level` plus `unit` times the unknown. */
  readonly level: number;
  readonly unit: number;
  /** That of its equation's sources. Its fluxes have this times the length. */
  readonly sourceUnit: number;
}

export interface Transported extends Unknown {
  /** The typical factors on convection and on diffusion, without dimensions. They add up to 1. */
  readonly capacity: number;
  readonly diffusivity: number;
  /** In the case's units. */
  readonly bounds: Range;
}

export interface Unknowns {
  readonly all: readonly Unknown[];
  /** How many the velocity has. The pressure comes next. */
  readonly components: number;
  readonly transported: readonly Transported[];
}

/** With physics from outside, nothing is known of any bounds. */
export function unknownsOf(model: FlowModel, extension?: Extension): Unknowns {
  const { problem, scales, stress, fluid } = model;
  const { length, speed } = scales;
  const flow = [
    ...componentsOf(problem).map((name) => ({ name, unit: speed, sourceUnit: stress / length })),
    { name: 'p' as const, unit: stress, sourceUnit: speed / length },
  ].map((own, index) => ({ ...own, index, level: 0 }));
  const names = transportedOf(problem);
  const bounds = boundsOf(model, extension ? [] : names);
  const transported = names.map((name, k): Transported => {
    const scalar = model.scalars.find((own) => own.name === name);
    const { level, span, diffusivity } = scalar ?? {
      ...scales,
      level: scales.temperature,
      diffusivity: fluid.conductivity,
    };
    const isGoverned = !!extension?.governs?.includes(name);
    const [carried, diffused] = [
      (scalar ? Number(!isGoverned) : fluid.density * fluid.specificHeat) * speed,
      diffusivity / length,
    ];
    return {
      ...{ name, level, index: flow.length + k, unit: span },
      sourceUnit: (span * (carried + diffused)) / length,
      capacity: carried / (carried + diffused),
      diffusivity: diffused / (carried + diffused),
      bounds: bounds.get(name) ?? [-Infinity, Infinity],
    };
  });
  return { all: [...flow, ...transported], components: flow.length - 1, transported };
}
