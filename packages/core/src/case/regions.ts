// The materials of regions, and what can be wrong with regions.
import type { Formula } from '../expression/compile';
import type { Diagnostic } from '../input-error';
import { briefPoint, suggestName } from '../wording';
import type { Condition, Domain, Material, Point, Problem } from './problem';

export type Materials = Pick<Problem, 'regions'>;

/** Of a place that lies in these regions. Plain fluid has none. */
export function materialIn({ regions }: Materials, names?: readonly string[]): Material | undefined {
  const name = regions && names?.find((own) => Object.hasOwn(regions, own));
  return name === undefined ? undefined : regions?.[name];
}

export const isSolidIn = (problem: Materials, names?: readonly string[]) =>
  materialIn(problem, names)?.type === 'solid';

export const solidNamesOf = ({ regions = {} }: Materials) =>
  Object.keys(regions).filter((name) => regions[name].type === 'solid');

export const drawnRegions = (domain: Domain) => ('regions' in domain && domain.regions) || [];

function* nameFaults({ domain, shape, regions = {}, boundaries, diagnose }: Problem): Generator<Diagnostic> {
  const drawn = drawnRegions(domain);
  for (const [k, region] of drawn.entries()) {
    const [path, { name }] = [['domain', 'regions', k], region];
    if (drawn.findIndex((other) => other.name === name) < k)
      yield diagnose(
        [...path, 'name'],
        `an earlier region is called ${name} too`,
        'Give each a name of its own. In YAML, an anchor lets several share one material.',
      );
    else if (boundaries.has(name) || name === 'default')
      yield diagnose([...path, 'name'], `${name} is the name of a boundary`, 'Rename one of the two.');
    const named = 'edges' in region ? region.edges.findIndex((edge) => edge.name !== undefined) : -1;
    if (named >= 0)
      yield diagnose(
        [...path, 'edges', named, 'name'],
        "a region's edge is no boundary, and takes no name",
        `For a solid's surface, use the name ${name}. To name a part of the boundary, use domain.parts.`,
      );
  }
  if (!shape && domain.shape === 'mesh') return;
  const known = shape ? [...(shape.regions?.keys() ?? [])] : drawn.map(({ name }) => name);
  const advice =
    domain.shape === 'mesh'
      ? 'The file names none. In Gmsh, give its cells a Physical Surface, or in 3D a Physical Volume.'
      : 'It has none. Draw them under domain.regions of a box or an outline, or bring a mesh that has them.';
  for (const name of Object.keys(regions).filter((own) => !known.includes(own)))
    yield diagnose(
      ['regions', name],
      `the domain has no region ${name}`,
      known.length > 0 ? suggestName(name, known, 'its regions') : advice,
    );
}

/** The words for a condition that moves the fluid at a point, or lets it through. */
function motionAt(condition: Condition, point: Point, end = 0): string | undefined {
  if (condition.type === 'slip' || condition.type === 'periodic') return undefined;
  if (condition.type !== 'wall') return `of type ${condition.type}`;
  const { velocity = [], swirl, rotation, rotationField } = condition;
  const acts = (formula?: Formula) =>
    [0, 0.13, 0.37, 0.71].some((fraction) => formula?.at([...point, fraction * end]));
  return [...velocity, swirl].some(acts) || (rotationField?.speed ?? rotation) ? 'a moving wall' : undefined;
}

function* solidBoundaryFaults(problem: Problem): Generator<Diagnostic> {
  const { boundaries, time, diagnose } = problem;
  if (solidNamesOf(problem).length === 0) return;
  for (const [name, { condition, path, faces, curves = [] }] of boundaries) {
    const pieces = faces ?? curves;
    const solid = pieces.filter(({ regions }) => isSolidIn(problem, regions));
    const moving = solid
      .flatMap((piece) =>
        [0.5, 0.13, 0.83].flatMap((t) => {
          const at = piece.at(t, t);
          const motion = motionAt(condition, at, time?.end);
          return motion
            ? { at, motion, region: piece.regions?.find((own) => isSolidIn(problem, [own])) }
            : [];
        }),
      )
      .at(0);
    if (moving)
      yield diagnose(
        path,
        `${name} is ${moving.motion}, but bounds the solid ${moving.region} at ${briefPoint(moving.at)}`,
        'Name the part that bounds the solid with domain.parts, and make that a still wall, slip or periodic.',
      );
    else if ('scalars' in condition && path[1] === name && solid.length > 0 && solid.length === pieces.length)
      yield diagnose(
        [...path, 'scalars'],
        `has no effect, as ${name} bounds only a solid, and scalars stay out of solids`,
        'Remove this key.',
      );
  }
}

export function* regionFaults(problem: Problem): Generator<Diagnostic> {
  yield* nameFaults(problem);
  yield* solidBoundaryFaults(problem);
}
