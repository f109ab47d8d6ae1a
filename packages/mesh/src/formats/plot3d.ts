// Formatted Plot3D grids, in the "whole" layout: a count of blocks, if any; each block's sizes, in two or
// three directions; and then for each block all its x, all its y, any z, and any blanking.
import { sumOf } from '@vcycle/core';
import { Draft, NumberList } from '../draft';
import { CUT_SHORT, type Scanner } from './scanner';

interface Block {
  readonly columns: number;
  readonly rows: number;
  readonly firstNode: number;
}

/** Two nodes on the sides of blocks are one if they are this share of a cell apart. */
const JOINED_WITHIN = 1e-3;
const MOST_BLOCKS = 10_000;
const PLANE_GRID = 'Export the grid in 2D, or with one plane of constant z.';

/** The header has whole lines of whole numbers, and so shows how many blocks and directions there are. */
function readSizes(scanner: Scanner): number[][] {
  const line = () => {
    const numbers = [scanner.integer()];
    while (!scanner.atLineEnd() && numbers.length <= 3 * MOST_BLOCKS) numbers.push(scanner.integer());
    return numbers;
  };
  scanner.within = 'the header';
  const first = line();
  const count = first.length === 1 ? first[0] : 1;
  if (count < 1 || count > MOST_BLOCKS)
    throw scanner.fault(scanner.start, `${count} cannot be the number of blocks`, PLANE_GRID);
  const sizes = first.length === 1 ? line() : first;
  const perLine = sizes.length;
  const directions = perLine === 3 || perLine === 3 * count ? 3 : 2;
  while (sizes.length < directions * count) sizes.push(...line());
  if (sizes.length !== directions * count)
    throw scanner.fault(
      scanner.start,
      'the header does not give two or three sizes for each block',
      PLANE_GRID,
    );

  const blocks = Array.from({ length: count }, (_, block) =>
    sizes.slice(directions * block, directions * (block + 1)),
  );
  for (const block of blocks) {
    const long = block.filter((size) => size > 1).length;
    if (long === 3)
      throw scanner.fault(scanner.start, `this is a 3D grid, of ${block.join(' × ')} nodes`, PLANE_GRID);
    if (long < 2 || Math.min(...block) < 1)
      throw scanner.fault(scanner.start, `a block of ${block.join(' × ')} nodes has no cells`, PLANE_GRID);
  }
  return blocks;
}

/** All the numbers, and where each stands. Fortran writes three equal ones as 3*0.5. */
function readNumbers(scanner: Scanner, most: number): [Float64Array, Float64Array] {
  const [numbers, offsets] = [new NumberList(), new NumberList()];
  scanner.within = 'the coordinates';
  while (scanner.peek() !== undefined) {
    const word = scanner.word();
    const repeats = word.includes('*') ? /^(\d+)\*(.*)$/.exec(word) : null;
    const [count, value] = repeats
      ? [Number(repeats[1]), scanner.parse(repeats[2])]
      : [1, scanner.parse(word)];
    // However it repeats, a real grid needs a few bytes for each node.
    if (numbers.length + count > Math.min(most, 4 * scanner.bytes.length)) {
      throw scanner.fault(
        scanner.start,
        'the counts disagree: there are more numbers than the sizes in the header allow',
        'Export the grid again.',
      );
    }
    for (let k = 0; k < count; k++) {
      numbers.push(value);
      offsets.push(scanner.start);
    }
  }
  return [numbers.values, offsets.values];
}

/** The nodes along the left, right, bottom and top of a block, with the step from each into the block. */
function sidesOf({ columns, rows, firstNode }: Block) {
  const run = (start: number, step: number, count: number) =>
    Array.from({ length: count }, (_, k) => firstNode + start + k * step);
  return [
    { name: 'left', nodes: run(0, columns, rows), inward: 1 },
    { name: 'right', nodes: run(columns - 1, columns, rows), inward: -1 },
    { name: 'bottom', nodes: run(0, 1, columns), inward: columns },
    { name: 'top', nodes: run((rows - 1) * columns, 1, columns), inward: -columns },
  ];
}

