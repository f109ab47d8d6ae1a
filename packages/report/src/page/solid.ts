// What the page shows of a solid on curved cells: its boundaries, streamlines, sections and the loads on its walls.
import type { Mesh, Plan, Solution } from '@vcycle/core';
import { norm } from '@vcycle/mesh/lagrange';
import { type Markup, markup } from '../markup';
import { BOUNDARY_COLOURS } from '../plots/colours';
import { extent } from '../plots/frame';
import { surfacePlots } from '../plots/surface-plot';
import { streamlinesOf } from '../solid/streamlines';
import { sizesOf, typeOf, wallStress } from '../solid/surface';
import { sceneOf } from '../solid/view';
import { figure, figures, FULL_WIDTH, HALF_WIDTH, sliceFigures } from './figures';
import { solidOf, solidSlices } from './sections';

const NARROW = [HALF_WIDTH, 300];
/** Bodies that get pictures of their own, if they are less than this fraction of the domain's size. */
const BODIES = { most: 3, size: 0.6 };

export function solidSections(solution: Solution, mesh: Mesh, { problem, fields }: Plan): Markup {
  const { points } = mesh;
  const solid = solidOf(solution, mesh);
  const { boundaries, triangles, box, bodies } = solid;
  const captioned = (caption: string, plot: (caption: string) => Markup, wide = false) =>
    figure(caption, plot(caption), wide);

  const scene = sceneOf(points, triangles, box);
  const [outside, inside] = [false, true].map((opened) => surfacePlots(scene, NARROW, opened));
  const long = scene.sizes[0] > 1.7 * scene.sizes[1];
  const large = surfacePlots(scene, [FULL_WIDTH, long ? 400 : 520], true);
  const colours = BOUNDARY_COLOURS.slice(0, boundaries.length);
  const legend = boundaries.map(
    ({ name, faces }, k) =>
      faces.length > 0 && markup`<span><b style="color:${colours[k % colours.length]}">■</b> ${name}</span>`,
  );
  const named = figures([
    captioned('From outside', (caption) => outside.named(caption, colours)),
    captioned('With the near walls taken away', (caption) => inside.named(caption, colours)),
  ]);

  const types = boundaries.map((boundary) => typeOf(problem, boundary));
  const open = triangles.filter(({ boundary }) => types[boundary] !== 'wall' && types[boundary] !== 'slip');
  const lines = streamlinesOf(points, solid.sample, extent(solid.speed)[1], {
    box,
    open,
    body: bodies.at(0),
  });
  const flow =
    lines.length > 0
      ? captioned(
          'Streamlines, coloured by their speed',
          (caption) => large.streamlines(caption, lines),
          true,
        )
      : undefined;

  const isWall = types.map((type) => type === 'wall');
  const stress = wallStress(
    solution,
    boundaries.filter((_, k) => isWall[k]),
  );
  const shear = stress && sizesOf(stress);
  const loads = (view: typeof large, where: string, wide: boolean) => [
    captioned(`Pressure on ${where}`, (caption) => view.field(caption, solid.nodal('p'), true, isWall), wide),
    shear &&
      captioned(`Shear stress on ${where}`, (caption) => view.field(caption, shear, false, isWall), wide),
    fields.includes('T')
      ? captioned(
          `Temperature on ${where}`,
          (caption) => view.field(caption, solid.nodal('T'), false, isWall, false),
          wide,
        )
      : undefined,
  ];
  const closeUps = bodies
    .filter(
      ({ boundary, sizes }) =>
        typeOf(problem, boundary) === 'wall' && norm(sizes) < BODIES.size * norm(box.sizes),
    )
    .slice(0, BODIES.most)
    .flatMap(({ boundary }) =>
      loads(surfacePlots(sceneOf(points, boundary.triangles, box), NARROW, false), boundary.name, false),
    );

  return markup`<h2>Boundaries</h2>${named}<p class="legend">${legend}</p>
<h2>Fields</h2>${figures([flow])}${sliceFigures([...solidSlices(solid)], fields)}
${isWall.includes(true) && markup`<h2>Walls</h2>${figures(loads(long ? large : inside, 'the walls, with the near ones taken away', long))}${figures(closeUps)}`}`;
}
