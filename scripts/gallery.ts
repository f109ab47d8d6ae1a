// npm run gallery [-- NAME...]: solves the examples, and writes docs/gallery.md and its pictures.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Method, planSolve, type Plugin, readCase, runPlan } from '@vcycle/core';
import { loadMeshFile, withGeometry } from '@vcycle/mesh';
import { previewOf, previewSvg } from '@vcycle/report/preview';
import { publishedPackages, ROOT } from './workspace.js';

const WIDTH = 640;
const EXAMPLES = join(ROOT, 'examples');
const PICTURES = join(ROOT, 'docs', 'gallery');

const methods: Method[] = [];
for (const { manifest } of publishedPackages())
  if (manifest.vcycle)
    methods.push(...((await import(manifest.name)) as { default: Plugin }).default.methods);

const asked = process.argv.slice(2);
const sections = [];
mkdirSync(PICTURES, { recursive: true });
for (const file of readdirSync(EXAMPLES).filter((each) => each.endsWith('.yaml'))) {
  const name = basename(file, '.yaml');
  const problem = readCase(readFileSync(join(EXAMPLES, file)));
  const { domain } = problem;
  const mesh =
    domain.shape === 'mesh' ? await loadMeshFile(readFileSync(join(EXAMPLES, domain.file))) : undefined;
  const plan = await planSolve(withGeometry(problem, mesh && (() => mesh)), methods);
  const { title } = plan.problem;
  sections.push(
    `## ${title}\n\n[\`${name}\`](../examples/${file}), by \`${plan.method.name}\`\n\n![${title}](gallery/${name}.svg)\n`,
  );
  if (asked.length > 0 && !asked.includes(name)) continue;
  const { result, solution } = await runPlan(plan);
  if (result.status !== 'converged' || !solution) throw new Error(`${name}: ${result.message ?? ''}`);
  writeFileSync(join(PICTURES, `${name}.svg`), previewSvg(previewOf(solution, plan.fields), WIDTH));
  console.log(`${name}: ${result.method}, ${result.seconds} s`);
}

const OPENING = `# Gallery

The built-in examples. \`vcycle run NAME\` solves one, and \`vcycle init NAME\` writes its commented case file to start from.
Colours show the speed, where there is flow. \`npm run gallery\` makes this page.
`;
writeFileSync(join(ROOT, 'docs', 'gallery.md'), [OPENING, ...sections].join('\n'));
