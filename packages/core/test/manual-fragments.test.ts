// The parts of cases that the manual shows. Its whole cases are solved by the tests of the package vcycle.
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { isWholeCase, manualPages } from '../../../scripts/manual/pages';
import { caseSchema } from '../src/case/schema';
import { parseWith } from '../src/case/schema-issues';
import type { Case } from '../src/case/types';

type Fragment = Partial<Case>;

const REQUIRED: Case = {
  physics: { model: 'incompressible', viscosity: 1 },
  domain: { shape: 'box', size: [1, 1] },
  boundaries: {},
};

for (const page of manualPages()) {
  const blocks = page.blocks.filter(({ language }) => language === 'yaml');
  if (blocks.every((block) => isWholeCase(block) && !block.skip)) continue;

  it(`the cases of ${page.path} fit the schema`, () => {
    const fragments = blocks.map(({ text }) => parse(text) as Fragment);
    /** A fragment may use the names that any case on its page declares. */
    const namesIn = (sectionOf: (fragment: Fragment) => object | undefined) =>
      fragments.flatMap((fragment) => Object.keys(sectionOf(fragment) ?? {}));
    const schema = caseSchema({
      parameters: new Map(namesIn(({ parameters }) => parameters).map((name) => [name, 0.5])),
      quantityNames: namesIn(({ quantities }) => quantities),
      scalarNames: namesIn(({ physics }) => (physics && 'scalars' in physics ? physics.scalars : undefined)),
      transient: fragments.some(({ time }) => time),
    });
    for (const [k, { place }] of blocks.entries()) {
      const check = () =>
        parseWith(schema, { ...REQUIRED, ...fragments[k] }, (path, message) => ({
          key: path.join('.'),
          message,
        }));
      expect(check, place).not.toThrow();
    }
  });
}
