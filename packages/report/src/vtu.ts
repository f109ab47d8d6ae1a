import type { FieldName, Solution } from '@vcycle/core';

/** VTK's cell types, by the number of nodes. */
export const CELL_TYPES: Record<number, number> = { 3: 5, 4: 9, 6: 22, 8: 23, 9: 28 };
const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 0x3d;

const HEXAHEDRON = 12;
/** A multiple of 3, so that only the last piece is padded. */
const PIECE_BYTES = 3 << 20;

/** VTK's inline binary form: the length in 8 bytes and then the data, together in base64. */
function* encoded(array: ArrayBufferView): Generator<Uint8Array> {
  const data = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  const first = new Uint8Array(Math.min(PIECE_BYTES, 8 + data.length));
  new DataView(first.buffer).setBigUint64(0, BigInt(data.length), true);
  first.set(data.subarray(0, first.length - 8), 8);
  yield base64(first);
  for (let from = first.length - 8; from < data.length; from += PIECE_BYTES)
    yield base64(data.subarray(from, from + PIECE_BYTES));
}

function base64(piece: Uint8Array): Uint8Array {
  const { length } = piece;
  const bytes = new Uint8Array(3 * Math.ceil(length / 3));
  bytes.set(piece);
  const text = new Uint8Array((4 * bytes.length) / 3);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[to] = DIGITS[bits >> 18];
    text[to + 1] = DIGITS[(bits >> 12) & 63];
    text[to + 2] = DIGITS[(bits >> 6) & 63];
    text[to + 3] = DIGITS[bits & 63];
  }
  return text.fill(PADDING, text.length - (bytes.length - length));
}

function* dataArray(
  name: string,
  array: Float64Array | Int32Array | Uint8Array,
  components = 1,
): Generator<string | Uint8Array> {
  const type = array instanceof Float64Array ? 'Float64' : array instanceof Int32Array ? 'Int32' : 'UInt8';
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  yield `<DataArray type="${type}" Name="${name}"${shape} format="binary">`;
  yield* encoded(array);
  yield '</DataArray>\n';
}

/** Vectors with three components, as VTK needs them. In a plane the third is 0. */
function inSpace(
  count: number,
  dimensions: number,
  component: (point: number, axis: number) => number,
): Float64Array {
  const vectors = new Float64Array(3 * count);
  for (let point = 0; point < count; point++)
    for (let axis = 0; axis < dimensions; axis++) vectors[3 * point + axis] = component(point, axis);
  return vectors;
}

/** A name, a function that makes the values, and the number of components. Names are ours, not users'. */
type DataArray = [name: string, values: () => Float64Array | Int32Array, components: number];

/** A VTK unstructured grid, in pieces so that it is never whole in memory. */
export function* unstructuredGrid(
  points: Float64Array,
  cells: { connectivity: Int32Array; offsets: Int32Array; types: Uint8Array },
  where: 'PointData' | 'CellData',
  data: readonly DataArray[],
  dimensions = 2,
): Generator<string | Uint8Array> {
  const count = points.length / dimensions;
  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${count}" NumberOfCells="${cells.types.length}">\n<Points>\n`;
  yield* dataArray(
    'Points',
    dimensions === 3 ? points : inSpace(count, 2, (point, axis) => points[2 * point + axis]),
    3,
  );
  yield '</Points>\n<Cells>\n';
  for (const [name, array] of Object.entries(cells)) yield* dataArray(name, array);
  yield `</Cells>\n<${where}>\n`;
  for (const [name, values, components] of data) yield* dataArray(name, values(), components);
  yield `</${where}>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n`;
}

export const hasVelocity = (fields: readonly FieldName[]) => fields.includes('u') && fields.includes('v');

/** Every field at the points of a solution's mesh. */
export function vtu(solution: Solution, fields: readonly FieldName[]): Iterable<string | Uint8Array> {
  const { points, cells: connectivity, pointsPerCell, axes } = solution.mesh();
  const dimensions = axes ? 3 : 2;
  const types = new Uint8Array(connectivity.length / pointsPerCell).fill(
    axes ? HEXAHEDRON : CELL_TYPES[pointsPerCell],
  );
  const offsets = new Int32Array(types.length).map((_, cell) => pointsPerCell * (cell + 1));
  const data = fields.map((name): DataArray => [name, () => solution.field(name).nodal(), 1]);
  function velocity(): Float64Array {
    const components = (['u', 'v', 'w'] as const)
      .slice(0, dimensions)
      .map((name) => solution.field(name).nodal());
    return inSpace(points.length / dimensions, dimensions, (point, axis) => components[axis][point]);
  }
  if (hasVelocity(fields)) data.push(['velocity', velocity, 3]);
  return unstructuredGrid(points, { connectivity, offsets, types }, 'PointData', data, dimensions);
}
