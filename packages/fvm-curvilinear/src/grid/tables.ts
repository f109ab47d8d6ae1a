// Where things are in the tables that TypeScript fills and the kernels read. Both compile this file.
//
// A plane holds one value for each cell, in rows, with a halo all round. The faces and the vertex on a cell's
// low sides share its index. A quantity on faces takes two planes, one for each direction, and so a face is
// known by direction × plane + index. A state is the planes u₁, u₂, p and then the scalars.

export const HALO = 2;

/** The integers that describe a grid. */
export enum Shape {
  Width,
  Plane,
  Columns,
  Rows,
  PeriodicAlongRows,
  PeriodicAlongColumns,
}

/** The planes of a grid's geometry. Areas and volumes include the radius in axisymmetric flow. */
export enum Metric {
  /** t, the unit vector from the node behind a face to the node ahead, which at a boundary is a mirror image. */
  BaseX = 0,
  BaseY = 2,
  /** With s the mean t of the four nearest faces of the other direction: t·s, and 1 / (t⊥·s). */
  Skew = 4,
  Spread = 6,
  AreaX = 8,
  AreaY = 10,
  /** Of a face's control volume. It is 0 unless the face's velocity is an unknown. */
  Volume = 12,
  /** That volume over the distance between the nodes: what a pressure difference acts on. */
  Section = 14,
  /** The viscous force, per viscosity and velocity, that resists a smooth correction. */
  Drag = 16,
  /** Diffusion between two faces of one direction: through a cell, and through a vertex. 0 where there is none. */
  Along = 18,
  Across = 20,
  /** The weights of the cross-derivatives there, which both directions share. */
  CellCross = 22,
  VertexCross = 23,
  /** 0 in blocked cells and in the halo. */
  CellVolume = 24,
  Count = 25,
}

/** The planes that diffusion of a scalar needs, on the faces between two cells. */
export enum Conduction {
  Direct = 0,
  Cross = 2,
  Count = 4,
}

/** The planes of the velocity vectors at faces, and of the volume flux through them. */
export enum Flow {
  X = 0,
  Y = 2,
  Flux = 4,
  Count = 6,
}

/** The planes of a five-point matrix: diagonal × x = Σ neighbour's weight × its x + right-hand side. */
export enum Matrix {
  Diagonal = 0,
  Low = 1,
  High = 3,
  Count = 5,
}

/** What a boundary face prescribes: the velocity, no flow and no shear, or no change along the normal. */
export enum Kind {
  Given,
  Slip,
  Outlet,
}

/**
 * The record of a boundary face. n is its outward normal and τ = n⊥. The foot is the point on the normal
 * through its centre that is level with the cell's node; a shift times a difference along τ moves a value there.
 */
export enum Edge {
  Face,
  Cell,
  /** The cell's other faces. */
  Opposite,
  SideBefore,
  SideAfter,
  /** The next cells along the boundary, or the cell itself at an end, and their opposite faces. */
  CellBefore,
  CellAfter,
  OppositeBefore,
  OppositeAfter,
  Kind,
  /** n·t */
  Sign,
  NormalX,
  NormalY,
  Area,
  /** From the foot. */
  Distance,
  /** Along τ, between the side faces. */
  Breadth,
  SideShift,
  CellShift,
  OppositeShift,
  /** The given velocity along τ. */
  Slide,
  Count,
}

/** The record of a vertex between two boundary faces of one grid line. */
export enum Joint {
  Vertex,
  /** The face that leads from it into the fluid. */
  Face,
  /** The numbers of the two boundary faces' records, in the order of τ. */
  Before,
  After,
  NormalX,
  NormalY,
  /** Between the centres of those two. */
  Length,
  Area,
  /** From the inward face's centre, along n and along τ. */
  Distance,
  Offset,
  /** The shares of the area on which the velocity is given, and that slip. */
  Grip,
  Slip,
  /** 1 / r in axisymmetric flow. */
  Curvature,
  Count,
}

/** What a scalar does at a boundary face. */
export enum Contact {
  /** 1 if `Given` is the value, and 0 if it is the diffusive flux into the fluid, per area. */
  Fixed,
  Given,
  /** The kernels fill these: the value, and the flux per area. */
  Value,
  Inflow,
  Count,
}

/** The numbers in one transport equation. */
export enum Term {
  /** ρ, or ρ c for heat. */
  Capacity,
  Diffusivity,
  /** The weight of the new value in the time derivative, or 0. */
  Rate,
  /** The share of the correction from hybrid differencing to second order. */
  Correction,
  /** Under-relaxation: what the diagonal gains, in shares of convection, of the weaker diffusion, and as a rate. */
  ConvectiveInertia,
  DiffusiveInertia,
  RateInertia,
  /** The force per volume and degree above the reference temperature. */
  BuoyancyX,
  BuoyancyY,
  ReferenceTemperature,
  Count,
}
