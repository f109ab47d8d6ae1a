import type { FieldName, Solution } from '@vcycle/core';

const CELL_TYPES = { 3: 5, 4: 9 };
const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 0x3d;

/** VTK's inline binary form: the length in 8 bytes and then the data, together in base64. */
function encoded(array: ArrayBufferView): Uint8Array {
  const length = 8 + array.byteLength;
  const bytes = new Uint8Array(3 * Math.ceil(length / 3));
  new DataView(bytes.buffer).setBigUint64(0, BigInt(array.byteLength), true);
  bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), 8);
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
  yield encoded(array);
  yield '</DataArray>\n';
}

/** Plane vectors with a third component of 0, as VTK needs them. */
function inSpace(count: number, component: (point: number, axis: number) => number): Float64Array {
  const vectors = new Float64Array(3 * count);
  for (let point = 0; point < count; point++) {
    vectors[3 * point] = component(point, 0);
    vectors[3 * point + 1] = component(point, 1);
  }
  return vectors;
}

/** A VTK unstructured grid with every field at the points, in pieces so that it is never whole in memory. */
export function* vtu(solution: Solution, fields: readonly FieldName[]): Generator<string | Uint8Array> {
  const { points, cells, pointsPerCell } = solution.mesh();
  const [pointCount, cellCount] = [points.length / 2, cells.length / pointsPerCell];
  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}">\n<Points>\n`;
  yield* dataArray(
    'Points',
    inSpace(pointCount, (point, axis) => points[2 * point + axis]),
    3,
  );
  yield '</Points>\n<Cells>\n';
  yield* dataArray('connectivity', cells);
  yield* dataArray(
    'offsets',
    new Int32Array(cellCount).map((_, cell) => pointsPerCell * (cell + 1)),
  );
  yield* dataArray('types', new Uint8Array(cellCount).fill(CELL_TYPES[pointsPerCell]));
  yield '</Cells>\n<PointData>\n';
  for (const name of fields) yield* dataArray(name, solution.field(name).nodal());
  if (fields.includes('u') && fields.includes('v')) {
    const velocity = [solution.field('u').nodal(), solution.field('v').nodal()];
    yield* dataArray(
      'velocity',
      inSpace(pointCount, (point, axis) => velocity[axis][point]),
      3,
    );
  }
  yield '</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}
