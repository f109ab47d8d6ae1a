// The seeded cases of the study: each flow on several meshes, with references for its quantities.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from 'vcycle';
import type { Draws } from '../random-flows';
import { drawsFor } from './draws';
import { duct } from './duct';
import { EXACT_FLOWS } from './exact-flows';
import { exactValues } from './exact-values';
import { fineValues } from './fine-solutions';
import type { Flow, References } from './flow';
import { gmshText } from './gmsh';
import { FLAWS, PLANE_CELLS, planeMesh, SOLID_CELLS, solidMesh } from './meshes';
import { kindOf } from './quantities';
import { betweenSlipWalls, REAL_FLOWS } from './real-flows';
import { range } from './region';

export interface Trial {
  readonly name: string;
  readonly flow: string;
  /** Whether the references are in closed form. */
  readonly exact: boolean;
  readonly dimensions: 2 | 3;
  /** The kind of its cells, or `generated`. */
  readonly mesh: string;
  /** Of a file: how its cells are distorted. */
  readonly flaw?: string;
  readonly case: Case;
  /** A quantity that the exact flow lacks, such as a separation, has none. */
  readonly references: References;
  /** The fields that the references belong to, if the case may have other steady flows. */
  readonly initial?: Case['initial'];
  /** Why it has no references. */
  readonly fault?: string;
  readonly kinds: Record<string, string>;
}

export interface Selection {
  /** Of the names of flows, which are such as `corner-2`. */
  readonly flows?: RegExp;
  readonly dimensions?: number;
  /** Takes every nth flow, starting from the kth. */
  readonly part?: readonly [k: number, n: number];
}

/** How many flows of each kind a seed has. */
// prettier-ignore
const COUNTS: Record<keyof typeof EXACT_FLOWS | keyof typeof REAL_FLOWS | 'duct', number> = {
  kovasznay: 2, eddies: 3, waves: 4, couette: 1, suction: 2, corner: 5,
  beltrami: 4, 'solid-waves': 3, 'spiral-couette': 1, edge: 3, duct: 3,
  step: 3, cavity: 3, cylinder: 1, 'square-body': 1, 'meshed-body': 1, junction: 2, baffle: 1, facets: 1, bearing: 1,
};
const MOST_UNKNOWNS = { 2: 20_000, 3: 25_000 };
/** A given solid mesh gets no degree at which it would have more unknowns than about this. */
const MOST_GIVEN_UNKNOWNS = 16_000;
/** The nodes that a solid cell adds to a mesh, over the cube of the degree, by the count of its corners. */
const NODES_OF_CELL: Record<number, number> = { 4: 1 / 6, 5: 1 / 3, 6: 1 / 2, 8: 1 };

function fileMesh(
  draws: Draws,
  { region, depth }: Flow,
  file: string,
  isExtruded: boolean,
  isGiven: boolean,
) {
  const flaw = draws.oneOf([...FLAWS, 'jittered'] as const);
  const mesh = depth
    ? draws.oneOf([...SOLID_CELLS, ...range(isExtruded ? 4 : 1).map(() => SOLID_CELLS[0])])
    : draws.oneOf(PLANE_CELLS);
  const across = (depth ? draws.between(2, 3.6) : draws.logBetween(2.5, 9)) * (isGiven ? 1 : 0.8);
  const layers = isExtruded ? draws.oneOf([1, 2]) : draws.oneOf([2, 3]);
  const cells = depth
    ? solidMesh(draws, region, mesh, flaw, [across, layers])
    : planeMesh(draws, region, mesh, flaw, across);
  writeFileSync(file, gmshText(region, cells, depth));
  const nodes = depth ? cells.reduce((sum, { length }) => sum + NODES_OF_CELL[length], 0) : 0;
  const degrees = depth
    ? [2, 3, 4].filter((k) => k === 2 || 5 * nodes * k ** 3 < MOST_GIVEN_UNKNOWNS)
    : [2, 3, 4, 5];
  return { mesh, flaw, domain: { shape: 'mesh', file } as const, grid: { refine: 0 }, degrees };
}

