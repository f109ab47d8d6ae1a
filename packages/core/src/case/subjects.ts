// What a quantity of a field is taken of, and where.
import { fieldsIn, type Formula } from '../expression/compile';
import type { Subdomain } from '../method/solution';
import { isCovered, type Problem, type Quantity } from './problem';
import { drawnRegions, solidNamesOf } from './regions';
import { FIELD_FORMS } from './sections';
import type { FieldName } from './types';

export interface Subject {
  readonly form: (typeof FIELD_FORMS)[number];
  /** The field's name, or the text of the expression. */
  readonly name: FieldName;
  readonly expression?: Formula;
  /** The fields that it names. */
  readonly uses: readonly FieldName[];
  readonly over?: string;
}

/** Those that exist on walls alone. */
const WALL_FIELDS: readonly FieldName[] = ['wallShear', 'cf', 'nusselt'];

/** Undefined for a force, a formula and the other forms that take no field. */
export function subjectOf(quantity: Quantity): Subject | undefined {
  const form = FIELD_FORMS.find((key) => key in quantity);
  if (!form) return undefined;
  const { [form]: name, over } = quantity as Record<typeof form, FieldName> & { over?: string };
  const { expression } = quantity;
  return { form, name, expression, over, uses: expression ? (fieldsIn(expression) as FieldName[]) : [name] };
}

/** The fields that a quantity names, alone or in an expression. */
export const fieldsUsedBy = (quantity: Quantity) => subjectOf(quantity)?.uses ?? [];

export const isOnWalls = ({ uses }: Pick<Subject, 'uses'>) => uses.some((name) => WALL_FIELDS.includes(name));

/** The temperature is the only field in a solid. */
export const reachesSolids = ({ uses }: Pick<Subject, 'uses'>) => uses.every((name) => name === 'T');

/** The names of all that the fluid sticks to: walls, and the surfaces of solid regions. */
export function wallNamesOf(problem: Problem): string[] {
  const walls = [...problem.boundaries].filter(([, own]) => own.condition.type === 'wall' && !isCovered(own));
  return [
    ...walls.map(([name]) => name),
    ...solidNamesOf(problem).filter((name) => !problem.boundaries.has(name)),
  ];
}

/** A boundary's name wins over a region's. For a field of the walls, a solid's name means its surface. */
export function placeOf(problem: Problem, subject: Subject): Subdomain {
  const { over, form } = subject;
  if (over === undefined) return { solids: reachesSolids(subject) };
  const isBoundary = problem.boundaries.has(over) || form === 'bulk' || isOnWalls(subject);
  return isBoundary ? { boundary: over } : { region: over };
}

export const isAxisymmetric = ({ physics }: Pick<Problem, 'physics'>) =>
  'axisymmetric' in physics && physics.axisymmetric === true;

/** Whether anything turns an axisymmetric flow round its axis. */
export function hasSwirl(problem: Problem): boolean {
  const { physics, conditions, regions = {}, initial, time } = problem;
  const forces = Object.values(regions).map((own) => ('bodyForce' in own ? own.bodyForce?.at(2) : undefined));
  return (
    isAxisymmetric(problem) &&
    ('swirlForce' in physics ||
      Object.values(conditions).some((condition) => 'swirl' in condition) ||
      [...forces, time && initial?.w].some((formula) => formula && formula.constant !== 0))
  );
}

/** Those of the domain. A mesh file's are known only with its shape. */
export const regionNamesOf = ({ domain, shape }: Problem): string[] => [
  ...new Set([...drawnRegions(domain).map(({ name }) => name), ...(shape?.regions?.keys() ?? [])]),
];
