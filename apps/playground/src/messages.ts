// What the page and its workers say to each other.
import type { Diagnostic, Progress, Result } from '@vcycle/core';
import type { Preview } from '@vcycle/report/preview';

/** A case, and the files that it may name. */
export interface Input {
  readonly text: string;
  readonly files: ReadonlyMap<string, Blob>;
}

export interface Questions {
  /** Names the methods that can solve it, the chosen one first. */
  check(input: Input): Promise<readonly string[]>;
  /** A case to start from, for a mesh or an airfoil. */
  caseFor(name: string, file: Blob): Promise<string>;
  solve(input: Input): Promise<Result>;
  stop(): Promise<void>;
  /** Of the last run. */
  download(what: 'report' | 'archive'): Promise<Blob>;
}

export interface Request {
  readonly id: number;
  readonly question: keyof Questions;
  readonly values: unknown[];
}

export type News =
  | Progress
  | { readonly type: 'started'; readonly method: string }
  | { readonly type: 'picture'; readonly preview: Preview };

export type Reply =
  | News
  | { readonly type: 'answer'; readonly id: number; readonly value: unknown }
  | {
      readonly type: 'refusal';
      readonly id: number;
      readonly message: string;
      readonly diagnostics: readonly Diagnostic[];
    };
