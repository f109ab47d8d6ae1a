import type { Case } from 'vcycle';
import type { Region } from './region';

export interface Reference {
  readonly value: number;
  /** Its own uncertainty. */
  readonly error: number;
}
export type References = Record<string, Reference>;

/** A case but for its mesh. */
export interface Flow {
  readonly region: Region;
  /** Of a solid, which is the region swept from z = 0. */
  readonly depth?: number;
  readonly physics: Case['physics'];
  readonly regions?: Case['regions'];
  readonly boundaries: Case['boundaries'];
  readonly quantities: NonNullable<Case['quantities']>;
}
