// Gmsh's element types.

/** Of orders 1 to 4, and then the serendipity types of orders 2 to 4, where they differ. */
export const GMSH_TYPES = {
  line: [1, 8, 26, 27],
  triangle: [2, 9, 21, 23, 9, 20, 22],
  quadrilateral: [3, 10, 36, 37, 16, 39, 40],
  tetrahedron: [4, 11, 29, 30, 11, 137, 32],
  hexahedron: [5, 12, 92, 93, 17, 99, 100],
  prism: [6, 13, 90, 91, 18, 111, 112],
  pyramid: [7, 14, 118, 119, 19, 125, 126],
};

export type GmshShape = keyof typeof GMSH_TYPES;

/** The dimension, the corners and the edges of each shape, and its nodes when an edge has n. */
export const SHAPES: Record<GmshShape, readonly [number, number, number, (n: number) => number]> = {
  line: [1, 2, 1, (n) => n],
  triangle: [2, 3, 3, (n) => (n * (n + 1)) / 2],
  quadrilateral: [2, 4, 4, (n) => n * n],
  tetrahedron: [3, 4, 6, (n) => (n * (n + 1) * (n + 2)) / 6],
  hexahedron: [3, 8, 12, (n) => n ** 3],
  prism: [3, 6, 9, (n) => (n * n * (n + 1)) / 2],
  pyramid: [3, 5, 8, (n) => (n * (n + 1) * (2 * n + 1)) / 6],
};

export interface ElementType {
  readonly kind: GmshShape | 'point';
  readonly dimension: number;
  readonly corners: number;
  readonly order: number;
  /** Its number of nodes. */
  readonly size: number;
}

export const ELEMENT_TYPES = new Map<number, ElementType>([
  [15, { kind: 'point', dimension: 0, corners: 1, order: 1, size: 1 }],
]);
for (const kind of Object.keys(GMSH_TYPES) as GmshShape[]) {
  const [dimension, corners, edges, complete] = SHAPES[kind];
  GMSH_TYPES[kind].forEach((type, k) => {
    const order = k < 4 ? k + 1 : k - 2;
    const size = k < 4 ? complete(order + 1) : corners + edges * (order - 1);
    ELEMENT_TYPES.set(type, { kind, dimension, corners, order, size });
  });
}
