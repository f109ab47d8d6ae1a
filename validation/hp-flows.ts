// Seeded random flows for hp's error bars. Each is meshed in several ways, and has one reference for them all.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumOf } from '@vcycle/core';
import type { Case } from 'vcycle';
import { type Draws, FLOW_KINDS } from './random-flows';

export interface Trial {
  readonly mesh: string;
  readonly flow: Case;
  readonly options?: Record<string, string | number | boolean>;
  readonly maxUnknowns: number;
}

export interface Flow {
  /** A plane case to solve far more finely, or the exact values. */
  readonly reference: { readonly plane: Case } | { readonly exact: Record<string, number> };
  readonly trials: readonly Trial[];
}

const UNKNOWNS = { plane: 20_000, solid: 90_000 };
const PLANE_KINDS = ['closed box', 'bearing', 'wavy channel', 'skewed cavity', 'obstacle', 'step'];
const wall = { type: 'wall' } as const;
const slip = { type: 'slip' } as const;

/** The same flow in a solid of this depth, with the same quantities. */
function inSolid(flow: Case, depth: number, domain: Case['domain']): Case {
  const third: Record<string, unknown> = { at: 0.37 * depth, about: 0 };
  const lengthened = (key: string, value: unknown) =>
    Array.isArray(value) && value.length === 2 ? [...(value as unknown[]), third[key] ?? 0] : value;
  const offset = 'offset' in domain ? domain.offset : 0;
  const turning = Object.entries(flow.boundaries).map(([name, own]) => {
    const rotation = 'rotation' in own && {
      speed: own.rotation,
      axis: [0, 0, 1],
      about: [name === 'outer' ? offset : 0, 0],
    };
    return [name, rotation ? { ...own, rotation } : own] as const;
  });
  const quantities = Object.entries(flow.quantities ?? {})
    .filter(([, own]) => !/streamfunction|vorticity|reattachment/.test(JSON.stringify(own)))
    .map(([name, own]) => {
      const isLoad = ['force', 'torque', 'flowRate'].some((key) => key in own);
      return [name, isLoad ? { ...own, scale: 1 / depth } : own] as const;
    });
  const boundaries = { ...Object.fromEntries(turning), back: slip, front: slip };
  const { physics } = flow;
  const rest = JSON.stringify(
    { physics, boundaries, quantities: Object.fromEntries(quantities) },
    lengthened,
  );
  return { ...flow, ...(JSON.parse(rest) as Partial<Case>), domain };
}

/** Writes the unit squares at these places as triangles, or with `depth` layers as tetrahedra, with `n` steps to a side.
 * `floor` lifts the line y = 0 at each whole x, and leaves y = 2. */
function latticeFile(
  folder: string,
  squares: number[][],
  n: number,
  depth: number,
  floor: readonly number[] = [],
): string {
  const numbers = new Map<string, number>();
  const numberOf = (steps: number[]) => {
    const [x, y, z] = steps.map((step) => step / n);
    const lift = sumOf(floor.map((height, at) => height * Math.max(0, 1 - Math.abs(x - at))));
    const key = [x, y + lift * (1 - y / 2), z].join(' ');
    return numbers.get(key) ?? numbers.set(key, numbers.size + 1).size;
  };
  const paths = depth ? ['012', '021', '102', '120', '201', '210'] : ['01', '10'];
  const cells = squares.flatMap(([x, y]) =>
    Array.from({ length: n * n * (depth || 1) }).flatMap((_, k) =>
      paths.map((path) => {
        const corner = [n * x + (k % n), n * y + (Math.floor(k / n) % n), Math.floor(k / n / n)];
        const nodes = [numberOf(corner)];
        for (const axis of path) nodes.push((corner[Number(axis)]++, numberOf(corner)));
        if (['021', '102', '210', '10'].includes(path)) nodes.push(...nodes.splice(-2).reverse());
        return nodes.join(' ');
      }),
    ),
  );
  const lines = [
    ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$Nodes', numbers.size],
    ...[...numbers].map(([place, number]) => `${number} ${place}`),
    ...['$EndNodes', '$Elements', cells.length],
    ...cells.map((nodes, k) => `${k + 1} ${depth ? 4 : 2} 0 ${nodes}`),
    '$EndElements\n',
  ];
  const file = join(folder, `${depth ? 'solid' : 'plane'}.msh`);
  writeFileSync(file, lines.join('\n'));
  return file;
}

function generated(draws: Draws, drawn: Case): Flow {
  const plane: Case = {
    ...drawn,
    quantities: { ...drawn.quantities, back: { min: 'v' }, spin: { max: 'streamfunction' } },
  };
  const depth = 0.5 * Number(plane.parameters?.L ?? 1);
  const options = draws.oneOf<Trial['options']>([
    { adaptive: false },
    { degree: 2 },
    { degree: 3 },
    { degree: 4 },
  ]);
  const solid = inSolid(plane, depth, { ...plane.domain, extrude: depth });
  const trials = [
    { mesh: 'Plane, generated', flow: plane, maxUnknowns: UNKNOWNS.plane },
    {
      mesh: 'Plane, at one degree or with no corner layers',
      flow: plane,
      options,
      maxUnknowns: UNKNOWNS.plane,
    },
    { mesh: 'Solid, generated', flow: solid, maxUnknowns: UNKNOWNS.solid },
  ];
  return { reference: { plane }, trials };
}

