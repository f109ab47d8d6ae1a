export interface MeshRequest {
  /** Generated domains: about this many cells across the narrow width of the domain. All sizes shrink in proportion. */
  readonly across: number;
  /** Generated domains: the thickness of the cells on no-slip walls, in the case's units. They grow by up to 2 from it. */
  readonly wallCell?: number;
  /** For a box, a mapped domain or an annulus: the exact counts of cells, graded as `solve.grading` says. */
  readonly cells?: readonly number[];
  /** Every cell is split this many times in each direction. New nodes follow the true shape. */
  readonly refinements: number;
  /**
   * Last of all, so many layers of cells, each a quarter of the one before, towards each singular corner or edge. A weak
   * one gets fewer. A solid mesh file gets none.
   */
  readonly cornerLayers: number;
}
