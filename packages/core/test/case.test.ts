import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { caseJsonSchema } from '../src/case/json-schema';
import { InputError, parseOverride, readCase } from '../src/index';

const CAVITY = `title: Café
parameters: { Re: 1000, depth: 2 }
physics: { model: incompressible, viscosity: 1/Re }
domain: { shape: box, size: [1, depth] }
boundaries:
  top: { type: wall, velocity: [1, 0] }
  default: { type: wall }
quantities:
  psi: { min: streamfunction }
`;

const read = (content: string | Uint8Array, ...sets: string[]) =>
  readCase(content, { file: 'c.yaml', overrides: sets.map(parseOverride) });

function complaint(content: string | Uint8Array, ...sets: string[]): string {
  try {
    read(content, ...sets);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The case was accepted.');
}

describe('a valid case', () => {
  it('has its expressions evaluated and its defaults filled in', () => {
    const problem = read(CAVITY);
    expect(problem.physics).toEqual({ model: 'incompressible', density: 1, viscosity: 0.001 });
    expect(problem.domain).toEqual({ shape: 'box', size: [1, 2] });
    expect(problem.solve).toMatchObject({ method: 'auto', accuracy: 1e-3, grading: 'auto' });
    expect(problem.notes).toEqual(['The default condition (wall) applies to left, right and bottom.']);
  });

  const little = Buffer.from(CAVITY, 'utf16le');
  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${CAVITY}`)],
    ['CRLF', Buffer.from(CAVITY.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\uFEFF${CAVITY}`, 'utf16le')],
    ['UTF-16 with no mark', little],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${CAVITY}`, 'utf16le').swap16()],
    ['a comment in Latin-1', Buffer.concat([Buffer.from(CAVITY), Buffer.from('# 20 °C', 'latin1')])],
    ['JSON indented with tabs', Buffer.from(JSON.stringify(read(CAVITY).written, null, '\t'))],
  ])('reads the same with %s', (_, bytes) => {
    expect(read(bytes).written).toEqual(read(CAVITY).written);
  });

  it('takes overrides of parameters, dotted keys and list items, in order', () => {
    const problem = read(
      CAVITY,
      'Re=50',
      'Re=4*5',
      'domain.size.0=3',
      'solve.cells=[8, 9]',
      'quantities.psi=null',
    );
    expect(problem.physics).toMatchObject({ viscosity: 0.05 });
    expect(problem.domain).toMatchObject({ size: [3, 2] });
    expect(problem.solve).toMatchObject({ cells: [8, 9], accuracy: undefined });
    expect(problem.quantities.size).toBe(0);
  });

  it('expands aliases into copies, and merges keys', () => {
    const text = CAVITY.replace('top: {', 'top: &lid {').replace(
      '  default',
      '  bottom: { <<: *lid }\n  default',
    );
    const { boundaries } = read(text, 'boundaries.top.velocity.0=5');
    const speeds = ['top', 'bottom'].map((name) => boundaries.get(name)?.condition);
    expect(speeds).toMatchObject([{ velocity: [{ constant: 5 }, {}] }, { velocity: [{ constant: 1 }, {}] }]);
  });

  it('cuts a side exactly where the test of a part flips', () => {
    const { boundaries } = read(CAVITY, 'domain.parts={ belt: y > 1.99999 and x > 1/3 and x < 0.7 }');
    const ends = (name: string) =>
      boundaries.get(name)?.pieces.flatMap(({ from, to }) => [from, to].map((end) => end.toFixed(12)));
    expect(ends('belt')).toEqual(['0.333333333333', '0.700000000000']);
    expect(ends('top')).toEqual(['0.000000000000', '0.333333333333', '0.700000000000', '1.000000000000']);
  });

  it('gives the partner of a periodic boundary its condition', () => {
    const { boundaries } = read(CAVITY, 'boundaries.left={ type: periodic, with: right }');
    expect(boundaries.get('right')?.condition).toEqual({ type: 'periodic', with: 'left' });
  });

  it('has a JSON Schema that knows every section', () => {
    expect(caseJsonSchema()).toMatchObject({
      required: ['physics', 'domain', 'boundaries'],
      additionalProperties: false,
      properties: { regions: { type: 'object' } },
    });
    expect(JSON.stringify(caseJsonSchema())).toMatch(/"bulk":\{"examples":\[[^\]]*"wallShear"/);
  });
});

describe('a faulty case is refused with its place, cause and a suggestion', () => {
  it.each([
    ['viscosity', 'viscocity', /^c.yaml:3:35: physics.viscocity: unknown key\n {2}Did you mean viscosity\?$/],
    ['model', 'modle', /3:12: physics.modle: unknown key\n {2}Did you mean model/],
    ['1000', '-5', /3:35: physics.viscosity: must be above 0, but 1\/Re is -0.2\n {2}Check Re = -5/],
    ['1000', '0', /physics.viscosity: must be a finite number/],
    ['1/Re', '1/Reynolds', /3:35.*Reynolds.*\n {2}Did you mean Re\?/],
    ['1/Re', '0,001', /3:\d+.*decimal comma/],
    ['1/Re', '"0,001"', /3:\d+.*decimal comma/],
    ['[1, depth]', '[1,5, 1]', /4:\d+: domain.size.*decimal comma/],
    ['[1, 0]', '[0,5,0]', /6:\d+: boundaries.top.velocity.*\n.*decimal comma/],
    ['  top', '\ttop', /6:1: .*tab/],
    ['  top', '  lid', /6:3: boundaries.lid: .*\n.*top/],
    ['  default: { type: wall }\n', '', /5:1: boundaries: no condition is given for left, right and bottom/],
    ['wall, v', 'wal, v', /6:10.*"wal".*\n {2}Did you mean wall/],
    ['[1, 0]', '[1/x, 0]', /6:33: boundaries.top.velocity.0: has no finite value at \(0, 2\)/],
    [
      'wall, velocity: [1, 0]',
      'inlet, velocity: [0, -3]',
      /6:3: boundaries.top: an inflow of 3 has no way out/,
    ],
    ['wall, v', 'wall, temperature: 1, v', /temperature: has no effect/],
    ['min: streamfunction', 'probe: u, at: [0.5, 2.1]', /9:\d+: quantities.psi.at: \(0.5, 2.1\) is outside/],
    ['min: streamfunction', 'maximum: u', /Did you mean max/],
    ['min: streamfunction', 'force: top, direction: [0, 0]', /direction: has no length/],
    ['min: streamfunction', 'formula: 2*psi', /not an earlier quantity/],
    ['{ min: streamfunction }', '{}', /none of the known forms/],
    ['depth: 2', 'depth: 2, x: 1', /parameters.x: is a reserved name/],
    ['Re: 1000', 'Re: depth', /only those before it/],
    ['title: Café', 'title: a\ntitle: b', /2:1: title: is given twice/],
    ['title: Café', '__proto__: { title: a }', /__proto__/],
    [
      'shape: box, size: [1, depth]',
      'shape: box, size: [1, 1], parts: { door: x > 5 }',
      /parts.door: no part of the boundary/,
    ],
  ])('%j written as %j', (right, wrong, message) => {
    expect(complaint(CAVITY.replace(right, wrong))).toMatch(message);
  });

  it('says when an override is at fault', () => {
    expect(complaint(CAVITY, 'Reynolds=5')).toMatch(/Reynolds \(overridden\).*\n {2}Did you mean Re\?/);
    expect(complaint(CAVITY, 'solve.accuracy=2')).toMatch(/solve.accuracy \(overridden\): must be between/);
    expect(complaint(CAVITY, 'physics.__proto__.density=2')).toMatch(/cannot be a key/);
  });

  it('refuses cylinders that touch, and a probe inside one', () => {
    const annulus = [
      'domain={ shape: annulus, innerRadius: 1, outerRadius: 2, offset: 0.5 }',
      'boundaries.top=null',
    ];
    expect(complaint(CAVITY, ...annulus, 'domain.offset=-1')).toMatch(/domain.offset.*touch/);
    expect(complaint(CAVITY, ...annulus, 'quantities.a={ probe: u, at: [0.5, 0.5] }')).toMatch(/outside/);
  });

  it('does not guess a code page', () => {
    expect(complaint(Buffer.from(CAVITY, 'latin1'))).toMatch(/1:8: title.*UTF-8/);
  });

  const bomb = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${`*a${k}, `.repeat(9)}]`).join(
    '\n',
  );
  it.each([
    ['size', `${CAVITY}#${'x'.repeat(2 ** 20)}`],
    ['brackets', `a: ${'['.repeat(100_000)}`],
    ['nesting', `a: ${'['.repeat(40)}${']'.repeat(40)}`],
    ['aliases', `a0: &a0 [1]\n${bomb}`],
    ['an alias inside its own anchor', 'a: &a [*a]'],
  ])('states the limit on %s', (_, text) => {
    expect(complaint(text)).toMatch(/limit of/);
  });

  it('fails on any mutation only with an InputError that has a line', () => {
    const insert = fc.constantFrom(
      ...':,[]{}#&*!|>-\'"\n\t 0e.'.split(''),
      'null',
      '- ',
      '<<: ',
      '1e999',
      '',
    );
    const edit = fc.tuple(fc.nat(CAVITY.length), fc.nat(12), insert);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      try {
        return (
          read(edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), CAVITY))
            .boundaries.size > 0
        );
      } catch (error) {
        return error instanceof InputError && error.diagnostics.every(({ line }) => line !== undefined);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});
