// High-order finite elements that know no physics. docs/architecture.md shows how the parts fit.
export { groupByKey, range } from './arrays';

// Pointwise functions
export {
  abs,
  add,
  choose,
  cross,
  div,
  dot,
  frozen,
  max,
  mul,
  type Scalar,
  scaled,
  sqrt,
  step,
  sub,
  sum,
  transposed,
  type Vector,
} from './pointwise/expression';
export { couplingOf } from './pointwise/coupling';
export { clamped, exp, log, min, OPERATIONS, pow } from './pointwise/elementary';
export { linearised, thawed } from './pointwise/derivative';
export {
  combination,
  type Integrand,
  metricOf,
  type PointState,
  type PointwiseFunction,
} from './pointwise/form';

// Spaces
export { cornerNodesOf } from './space/numbering';
export { type Element, elementOf, nodesOn } from './reference/element';
export { subcellsOf } from './reference/subdivision';
export { inBlocksOfOneDegree, inSpatialOrder, type OrderedMesh } from './space/cell-order';
export { admissibleDegrees } from './space/degrees';
export { condenseHanging, type HangingNodes, interpolateHanging } from './space/hanging';
export { type Constraints, removeDirections } from './space/constraints';
export { LinearField } from './space/linear-field';
export { nodeSizesOf } from './space/sizes';
export {
  atNodes,
  atPoints,
  type Block,
  cellCountOf,
  type Cells,
  type FaceBlock,
  faceBlocksOf,
  type Frame,
  partOf,
  placeOf,
  pointAt,
  pointsOfFace,
  type Space,
  spaceOn,
  valuesOnCell,
  withHangingNodes,
} from './space/space';

// Operators and their multigrid
export type { SharedLevels } from './multigrid/levels';
export { Multigrid, type MultigridParts } from './multigrid/multigrid';
export type { CellMatrices } from './operator/cell-matrices';
export { type FormOptions, type Integral, WeakForm } from './operator/weak-form';

// Assembled operators
export { AssembledForm, type AssembledIntegral } from './assembled/assembled-form';
export type { SimplexFunction, SimplexState, SecondOrderFunction } from './assembled/local-terms';
export { type OrderedSpace, orderedSpace } from './assembled/ordered-space';
export { AssembledMultigrid, type AssembledLevel } from './multigrid/assembled-multigrid';
export type { BlockFormat } from './multigrid/block-kernels';
export { exactInverse } from './multigrid/block-lu';
export { BlockMatrix, blockVector, type Inverse } from './multigrid/block-matrix';
export type { Rule } from './reference/quadrature';

// Values at points
export { greatestOf } from './fields/extremum';
export { evenlySpaced, nodalGradients, onOtherMesh, onSameMesh } from './fields/interpolate';
export { linearCellsOf } from './fields/drawing';
export {
  faceField,
  gradientField,
  inFrame,
  locateNear,
  nodalField,
  nodalRuleOn,
  nodalWeights,
  type OfValues,
} from './fields/field';
export { interpolated, interpolationAt, type Locations } from './fields/located';
export {
  boundaryStreamFunction,
  lowestVertexOf,
  streamFunction,
  testedStreamFunction,
} from './fields/stream-function';
export { type SpaceTransfer, transferBetween } from './fields/transfer';
export { testedGradients, testedNodalGradients, testedValue } from './fields/transposes';
export { asDrawn, atOneDegree } from './fields/one-degree';
export { highestTerms } from './fields/truncate';
export { type Location, locatorOf, polynomialsOf } from './fields/locate';
export {
  forEachCell,
  forEachRun,
  type Geometry,
  geometryAt,
  gradientsAt,
  pointsOfCell,
  quadratureOn,
  type Sampler,
  samplerAtNodes,
  samplerAtPoint,
  samplersOnFaces,
  tested,
} from './fields/samples';
export { conjugateGradients, ScalarMatrix } from './fields/scalar-matrix';

// The boundary
export {
  type BoundaryFace,
  connectedPieces,
  type FaceAtNode,
  faceLoads,
  type FacePatch,
  faceQuadrature,
  type FaceQuadraturePoint,
  facesOf,
  geometryOnFace,
  nearestOnFaces,
  type PatchFace,
  touchesOf,
  traceOn,
  valuesOnFace,
} from './fields/faces';
export { type ConservedFlux, FluxRecovery, type TestedFlux } from './fields/flux-recovery';
