import type { Diagnostic } from '@vcycle/core';
import type { News, Questions, Reply, Request } from '../messages';

/** Why a worker gave no answer. Bad input has diagnostics, and anything else has none. */
export class WorkerRefusal extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** A worker, whose answers come as promises. */
export class Client {
  onNews: ((news: News) => void) | undefined;
  private readonly worker = new Worker(new URL('../solver/worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<
    number,
    { resolve(value: unknown): void; reject(why: WorkerRefusal): void }
  >();
  private asked = 0;
  private ended: WorkerRefusal | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.type === 'answer') this.waiting.get(data.id)?.resolve(data.value);
      else if (data.type === 'refusal')
        this.waiting.get(data.id)?.reject(new WorkerRefusal(data.message, data.diagnostics));
      else this.onNews?.(data);
      if ('id' in data) this.waiting.delete(data.id);
    };
    this.worker.onerror = ({ message }) => {
      this.close(`The solver failed: ${message || 'its code did not load'}. Load the page again.`);
    };
  }

  ask<Name extends keyof Questions>(question: Name, ...values: Parameters<Questions[Name]>) {
    const request: Request = { id: this.asked++, question, values };
    return new Promise((resolve, reject) => {
      if (this.ended) throw this.ended;
      this.waiting.set(request.id, { resolve, reject });
      this.worker.postMessage(request);
    }) as ReturnType<Questions[Name]>;
  }

  /** Ends the worker, and refuses every open question with this message. */
  close(message: string): void {
    this.worker.terminate();
    this.ended = new WorkerRefusal(message);
    for (const question of this.waiting.values()) question.reject(this.ended);
  }
}
