// All that is known of a case before any grid is chosen.
import {
  boundaryFormulas,
  briefPoint,
  InputError,
  type Problem,
  sumOf,
  surveyLine,
  surveyPlane,
} from '@vcycle/core';
import { flowModel, type Scales } from '@vcycle/core/model';
import { geometryOf, withGeometry } from '@vcycle/mesh';
import { type Block, borderLoops, lengthOf } from './blocks';
import { chartBlocks, type ChartBlocks } from './chart-blocks';
import { fileBlocks } from './file-blocks';
import { type Flow, flowOf, viscosityAt } from './flow';
import { type End, gradedLine, layeredLine, type Line, uniformLine } from './grading';
import { type Joint, jointsOf, type Wall, wallOf } from './walls';

export interface Region {
  readonly problem: Problem;
  readonly blocks: readonly Block[];
  readonly loops: readonly (readonly Wall[])[];
  readonly joints: readonly Joint[];
  readonly flow: Flow;
  readonly lines: readonly Line[];
  /** Of each line, on average. */
  readonly lengths: readonly number[];
  /** The lines of each direction. A mesh file has one direction with one line, which divides every cell. */
  readonly directions: readonly (readonly number[])[];
  /** For each direction, the cells that it needs to see the narrowest feature of the data. */
  readonly fewestCells: readonly number[];
  /** Whether a wall's data may jump or kink away from the blocks' corners. */
  readonly roughWalls: boolean;
  /** The order that the joints allow an integral on these grids. */
  readonly order: number;
}

export interface Layers {
  readonly layers: number;
  readonly ratio: number;
}

/** A boundary layer is about this many widths thick, over the root of the Reynolds number. */
const LAYER = 1.5;
const THICKEST_LAYER = 0.3;
/** Cells stop growing at this many widths from a wall, in a domain as long as it is wide. */
const WIDEST = 0.5;

/** On a graded grid the eddies of a right-angled corner, whose order is 5.5, are too faint to limit the order. */
const FAINT_ORDER = 5;

/** Joints of a lower order than this get cells that shrink faster. A wall's meeting with an outlet is mild. */
function powerFor({ order, walls, unbounded }: Joint): number {
  if (unbounded.length === 0 && walls.some(({ condition }) => condition.pressure)) return 1;
  return order < 1.5 ? 3 : order < 4 ? 2 : 1;
}

/** The mean length of each line, over the blocks that it divides. */
function lineLengths(blocks: readonly Block[], count: number): number[] {
  const found = Array.from({ length: count }, (): number[] => []);
  for (const block of blocks) {
    for (const across of [0.2, 0.8]) {
      found[block.lines[0]].push(lengthOf((s) => block.at(s, across)));
      found[block.lines[1]].push(lengthOf((t) => block.at(across, t)));
    }
  }
  return found.map((lengths) => sumOf(lengths) / lengths.length);
}

/** In widths. A gas diffuses faster where it is hotter, which is judged halfway between the wall and the rest. */
function layerOn(wall: Wall, { peclet, coefficients, units }: Flow): number {
  const theta =
    ((wall.condition.temperature?.at(wall.at(0.5)) ?? units.temperature) - units.temperature) / units.span;
  const film = 1 + (coefficients.expansion * theta) / 2;
  const diffusivity = film * viscosityAt(coefficients.sutherland, film);
  return Math.min(THICKEST_LAYER, LAYER * Math.sqrt(diffusivity / peclet));
}

function endsOf(
  line: number,
  { blocks, loops, joints, flow }: Pick<Region, 'blocks' | 'loops' | 'joints' | 'flow'>,
): End[] {
  return [0, 1].map((end) => {
    let [layer, power] = [Infinity, 1];
    blocks.forEach(({ lines, corners }, block) => {
      if (!lines.includes(line)) return;
      const side = lines[0] === line ? 3 - 2 * end : 2 * end;
      const wall = loops.flat().find((own) => own.block === block && own.side === side);
      if (wall && !wall.condition.pressure)
        layer = Math.min(layer, (wall.condition.type === 'wall' ? 1 : 3) * layerOn(wall, flow));
      for (const joint of joints) {
        const touches = joint.vertex === corners[side] || joint.vertex === corners[(side + 1) % 4];
        if (!touches || powerFor(joint) === 1) continue;
        power = Math.max(power, powerFor(joint));
        layer = Math.min(layer, 3 * layerOn(joint.walls[0], flow));
      }
    });
    return { layer, power };
  });
}

