// A plane case that is its own mirror image, whose flow may lean either way. The perturbation is the part of `initial` that is not.
import { formulasIn } from '../case/formulas';
import { type Point, scalarsOf } from '../case/problem';
import type { Solution } from '../method/solution';
import { type Prescribed, velocityAt } from '../model/conditions';
import { chainsOf } from '../model/curves';
import type { FlowModel } from '../model/flow';
import { boundarySamples, interiorSamples } from '../model/samples';
import { sumOf } from '../sums';

export type InitialFields = Partial<Record<'u' | 'v' | 'w' | 'T', { at(point: Point): number }>>;

/** Places and data are alike to this fraction of their scales, which allows for the chords of a curve. */
const ALIKE = 2e-4;
/** A flow is asymmetric if it differs from its image by this fraction. */
const ASYMMETRY = 0.1;
const BOUNDARY_POINTS = 200;

function mirrorAcross({ problem, scales, conditions, fluid, force = [], stress }: FlowModel, axis: number) {
  const image = (point: Point) => point.with(axis, 2 * scales.origin[axis] - point[axis]);
  const sign = (component: number) => (component === axis ? -1 : 1);
  const alike = (a = 0, b = 0, scale = Math.abs(a)) => Math.abs(a - b) <= ALIKE * scale;
  const chains = [...problem.boundaries].flatMap(([name, boundary]) =>
    chainsOf(problem, boundary).map((chain) => ({ chain, other: conditions.get(name) })),
  );
  const furtherData = ({ heatFlux, convection, swirl, scalars }: Prescribed) => [
    ...[heatFlux, convection?.coefficient, convection?.ambient, swirl],
    ...scalarsOf(problem).map(([name]) => scalars?.get(name)),
  ];
  const samples = boundarySamples(problem);
  const stride = Math.ceil(samples.length / BOUNDARY_POINTS);
  const hasImage = ({ at, condition: { name } }: (typeof samples)[number]) =>
    chains.some(({ chain, other }) => {
      const own = conditions.get(name);
      if (!own || other?.type !== own.type || chain.nearest(image(at)).gap > ALIKE * scales.length)
        return false;
      const [velocity, mirrored] = [velocityAt(own, at), velocityAt(other, image(at))];
      return (
        velocity.every((part, k) => alike(sign(k) * part, mirrored[k], scales.speed)) &&
        alike(own.pressure?.at(at), other.pressure?.at(image(at)), stress) &&
        alike(own.temperature?.at(at), other.temperature?.at(image(at)), scales.span) &&
        furtherData(own).every((datum, k) => alike(datum?.at(at), furtherData(other)[k]?.at(image(at))))
      );
    });
  const inside = interiorSamples(problem);
  const { physics, regions = {}, shape } = problem;
  const laws = formulasIn({ ...physics, bodyForce: undefined, regions }, []).map(({ formula }) => formula);
  const materialAt = (point: Point) =>
    JSON.stringify(Object.entries(regions).find(([name]) => shape?.regions?.get(name)?.contains(point))?.[1]);
  const drawn = Object.keys(regions).flatMap((name) => shape?.regions?.get(name)?.points ?? []);
  const symmetric =
    !fluid.buoyancy[axis] &&
    laws.every(({ uses }) => !uses.includes('xy'[axis])) &&
    Object.values(regions).every((own) => !('bodyForce' in own) || own.bodyForce?.[axis].constant === 0) &&
    drawn.every((point) => materialAt(point) === materialAt(image(point))) &&
    force.every(({ at }, k) =>
      inside.every((point) => alike(sign(k) * at(point), at(image(point)), stress / scales.length)),
    ) &&
    samples.every((sample, k) => k % stride > 0 || hasImage(sample));
  if (!symmetric) return [];

  /** The part of a field that its image cancels. */
  const odd = (field: { at(point: Point): number }, k: number, point: Point) =>
    (field.at(point) - sign(k) * field.at(image(point))) / 2;
  return {
    /** The fields with their perturbation multiplied by `gain`. */
    amplified: (initial: InitialFields, gain: number): InitialFields =>
      Object.fromEntries(
        (['u', 'v', 'T'] as const).flatMap((name, k) => {
          const field = initial[name];
          return field
            ? [[name, { at: (point: Point) => field.at(point) + (gain - 1) * odd(field, k, point) }]]
            : [];
        }),
      ),
    isAsymmetric(solution: Solution): boolean {
      const velocity = [solution.field('u'), solution.field('v')];
      const squares = inside.flatMap((point) => velocity.map((field, k) => odd(field, k, point) ** 2 || 0));
      const size = Math.hypot(...velocity.map((field) => field.scale()));
      return 2 * Math.sqrt(sumOf(squares) / inside.length) > ASYMMETRY * size + 1e-5 * scales.speed;
    },
  };
}

/** Those along x and y through the middle of the domain. */
export const mirrorsOf = (model: FlowModel) => [0, 1].flatMap((axis) => mirrorAcross(model, axis));
