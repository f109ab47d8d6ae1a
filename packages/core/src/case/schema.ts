import * as z from 'zod/mini';
import { literal, optional, strictObject as section } from 'zod/mini';
import type { Formula, Scope } from '../expression/compile';
import { type CaseSections, FIELD_NAMES } from './types';
import {
  formulaIn,
  FRACTION,
  listWith,
  name,
  NOT_NEGATIVE,
  numberIn,
  numberOrExpression,
  POSITIVE,
  wholeFrom,
} from './values';

/** What expressions may use, which the parts of a case that are read first decide. */
export interface SchemaContext {
  readonly parameters: ReadonlyMap<string, number>;
  /** Absent where it is not known, as in the schema for editors, and before a mesh file is read. */
  readonly dimensions?: 2 | 3;
  /** Whether the domain is a plane one that is extruded. */
  readonly extruded?: boolean;
  readonly transient: boolean;
  readonly quantityNames: readonly string[];
}

const MOST_SAMPLE_POINTS = 100_000;

function leaves({ parameters: constants, dimensions, extruded, transient, quantityNames }: SchemaContext) {
  const coordinates = ['x', 'y', 'z'].slice(0, dimensions ?? 3);
  const scope: Scope = { constants, variables: [...coordinates, ...(transient ? ['t'] : [])] };
  const perDirection = <Item extends z.ZodMiniType>(item: Item) =>
    listWith(
      item,
      dimensions ?? 2,
      dimensions ?? 3,
      dimensions ? `${dimensions} values, for ${coordinates.join(', ')}` : '2 values, or 3 in a solid mesh',
    );
  const number = numberIn(scope);
  const field = formulaIn(scope);
  return {
    number,
    positive: numberIn(scope, POSITIVE),
    notNegative: numberIn(scope, NOT_NEGATIVE),
    fraction: numberIn(scope, FRACTION),
    whole: (least: number, most?: number) => numberIn(scope, wholeFrom(least, most)),
    perDirection,
    point: perDirection(number),
    domainPoint: extruded ? listWith(number, 2, 2, '2 values, for x, y') : perDirection(number),
    axis: listWith(number, 3, 3, '3 values, for x, y, z'),
    field,
    vectorField: perDirection(field),
    ofPosition: formulaIn({ constants, variables: coordinates }),
    ofUnitSquare: formulaIn({ constants, variables: ['xi', 'eta'] }),
    ofQuantities: formulaIn({ constants, variables: quantityNames }),
  };
}
type Leaves = ReturnType<typeof leaves>;

function physics({ number, positive, notNegative, point, vectorField, ofPosition }: Leaves) {
  return z.discriminatedUnion('model', [
    section({
      model: literal('incompressible'),
      density: optional(notNegative),
      viscosity: positive,
      bodyForce: optional(vectorField),
      axisymmetric: optional(z.boolean()),
      turbulence: optional(z.enum(['k-omega', 'k-epsilon'])),
      heat: optional(
        section({
          conductivity: positive,
          specificHeat: positive,
          expansion: optional(number),
          referenceTemperature: optional(number),
          gravity: optional(point),
        }),
      ),
    }),
    section({
      model: literal('low-mach'),
      gasConstant: positive,
      specificHeat: positive,
      prandtl: positive,
      gravity: optional(point),
      pressure: positive,
      temperature: positive,
      viscosity: z.union([
        positive,
        section({
          sutherland: section({ reference: positive, temperature: positive, constant: notNegative }),
        }),
      ]),
    }),
    section({
      model: literal('compressible'),
      mach: positive,
      angleOfAttack: optional(number),
      reynolds: optional(positive),
      referenceLength: optional(positive),
      temperature: optional(positive),
      turbulence: optional(z.enum(['spalart-allmaras'])),
    }),
    section({ model: literal('radiation-diffusion'), atomicNumber: ofPosition, conductivity: notNegative }),
  ]);
}

