// Writes one small mesh in each format, independently of the readers.

export interface Sample {
  /** x, y and z. */
  points: number[][];
  cells: number[][];
  edges: Record<string, number[][]>;
  /** The tag of node k in a Gmsh file. */
  tagOf?: (node: number) => number;
}

/** A rectangle of unit squares, of which `split` chooses those that are two triangles. */
export function rectangle(
  columns: number,
  rows: number,
  split: (square: number) => boolean = (square) => square % 2 === 0,
): Sample {
  const node = (i: number, j: number) => j * (columns + 1) + i;
  const range = (count: number) => [...Array(count).keys()];
  return {
    points: range(rows + 1).flatMap((j) => range(columns + 1).map((i) => [i, j, 0])),
    cells: range(columns * rows).flatMap((square) => {
      const [i, j] = [square % columns, Math.floor(square / columns)];
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      return split(square)
        ? [
            [a, b, c],
            [a, c, d],
          ]
        : [[a, b, c, d]];
    }),
    edges: {
      'in flow': range(rows).map((j) => [node(0, j), node(0, j + 1)]),
      floor: range(columns).map((i) => [node(i, 0), node(i + 1, 0)]),
    },
  };
}

const GMSH_TYPES: Record<number, number> = { 3: 2, 4: 3, 6: 9, 8: 16, 9: 10 };

export function gmsh(
  { points, cells, edges, tagOf }: Sample,
  version: 2.2 | 4.1,
  order?: 'LE' | 'BE',
): Buffer {
  const names = Object.keys(edges);
  const elements = [
    ...Object.values(edges).flatMap((list, group) =>
      list.map((nodes) => ({ dimension: 1, group: group + 1, type: nodes.length === 2 ? 1 : 8, nodes })),
    ),
    ...cells.map((nodes) => ({ dimension: 2, group: 1, type: GMSH_TYPES[nodes.length], nodes })),
  ];
  const groups = [
    ...names.map((name, k) => ({ dimension: 1, tag: k + 1, name })),
    { dimension: 2, tag: 1, name: 'fluid' },
  ];
  return gmshFile({ points, groups, elements, tagOf }, version, order);
}

export interface GmshSample extends Pick<Sample, 'points' | 'tagOf'> {
  /** Of curves, surfaces and volumes, in that order. Each has one entity, with the same tag. */
  groups: { dimension: number; tag: number; name: string }[];
  elements: { dimension: number; group: number; type: number; nodes: number[] }[];
  /** `pairs` has each image before its original. */
  periodic?: { affine: number[]; pairs: number[][] };
}

