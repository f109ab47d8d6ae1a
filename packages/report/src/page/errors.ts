// The section that shows where each quantity's error comes from.
import { clamp, type Mesh, type Point, type Run, sumOf, withThousands } from '@vcycle/core';
import { minus, norm, pointAt } from '@vcycle/mesh/lagrange';
import { keyOf } from '../errors/key';
import { cellErrorsOf, layoutOf, type ErrorHotspot, fractionsOf, worstPlaces } from '../errors/places';
import { cellPlots } from '../errors/plane-plot';
import { cellsWithin } from '../errors/solid-plot';
import { type Markup, markup } from '../markup';
import { rangesOf } from '../plots/field-plot';
import { isCurvedSolid } from '../solid/cells';
import { boxOf } from '../solid/shape';
import { boundariesOf } from '../solid/surface';
import { sceneOf } from '../solid/view';
import { figure, figures, FULL_WIDTH, HALF_WIDTH } from './figures';
import { short } from './parts';

/** Later quantities get only their tables. */
const MOST_DRAWN = 6;
/** A place is shown close up if the picture is `from` times its reach across. That view goes so many reaches each way. */
const CLOSE_UP = { from: 24, reaches: 2 };
/** A solid shows the fewest cells that have this fraction of the error, up to so many. */
const SHOWN = { fraction: 0.5, cells: 150 };

type ErrorDrawing = (fractions: Float64Array, places: readonly ErrorHotspot[]) => (Markup | undefined)[];

const percent = (fraction: number) => `${short(100 * fraction, 2)}%`;

function planeDrawing(mesh: Mesh): ErrorDrawing {
  const ranges = rangesOf(mesh);
  const sizes = ranges.map(([low, high]) => high - low);
  const long = sizes[0] > 1.7 * sizes[1];
  const whole = cellPlots(mesh, ranges, long ? FULL_WIDTH : HALF_WIDTH, 'cells');
  let closeUps = 0;
  return (fractions, places) => {
    const [key, [{ at, reach }]] = [keyOf(fractions), places];
    const caption = "Each cell's fraction of the error";
    const marks = places.map((place) => place.at);
    const overall = figure(caption, whole(caption, key, marks), long);
    if (CLOSE_UP.from * reach > Math.max(...sizes)) return [overall];
    const near = ranges.map(([low, high], axis) => {
      const half = Math.min(CLOSE_UP.reaches * reach, sizes[axis] / 2);
      // The view keeps within the domain's ranges, if the place is in them.
      const middle = at[axis] < low || at[axis] > high ? at[axis] : clamp(at[axis], low + half, high - half);
      return [middle - half, middle + half];
    });
    const closeUp = cellPlots(mesh, near, HALF_WIDTH, `cells-${++closeUps}`);
    return [overall, figure('Place 1, close up', closeUp('Place 1, close up', key, [at]))];
  };
}

function solidDrawing(mesh: Mesh): ErrorDrawing {
  const { points } = mesh;
  const triangles = boundariesOf(mesh).flatMap((boundary) => boundary.triangles);
  const box = boxOf(points, triangles);
  const walls = sceneOf(points, triangles, box);
  const long = walls.sizes[0] > 1.7 * walls.sizes[1];
  return (fractions, places) => {
    const [key, [first]] = [keyOf(fractions), places];
    function worstOf(cells: readonly number[], fraction: number) {
      let sum = 0;
      const worst = cells.toSorted((a, b) => fractions[b] - fractions[a]).slice(0, SHOWN.cells);
      return worst.filter((cell) => (sum += fractions[cell]) - fractions[cell] < fraction);
    }
    const least = fractions.toSorted().at(-SHOWN.cells) ?? 0;
    const cells = worstOf(
      [...fractions.keys()].filter((cell) => fractions[cell] >= least),
      SHOWN.fraction,
    );
    const which =
      cells.length > 1 ? `${withThousands(cells.length)} worst cells, which have` : 'worst cell, which has';
    const description = `The ${which} ${percent(sumOf(cells.map((cell) => fractions[cell])))} of the error`;
    const marks = places.map(({ at }) => at);
    const room = long ? [FULL_WIDTH, 400] : [HALF_WIDTH, 340];
    const overall = figure(
      description,
      cellsWithin(mesh, walls, cells, room, { description, key, marks }),
      long,
    );
    if (CLOSE_UP.from * first.reach > norm(box.sizes)) return [overall];
    const isShown = (point: Point) => norm(minus(point, first.at)) < CLOSE_UP.reaches * first.reach;
    const near = triangles.filter(({ nodes }) => nodes.every((node) => isShown(pointAt(points, node))));
    // Where the walls are cut off, they have no edge.
    const part = { ...sceneOf(points, near, box), edges: walls.edges.filter((edge) => edge.every(isShown)) };
    const isNear = (cell: number) => norm(minus(layoutOf(mesh).centreOf(cell), first.at)) <= first.reach;
    const gathered = first.cells.filter(isNear);
    const own = worstOf(gathered, SHOWN.fraction * sumOf(gathered.map((cell) => fractions[cell])));
    const close = { description: 'The worst cells of place 1, close up', key, marks: [first.at] };
    const closeUp = cellsWithin(mesh, part, own, [HALF_WIDTH, 340], close);
    return [overall, figure(close.description, closeUp)];
  };
}

function placeTable(places: readonly ErrorHotspot[]): Markup {
  const rows = places.map(({ at, radius, boundary = '–', fraction }, k) => {
    const step = 10 ** Math.floor(Math.log10(radius / 10));
    const where = at.map((x) => short(step * Math.round(x / step), 15)).join(', ');
    return markup`<tr><td class="whole"><b>${k + 1}</b>&ensp;(${where})</td><td class="whole">${short(radius, 2)}</td><td>${boundary}</td><td>${percent(fraction)}</td></tr>`;
  });
  return markup`<div class="scrolls"><table><tr><th>Centre</th><th>Radius</th><th>Nearest boundary</th><th>Fraction of the error</th></tr>${rows}</table></div>`;
}

export function errorSection(run: Run): Markup | false {
  const known = cellErrorsOf(run).flatMap(([name, errors]) => {
    const fractions = fractionsOf(errors);
    return fractions ? [{ name, fractions }] : [];
  });
  const mesh = known.length > 0 && run.solution?.mesh();
  if (!mesh || layoutOf(mesh).cells.length === 0) return false;
  const drawing = isCurvedSolid(mesh) ? solidDrawing(mesh) : planeDrawing(mesh);
  const parts = known.map(({ name, fractions }, k) => {
    const places = worstPlaces(mesh, fractions);
    return markup`<h3>${name}</h3>${figures([...(k < MOST_DRAWN ? drawing(fractions, places) : []), figure('The worst places', placeTable(places))])}`;
  });
  return markup`<h2>Where the error comes from</h2>
<p>Smaller cells in the places below would do the most to make each quantity more accurate.</p>
${known.length > MOST_DRAWN && markup`<p class="quiet">The first ${MOST_DRAWN} quantities are drawn. fields.vtu has the errors of all, cell by cell.</p>`}${parts}`;
}