function generatedMesh(draws: Draws, domain: Case['domain'], depth: number | undefined) {
  const counts = range(depth ? 3 : 2).map(() =>
    Math.round(depth ? draws.between(2, 4) : draws.logBetween(3, 10)),
  );
  if (domain.shape === 'annulus') counts[0] += 8;
  const grid = domain.shape === 'outline' || draws.between(0, 1) < 0.3 ? { refine: 0 } : { cells: counts };
  return {
    mesh: 'generated',
    domain: { ...domain, ...(depth && { extrude: depth }) },
    grid,
    degrees: depth ? [2, 3] : [2, 3, 4, 5],
  };
}

/** For each trial of a flow: whether its mesh is given or it runs to an accuracy, and the chance that the mesh is a file. */
// prettier-ignore
const PLANS = {
  plane: [[true, 1], [true, 1], [true, 1], [true, 0], [false, 0.5]],
  solid: [[true, 1], [true, 1], [true, 0.4], [false, 0.6]],
  extruded: [[true, 1], [true, 1], [true, 0.6], [false, 0.7]],
} as const;

function casesOf(seed: number, name: string, flow: Flow, plan: keyof typeof PLANS, folder: string) {
  const { region, depth, physics, boundaries, quantities } = flow;
  const dimensions: 2 | 3 = depth ? 3 : 2;
  const kinds = Object.fromEntries(Object.entries(quantities).map(([key, own]) => [key, kindOf(key, own)]));
  return PLANS[plan].map(([isGiven, chanceOfFile], k) => {
    const own = `${name}-${dimensions}d-${k + 1}`;
    const draws = drawsFor(seed, own);
    const isFile = region.order && draws.between(0, 1) < chanceOfFile;
    const { domain, grid, degrees, ...labels } =
      region.domain && !isFile
        ? generatedMesh(draws, region.domain, depth)
        : fileMesh(draws, flow, join(folder, `${own}.msh`), plan === 'extruded', isGiven);
    const goal = isGiven
      ? { ...grid, options: { degree: draws.oneOf(degrees) } }
      : { accuracy: 10 ** -draws.between(2, depth ? 4 : 7), maxUnknowns: MOST_UNKNOWNS[dimensions] };
    const input: Case = { physics, domain, boundaries, quantities, solve: { method: 'hp', ...goal } };
    return { name: own, dimensions, ...labels, case: input, kinds };
  });
}

const isKindOf = <Kinds extends object>(kinds: Kinds, kind: PropertyKey): kind is keyof Kinds =>
  kind in kinds;

function drawFlow(
  kind: string,
  draws: Draws,
): { flow: Flow; exact: boolean; references: () => References | Promise<References> } {
  if (isKindOf(REAL_FLOWS, kind)) {
    const flow = REAL_FLOWS[kind](draws);
    return { flow, exact: false, references: () => fineValues(flow) };
  }
  const flow = isKindOf(EXACT_FLOWS, kind) ? EXACT_FLOWS[kind](draws) : duct(draws);
  return {
    flow,
    exact: true,
    references: () => ('references' in flow ? flow.references : exactValues(flow)),
  };
}

/** Writes the mesh files into `folder`, and solves for the references that are not yet cached. */
export async function* trialsOf(
  seed: number,
  folder: string,
  selection: Selection = {},
): AsyncGenerator<Trial> {
  const { flows = /./, dimensions, part = [0, 1] } = selection;
  mkdirSync(folder, { recursive: true });
  const all = Object.entries(COUNTS).flatMap(([kind, count]) =>
    range(count).map((k) => [kind, `${kind}-${k + 1}`]),
  );
  for (const [number, [kind, name]] of all.entries()) {
    if (!flows.test(name) || number % part[1] !== part[0]) continue;
    const draws = drawsFor(seed, name);
    const { flow, exact, references } = drawFlow(kind, draws);
    const cases = casesOf(seed, name, flow, flow.depth ? 'solid' : 'plane', folder);
    // A bearing's walls turn about axes, which a solid states in another way.
    if (!exact && kind !== 'bearing') {
      const heights = flow.region.sides.map(({ from }) => flow.region.place(from)[1]);
      const depth = draws.between(0.3, 0.6) * Math.max(...heights);
      cases.push(...casesOf(seed, name, betweenSlipWalls(flow, depth), 'extruded', folder));
    }
    const wanted = cases.filter((trial) => trial.dimensions === (dimensions ?? trial.dimensions));
    if (wanted.length === 0) continue;
    const known = await references();
    for (const trial of wanted) yield { ...trial, flow: kind, exact, references: known };
  }
}
