// Keeps V8's bytecode in the user's cache folder, since compiling takes a quarter of a small run. No failure here stops a run.
import { isAbsolute, join } from 'node:path';
import { Script } from 'node:vm';

// An import would also load all that these modules load on demand.
const fs = process.getBuiltinModule('node:fs');
const os = process.getBuiltinModule('node:os');
const v8 = process.getBuiltinModule('node:v8');
const zlib = process.getBuiltinModule('node:zlib');

const CHECKSUM_BYTES = 4;
const KEPT_MS = 30 * 24 * 3600 * 1000;
const WRITABLE_BY_OTHERS = 0o022;

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The folder for compiled code, if there is one that this user alone can write to. */
export function cacheFolder(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE) return undefined;
  const user = process.geteuid?.();
  return attempt(() => {
    const named = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path && isAbsolute(path));
    // Under sudo, the home may be another user's.
    if (!named && user !== undefined && fs.statSync(os.homedir()).uid !== user) return undefined;
    const folder = join(named ?? join(os.homedir(), '.cache'), 'vcycle');
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = fs.statSync(folder);
    return user === undefined || (uid === user && !(mode & WRITABLE_BY_OTHERS)) ? folder : undefined;
  });
}

/** V8 checks its own version and flags, but of the source only the length, and it trusts the code. */
const checksum = (source: Buffer, code: Buffer) => zlib.crc32(code, zlib.crc32(source));

function storedCode(file: string, source: Buffer): Buffer | undefined {
  const stored = fs.readFileSync(file);
  const code = stored.subarray(CHECKSUM_BYTES);
  return stored.readUInt32LE() === checksum(source, code) ? code : undefined;
}

/** With every function compiled, and not only those that this run will call. */
function wholeCode(source: Buffer, filename: string): Buffer {
  v8.setFlagsFromString('--no-lazy');
  let script;
  try {
    script = new Script(source.toString(), { filename });
  } finally {
    v8.setFlagsFromString('--lazy');
  }
  return script.createCachedData();
}

function store(file: string, source: Buffer, filename: string): void {
  const draft = `${file}.${process.pid}`;
  try {
    // A folder that is full or read-only refuses this, before any time is spent.
    fs.writeFileSync(draft, Buffer.alloc(CHECKSUM_BYTES), { flag: 'wx' });
    const code = wholeCode(source, filename);
    const head = Buffer.alloc(CHECKSUM_BYTES);
    head.writeUInt32LE(checksum(source, code));
    fs.writeFileSync(draft, Buffer.concat([head, code]));
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Installs that have been removed leave their code behind. */
function removeOld(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((each) => /^\d+\.code/.test(each))) {
    const file = join(folder, name);
    if (Date.now() - fs.statSync(file).mtimeMs > KEPT_MS) fs.rmSync(file);
  }
}

/** Compiles the script at a path, or takes its code from `folder`. */
export function compiledScript(filename: string, folder: string | undefined): Script {
  const source = fs.readFileSync(filename);
  const compile = (cachedData?: Buffer) => new Script(source.toString(), { filename, cachedData });
  if (folder === undefined) return compile();
  // The tag stands for V8's version and flags.
  const file = join(folder, `${zlib.crc32(`${filename} ${process.arch} ${v8.cachedDataVersionTag()}`)}.code`);
  const code = attempt(() => storedCode(file, source));
  const script = code && compile(code);
  if (script && !script.cachedDataRejected) return script;
  attempt(() => {
    store(file, source, filename);
    removeOld(folder);
  });
  return script ?? compile();
}
