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

/**
 * A stack allocator over one shared WebAssembly memory. Arrays are zeroed, start on a cache line, and are
 * followed by slack, so a kernel may read up to 32 bytes past the end.
 * Growing a shared memory leaves earlier views valid.
 */
export class Arena {
  readonly memory = sharedMemory(MAX_PAGES);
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

  private reserve(bytes: number): number {
    const start = this.top;
    const end = start + Math.ceil((bytes + 32) / ALIGNMENT) * ALIGNMENT;
    if (!(end <= ARENA_LIMIT_BYTES))
      throw new RangeError('The solve needs more than the 4 GiB memory limit.');
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    // Pages cost nothing until they are touched, but each growth is a system call.
    if (needed > pages)
      this.memory.grow(Math.min(MAX_PAGES, Math.max(needed, Math.ceil(1.5 * pages))) - pages);
    const used = Math.min(end, this.highest) - start;
    if (used > 0) new Float64Array(this.memory.buffer, start, used / 8).fill(0);
    this.top = end;
    this.highest = Math.max(this.highest, end);
    return start;
  }
}