function domain({ number, positive, domainPoint: point, ofPosition, ofUnitSquare }: Leaves) {
  const common = { parts: optional(z.record(z.string(), ofPosition)), extrude: optional(positive) };
  const edge = { from: point, through: optional(point) };
  const polygon = <Edge extends z.ZodMiniType<{ through?: number[] }>>(item: Edge) =>
    z.array(item).check(
      z.refine((edges) => edges.length >= (edges.some(({ through }) => through) ? 2 : 3), {
        error: 'needs 3 edges or more, or 2 with an arc',
      }),
    );
  const hole = z.union([
    section({ name, circle: section({ centre: point, radius: positive }) }),
    section({ name, edges: polygon(section({ ...edge, name: optional(name) })) }),
  ]);
  return z.discriminatedUnion('shape', [
    section({
      shape: literal('box'),
      size: listWith(positive, 2, 3, '2 or 3 lengths'),
      origin: optional(point),
      ...common,
    }),
    section({ shape: literal('mapped'), x: ofUnitSquare, y: ofUnitSquare, ...common }),
    section({
      shape: literal('annulus'),
      innerRadius: positive,
      outerRadius: positive,
      offset: optional(number),
      ...common,
    }),
    section({
      shape: literal('outline'),
      edges: polygon(section({ ...edge, name })),
      holes: optional(z.array(hole)),
      ...common,
    }),
    section({
      shape: literal('airfoil'),
      naca: optional(z.string()),
      file: optional(z.string()),
      farfield: optional(positive),
      ...common,
    }),
    section({ shape: literal('mesh'), file: z.string(), scale: optional(positive), ...common }),
  ]);
}

function condition({ number, positive, point, axis, field, vectorField, ofPosition }: Leaves) {
  const velocity = optional(vectorField);
  const temperature = optional(field);
  return z.discriminatedUnion('type', [
    section({
      type: literal('wall'),
      velocity,
      rotation: optional(z.union([number, section({ speed: number, axis, about: point })])),
      temperature,
      heatFlux: optional(field),
    }),
    section({ type: literal('slip') }),
    section({
      type: literal('inlet'),
      velocity,
      profile: optional(z.enum(['developed'])),
      meanVelocity: optional(number),
      flowRate: optional(number),
      temperature,
      turbulence: optional(section({ intensity: optional(positive), lengthScale: optional(positive) })),
    }),
    section({ type: literal('outlet'), pressure: optional(ofPosition), temperature }),
    section({ type: literal('periodic'), with: name }),
    section({ type: literal('farfield') }),
    section({ type: literal('radiation'), incoming: field }),
  ]);
}

const fieldName = z.enum(FIELD_NAMES);

function quantity({ number, notNegative, point, axis, ofQuantities }: Leaves) {
  const common = { scale: optional(number), within: optional(notNegative) };
  return z.union([
    section({ probe: fieldName, at: point, ...common }),
    section({ min: fieldName, ...common }),
    section({ max: fieldName, ...common }),
    section({ mean: fieldName, over: optional(name), ...common }),
    section({ force: name, direction: point, ...common }),
    section({ torque: name, about: point, axis: optional(axis), ...common }),
    section({ coefficient: z.enum(['lift', 'drag', 'moment']), over: name, ...common }),
    section({ flowRate: name, ...common }),
    section({ heatFlow: name, ...common }),
    section({ separation: name, ...common }),
    section({ reattachment: name, ...common }),
    section({ formula: ofQuantities, ...common }),
  ]);
}

function sample({ point, whole }: Leaves) {
  const common = {
    fields: z.array(fieldName).check(z.minLength(1, { error: 'needs a field or more' })),
    points: optional(whole(2, MOST_SAMPLE_POINTS)),
  };
  return z.union([section({ from: point, to: point, ...common }), section({ along: name, ...common })]);
}

function solve({ fraction, whole, perDirection }: Leaves) {
  return section({
    method: optional(z.string()),
    accuracy: optional(fraction),
    cells: optional(perDirection(whole(1))),
    refine: optional(whole(0)),
    estimate: optional(z.boolean()),
    grading: optional(z.enum(['uniform', 'auto'])),
    tolerance: optional(fraction),
    maxUnknowns: optional(whole(1)),
    options: optional(z.record(z.string(), z.unknown())),
  });
}

export function caseSchema(context: SchemaContext): z.ZodMiniType<CaseSections<number, Formula>> {
  const leaf = leaves(context);
  return section({
    title: optional(name),
    parameters: optional(z.record(z.string(), numberOrExpression)),
    physics: physics(leaf),
    domain: domain(leaf),
    boundaries: z.record(z.string(), condition(leaf)),
    initial: optional(z.partialRecord(fieldName, leaf.ofPosition)),
    time: optional(section({ end: leaf.positive, step: leaf.positive })),
    quantities: optional(z.record(z.string(), quantity(leaf))),
    samples: optional(z.record(z.string(), sample(leaf))),
    solve: optional(solve(leaf)),
    plugins: optional(z.array(z.string())),
  });
}
