// A first case for a dropped file. Conditions are guessed from the boundaries' names, and the text says so.
import { loadMeshFile } from '@vcycle/mesh';

const quoted = (text: string) => JSON.stringify(text);

const GUESSES: [RegExp, string][] = [
  [/far|free/i, '{ type: farfield }'],
  [/inlet|inflow/i, '{ type: inlet, profile: developed, meanVelocity: 1 }'],
  [/outlet|outflow/i, '{ type: outlet }'],
  [/symm|slip|axis/i, '{ type: slip }'],
  [/lid|moving/i, '{ type: wall, velocity: [1, 0] }'],
];
const WALL = '{ type: wall }';

const AIR = 'physics: { model: compressible, mach: 0.5, angleOfAttack: 2 }';
const liftOn = (wall: string) => `  lift: { coefficient: lift, over: ${quoted(wall)} }`;

export async function starterCase(name: string, content: Uint8Array): Promise<string> {
  const read = await loadMeshFile(content, name);
  const names =
    'airfoil' in read
      ? ['airfoil', 'farfield']
      : [...('solid' in read ? read.solid : read.mesh).boundaries.keys()];
  const conditions = names
    .map((boundary) => GUESSES.find(([pattern]) => pattern.test(boundary))?.[1] ?? WALL)
    .map((condition) => ('solid' in read ? condition.replace('[1, 0]', '[1, 0, 0]') : condition));
  const external = conditions.includes(GUESSES[0][1]);
  const wall = names.find((_, k) => conditions[k] === WALL);
  return [
    `title: ${quoted(name)}`,
    external ? AIR : 'physics: { model: incompressible, density: 1, viscosity: 0.1 }',
    `domain: { shape: ${'airfoil' in read ? 'airfoil' : 'mesh'}, file: ${quoted(name)} }`,
    '# The conditions are guessed from the names. Check them.',
    'boundaries:',
    ...names.map((boundary, k) => `  ${quoted(boundary)}: ${conditions[k]}`),
    'quantities:',
    external && wall !== undefined ? liftOn(wall) : '  meanVelocity: { mean: u }',
    '',
  ].join('\n');
}
