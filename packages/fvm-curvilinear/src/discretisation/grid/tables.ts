// Where things are in the tables that TypeScript fills and the kernels read. Both compile this file.
//
// A plane holds one value for each cell, in rows, with a halo all round. The faces and the vertex on a cell's
// low sides share its index. A quantity on faces takes two planes, one for each direction, and so a face is
// known by direction × plane + index. A state is the planes u₁, u₂, p and then the scalars: T, ln k and ln ε.

export const HALO = 2;

/** The integers that describe a grid. */
export enum GridShape {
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
  /** With s the t of the four nearest faces of the other direction, interpolated: t·s, and 1 / (t⊥·s). */
  Cosine = 4,
  InverseSine = 6,
  AreaX = 8,
  AreaY = 10,
  /** Of a face's control volume. It is 0 unless the face's velocity is an unknown. */
  Volume = 12,
  /** That volume over the distance between the nodes: what a pressure difference acts on. */
  Section = 14,
  /** The weight of the node ahead in a value at the face. */
  Weight = 16,
  /** The viscous force, per viscosity and velocity, that resists a smooth correction. */
  Drag = 18,
  /** Diffusion between two faces of one direction: through a cell, and through a vertex. 0 where there is none. */
  Along = 20,
  Across = 22,
  /** The weights of the cross-derivatives there, which both directions share. */
  CellCross = 24,
  VertexCross = 25,
  /** 0 in blocked cells and in the halo. */
  CellVolume = 26,
  Count = 27,
}

/** The planes of `Metric` from `Drag` on. Turbulent flow has a copy that is weighed by the local viscosity. */
export enum Viscous {
  Drag = 0,
  Along = 2,
  Across = 4,
  CellCross = 6,
  VertexCross = 7,
  /** In that copy, divided by the viscosity. */
  CellVolume = 8,
  Count = 9,
}

/** The planes that diffusion of a scalar needs, on the faces between two cells. */
export enum Conduction {
  Direct = 0,
  Cross = 2,
  Count = 4,
}

/** The planes of the velocity vectors at faces, and of the volume flux through them. */
export enum FaceFlow {
  X = 0,
  Y = 2,
  Flux = 4,
  Count = 6,
}

/** The planes of a five-point matrix: diagonal × x = Σ neighbour's weight × its x + right-hand side. */
export enum Stencil {
  Diagonal = 0,
  Low = 1,
  High = 3,
  Count = 5,
}

/** What a boundary face prescribes: the velocity, no flow and no shear, or no change along the normal. */
export enum BoundaryKind {
  Dirichlet,
  Slip,
  Outlet,
}

/**
 * The record of a boundary face. n is its outward normal and τ = n⊥. The foot is the point on the normal
 * through its centre that is level with the cell's node; a shift times a difference along τ moves a value there.
 */
export enum FaceRecord {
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
  BoundaryKind,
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
  TangentialVelocity,
  Count,
}

/** The record of a vertex between two boundary faces of one grid line. */
export enum VertexRecord {
  Vertex,
  /** The face that leads from it into the fluid. */
  Face,
  /** The numbers of the two boundary faces' records, in the order of τ. */
  Before,
  After,
  /** The weight of the second in a value at the vertex. */
  Weight,
  NormalX,
  NormalY,
  /** Between the centres of those two. */
  Length,
  Area,
  /** From the inward face's centre, along n and along τ. */
  Distance,
  Offset,
  /** The fractions of the area on which the velocity is given, and that slip. */
  DirichletFraction,
  SlipFraction,
  /** 1 / r in axisymmetric flow. */
  Curvature,
  /** What `Term.Diffusivity` is multiplied by here. */
  Viscosity,
  Count,
}

/** What a scalar does at a boundary face. */
export enum ScalarFace {
  /** 1 if `Given` is the value, 0 if it is the diffusive flux into the fluid, per area, and between for a blend. */
  DirichletWeight,
  Given,
  /** What `Term.Diffusivity` is multiplied by here. */
  Diffusivity,
  /** The kernels fill these: the value, and the flux per area. */
  Value,
  Inflow,
  Count,
}

/** The numbers in one transport equation. */
export enum Coefficient {
  /** ρ, or ρ c for heat. */
  Capacity,
  /** 1 in turbulent flow, whose tables hold the local value. */
  Diffusivity,
  /** The weight of the new value in the time derivative, or 0. */
  Rate,
  /** The weight of the correction from hybrid differencing to second order. */
  Correction,
  /** Under-relaxation: what the diagonal gains, in multiples of the convection and of the weaker diffusion, and as a rate. */
  ConvectiveRelaxation,
  DiffusiveRelaxation,
  RateRelaxation,
  /** The force per volume and degree above the reference temperature. */
  BuoyancyX,
  BuoyancyY,
  ReferenceTemperature,
  Count,
}

/** The planes by which the change across a cell in each direction gives its gradient. */
export enum GradientWeight {
  X = 0,
  Y = 2,
  /** 1 / r in axisymmetric flow. */
  Curvature = 4,
  Count = 5,
}

/** The planes that the k-ε model finds from a state. */
export enum KEpsilonPlane {
  Energy = 0,
  Dissipation = 1,
  /** μ_t in cells, and at faces. */
  Viscosity = 2,
  FaceViscosity = 3,
  /** The production of k, over μ_t. */
  Strain = 5,
  /** The force on a cell from the transposed velocity gradient. */
  ForceX = 6,
  ForceY = 7,
  Count = 8,
}

/** What the k-ε model keeps for a boundary face. */
export enum KEpsilonFace {
  /** One over the number of its cell's wall faces, or 0 if it is on no wall. */
  WallWeight,
  /** The kernels fill these: the whole viscosity; and at a wall y+, and the conductivity over the molecular one. */
  Viscosity,
  YPlus,
  Conduction,
  Count,
}

/** The numbers of the k-ε model. */
export enum Closure {
  Density = 0,
  Viscosity = 1,
  /** From a wall to the node of a well-sized wall cell. */
  WallDistance = 2,
  /** What the equation of ε in a wall cell is multiplied by, per area of wall. */
  DissipationWeight = 3,
  /** The arguments of `temperaturePlus`. */
  Prandtl = 4,
  ThermalResistance = 5,
  ThermalSublayer = 6,
  /** Under-relaxation, as a multiple of the sources. */
  SourceRelaxation = 7,
  /** The ambient sources of k and of ε. */
  Ambient = 8,
  Count = 10,
}
