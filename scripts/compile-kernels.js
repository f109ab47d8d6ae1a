// Compiles kernels/index.ts of the package in the working directory into src/kernels.generated.ts:
// the WebAssembly as text, so that it loads with no file access, and the kernels' TypeScript signatures.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS = `-O3 --enable simd,threads --runtime stub --importMemory --sharedMemory --noExportMemory
  --initialMemory 1 --maximumMemory 65536 --noAssert --disableWarning 112 --path node_modules`.split(/\s+/);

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

const binary = Uint8Array.from(Buffer.from(outputs.get('kernels.wasm') ?? ''));
const sources = readdirSync('kernels')
  .filter((file) => file.endsWith('.ts'))
  .map((file) => readFileSync(`kernels/${file}`, 'utf8'))
  .join('\n');

/** The signature that TypeScript sees: a pointer is a typed array, and the range is left to the runtime. */
function signature(/** @type {string} */ name) {
  const pattern = new RegExp(`export function ${name}\\(\\s*begin: i32,\\s*end: i32,([^)]*)\\): void`);
  const parameters = pattern.exec(sources)?.[1];
  if (parameters === undefined)
    throw new Error(`Kernel ${name} must take (begin, end, ...) and return void.`);
  const typed = parameters.replace(/\b(i32|f64)\b/g, 'number').replace(/\busize\b/g, 'ArrayBufferView');
  return `  ${name}: [${typed.replace(/\s+/g, ' ').trim()}];`;
}

const names = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name);
writeFileSync(
  'src/kernels.generated.ts',
  `export type KernelArguments = {\n${names.map(signature).join('\n')}\n};\n` +
    `export const kernelCode: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
