// The edges of a solid, an extrusion or a box along which the exact solution is singular. Across an edge the flow is
// that of a plane corner with the same angle, and the component along it is always the smoother.
import type { Point } from '../case/problem';
import { oncePerObject } from '../memoised';
import type { Singularity } from '../method/solution';
import { type BoundaryCondition, conditionUnder, dataOf, type Prescribed, velocityAt } from './conditions';
import { flowExponent, LEAST_JUMP, LEAST_LEAK, LEAST_MESH_TURN, LEAST_TURN, STEEP } from './corners';
import { patchPairs } from './edges';
import type { FlowModel } from './flow';
import { inner } from './hydrostatics';

interface Side extends Pick<Prescribed, 'velocity'> {
  readonly condition: BoundaryCondition;
  readonly names: readonly string[];
  readonly at: Point;
  readonly normal: Point;
}

interface Edge {
  readonly from: Point;
  readonly to: Point;
  readonly angle: number;
  readonly sides: readonly Side[];
}

export interface SingularStretch extends Required<Omit<Singularity, 'radius'>> {
  /** The velocity goes as r to this power. It is 0 at a jump. */
  readonly exponent: number;
}

/** In radians: how far the faces of a coarse mesh, even a curved one, may lean from the shape that they stand for. */
const LEAN = 0.2;
/** An edge of a box is read in this many stretches. */
const STRETCHES = 64;

function* edgesOf(model: FlowModel): Generator<Edge> {
  for (const edge of model.problem.shape?.surface?.edges() ?? []) {
    const sides = edge.sides.map(({ face: { names }, at, normal }) => {
      const condition = conditionUnder(model, names);
      return { condition, velocity: condition.velocity, names, at, normal };
    });
    yield { ...edge, sides };
  }
  for (const { patches, pointAt } of patchPairs(model)) {
    const angle = patches[0].face === patches[1].face ? Math.PI : Math.PI / 2;
    for (let k = 0; k < STRETCHES; k++) {
      const [from, middle, to] = [k, k + 0.5, k + 1].map((step) => pointAt(step / STRETCHES));
      const sides = patches.map(({ condition, face, low, high }) => ({
        ...{ condition, velocity: condition.velocity, names: [condition.name] },
        at: middle.map((part, axis) => part + 1e-9 * ((low[axis] + high[axis]) / 2 - part)),
        normal: [0, 0, 0].with(face >> 1, face % 2 ? 1 : -1),
      }));
      yield { from, to, angle, sides };
    }
  }
}

/** A developed profile runs along its normal, at the speed of a wall beside it. Anything else counts as a still wall. */
function velocityOn(own: Side, other: Side): Point {
  if (!own.condition.developed) return velocityAt(own, own.at);
  const speed = other.condition.type === 'wall' ? inner(velocityAt(other, other.at), own.normal) : 0;
  return own.normal.map((part) => speed * part);
}

function velocityJumps({ problem, scales }: FlowModel, [a, b]: readonly Side[]): boolean {
  const meshed = problem.domain.shape === 'mesh';
  const [first, second] = [velocityOn(a, b), velocityOn(b, a)];
  const step = first.map((part, axis) => part - second[axis]);
  const slip = [a, b].find(({ condition }) => condition.type === 'slip');
  if (slip)
    return (
      Math.abs(inner(step, slip.normal)) >
      LEAST_LEAK * scales.speed + (meshed ? LEAN * Math.hypot(...step) : 0)
    );
  const given = [a, b].every(({ condition }) => condition.velocity ?? condition.developed);
  return given && Math.hypot(...step) > scales.speed * (meshed ? LEAST_LEAK : LEAST_JUMP);
}

function singularAlong(model: FlowModel, { from, to, angle, sides }: Edge): SingularStretch[] {
  const { problem, scales, stress } = model;
  const conditions = sides.map(({ condition }) => condition);
  const [first, second] = conditions;
  if (conditions.some(({ type }) => type === 'periodic')) return [];
  const alike = first === second && dataOf(first).every(({ smooth }) => smooth);
  const jumps = (key: 'temperature' | 'pressure', size: number) => {
    const [a, b] = sides.map(({ condition, at }) => condition[key]?.at([...at, 0]) ?? NaN);
    return !alike && Math.abs(a - b) > LEAST_JUMP * size;
  };
  const meshed = problem.domain.shape === 'mesh';
  const facets = meshed && !problem.shape?.surface?.curved && first.type === second.type;
  const slack = facets ? LEAST_MESH_TURN : meshed ? LEAN : LEAST_TURN;
  const meant = [Math.PI, Math.PI / 2].find((even) => Math.abs(angle - even) < slack) ?? angle;

  const [torn, heated] = [!alike && velocityJumps(model, sides), jumps('temperature', scales.span)];
  const exponent = torn ? 0 : jumps('pressure', stress) ? 0.5 : flowExponent(meant, conditions);
  const steep = exponent < STEEP || meant > Math.PI;
  if (!steep && !heated) return [];
  const names = [...new Set(sides.flatMap((side) => side.names))].sort();
  const between =
    first === second ? `on ${first.name}` : `between ${[first.name, second.name].sort().join(' and ')}`;
  const shape = meant > Math.PI ? 'an edge juts into the flow' : `the boundary condition changes ${between}`;
  return [
    {
      at: from,
      to,
      exponent,
      unbounded: [...(steep ? (['p', 'vorticity'] as const) : []), ...(heated ? (['nusselt'] as const) : [])],
      boundaries: torn ? names : [],
      heated: heated ? names : [],
      cause: torn ? `the velocity jumps ${between}` : heated ? `the temperature jumps ${between}` : shape,
    },
  ];
}

/** Each is short or straight. */
export const singularStretches = oncePerObject((model: FlowModel): readonly SingularStretch[] =>
  [...edgesOf(model)].flatMap((edge) => singularAlong(model, edge)),
);