/** The greatest wave number of the data along each direction, over the whole of it. */
function waveNumbers(problem: Problem, { blocks, breaks }: ChartBlocks, walls: readonly Wall[]): number[] {
  const waves = [0, 0];
  const share = (axis: number, { lines }: Block) => {
    const index = lines[axis] - axis * (breaks[0].length - 1);
    return breaks[axis][index + 1] - breaks[axis][index];
  };
  for (const wall of walls) {
    const axis = wall.side % 2;
    for (const formula of boundaryFormulas(problem.boundaries.get(wall.condition.name)).filter(
      ({ constant }) => constant === undefined,
    )) {
      const { waveNumber, jumps } = surveyLine((along) => formula.at(wall.at(1e-6 + along * (1 - 2e-6))));
      if (jumps.length === 0)
        waves[axis] = Math.max(waves[axis], waveNumber / share(axis, blocks[wall.block]));
    }
  }
  const forces = problem.physics.model === 'incompressible' ? (problem.physics.bodyForce ?? []) : [];
  for (const formula of forces.filter(({ constant }) => constant === undefined)) {
    for (const block of blocks) {
      const { waveNumber } = surveyPlane((s, t) => formula.at(block.at(s, t)), [1, 1]);
      for (const axis of [0, 1]) waves[axis] = Math.max(waves[axis], waveNumber / share(axis, block) || 0);
    }
  }
  return waves;
}

/** Throws an InputError if the map of a mesh's cell turns over. */
function refuseFolds(problem: Problem, blocks: readonly Block[]): void {
  const steps = Math.max(2, Math.ceil(24 / Math.sqrt(blocks.length)));
  const share = (k: number) => 0.03 + (0.94 * k) / (steps - 1);
  for (const block of blocks) {
    for (let k = 0; k < steps * steps; k++) {
      const [s, t] = [share(k % steps), share(Math.floor(k / steps))];
      const [here, along, up] = [block.at(s, t), block.at(s + 1e-4, t), block.at(s, t + 1e-4)];
      if ((along[0] - here[0]) * (up[1] - here[1]) > (along[1] - here[1]) * (up[0] - here[0])) continue;
      throw new InputError(
        problem.diagnose(
          ['domain'],
          `a cell is not convex near ${briefPoint(here)}`,
          'Mend that cell in your mesher.',
        ),
      );
    }
  }
}

function describe(problem: Problem, blocks: readonly Block[], scales: Partial<Scales> = {}) {
  if (problem.domain.shape === 'mesh') refuseFolds(problem, blocks);
  const flow = flowOf(flowModel(problem, { origin: blocks[0].at(0, 0), ...scales }));
  const loops = borderLoops(blocks).map((loop) => loop.map((border) => wallOf(flow, border)));
  return { problem, blocks, loops, flow, joints: loops.flatMap((loop) => jointsOf(flow, loop)) };
}

const leastOf = (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);

function chartRegion(
  problem: Problem,
  charted: ChartBlocks,
  { layers, ratio }: Layers,
  scales?: Partial<Scales>,
): Region {
  const { blocks, breaks } = charted;
  const [columns, rows] = breaks.map(({ length }) => length - 1);
  const directions = [columns, rows].map((count, axis) =>
    Array.from({ length: count }, (_, k) => axis * columns + k),
  );
  const lengths = lineLengths(blocks, columns + rows);
  const extents = directions.map((own) => own.reduce((sum, line) => sum + lengths[line], 0));
  const width = Math.min(...extents);
  const described = describe(problem, blocks, { length: width, ...scales });
  const { joints, loops } = described;
  const graded = problem.solve.grading === 'auto' && layers === 0;
  const lines = directions.flatMap((own, axis) =>
    own.map((line) => {
      const length = lengths[line] / width;
      const widest = WIDEST * Math.cbrt(extents[axis] / width);
      if (graded) return gradedLine(length, endsOf(line, described), widest);
      return layers > 0 ? layeredLine(layers, ratio) : uniformLine(4 * length);
    }),
  );
  const felt = graded ? joints.filter((joint) => joint.order < FAINT_ORDER) : joints;
  const order = leastOf(felt.map((joint) => joint.order * (graded ? powerFor(joint) : 1)));
  const fewestCells = waveNumbers(problem, charted, loops.flat()).map((waves) => waves / 3);
  return { ...described, lines, lengths, directions, fewestCells, order, roughWalls: charted.rough };
}

export function regionOf(given: Problem, layers: Layers, scales?: Partial<Scales>): Region {
  const problem = withGeometry(given);
  const geometry = geometryOf(problem);
  if ('mesh' in geometry) {
    const described = describe(problem, fileBlocks(geometry), scales);
    const order = leastOf(described.joints.map((joint) => joint.order));
    const roughWalls = described.loops.flat().some(({ smooth }) => !smooth);
    return {
      ...described,
      lines: [uniformLine(1)],
      lengths: [1],
      directions: [[0]],
      fewestCells: [1],
      order,
      roughWalls,
    };
  }
  if (!geometry.chart)
    throw new InputError(problem.diagnose(['domain', 'shape'], 'lowmach cannot mesh this shape'));
  return chartRegion(problem, chartBlocks(flowModel(problem), geometry, geometry.chart), layers, scales);
}
