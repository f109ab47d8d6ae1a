// Records that TypeScript fills in the arena, field by field in this order. An address is a 32-bit integer.

/** One Lagrange basis on a line, at the Gauss points. */
@unmanaged
export class Basis {
  nodes!: i32;
  /** [point][node], as doubles */
  values!: usize;
  slopes!: usize;
}

/** The cells of a grid. A cell's unknowns have slots: those inside it first, then those on its sides. */
@unmanaged
export class Cells {
  count!: i32;
  /** 2 for u and v, or 3 with θ. The pressure follows them. */
  fields!: i32;
  /** The slots inside a cell, and all of them. Both are padded to multiples of 4. */
  inner!: i32;
  slots!: i32;
  /** The slot of each node, field by field and row by row. */
  slotOf!: usize;
  /** [cell][slot]: the unknown, which for padding is one past the last. */
  unknowns!: usize;
  /** x and y of each node. A node's number is that of its u. */
  points!: usize;
  gaussPoints!: i32;
  gaussWeights!: usize;
  velocityBasis!: usize;
  pressureBasis!: usize;

  get velocity(): Basis {
    return changetype<Basis>(this.velocityBasis);
  }

  get pressure(): Basis {
    return changetype<Basis>(this.pressureBasis);
  }
}

/** The patches of cells around the vertices. Each list is cut up by its `starts`. */
@unmanaged
export class Patches {
  /** A patch's unknowns, padded to a multiple of 4. */
  unknownStarts!: usize;
  unknowns!: usize;
  /** The cells that hold any of them. */
  cellStarts!: usize;
  cells!: usize;
  /** Where each patch's inverse begins in `inverses`, or −1 if it is not kept. */
  places!: usize;
  inverses!: usize;
  /** The most unknowns in a patch. */
  widest!: i32;
  /** For each unknown of the grid, 0 but while a patch uses it. */
  marks!: usize;
}

/** Two groups of cells that are joined. The record is followed by a Part for each. */
@unmanaged
export class Front {
  /** The unknowns that no other cell has, then the same with padding, and then all of them. */
  used!: i32;
  inner!: i32;
  size!: i32;
  unknowns!: usize;
  /** Work space: the matrix, and then 9 vectors. */
  matrix!: usize;
  /** The inner columns, and then the inner rows of the other columns. */
  kept!: usize;
}

/** The Schur complement of a cell or a front. */
@unmanaged
export class Part {
  matrix!: usize;
  stride!: i32;
  length!: i32;
  /** Of its unknowns in the front that it joins; −1 for those that are fixed. */
  places!: usize;
}

/** The coefficients of the equations in point.ts. */
@unmanaged
export class Fluid {
  inertia!: f64;
  viscosity!: f64;
  capacity!: f64;
  conductivity!: f64;
  gravityX!: f64;
  gravityY!: f64;
  /** ε */
  expansion!: f64;
  /** Sutherland's constant, or a negative number for a constant viscosity. */
  sutherland!: f64;
  /** 1 for the full stress, and 0 for μ∇u alone. */
  fullStress!: f64;
  /** γ */
  gradDiv!: f64;
  /** The weight of the SUPG terms. */
  upwinding!: f64;
  /** 1 to differentiate SUPG's test functions too, and 0 to hold them fixed. */
  exactUpwinding!: f64;
  /** In an implicit time step, the factor of the velocity and of θ in their time derivatives. */
  rate!: f64;
  /** P, and its change as a share of itself along the direction of a derivative. */
  pressure!: f64;
  pressureChange!: f64;
}
