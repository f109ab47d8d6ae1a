// Meshes of any domain, for high-order elements.
export {
  type CellMap,
  type CellMesh,
  type CellShape,
  edgesOf,
  type ShapeBlock,
  type Topology,
  topologyOf,
} from './cell-mesh';
export { planeCells, solidCells } from './files';
export { boxCells } from './tensor';
export { cellMeshOf } from './cell-mesh-of';
export { previewMeshOf } from './preview';
export type { MeshRequest } from './request';
export { refined, type RefinedMesh, type Refinement } from './refinement/refined';
export { singularVertices } from './refinement/singular';
export { withLayers } from './refinement/layers';
export { CORNER_RATIO } from './spacing';