/** A step, a lid-driven cavity, or a channel whose flat faces stand for a wavy floor, from files. */
function meshed(draws: Draws, folder: string, kind: 'step' | 'lid' | 'facets'): Flow {
  const [isStep, isOpen] = [kind === 'step', kind !== 'lid'];
  const width = isOpen ? 4 : draws.oneOf([2, 3]);
  const squares = Array.from({ length: 2 * width }, (_, k) => [k >> 1, k & 1]).slice(isStep ? 1 : 0);
  const floor = kind === 'facets' ? [0, 0, draws.between(0.1, 0.25), draws.between(0, 0.25), 0] : [];
  // prettier-ignore
  const start = { step: [[0, 1], [1, 1], [1, 0]], lid: [[0, 0]], facets: floor.slice(0, -1).map((y, x) => [x, y]) };
  const corners = [...start[kind], [width, 0], [width, 2], [0, 2]];
  const parts = {
    floor: 'y < 1e-12',
    ...(isOpen ? { in: 'x < 1e-12', out: `x > ${width} - 1e-12` } : { lid: 'y > 2 - 1e-12' }),
  };
  const probes = (['u', 'v', 'p', 'u', 'v', 'p', 'vorticity'] as const).map(
    (probe, k) =>
      [
        `${probe}${k}`,
        { probe, at: [draws.between(1.1, width - 0.1), draws.between(floor.length > 0 ? 0.3 : 0.1, 1.9)] },
      ] as const,
  );
  const plane: Case = {
    physics: { model: 'incompressible', viscosity: 1 / draws.logBetween(1, isOpen ? 40 : 100) },
    domain: { shape: 'outline', edges: corners.map((from) => ({ from, name: 'walls' })), parts },
    boundaries: {
      ...(isOpen
        ? { in: { type: 'inlet', profile: 'developed', meanVelocity: 1 }, out: { type: 'outlet' } }
        : { lid: { type: 'wall', velocity: [1, 0] } }),
      default: wall,
    },
    quantities: {
      ...Object.fromEntries(probes),
      drag: { force: 'floor', direction: [1, 0] },
      head: { mean: 'p', over: isOpen ? 'in' : 'floor' },
      back: { min: 'v' },
    },
  };
  const n = draws.oneOf([1, 2]);
  const domain = { shape: 'mesh', file: latticeFile(folder, squares, n + 1, 0, floor), parts } as const;
  const ends = { back: 'z < 1e-12', front: `z > 1/${n} - 1e-12` };
  const solid = inSolid(plane, 1 / n, {
    ...domain,
    file: latticeFile(folder, squares, n, 1, floor),
    parts: { ...parts, ...ends },
  });
  const trials = [
    { mesh: 'Plane, from a file', flow: { ...plane, domain }, maxUnknowns: UNKNOWNS.plane },
    {
      mesh: 'Plane, at one degree or with no corner layers',
      flow: plane,
      options: { adaptive: false, degree: draws.oneOf([2, 3, 'auto']) },
      maxUnknowns: UNKNOWNS.plane,
    },
    { mesh: 'Solid, from a file', flow: solid, maxUnknowns: UNKNOWNS.solid },
  ];
  return { reference: { plane }, trials };
}

/** The Arnold-Beltrami-Childress flow, held steady by a force. Its pressure is −|u|²/2 above some level. */
function beltrami(draws: Draws, folder: string): Flow {
  const [k, viscosity] = [draws.between(1.5, 5), 1 / draws.logBetween(1, 50)];
  const velocity = ['zy', 'xz', 'yx'].map(([a, b]) => `sin(k*${a}) + cos(k*${b})`);
  const exactAt = ([x, y, z]: number[]) =>
    [
      [z, y],
      [x, z],
      [y, x],
    ].map(([a, b]) => Math.sin(k * a) + Math.cos(k * b));
  const places = Array.from({ length: 6 }, () => [0, 1, 2].map(() => draws.between(0.05, 0.95)));
  const pressureAt = (at: number[]) => -(Math.hypot(...exactAt(at)) ** 2) / 2;
  const flow: Case = {
    parameters: { k },
    physics: {
      model: 'incompressible',
      viscosity,
      bodyForce: velocity.map((part) => `${viscosity}*k^2*(${part})`),
    },
    domain: { shape: 'box', size: [1, 1, 1] },
    boundaries: { default: { type: 'inlet', velocity } },
    quantities: {
      ...Object.fromEntries(
        places.map((at, n) => [`u${n}`, { probe: (['u', 'v', 'w'] as const)[n % 3], at }]),
      ),
      first: { probe: 'p', at: places[0] },
      second: { probe: 'p', at: places[1] },
      drop: { formula: 'first - second' },
    },
  };
  const exact = {
    ...Object.fromEntries(places.map((at, n) => [`u${n}`, exactAt(at)[n % 3]])),
    drop: pressureAt(places[0]) - pressureAt(places[1]),
  };
  const n = draws.oneOf([2, 3]);
  const domain = { shape: 'mesh', file: latticeFile(folder, [[0, 0]], n, n) } as const;
  const trials = [
    { mesh: 'Solid, generated', flow, maxUnknowns: UNKNOWNS.solid / 2 },
    { mesh: 'Solid, from a file', flow: { ...flow, domain }, maxUnknowns: UNKNOWNS.solid / 2 },
  ];
  return { reference: { exact }, trials };
}

/** Each may write mesh files in the folder, over those of the one before. */
export const HP_FLOWS: readonly ((draws: Draws, folder: string) => Flow)[] = [
  (draws, folder) => meshed(draws, folder, 'step'),
  (draws, folder) => meshed(draws, folder, 'lid'),
  beltrami,
  ...FLOW_KINDS.filter(({ name }) => PLANE_KINDS.includes(name)).map(
    (kind) => (draws: Draws) => generated(draws, kind.draw(draws)),
  ),
  (draws, folder) => meshed(draws, folder, 'facets'),
];
