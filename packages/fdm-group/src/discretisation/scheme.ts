/** What tells the six methods apart. */
export interface GroupScheme {
  readonly name: string;
  /** The rotated stencil, relaxed in groups, or the centred one, relaxed by points. */
  readonly rotated: boolean;
  /** The stencil's spacing, in cells. */
  readonly step: 1 | 2;
  readonly multigrid: boolean;
}
