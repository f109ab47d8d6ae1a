import { InputError, parseOverride, planSolve, readCase } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withGeometry } from '../../mesh/dist/index';
import type { Case } from '../src/index';
import { ALL_METHODS } from './methods';

type Overrides = ReturnType<typeof parseOverride>[];

const edges = [
  [0, 0, 'bottom'],
  [4, 0, 'right'],
  [4, 1, 'top'],
  [0, 1, 'left'],
] as const;
const outline = { shape: 'outline', edges: edges.map(([x, y, name]) => ({ from: [x, y], name })) };
const CHANNEL: Case = {
  physics: { model: 'incompressible', viscosity: 1e-4 },
  domain: { shape: 'box', size: [4, 1] },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
    right: { type: 'outlet' },
    bottom: { type: 'slip' },
    default: { type: 'wall' },
  },
};
const HEAT: Overrides = [
  ['physics.heat', { conductivity: 1, specificHeat: 1 }],
  ['boundaries.left.temperature', 1],
  ['quantities.hottest', { max: 'T' }],
];
const ROUND: Overrides = [
  ['domain', { ...outline, holes: [{ name: 'pin', circle: { centre: [1, 0.5], radius: 0.1 } }] }],
];
const oneOf = (...choices: Overrides[]) => fc.constantFrom<Overrides>([], ...choices);
const variations = fc
  .tuple(
    oneOf([['domain', outline]], ROUND, [['domain', { shape: 'mapped', x: '4*xi', y: 'eta*(1 + xi/5)' }]]),
    oneOf(HEAT),
    oneOf([['physics.turbulence', 'k-omega']], [['physics.turbulence', 'k-epsilon']]),
    oneOf(
      [['physics.axisymmetric', true]],
      [['time', { end: 1, step: 0.1 }]],
      [['boundaries.top', { type: 'outlet' }]],
    ),
    oneOf([['solve.cells', [16, 8]]], [['solve.refine', 1]], [['initial.vorticity', 1]]),
    oneOf(
      ...['supg', 'lowmach', 'curvilinear', 'dcmg', 'dgs', 'hp'].map((name): Overrides => [
        ['solve.method', name],
      ]),
    ),
  )
  .map((parts) => parts.flat());

const plan = async (overrides: Overrides) =>
  planSolve(withGeometry(readCase(CHANNEL, { overrides })), ALL_METHODS);
const refusalOf = (overrides: Overrides) =>
  plan(overrides).then(
    () => '',
    (error: unknown) => (error instanceof InputError ? error.message : Promise.reject(error as Error)),
  );

describe('a refusal', () => {
  it('starts with the features that no method takes together', async () => {
    const [first, second] = (await refusalOf([['physics.turbulence', 'k-epsilon'], ...ROUND])).split('\n');
    expect(first).toMatch(
      /^physics.turbulence.*no installed method takes the k-epsilon model together with an outline with a slanted or curved/,
    );
    expect(second).toMatch(/solved on a box.*a mapped domain/);
  });

  it('prefers another model of the same physics to dropping any', async () => {
    expect(await refusalOf([...HEAT, ['physics.turbulence', 'k-omega']])).toMatch(
      /:\n {2}--set physics.turbulence=k-epsilon$/,
    );
  });

  it('always gives advice, and the advice works', async () => {
    let refused = 0;
    for (const overrides of fc.sample(fc.noBias(variations), { seed: 11, numRuns: 16 })) {
      const message = await refusalOf(overrides);
      if (!message) continue;
      refused++;
      const named = /^(.*) can solve this case\.$/m.exec(message)?.[1].split(/, | and /) ?? [];
      const flags = [...message.matchAll(/--(set|method) (?:'([^']*)'|(\S+))/g)].map(
        ([, flag, quoted, plain]) =>
          parseOverride(`${flag === 'method' ? 'solve.method=' : ''}${quoted || plain}`),
      );
      const remedies = flags.length > 0 ? [flags] : named.map((name): Overrides => [['solve.method', name]]);
      expect(remedies, message).not.toEqual([]);
      for (const remedy of remedies) expect(await refusalOf([...overrides, ...remedy]), message).toBe('');
    }
    expect(refused).toBeGreaterThan(9);
  });

  it('is given where the fluid could spin or drift as a whole', async () => {
    const ring = { shape: 'mapped', x: '(1 + eta)*cos(2*pi*xi)', y: '(1 + eta)*sin(2*pi*xi)' };
    const free = { left: { type: 'periodic', with: 'right' }, default: { type: 'slip' } };
    for (const domain of [ring, CHANNEL.domain])
      expect(
        await refusalOf([
          ['domain', domain],
          ['boundaries', free],
        ]),
      ).toMatch(/nothing keeps the fluid from moving/);
  });

  it('comes from assess too, for a program that calls it', () => {
    const problem = readCase(CHANNEL, { overrides: [['boundaries.top', { type: 'farfield' }]] });
    for (const method of ALL_METHODS) expect(method.assess(problem, {})).toHaveProperty('refusal');
  });
});