/** For each node on a side, the one that stands for all that coincide with it: across a wake cut, or between blocks. */
function joinedNodes(points: Float64Array, blocks: readonly Block[]): Map<number, number> {
  const distance = (a: number, b: number) =>
    Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  const candidates = blocks.flatMap(sidesOf).flatMap(({ nodes, inward }) =>
    nodes.map((node, k) => {
      const neighbours = [node + inward, nodes[Math.max(k - 1, 0)], nodes[Math.min(k + 1, nodes.length - 1)]];
      const nearest = Math.min(...neighbours.map((other) => distance(node, other) || Infinity));
      // Sorting along a skew direction keeps the nodes of one straight side apart.
      return {
        node,
        along: 0.8 * points[2 * node] + 0.6 * Math.SQRT1_2 * points[2 * node + 1],
        reach: Number.isFinite(nearest) ? JOINED_WITHIN * nearest : 0,
      };
    }),
  );
  candidates.sort((a, b) => a.along - b.along);
  const joined = new Map<number, number>();
  candidates.forEach(({ node, along, reach }, k) => {
    for (
      let before = k - 1;
      before >= 0 && along - candidates[before].along <= reach && !joined.has(node);
      before--
    ) {
      const other = candidates[before];
      if (distance(node, other.node) <= Math.min(reach, other.reach))
        joined.set(node, joined.get(other.node) ?? other.node);
    }
  });
  return joined;
}

export function readPlot3d(scanner: Scanner): Draft {
  const sizes = readSizes(scanner);
  const directions = sizes[0].length;
  const counts = sizes.map((block) => block.reduce((product, size) => product * size));
  const nodeCount = sumOf(counts);
  const [numbers, offsets] = readNumbers(scanner, (directions + 1) * nodeCount);
  if (numbers.length < directions * nodeCount) {
    throw scanner.fault(
      scanner.offset,
      `the file ends after ${numbers.length} of the ${directions * nodeCount} coordinates that its header calls for`,
      CUT_SHORT,
    );
  }
  const perNode = numbers.length / nodeCount;
  if (!Number.isInteger(perNode)) {
    throw scanner.fault(
      offsets[directions * nodeCount],
      'the counts disagree: the numbers go on here, past what the header calls for',
      'Export the grid again.',
    );
  }

  const draft = new Draft(scanner.fault);
  const blocks = sizes.map((block, k): Block => {
    const [columns, rows] = block.filter((size) => size > 1);
    const firstNode = draft.nodeCount;
    const array = (n: number) =>
      numbers.subarray(perNode * firstNode + n * counts[k], perNode * firstNode + (n + 1) * counts[k]);
    const refuse = (n: number, node: number, message: string, suggestion: string) =>
      scanner.fault(offsets[perNode * firstNode + n * counts[k] + node], message, suggestion);
    const raised =
      directions === 3
        ? array(2).findIndex((z) => Math.abs(z - numbers[2 * counts[0]]) > 1e-12 * (1 + Math.abs(z)))
        : -1;
    if (raised >= 0) throw refuse(2, raised, 'this is a 3D grid: z is not the same everywhere', PLANE_GRID);
    const blanked =
      perNode > directions
        ? array(directions).findIndex((flag) => flag === 0 || !Number.isInteger(flag))
        : -1;
    if (blanked >= 0)
      throw refuse(
        directions,
        blanked,
        'after the coordinates come numbers that blank out nodes, or that the header does not call for',
        'Export a grid with no blanking.',
      );
    const [x, y] = [array(0), array(1)];
    for (let node = 0; node < x.length; node++) draft.addPoint(x[node], y[node]);
    return { columns, rows, firstNode };
  });

  if (blocks.length === 1)
    draft.block = { columns: blocks[0].columns, rows: blocks[0].rows, points: draft.points.values.slice() };
  const joined = joinedNodes(draft.points.values, blocks);
  const kept = (node: number) => joined.get(node) ?? node;
  const sideEdges = blocks.flatMap((block) => {
    const { columns, rows, firstNode } = block;
    const offsetOf = (node: number) => offsets[perNode * firstNode + node - firstNode];
    for (let j = 0; j < rows - 1; j++) {
      for (let i = 0, node = firstNode + j * columns; i < columns - 1; i++, node++) {
        draft.addCell(
          [kept(node), kept(node + 1), kept(node + 1 + columns), kept(node + columns)],
          4,
          offsetOf(node),
        );
      }
    }
    return sidesOf(block).flatMap(({ name, nodes }) =>
      nodes
        .slice(1)
        .map((node, k) => ({ name, from: kept(nodes[k]), to: kept(node), offset: offsetOf(node) })),
    );
  });

  const uses = new Map<string, number>();
  const keyOf = ({ from, to }: { from: number; to: number }) => `${Math.min(from, to)} ${Math.max(from, to)}`;
  for (const edge of sideEdges) uses.set(keyOf(edge), (uses.get(keyOf(edge)) ?? 0) + 1);
  const real = sideEdges.filter(({ from, to }) => from !== to);
  for (const edge of real) if (uses.get(keyOf(edge)) === 1) draft.edges.push(edge);
  const seams = (real.length - draft.edges.length) / 2;
  if (seams > 0) draft.notes.push(`Edges that coincide, as along a wake cut, and were joined: ${seams}.`);
  return draft;
}
