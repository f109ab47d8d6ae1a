// The domain of a manufactured flow: two columns of blocks, with a third row on top if there is a solid.
import type { Case } from 'vcycle';
import {
  blocksOf,
  cornersOf,
  type Point,
  type Region,
  sidesOf,
  tensorMap,
  withOutline,
} from '../hp-bars/region';
import type { Draws } from '../random-flows';
import type { Features } from './features';

export interface Layout {
  readonly region: Region;
  readonly depth?: number;
  /** The lines between the blocks, in lengths of the case's scale. A wall or the solid lies at y = 1. */
  readonly xs: Point;
  readonly ys: Point;
  /** A layer covers the fluid. A block covers the first column, so the fluid goes round its corner. */
  readonly solid?: 'layer' | 'block';
  readonly hasAxis: boolean;
}

/** Each zone must be a rectangle of blocks. `rest` is drawn as the whole domain, from which the others take their places. */
export function drawnZones({ blocks, zones = {}, place }: Region) {
  return [...new Set(Object.values(zones))].map((name = '') => {
    const corners = blocks
      .filter((block) => name === 'rest' || zones[block.join()] === name)
      .flatMap(cornersOf);
    const ends = [0, 1].map((axis) =>
      [Math.min, Math.max].map((end) => end(...corners.map((at) => at[axis]))),
    );
    return {
      name,
      edges: cornersOf([0, 0]).map(([i, j]) => ({ from: [...place([ends[0][i], ends[1][j]])] })),
    };
  });
}

export function withDrawnZones(region: Region): Region {
  const { domain } = region;
  const regions = drawnZones(region);
  return regions.length > 0 && (domain?.shape === 'box' || domain?.shape === 'outline')
    ? { ...region, domain: { ...domain, regions } }
    : region;
}

export function drawLayout(draws: Draws, features: Features, length: number): Layout {
  const [isGas, isRound] = [features.has('lowMach'), features.has('axisymmetric')];
  const hasAxis = isRound && draws.between(0, 1) < 0.7;
  const [width, floor] = [draws.between(1, 1.6), isRound && !hasAxis ? draws.between(0.2, 0.4) : 0];
  const canBeBlock = !isGas && !features.has('outlet');
  const solid = features.has('solid')
    ? draws.oneOf(['layer', canBeBlock ? 'block' : 'layer'] as const)
    : undefined;
  const xs = [0, width * draws.between(0.4, 0.6), width];
  const ys = [
    floor,
    floor + (1 - floor) * draws.between(0.4, 0.6),
    1,
    ...(solid ? [draws.between(1.15, 1.35)] : []),
  ];
  const rows = ys.length - 1;
  const blocks = blocksOf(2, rows);
  const zones: Region['zones'] = {
    ...((isGas || features.has('region')) &&
      Object.fromEntries(blocks.map((block) => [block.join(), 'rest']))),
    ...(features.has('region') && { '0,0': 'patch' }),
    ...(features.has('porous') && { [draws.oneOf(['1,0', '1,1', '0,1'])]: 'porous' }),
    ...(solid && { '0,2': 'solid' }),
    ...(solid === 'layer' && { '1,2': 'solid' }),
  };
  const sides = sidesOf(blocks, (s, t) => {
    if (t > 2 && (solid === 'layer' || s < 1)) return t === rows ? 'lid' : 'casing';
    return s === 0 ? 'left' : s === 2 ? 'right' : t === 0 ? 'bottom' : 'top';
  });
  const [x, y] = [xs, ys].map((lines) => lines.map((line) => length * line));
  const place = tensorMap(x, y);
  const within = solid === 'block' ? ` and x < ${x[1]}` : '';
  const domain: Case['domain'] = {
    shape: 'box',
    origin: [0, y[0]],
    size: [x[2], y[rows] - y[0]],
    ...(solid && { parts: { lid: `y > ${y[rows] * (1 - 1e-12)}${within}`, casing: `y > ${y[2]}${within}` } }),
  };
  const box: Region = { blocks, place, sides, zones, order: 1, domain };
  const bulge = length * draws.between(-0.1, 0.1);
  const curved: Region = {
    ...box,
    order: 2,
    domain: undefined,
    place: ([s, t]) =>
      place([s, t]).with(1, place([s, t])[1] + 4 * bulge * Math.max(0, 1 - t) * (s % 1) * (1 - (s % 1))),
  };
  const region = draws.oneOf([box, box, withOutline(box), isGas || hasAxis ? box : curved]);
  const depth = features.has('3D') ? length * draws.between(0.5, 0.9) : undefined;
  return { region: withDrawnZones(region), depth, xs, ys, solid, hasAxis };
}