export function gmshFile(
  { points, groups, elements, periodic, tagOf = (node) => node + 1 }: GmshSample,
  version: 2.2 | 4.1,
  order?: 'LE' | 'BE',
  sizeBytes = 8,
): Buffer {
  const pieces: Buffer[] = [];
  const text = (line: string) => pieces.push(Buffer.from(`${line}\n`));
  /** `kinds` has a letter for each number: int, size or double. The last stands for any more. */
  function record(kinds: string, ...numbers: number[]): void {
    if (!order) text(numbers.join(' '));
    for (const [k, value] of order ? numbers.entries() : []) {
      const kind = kinds[Math.min(k, kinds.length - 1)].replace('s', sizeBytes === 4 ? 'i' : 's');
      const view = new DataView(new ArrayBuffer(kind === 'i' ? 4 : 8));
      if (kind === 'i') view.setInt32(0, value, order === 'LE');
      else if (kind === 's') view.setBigUint64(0, BigInt(value), order === 'LE');
      else view.setFloat64(0, value, order === 'LE');
      pieces.push(Buffer.from(view.buffer));
    }
  }
  function section(name: string, write: () => void): void {
    text(`$${name}`);
    write();
    text(`${order ? '\n' : ''}$End${name}`);
  }

  section('MeshFormat', () => {
    text(`${version} ${order ? 1 : 0} ${sizeBytes}`);
    if (order) record('i', 1);
  });
  section('PhysicalNames', () =>
    text(
      [groups.length, ...groups.map(({ dimension, tag, name }) => `${dimension} ${tag} "${name}"`)].join(
        '\n',
      ),
    ),
  );
  if (version === 4.1) {
    section('Entities', () => {
      record('s', ...[0, 1, 2, 3].map((own) => groups.filter(({ dimension }) => dimension === own).length));
      for (const { tag } of groups) record('iddddddsis', tag, 0, 0, 0, 0, 0, 0, 1, tag, 0);
    });
  }
  section('Nodes', () => {
    if (version === 2.2) {
      text(String(points.length));
      points.forEach((point, node) => {
        record('id', tagOf(node), ...point);
      });
      return;
    }
    record('s', 1, points.length, 1, points.length);
    record('iiis', 2, 1, 0, points.length);
    for (const node of points.keys()) record('s', tagOf(node));
    for (const point of points) record('d', ...point);
  });
  section('Elements', () => {
    if (version === 2.2) text(String(elements.length));
    else record('s', elements.length, elements.length, 1, elements.length);
    for (const [k, { dimension, group, type, nodes }] of elements.entries()) {
      if (version === 4.1) record('iiis', dimension, group, type, 1);
      const head =
        version === 4.1
          ? [k + 1]
          : order
            ? [type, 1, 2, k + 1, group, group]
            : [k + 1, type, 2, group, group];
      record(version === 4.1 ? 's' : 'i', ...head, ...nodes.map(tagOf));
    }
  });
  if (periodic) {
    const { affine, pairs } = periodic;
    const tags = pairs.flat().map(tagOf);
    section('Periodic', () => {
      if (version === 2.2)
        text(
          `1\n2 2 1\n${affine.length > 0 ? 'Affine' : ''} ${affine.join(' ')}\n${pairs.length}\n${tags.join(' ')}`,
        );
      else {
        record('siiisd', 1, 2, 2, 1, affine.length, ...affine);
        record('s', pairs.length, ...tags);
      }
    });
  }
  return Buffer.concat(pieces);
}

export function su2({ points, cells, edges }: Sample): Buffer {
  const lines = [
    '% A comment',
    'NDIME= 2',
    `NELEM= ${cells.length}`,
    ...cells.map((nodes, k) => [nodes.length === 3 ? 5 : 9, ...nodes, k].join('\t')),
    `NPOIN= ${points.length}`,
    ...points.map(([x, y], k) => `${x.toExponential(15)} ${y} ${k}`),
    `NMARK= ${Object.keys(edges).length}`,
    ...Object.entries(edges).flatMap(([name, list]) => [
      `MARKER_TAG= ${name}`,
      `MARKER_ELEMS= ${list.length}`,
      ...list.map((nodes) => `3 ${nodes.join(' ')}`),
    ]),
  ];
  return Buffer.from(`${lines.join('\n')}\n`);
}

export function plot3d(
  blocks: { columns: number; rows: number; at: (i: number, j: number) => number[] }[],
): Buffer {
  const coordinates = blocks.flatMap(({ columns, rows, at }) =>
    [0, 1].map((axis) =>
      Array.from({ length: columns * rows }, (_, k) =>
        at(k % columns, Math.floor(k / columns))[axis].toExponential(15),
      ).join(' '),
    ),
  );
  return Buffer.from(
    [blocks.length, ...blocks.map(({ columns, rows }) => `${columns} ${rows}`), ...coordinates, ''].join(
      '\n',
    ),
  );
}

/** Each format that holds a sample whole. */
export const WRITERS: [string, (sample: Sample) => Buffer][] = [
  ['Gmsh 2.2', (sample) => gmsh(sample, 2.2)],
  ['Gmsh 4.1', (sample) => gmsh(sample, 4.1)],
  ['binary Gmsh 2.2', (sample) => gmsh(sample, 2.2, 'LE')],
  ['big-endian Gmsh 2.2', (sample) => gmsh(sample, 2.2, 'BE')],
  ['binary Gmsh 4.1', (sample) => gmsh(sample, 4.1, 'LE')],
  ['SU2', su2],
];
