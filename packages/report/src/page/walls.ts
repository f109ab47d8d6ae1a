// What the page shows of a turbulent flow's walls.
import { briefPoint, type Result, type WallFriction } from '@vcycle/core';
import { type Markup, markup } from '../markup';
import { samplePlot, wallUnitsPlot } from '../plots/line-plots';
import { figure, figures } from './figures';
import { short } from './parts';

/** A mesh file may name hundreds. */
const MOST_WALLS = 8;

/** x or y if the wall only ever goes one way in it, and otherwise the distance along it. */
function abscissa({ points, distance }: WallFriction): [string, readonly number[]] {
  for (const [axis, label] of ['x', 'y'].entries()) {
    const values = points.map((point) => point[axis]);
    const senses = new Set(values.slice(1).map((value, k) => Math.sign(value - values[k])));
    if (senses.size === 1 && !senses.has(0)) return [label, values];
  }
  return ['distance along the wall', distance];
}

function wallFigures(wall: WallFriction): Markup {
  const { name, shear, profile } = wall;
  const [label, along] = abscissa(wall);
  const friction = `${name}: wall shear stress, positive towards +x, or on an upright wall towards +y`;
  const velocity = `${name}: velocity in wall units at ${briefPoint(profile.at.map((value) => Number(value.toPrecision(3))))}. Dashed: the law of the wall`;
  return figures([
    figure(friction, samplePlot(friction, [label, 'shear stress'], along, shear)),
    profile.yPlus.length > 1 ? figure(velocity, wallUnitsPlot(velocity, profile)) : undefined,
  ]);
}

export function wallSection({ turbulence }: Result, walls: readonly WallFriction[]): Markup | false {
  const yPlus = turbulence?.yPlus;
  if (!yPlus) return false;
  const rest =
    walls.length > MOST_WALLS && ` The plots show the first ${MOST_WALLS} of ${walls.length} walls.`;
  return markup`<h2>Walls</h2><p>The first node off the walls has y+ from ${short(yPlus.min, 3)} to ${short(yPlus.max, 3)}, and ${short(yPlus.mean, 3)} on average.${rest}</p>
${walls.slice(0, MOST_WALLS).map(wallFigures)}`;
}
