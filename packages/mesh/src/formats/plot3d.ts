// Formatted Plot3D grids, in the "whole" layout: a count of blocks, if any; each block's sizes, in two or
// three directions; and then for each block all its x, all its y, any z, and any blanking.
import { sumOf } from '@vcycle/core';
import { PlaneDraft, NumberList } from '../draft';
import { skew } from '../seams';
import { flatten } from './plane';
import { CUT_SHORT, type Scanner, unpacked } from './scanner';

interface Plot3dBlock {
  readonly columns: number;
  readonly rows: number;
  readonly firstNode: number;
}

/** Two nodes on the sides of blocks are one if they are this fraction of a cell apart. */
const JOINED_WITHIN = 1e-3;
const MOST_BLOCKS = 10_000;
const PLANE_GRID = 'Export the grid in 2D, or as one plane on which x, y or z is constant.';

/** All the numbers, and where each stands. Fortran writes three equal ones as 3*0.5. */
function readNumbers(scanner: Scanner) {
  const [numbers, offsets] = [new NumberList(), new NumberList()];
  /** How many numbers there are up to the end of each line that could be in the header. */
  const lineEnds: number[] = [];
  let whole = true;
  scanner.within = 'the grid';
  while (scanner.peek() !== undefined) {
    const word = scanner.word();
    const repeats = word.includes('*') ? /^(\d+)\*(.*)$/.exec(word) : null;
    const count = repeats ? Number(repeats[1]) : 1;
    // However it repeats, a real grid needs a few bytes for each node.
    if (numbers.length + count > 4 * scanner.bytes.length) throw tooMany(scanner, scanner.start);
    for (const part of repeats ? [repeats[2]] : word.includes('-', 1) ? unpacked(word) : [word]) {
      const value = scanner.parse(part);
      whole &&= /^\d+$/.test(part) && numbers.length <= 3 * MOST_BLOCKS;
      for (let k = 0; k < count; k++) {
        numbers.push(value);
        offsets.push(scanner.start);
      }
    }
    if (whole && scanner.atLineEnd()) lineEnds.push(numbers.length);
  }
  return { numbers: numbers.values, offsets: offsets.values, lineEnds };
}

const tooMany = (scanner: Scanner, offset: number) =>
  scanner.fault(
    offset,
    'the counts disagree: the numbers go on here, past what the header calls for',
    'Export the grid again.',
  );

const nodesIn = (block: readonly number[]) => block.reduce((product, size) => product * size);

/**
 * The header is whole lines of whole numbers, wrapped anywhere. It may lack the count of blocks, and has two or three
 * sizes for each: the layout is the one that accounts for all the numbers that follow.
 */
function readGrid(scanner: Scanner) {
  const { numbers, offsets, lineEnds } = readNumbers(scanner);
  const layouts = (lineEnds[0] === 1 ? [1, 0] : [0, 1]).flatMap((first) =>
    [3, 2].flatMap((directions) => {
      const count = first === 1 ? numbers[0] : 1;
      const start = first + directions * count;
      if (count < 1 || !lineEnds.includes(start)) return [];
      const sizes = Array.from({ length: count }, (_, k) => [
        ...numbers.subarray(first + directions * k, first + directions * (k + 1)),
      ]);
      return { sizes, start, directions, nodes: sumOf(sizes.map(nodesIn)) };
    }),
  );
  const layout =
    layouts.find(({ start, directions, nodes }) =>
      [directions, directions + 1].includes((numbers.length - start) / nodes),
    ) ??
    layouts.find(({ nodes }) => nodes > 0) ??
    layouts.at(0);
  if (!layout)
    throw scanner.fault(0, 'this is no Plot3D header, with two or three sizes for each block', PLANE_GRID);
  const { sizes, start, directions, nodes } = layout;
  for (const block of sizes) {
    const long = block.filter((size) => size > 1).length;
    if (long === 3)
      throw scanner.fault(offsets[start - 1], `this is a 3D grid, of ${block.join(' × ')} nodes`, PLANE_GRID);
    if (long < 2 || Math.min(...block) < 1)
      throw scanner.fault(
        offsets[start - 1],
        `a block of ${block.join(' × ')} nodes has no cells`,
        PLANE_GRID,
      );
  }
  const perNode = (numbers.length - start) / nodes;
  if (perNode < directions) {
    throw scanner.fault(
      scanner.offset,
      `the file ends after ${numbers.length - start} of the ${directions * nodes} coordinates that its header calls for`,
      CUT_SHORT,
    );
  }
  if (perNode !== directions && perNode !== directions + 1)
    throw tooMany(scanner, offsets[start + directions * nodes]);
  return { sizes, directions, perNode, numbers: numbers.subarray(start), offsets: offsets.subarray(start) };
}

/** The nodes along the left, right, bottom and top of a block, with the step from each into the block. */
function sidesOf({ columns, rows, firstNode }: Plot3dBlock) {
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
function joinedNodes(points: Float64Array, blocks: readonly Plot3dBlock[]): Map<number, number> {
  const distance = (a: number, b: number) =>
    Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  const candidates = blocks.flatMap(sidesOf).flatMap(({ nodes, inward }) =>
    nodes.map((node, k) => {
      const neighbours = [node + inward, nodes[Math.max(k - 1, 0)], nodes[Math.min(k + 1, nodes.length - 1)]];
      const nearest = Math.min(...neighbours.map((other) => distance(node, other) || Infinity));
      return {
        node,
        along: skew([points[2 * node], points[2 * node + 1]]),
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

export function readPlot3d(scanner: Scanner): PlaneDraft {
  const { sizes, directions, perNode, numbers, offsets } = readGrid(scanner);
  const counts = sizes.map(nodesIn);
  const draft = new PlaneDraft(scanner.fault);
  const [heights, places] = [new NumberList(), new NumberList()];
  const blocks = sizes.map((block, k): Plot3dBlock => {
    const [columns, rows] = block.filter((size) => size > 1);
    const firstNode = draft.nodeCount;
    const array = (n: number) =>
      numbers.subarray(perNode * firstNode + n * counts[k], perNode * firstNode + (n + 1) * counts[k]);
    const refuse = (n: number, node: number, message: string, suggestion: string) =>
      scanner.fault(offsets[perNode * firstNode + n * counts[k] + node], message, suggestion);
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
    for (let node = 0; directions === 3 && node < x.length; node++) {
      heights.push(numbers[perNode * firstNode + 2 * x.length + node]);
      places.push(offsets[perNode * firstNode + 2 * x.length + node]);
    }
    return { columns, rows, firstNode };
  });
  if (directions === 3) {
    const all = heights.values.map((_, node) => node);
    flatten(draft, heights.values, all, (node) => places.values[node]);
  }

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
