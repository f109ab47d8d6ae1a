// Essential boundary conditions: which changes of a vector are allowed.

export interface Constraints {
  /** For each unknown, 1 if it is free, and 0 if its value is given. */
  readonly free: Uint8Array;
  /**
   * Combinations of one node's fields that are given, such as the velocity across a slanted wall. Each is of unit length,
   * and at right angles to the node's others.
   */
  readonly directions: readonly { readonly node: number; readonly direction: readonly number[] }[];
}

/** Takes the given combinations out of a vector. */
export function removeDirections({ directions }: Constraints, fields: number, vector: Float64Array): void {
  for (const { node, direction } of directions) {
    let along = 0;
    for (let field = 0; field < direction.length; field++)
      along += direction[field] * vector[fields * node + field];
    for (let field = 0; field < direction.length; field++)
      vector[fields * node + field] -= along * direction[field];
  }
}
