import { host } from '#host';
import { Arena } from './arena';
import { instantiate, JobBoard, type RawKernel, type WorkerBrief } from './job-board';

/** What differs between Node and other JavaScript hosts. */
export interface Host {
  cores(): number;
  memoryBytes(): number;
  fromBase64(text: string): Uint8Array<ArrayBuffer>;
  /** Resolves after pending events, such as signals, have been handled. */
  nextTask(): Promise<void>;
  startWorker?(brief: WorkerBrief): void;
}

/** The items, such as rows, that a kernel runs over. Made at set-up by `Runtime.span`. */
export interface Span {
  readonly count: number;
  /** Whether threads share it. Every kernel cuts a given span at the same places. */
  readonly shared: boolean;
}

/** The span of a kernel whose items must be taken in order, or are too few to share. */
export const onOneThread = (count: number): Span => ({ count, shared: false });

export type KernelArgument = number | ArrayBufferView;

/** A module's kernels. Each takes a span and then its own arguments; arrays must come from the arena. */
export type Kernels<Arguments extends Record<string, KernelArgument[]>> = {
  readonly [Name in keyof Arguments]: (span: Span, ...values: Arguments[Name]) => void;
};

/** Below this many values in a pass, handing over a chunk costs more than it saves. */
const SHARED_FROM_VALUES = 12000;
/** Below this many, the whole solve is over before a worker has started. */
const WORKERS_FROM_VALUES = 60000;
/** Stencil kernels are bound by memory well before this many threads. */
const MOST_THREADS_BY_DEFAULT = 8;

const compiled = new Map<string, WebAssembly.Module>();

function compile(base64: string): WebAssembly.Module {
  let module = compiled.get(base64);
  if (!module) compiled.set(base64, (module = new WebAssembly.Module(host.fromBase64(base64))));
  return module;
}

/** Asking for an array's buffer takes longer than a small kernel, so only a kernel's first calls always do. */
const CHECKED_CALLS = 200;

function addressOf(array: ArrayBufferView, check: boolean): number {
  const address = array.byteOffset;
  if ((check || address === 0) && array.buffer instanceof ArrayBuffer)
    throw new TypeError('A kernel takes only arrays from the arena.');
  return address;
}

/** One solve's memory, kernels and threads. Close it when done, or its workers live on. */
export class Runtime {
  readonly arena = new Arena();
  readonly threads: number;
  private readonly loaded = new Map<WebAssembly.Module, object>();
  private readonly kernels: RawKernel[] = [];
  private board: JobBoard | undefined;
  private wantsWorkers = false;

  constructor(threads = Math.min(host.cores(), MOST_THREADS_BY_DEFAULT)) {
    this.threads = host.startWorker ? threads : 1;
  }

  /**
   * Binds a module, given in base64, to the arena. It must import `env.memory`, hold no static data, and
   * export functions of the form (begin, end, ...arguments). Over a span that is shared, their ranges run at the same time.
   */
  load<Arguments extends Record<string, KernelArgument[]>>(base64: string): Kernels<Arguments> {
    const module = compile(base64);
    if (!this.loaded.has(module)) {
      // Running workers do not know the new module: the next shared span starts others.
      this.close();
      const bound = instantiate(module, this.arena.memory).map(
        ([name, kernel]) => [name, this.bind(kernel)] as const,
      );
      this.loaded.set(module, Object.fromEntries(bound));
    }
    return this.loaded.get(module) as Kernels<Arguments>;
  }

  /** A range of `count` items with `valuesPerItem` values each, which threads share if it is large enough. */
  span(count: number, valuesPerItem: number): Span {
    const values = count * valuesPerItem;
    if (values >= WORKERS_FROM_VALUES && this.threads > 1) this.wantsWorkers = true;
    return { count, shared: this.wantsWorkers && values >= SHARED_FROM_VALUES };
  }

  close(): void {
    this.board?.close();
    this.board = undefined;
  }

  private bind(kernel: RawKernel) {
    const number = this.kernels.push(kernel) - 1;
    // The range and then the arguments. Coarse levels make many short calls, so it is kept between them.
    const call = new Array<number>(kernel.length).fill(0);
    let calls = 0;
    return (span: Span, ...values: KernelArgument[]) => {
      const check = calls++ < CHECKED_CALLS;
      call[1] = span.count;
      for (let k = 0; k < values.length; k++) {
        const value = values[k];
        call[2 + k] = typeof value === 'number' ? value : addressOf(value, check);
      }
      if (span.shared) (this.board ??= this.startWorkers()).run(number, call);
      else kernel(...call);
    };
  }

  private startWorkers(): JobBoard {
    const { threads, arena } = this;
    const board = new JobBoard(this.kernels, threads);
    const modules = [...this.loaded.keys()];
    for (let thread = 1; thread < threads; thread++) {
      host.startWorker?.({ board: board.buffer, memory: arena.memory, modules, threads, thread });
    }
    return board;
  }
}
