// The protocol between the solving thread and its workers.
//
// A job is one kernel call, cut into one chunk per thread. Each thread takes its own chunk and then any
// that nobody has taken, so a worker that is still starting, asleep or descheduled delays nothing.

/** Takes the beginning and the end of a range, and then its own arguments. */
export type RawKernel = (...values: number[]) => void;

/** All that a worker needs, in a form that can be posted to it. */
export interface WorkerBrief {
  board: SharedArrayBuffer;
  memory: WebAssembly.Memory;
  modules: WebAssembly.Module[];
  threads: number;
  thread: number;
}

// Words that different threads write lie a cache line apart.
const LINE = 16;
const EPOCH = 0;
const SLEEPERS = LINE;
const FINISHED = 2 * LINE;
const FAILED = 3 * LINE;
const CLAIMS = 4 * LINE;
const JOB_BYTES = 256;
const CLOSED = -1;
/** About 100 µs: longer than the gap between two kernels of a cycle. */
const SPINS_BEFORE_SLEEP = 20000;

/** The kernels of a module, in the order in which every thread numbers them. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): [string, RawKernel][] {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return Object.entries(exports).filter(
    (entry): entry is [string, RawKernel] => typeof entry[1] === 'function',
  );
}

export class JobBoard {
  /** The kernel's number, and then the arguments of a call over the whole range. */
  private readonly job: Float64Array;
  private readonly words: Int32Array;

  constructor(
    private readonly kernels: readonly RawKernel[],
    private readonly threads: number,
    readonly buffer = new SharedArrayBuffer(JOB_BYTES + 4 * (CLAIMS + threads * LINE)),
  ) {
    this.job = new Float64Array(buffer, 0, JOB_BYTES / 8);
    this.words = new Int32Array(buffer, JOB_BYTES);
  }

  /** Makes a kernel call whose range starts at 0, and returns when every chunk is done. */
  run(kernel: number, call: readonly number[]): void {
    const { words, job } = this;
    job[0] = kernel;
    job.set(call, 1);
    Atomics.store(words, FINISHED, 0);
    const epoch = Atomics.add(words, EPOCH, 1) + 1;
    if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, EPOCH);
    this.takeChunks(0, epoch);
    while (Atomics.load(words, FINISHED) < this.threads);
    if (Atomics.exchange(words, FAILED, 0)) throw new Error('A kernel failed on a worker thread.');
  }

  /** Takes chunks until the board closes. */
  serve(thread: number): void {
    const { words } = this;
    for (let seen = 0; seen !== CLOSED;) {
      for (let spin = 0; spin < SPINS_BEFORE_SLEEP && Atomics.load(words, EPOCH) === seen; spin++);
      if (Atomics.load(words, EPOCH) === seen) {
        Atomics.add(words, SLEEPERS, 1);
        Atomics.wait(words, EPOCH, seen);
        Atomics.sub(words, SLEEPERS, 1);
      }
      seen = Atomics.load(words, EPOCH);
      if (seen !== CLOSED) this.takeChunks(thread, seen);
    }
  }

  close(): void {
    Atomics.store(this.words, EPOCH, CLOSED);
    Atomics.notify(this.words, EPOCH);
  }

  private takeChunks(thread: number, epoch: number): void {
    const { words, job, threads } = this;
    for (let turn = 0; turn < threads; turn++) {
      const chunk = (thread + turn) % threads;
      // The job is read only after a claim succeeds: it cannot change while a chunk is unfinished.
      if (Atomics.compareExchange(words, CLAIMS + chunk * LINE, epoch - 1, epoch) !== epoch - 1) continue;
      try {
        const begin = Math.floor((job[2] * chunk) / threads);
        const end = Math.floor((job[2] * (chunk + 1)) / threads);
        const kernel = this.kernels[job[0]];
        if (end > begin) kernel(begin, end, ...job.subarray(3, 1 + kernel.length));
      } catch (error) {
        if (thread === 0) throw error;
        Atomics.store(words, FAILED, 1);
      } finally {
        Atomics.add(words, FINISHED, 1);
      }
    }
  }
}

/** A worker's whole life. */
export function work({ board, memory, modules, threads, thread }: WorkerBrief): void {
  const kernels = modules.flatMap((module) => instantiate(module, memory).map(([, kernel]) => kernel));
  new JobBoard(kernels, threads, board).serve(thread);
}
