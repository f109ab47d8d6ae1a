export type { Shocks } from './airfoil/c-map';
export { airfoilMeshes, type NodeBlock } from './airfoil/mesh';
export { type CellLocator, cellLocator, type CellPoint, type CurvedCells } from './cell-locator';
export { cellField } from './cell-field';
export { describeMesh, type MeshDescription } from './describe';
export { type Airfoil, describeAirfoil } from './formats/airfoil';
export { gmshText } from './formats/write-gmsh';
export {
  edgeConditions,
  type Geometry,
  geometryOf,
  meshOf,
  type OpenMesh,
  sectionOf,
  solidOf,
  withGeometry,
} from './geometry/shape';
export { cellCount, type HighOrderCells, nodesOfCell, type PlaneMesh, pointAlong } from './mesh';
export { type AnyMeshFile, loadMeshFile, type MeshFile, readMeshFile } from './read';
export { meshOfDomain } from './triangles/domain-mesh';

export * from './deprecated';
