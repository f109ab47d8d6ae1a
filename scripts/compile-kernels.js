// Compiles kernels/index.ts of the package in the working directory into src/kernels.generated.ts:
// the WebAssembly as text, so that it loads with no file access, and the kernels' TypeScript signatures.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FLAGS = `-O3 --enable simd,threads --runtime stub --importMemory --sharedMemory --noExportMemory
  --initialMemory 1 --maximumMemory 65536 --noAssert --disableWarning 112 --path node_modules`.split(/\s+/);

const CORE_KERNELS = new URL('../packages/core/kernels/', import.meta.url);
const TARGET = 'src/kernels.generated.ts';

const sources = readdirSync('kernels', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => readFileSync(`kernels/${file}`, 'utf8'))
  .join('\n');

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  /** @type {Map<string, Uint8Array | string>} */
  const outputs = new Map();
  const { error } = await asc.main(
    ['kernels/index.ts', '--outFile', 'kernels.wasm', '--textFile', 'kernels.wat', ...FLAGS],
    { stderr: process.stderr, writeFile: (name, contents) => void outputs.set(name, contents) },
  );
  if (error) throw error;
  if (/^\s*\(data /m.test(String(outputs.get('kernels.wat')))) {
    throw new Error('Kernels share one memory, so they may hold no static data. Pass tables as arguments.');
  }
  return Uint8Array.from(Buffer.from(outputs.get('kernels.wasm') ?? ''));
}

/** The signature that TypeScript sees: a pointer is a typed array, and the range is left to the runtime. */
function signature(/** @type {string} */ name) {
  const pattern = new RegExp(`export function ${name}\\(\\s*begin: i32,\\s*end: i32,([^)]*)\\): void`);
  const parameters = pattern.exec(sources)?.[1];
  if (parameters === undefined)
    throw new Error(`Kernel ${name} must take (begin, end, ...) and return void.`);
  const typed = parameters.replace(/\b(i32|f64)\b/g, 'number').replace(/\busize\b/g, 'ArrayBufferView');
  return `  ${name}: [${typed.replace(/\s+/g, ' ').trim()}];`;
}

// A change in core rebuilds every plugin, and seldom touches what its kernels are made from.
const coreKernels = readdirSync(CORE_KERNELS).map((file) => new URL(file, CORE_KERNELS));
const tools = [import.meta.url, import.meta.resolve('assemblyscript/package.json'), ...coreKernels];
const hash = createHash('sha256').update(sources);
// Kernels may share tables and constants with the package's TypeScript.
for (const [, path] of sources.matchAll(/from '(?:\.\.\/)+(src\/[^']+)'/g))
  hash.update(readFileSync(`${path}.ts`));
for (const url of tools) hash.update(readFileSync(new URL(url)));
const stamp = `// ${hash.digest('hex')}\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(stamp)) {
  const binary = await compile();
  const names = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name);
  writeFileSync(
    TARGET,
    `${stamp}export type KernelArguments = {\n${names.map(signature).join('\n')}\n};\n` +
      `export const kernelCode: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
