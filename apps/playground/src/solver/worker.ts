// Answers the page's questions. The page starts one of these to check cases, and one for each solve.
import { InputError, type Run, runPlan, type Solution } from '@vcycle/core';
import type { Questions, Reply, Request } from '../messages';
import { bytesOf, planOf } from './plan';

/** The page hears of an iteration no more often than this. */
const NEWS_MS = 80;

const stopping = new AbortController();
let last: { run: Run; text: string } | undefined;

function tell(reply: Reply): void {
  self.postMessage(reply);
}

const answers: Questions = {
  async check(input) {
    const { method, capable } = await planOf(input);
    return [...new Set([method.name, ...capable])];
  },

  async caseFor(name, file) {
    const { starterCase } = await import('./starter');
    return starterCase(name, await bytesOf(file));
  },

  async solve(input) {
    const [plan, { previewOf }] = await Promise.all([planOf(input), import('@vcycle/report/preview')]);
    const show = (solution: Solution) => {
      tell({ type: 'picture', preview: previewOf(solution, plan.fields) });
    };
    tell({ type: 'started', method: plan.method.name });
    let told = 0;
    const run = await runPlan(plan, {
      signal: stopping.signal,
      onSolution: show,
      onProgress(progress) {
        if (progress.type === 'iteration' && performance.now() - told < NEWS_MS) return;
        told = performance.now();
        tell(progress);
      },
    });
    last = { run, text: input.text };
    return run.result;
  },

  stop() {
    stopping.abort();
    return Promise.resolve();
  },

  async download(what) {
    if (!last) throw new Error('Nothing has been solved.');
    const { archiveOf, reportOf } = await import('./downloads');
    return what === 'report' ? reportOf(last.run) : archiveOf(last.run, last.text);
  },
};

self.onmessage = async ({ data: { id, question, values } }: MessageEvent<Request>) => {
  try {
    const value = await (answers[question] as (...given: unknown[]) => Promise<unknown>)(...values);
    tell({ type: 'answer', id, value });
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    tell({ type: 'refusal', id, message, diagnostics: error instanceof InputError ? error.diagnostics : [] });
  }
};
