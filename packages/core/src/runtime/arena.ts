const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
const ALIGNMENT = 64;

/** What 32-bit WebAssembly can address. */
export const ARENA_LIMIT_BYTES = PAGE_BYTES * MAX_PAGES;

/** A shared memory reserves its maximum at once, which a phone or a limit on address space may not allow. */
function sharedMemory(maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 16, maximum, shared: true });
  } catch (error) {
    if (maximum <= MAX_PAGES / 16) throw error;
    return sharedMemory(maximum / 2);
  }
}

/** Where set-up gets its arrays: an arena, or the heap. */
export type Allocator = Pick<Arena, 'doubles' | 'integers'>;

export const HEAP: Allocator = {
  doubles: (length) => new Float64Array(length),
  integers: (length) => new Int32Array(length),
};

type ArenaArray = Float64Array | Float32Array | Int32Array;

/** A copy of a tree of lists and plain objects, with each typed array replaced. Other objects stay as they are. */
function withArrays(tree: unknown, replace: (array: ArenaArray) => ArenaArray): unknown {
  if (tree instanceof Float64Array || tree instanceof Float32Array || tree instanceof Int32Array)
    return replace(tree);
  if (typeof tree === 'function')
    throw new TypeError('A function cannot be kept: the arrays that it uses would be freed.');
  if (Array.isArray(tree)) return tree.map((item) => withArrays(item, replace));
  if (typeof tree !== 'object' || tree === null || Object.getPrototypeOf(tree) !== Object.prototype)
    return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, item]) => [key, withArrays(item, replace)]));
}

const withSlack = (bytes: number) => Math.ceil((bytes + 32) / ALIGNMENT) * ALIGNMENT;

/**
 * A stack allocator over one shared WebAssembly memory. Arrays are zeroed, start on a cache line, and are
 * followed by slack, so a kernel may read up to 32 bytes past the end.
 * Growing a shared memory leaves earlier views valid.
 */
export class Arena {
  readonly memory = sharedMemory(MAX_PAGES);
  /** Each growth gives the memory a new buffer. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  private top = ALIGNMENT;
  private highest = ALIGNMENT;

  /** The most that has been in use at once. */
  get peakBytes(): number {
    return this.highest;
  }

  doubles(length: number): Float64Array {
    const offset = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, offset, length);
  }

  singles(length: number): Float32Array {
    const offset = this.reserve(4 * length);
    return new Float32Array(this.memory.buffer, offset, length);
  }

  integers(length: number): Int32Array {
    const offset = this.reserve(4 * length);
    return new Int32Array(this.memory.buffer, offset, length);
  }

  copyOf(values: Float64Array): Float64Array;
  copyOf(values: Int32Array): Int32Array;
  copyOf(values: Float64Array | Int32Array): Float64Array | Int32Array {
    const copy = values instanceof Int32Array ? this.integers(values.length) : this.doubles(values.length);
    copy.set(values);
    return copy;
  }

  /** Returns a function that frees everything allocated after this call. */
  mark(): () => void {
    const top = this.top;
    return () => {
      this.top = top;
    };
  }

  /**
   * Frees all that `build` allocates but the arrays in its result, which move down. A solver then takes over the pages of
   * its own set-up, whereas the C library would keep those of arrays on the heap. Arrays are found only in lists and
   * plain objects, and no two may be views of one allocation.
   */
  keepingOnly<Kept>(build: () => Kept): Kept {
    const bottom = this.top;
    const built = build();
    const kept = new Set<ArenaArray>();
    withArrays(built, (array) => {
      if (this.buffers.has(array.buffer) && array.byteOffset >= bottom) kept.add(array);
      return array;
    });
    const bytes = new Uint8Array(this.memory.buffer);
    const moved = new Map<ArenaArray, ArenaArray>();
    let lastEnd = (this.top = bottom);
    for (const array of [...kept].sort((a, b) => a.byteOffset - b.byteOffset)) {
      const { byteOffset, byteLength, length } = array;
      if (byteOffset < lastEnd) throw new TypeError('Two views of one allocation cannot be kept.');
      const start = this.top;
      [lastEnd, this.top] = [byteOffset + withSlack(byteLength), start + withSlack(byteLength)];
      bytes.copyWithin(start, byteOffset, byteOffset + byteLength).fill(0, start + byteLength, this.top);
      const Kind = array.constructor as typeof Float64Array;
      moved.set(array, new Kind(this.memory.buffer, start, length));
    }
    return withArrays(built, (array) => moved.get(array) ?? array) as Kept;
  }

  private reserve(bytes: number): number {
    const start = this.top;
    const end = start + withSlack(bytes);
    if (!(end <= ARENA_LIMIT_BYTES))
      throw new RangeError('The solve needs more than the 4 GiB memory limit.');
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    // Pages cost nothing until they are touched, but each growth is a system call.
    if (needed > pages)
      this.memory.grow(Math.min(MAX_PAGES, Math.max(needed, Math.ceil(1.5 * pages))) - pages);
    this.buffers.add(this.memory.buffer);
    const used = Math.min(end, this.highest) - start;
    if (used > 0) new Float64Array(this.memory.buffer, start, used / 8).fill(0);
    this.top = end;
    this.highest = Math.max(this.highest, end);
    return start;
  }
}
