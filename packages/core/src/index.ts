// Cases
export { whyOutside } from './case/extent';
export { decodeText } from './case/decode';
export { CASE_LIMITS } from './case/document';
export { type Override, parseOverride } from './case/overrides';
export {
  type Boundary,
  boundaryFormulas,
  type Curve,
  type Junction,
  type KeyPath,
  type Material,
  type PlaneShape,
  type Point,
  type Problem,
  type Region,
  scalarsOf,
  type Shape,
} from './case/problem';
export { drawnRegions, isSolidIn, materialIn } from './case/regions';
export { fieldsUsedBy } from './case/subjects';
export type { Face, Surface, SurfaceEdge } from './case/problem';
export { readCase, withDimensions } from './case/resolve';
export { withShape } from './case/shape';
export type { Case, FieldName } from './case/types';
export { fieldsIn, type Formula } from './expression/compile';
export { type Diagnostic, InputError } from './input-error';
export { brief, briefPoint, listOf, roughly, suggestName, withThousands } from './wording';

// Solving
export { defineMethod, describeAllowed } from './method/offer';
export { memoryLimitBytes, type Plan, planSolve, type Team, teamOf } from './method/plan';
export { formatWithError } from './quantities/format';
export { pointOfQuantity } from './quantities/of-fields';
export { sampleField } from './quantities/point-values';
export { activeBalances, type Balance, type Balances } from './study/balances';
export { sampleCurves, type SampledCurve } from './quantities/samples';
export { checkpointMethod } from './study/checkpoint';
export type { HistoryRow } from './study/records';
export { figuresOf, type QuantityResult, type Result } from './study/result';
export type { Status } from './study/endings';
export { type Observer, type Progress, type Run, type RunOptions, runPlan, type Series } from './study/run';

// The plugin contract
export type {
  Assessment,
  Convergence,
  Discretisation,
  Grid,
  GridReport,
  GridSystem,
  Method,
  TimeLevel,
  Plugin,
  TimeSystem,
} from './method/method';
export type {
  Derivative,
  ErrorEstimate,
  EstimateRequest,
  Functional,
  GridEstimate,
  PointValue,
} from './method/error-estimate';
export {
  ITERATION_OPTIONS,
  type IterationOptions,
  iterationRefusal,
  withPaperFailure,
} from './method/iteration-options';
export { type CaseFeature, FEATURES } from './model/features';
export { type PluginManifest, pluginSuits } from './method/manifest';
export type {
  BoundaryPoint,
  Field,
  FieldFunction,
  LagrangeCells,
  Mesh,
  Subdomain,
  Singularity,
  Snapshot,
  Solution,
  Volume,
  VolumeRule,
} from './method/solution';

// Sequences of grids
export {
  cellCounts,
  type CountedGrid,
  countedGrid,
  countedSequence,
  countsLeadingTo,
  type GridSequence,
  gridSequence,
  growingCounts,
  requestedHalvings,
  requireCells,
  stepAfterHalvings,
  subdivisionsAt,
} from './method/grid-sequence';

// Turbulence
export { C_MU, type TurbulenceValues, type TurbulenceData, turbulenceData } from './turbulence/data';
export { type WallFriction, wallFriction } from './turbulence/walls';

// Solvers
export { accelerate } from './solvers/anderson';
export { continuation } from './solvers/continuation';
export { multigridCycle } from './solvers/cycle';
export { defectCorrection } from './solvers/defect-correction';
export { type DirectSolver, directSolver } from './solvers/direct';
export { gmres } from './solvers/gmres';
export { finish, iterate, reduceBy, residualSize } from './solvers/iterate';
export { krylovCycle } from './solvers/krylov-cycle';
export { newton } from './solvers/newton';
export {
  hasStalled,
  type StateUpdate,
  type StepControl,
  type StepVerdict,
  type TrialStep,
} from './solvers/newton-iteration';
export {
  type PseudoTimeStep,
  pseudoTransient,
  type PseudoTransientOptions,
  switchedEvolutionRelaxation,
  type SwitchedEvolutionOptions,
  type TimeStepControl,
} from './solvers/pseudo-transient';
export { withBackflowSingularities } from './study/backflow';
export { withInitialTransient } from './study/branch';
export type {
  Goal,
  GridHierarchy,
  Iteration,
  Operator,
  Smoother,
  Solver,
  SolveReport,
  Steps,
  Transfer,
} from './solvers/roles';

// Tensor-product grids
export { coarsenedGrids, type TensorGrid } from './grids/coarsening';
export { PlaneLayout } from './grids/layout';
export {
  applyStencil,
  type Axis,
  cellAt,
  cellIntegralStencils,
  controlLength,
  derivativeStencils,
  stencilAt,
} from './grids/stencils';
export { alongColumns, alongRows } from './grids/tables';
export { tensorField } from './grids/tensor-field';
export { tensorBoundary, tensorMesh } from './grids/tensor-geometry';
export { tensorTransfer } from './grids/transfer';
export { type VolumeField, volumeField, volumeMesh, type VolumeSamples } from './grids/volume-field';
export { gaussRule, integrate } from './quadrature';

export { type NarrowFeature, narrowFeatures } from './narrow-features/survey';
export { surveyLine, surveyPlane } from './box-flow/survey';

// Small mathematics
export { solveByBisection } from './bisection';
export { clamp } from './clamp';
export { memoised, oncePerObject } from './memoised';
export { sumOf } from './sums';
export { cross, difference, distance, dot, unitVector } from './plane';

// Unstructured levels
export { dissectionOrder, type SparsePattern } from './solvers/dissection';
export { aggregate, type Aggregation, joinGroups } from './sparse/aggregation';
export { type Interpolation, sparseTransfer } from './sparse/transfer';

// Ranks
export {
  type Communicator,
  isCollectiveError,
  type Message,
  sumOverRanks,
  broadcastText,
  collectively,
} from './ranks/communicator';
export { fieldAt, joinPieces } from './ranks/pieces';

// Kernels
export type { Arena } from './runtime/arena';
export { type Kernels, onOneThread, Runtime, type Span } from './runtime/runtime';
export { vectorsOfLength } from './runtime/vectors';

export * from './deprecated';
