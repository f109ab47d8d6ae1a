import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { solve } from '../src/index';

const inProject = (path: string) => new URL(`../../../${path}`, import.meta.url);

describe.each(readdirSync(inProject('examples')).map((file) => basename(file, '.yaml')))(
  'the example %s',
  (name) => {
    it('solves to a low accuracy, with a bar on every quantity', async () => {
      const { status, message, quantities } = await solve(name, { accuracy: 0.3 });
      expect(status, message).toBe('converged');
      expect(Object.values(quantities).filter(({ error }) => error === null)).toEqual([]);
    });

    it('opens with a comment, and is in the gallery', () => {
      expect(readFileSync(inProject(`examples/${name}.yaml`), 'utf8')).toMatch(/^# /);
      expect(readFileSync(inProject('docs/gallery.md'), 'utf8')).toContain(`gallery/${name}.svg`);
    });
  },
);
