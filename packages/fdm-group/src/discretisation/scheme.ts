/** Where the preconditioner's K has blocks: nowhere, at the last group of each row, or at every group. */
export type GroupPreconditioner = 'none' | 'last' | 'every';

/** What tells the six methods apart. */
export interface GroupScheme {
  readonly name: string;
  /** The rotated stencil, relaxed in groups, or the centred one, relaxed by points. */
  readonly rotated: boolean;
  /** The stencil's spacing, in cells. */
  readonly step: 1 | 2;
  readonly multigrid: boolean;
}

/** The user's choices. A 0 leaves the choice to the solver. */
export interface GroupOptions {
  readonly relaxation: number;
  readonly innerTolerance: number;
  readonly preconditioner: GroupPreconditioner;
}
